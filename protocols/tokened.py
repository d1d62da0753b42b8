"""What OUCH and RASH share: instructions read only once and, but for OUCH 5.0, tokens."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Final

from msgspec import convert
from mypy_extensions import mypyc_attr

from ..engine import causes
from ..engine.causes import Cause
from ..engine.commands import Amend, Command, Enter, Refuse, Replace, Standing
from ..engine.editions import CURRENT, Correction
from ..engine.events import CancelRefused, OpenOrders
from ..engine.terms import (
    NO_PRICE,
    SECOND_NS,
    Peg,
    Pool,
    Side,
    Terms,
    TimeInForce,
    cross_of,
    only_offsets,
)
from . import refusals, routes
from .entry import NOTHING, Day, OrderEntry, Profile, Unapplied
from .errors import ProtocolError, quoted
from .letters import SIDES
from .outbox import Outbox
from .saved import SavedTokens
from .tokens import UsedTokens, is_printable

MAX_CACHED_INSTRUCTIONS: Final = 256

IOC: Final = 0
MARKET_HOURS: Final = 99_998
SYSTEM_HOURS: Final = 99_999
EXTENDED_CLOSE: Final = 99_996


@mypyc_attr(allow_interpreted_subclasses=True)
class Instructions:
    """All of an order but its token, side, size, symbol and price. `memo` is their echo."""

    def __init__(self, terms: Terms, firm: str, memo: bytes, refusal: Cause | None) -> None:
        self.terms = terms
        self.firm = firm
        self.memo = memo
        self.refusal = refusal
        self.unapplied = NOTHING


class InstructedEntry(OrderEntry):
    def __init__(self, profile: Profile, day: Day, orders: OpenOrders, out: Outbox) -> None:
        super().__init__(profile, day, orders, out)
        self.refusal = refusals.WRONG_OPTION  # of the last request that the core never saw
        self.too_late: set[bytes] = set()  # as in `SavedAnswers`
        self._cache: dict[bytes, Instructions] = {}
        self._unapplied = NOTHING

    def read_instructions(self, raw: bytes) -> Instructions:
        raise NotImplementedError

    def instructions(self, raw: bytes) -> Instructions:
        """A member sends few distinct instructions, so each is worked out once."""
        known = self._cache.get(raw)
        if known is None:
            if len(self._cache) >= MAX_CACHED_INSTRUCTIONS:
                self._cache.clear()
            known = self.read_instructions(raw)
            if known.refusal is None or self.day.edition.number == CURRENT:
                self._cache[raw] = known  # a later edition may take what an earlier one refuses
        self._unapplied = known.unapplied
        return known

    def unapplied(self, command: Command) -> Unapplied:
        return self._unapplied if isinstance(command, (Enter, Replace)) else NOTHING

    def is_news(self, event: CancelRefused) -> bool:
        """An order has one Cancel Pending and one Cancel Reject, however often it is cancelled."""
        key = (b"I" if event.wanted else b"P") + event.order.token
        is_first = key not in self.too_late
        self.too_late.add(key)
        return is_first or self.day.edition.lacks(Correction.ONE_CANCEL_ANSWER)

    def reconfigure(self, profile: Profile) -> None:
        super().reconfigure(profile)
        self._cache.clear()


class TokenedEntry(InstructedEntry):
    def __init__(self, profile: Profile, day: Day, orders: OpenOrders, out: Outbox) -> None:
        super().__init__(profile, day, orders, out)
        self.used = UsedTokens()

    def is_fresh(self, token: bytes) -> bool:
        if not is_printable(token):
            raise ProtocolError(f"the token {quoted(token)} is not printable ASCII")
        return self.used.note(token) is None

    def enter(
        self, token: bytes, letter: bytes, shares: int, stock: bytes, price: int, how: Instructions
    ) -> Command:
        side = SIDES.get(letter)
        order = Enter(
            self.profile.name,
            token,
            how.firm,
            self.day.symbol(stock),
            Side.BUY if side is None else side,
            shares,
            price,
            how.terms,
            how.memo,
        )
        if side is None:
            return Refuse(order, refusals.unknown_side(letter))
        if how.refusal is not None:
            return Refuse(order, how.refusal)
        if how.terms.pool is not Pool.CONTINUOUS and self._is_at_market(how.terms.pool, price):
            order.limit = NO_PRICE
        elif price == NO_PRICE and how.terms.peg is Peg.NONE:
            return Refuse(order, causes.NO_PRICE)
        return order

    def _is_at_market(self, pool: Pool, price: int) -> bool:
        has_market = cross_of(pool) is not None and not only_offsets(pool)
        return has_market and price == self.market_on_close_price()

    def market_on_close_price(self) -> int:
        return NO_PRICE

    def with_defaults(self, terms: Terms, seconds: int) -> Terms:
        """Add the time in force, and the login's own settings."""
        named = {
            IOC: TimeInForce.IOC,
            MARKET_HOURS: TimeInForce.MARKET_HOURS,
            SYSTEM_HOURS: TimeInForce.SYSTEM_HOURS,
        }
        return replace(
            terms,
            time_in_force=named.get(seconds, TimeInForce.TIMED),
            lifetime_ns=0 if seconds in named else seconds * SECOND_NS,
            self_match=self.profile.self_match,
            trade_now=terms.trade_now or self.profile.trade_now,
        )

    def save(self) -> Mapping[str, object]:
        return SavedTokens(tokens=self.used.save(), too_late=sorted(self.too_late))

    def restore(self, state: Mapping[str, object]) -> None:
        saved = convert(state, SavedTokens)
        self.used, self.too_late = UsedTokens(saved["tokens"]), set(saved.get("too_late", []))


def unapplied_of(sent: dict[str, Any], taken: dict[str, Any]) -> Unapplied:
    """The instructions that an order is accepted without, from its fields before and after."""
    found = []
    if sent["capacity"] != taken["capacity"]:
        found.append(("capacity", f"the capacity {sent['capacity']!r} is unknown and became 'O'"))
    if sent["time_in_force"] != taken["time_in_force"] and taken["time_in_force"] in (IOC, "3"):
        words = "the time in force became IOC, as for any displayed order with a minimum quantity"
        found.append(("time_in_force", words))
    elif sent["time_in_force"] == EXTENDED_CLOSE:
        words = "the venue has no extended close, so the time in force 99996 lasts for system hours"
        found.append(("time_in_force", words))
    if sent.get("route", "").encode("latin-1") in routes.DIRECTED:
        words = f"the route {sent['route']!r} names one venue, and the order may go to any"
        found.append(("route", words))
    return found


def modification(old: Standing, side: Side, leaves: int) -> Amend | None:
    """A new size or sell marking under the same token. None if that changes nothing."""
    was = old.entry
    if leaves == old.leaves and side is was.side:
        return None
    order = Enter(
        was.owner, was.token, was.firm, was.symbol, side, leaves, was.limit, was.terms, was.memo
    )
    return Amend(was.token, order)


def shrink_minimum(order: Enter, total: int) -> Enter:
    """A replacement's minimum is checked against the chain's total, and cut to what is open."""
    if order.shares < order.terms.min_shares <= total:
        order.terms = replace(order.terms, min_shares=order.shares)
    return order
