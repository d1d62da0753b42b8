"""What has lately happened, as the operator's API shows it."""

from ...engine.reasons import REJECT_WORDS
from ...engine.terms import Side
from ...protocols.words.prices import format_price, optional_price
from ..build import is_compiled
from ..listeners.disconnect import Disconnect
from ..listeners.hub import Hub
from ..listeners.peer import Peer
from ..surveillance.alert import KIND_WORDS, Alert, timestamp
from ..surveillance.recent import Reject, Trade
from .views import Json, order_type


def status_view(hub: Hub) -> Json:
    venue, failure = hub.sequencer.venue, hub.sequencer.failure
    return {
        "time": timestamp(hub.clock.now_ns()),
        "ready": failure is None,
        "cause": failure,
        "date": venue.date,
        "session": venue.session,
        "phase": venue.market.phase,
        "circuit_breaker": venue.market.breaker_level or None,
        "schedule": hub.config.market.schedule,
        "rulebook": hub.config.market.rulebook,
        "compiled": is_compiled(),
        "symbols": len(venue.market.books),
        "open_orders": sum(len(account.orders) for account in venue.market.accounts.values()),
        "orders": venue.tally.orders,
        "trades": venue.tally.trades,
        "cmo_steps_aside": venue.tally.cmo_steps_aside,
    }


def trade_view(trade: Trade, is_broken: bool) -> Json:
    view: Json = {
        "time": timestamp(trade.time_ns),
        "match": trade.match,
        "shares": trade.shares,
        "price": format_price(trade.price),
        "broken": is_broken,
        "buyer": None,
        "seller": None,
    }
    for order in filter(None, (trade.first, trade.second)):
        party = {"login": order.owner, "firm": order.firm, "type": order_type(order)}
        view["buyer" if order.side is Side.BUY else "seller"] = party
    return view


def reject_view(reject: Reject) -> Json:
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
        "words": REJECT_WORDS[reason],
    }


def disconnect_view(disconnect: Disconnect) -> Json:
    return {
        "time": timestamp(disconnect.time_ns),
        "login": disconnect.login,
        "listener": disconnect.listener,
        "address": disconnect.address,
        "reason": disconnect.ending,
        "words": disconnect.words,
    }


def connection_view(connection: Peer, now_s: float) -> Json:
    login = connection.login
    return {
        "login": login and login.name,
        "firm": login and login.firm,
        "protocol": login and login.protocol,
        "listener": connection.listener,
        "address": connection.address,
        "age_s": round(now_s - connection.opened_s, 1),
        "silent_s": round(now_s - connection.heard_s, 1),
        "reading": not connection.is_blocked(),
    }


def alert_view(alert: Alert) -> Json:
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
    }
