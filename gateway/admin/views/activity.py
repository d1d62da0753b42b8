"""What has lately happened, as the operator's API shows it."""

from typing import TypedDict

from ....engine.reasons import RejectReason
from ....engine.terms import Phase, Side
from ....protocols.words.endings import Ending
from ....protocols.words.prices import format_price, optional_price
from ...build import is_compiled
from ...listeners.disconnect import Disconnect
from ...listeners.hub import Hub
from ...listeners.peer import Peer
from ...surveillance.alert import KIND_WORDS, Alert, Facts, Kind, timestamp
from ...surveillance.evidence import evidence_words
from ...surveillance.recent import Reject, Trade
from .state import Dollars, Time, order_type
from .trading_day import Halted, PhaseStart, halts_view, hours_view


class Status(TypedDict):
    time: Time
    ready: bool
    cause: str | None
    date: str
    session: str
    phase: Phase
    circuit_breaker: int | None
    schedule: str
    hours: list[PhaseStart]
    rulebook: str
    compiled: bool
    symbols: int
    halted: int
    halts: list[Halted]
    open_orders: int
    orders: int
    trades: int
    cmo_steps_aside: int


def status_view(hub: Hub) -> Status:
    venue, failure = hub.sequencer.venue, hub.sequencer.failure
    halts = halts_view(venue.market)
    return {
        "time": timestamp(hub.clock.now_ns()),
        "ready": failure is None,
        "cause": failure,
        "date": venue.date,
        "session": venue.session,
        "phase": venue.market.phase,
        "circuit_breaker": venue.market.breaker_level or None,
        "schedule": hub.config.market.schedule,
        "hours": hours_view(hub.config.market, venue.date),
        "rulebook": hub.config.market.rulebook,
        "compiled": is_compiled(),
        "symbols": len(venue.market.books),
        "halted": sum(len(halt["symbols"]) for halt in halts),
        "halts": halts,
        "open_orders": sum(len(account.orders) for account in venue.market.accounts.values()),
        "orders": venue.tally.orders,
        "trades": venue.tally.trades,
        "cmo_steps_aside": venue.tally.cmo_steps_aside,
    }


class Party(TypedDict):
    login: str
    firm: str
    type: str


class TradeRow(TypedDict):
    time: Time
    match: int
    shares: int
    price: Dollars
    broken: bool
    buyer: Party | None
    seller: Party | None


def trade_view(trade: Trade, is_broken: bool) -> TradeRow:
    view: TradeRow = {
        "time": timestamp(trade.time_ns),
        "match": trade.match,
        "shares": trade.shares,
        "price": format_price(trade.price),
        "broken": is_broken,
        "buyer": None,
        "seller": None,
    }
    for order in filter(None, (trade.first, trade.second)):
        party: Party = {"login": order.owner, "firm": order.firm, "type": order_type(order)}
        view["buyer" if order.side is Side.BUY else "seller"] = party
    return view


class RejectRow(TypedDict):
    time: Time
    login: str
    token: str
    symbol: str
    side: Side
    shares: int
    limit: Dollars | None
    reason: RejectReason
    field: str | None
    words: str


def reject_view(reject: Reject) -> RejectRow:
    order, reason = reject.event.order, reject.event.reason
    return {
        "time": timestamp(reject.time_ns),
        "login": order.owner,
        "token": order.token.decode("latin-1").rstrip(),
        "symbol": order.symbol,
        "side": order.side,
        "shares": order.shares,
        "limit": optional_price(max(order.limit, 0)),
        "reason": reason,
        "field": reject.event.cause.field or None,
        "words": reject.event.cause.words,
    }


class DisconnectRow(TypedDict):
    time: Time
    login: str | None
    listener: str
    address: str
    reason: Ending
    words: str


def disconnect_view(disconnect: Disconnect) -> DisconnectRow:
    return {
        "time": timestamp(disconnect.time_ns),
        "login": disconnect.login,
        "listener": disconnect.listener,
        "address": disconnect.address,
        "reason": disconnect.ending,
        "words": disconnect.words,
    }


class ConnectionRow(TypedDict):
    login: str | None
    firm: str | None
    protocol: str | None
    listener: str
    address: str
    age_s: float
    silent_s: float
    reading: bool


def connection_view(connection: Peer, now_s: float) -> ConnectionRow:
    login = connection.login
    return {
        "login": login.name if login else None,
        "firm": login.firm if login else None,
        "protocol": login.protocol if login else None,
        "listener": connection.listener,
        "address": connection.address,
        "age_s": round(now_s - connection.opened_s, 1),
        "silent_s": round(now_s - connection.heard_s, 1),
        "reading": not connection.is_blocked(),
    }


class AlertRow(TypedDict):
    id: int
    kind: Kind
    firm: str
    symbol: str
    words: str
    time: Time
    last_time: Time
    count: int
    evidence: list[Facts]
    evidence_words: list[str]


def alert_view(alert: Alert) -> AlertRow:
    return {
        "id": alert.id,
        "kind": alert.kind,
        "firm": alert.firm,
        "symbol": alert.symbol,
        "words": KIND_WORDS[alert.kind],
        "time": timestamp(alert.first_ns),
        "last_time": timestamp(alert.last_ns),
        "count": alert.count,
        "evidence": alert.evidence,
        "evidence_words": evidence_words(alert),
    }
