"""Orders over FIX: D, F, G and PQ in; 8, 9 and PR out. Both acceptors use this one mapping."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Final

from msgspec import convert

from ....engine.commands import Amend, Cancel, Command, Enter, Refuse, Replace, Standing
from ....engine.events import (
    Accepted,
    Amended,
    Cancelled,
    CancelRefused,
    Executed,
    OpenOrders,
    Rejected,
    Replaced,
    Report,
)
from ....engine.reasons import CancelReason, RejectReason
from ....engine.terms import Terms
from ...entry import Day, Profile
from ...outbox import Outbox
from ...saved import SavedFixOrders
from ...tokens import is_printable
from .. import rejects, tags
from ..message import Message
from ..rejects import Fault
from ..session.numbers import NumberedEntry
from ..wire import FIX42
from .history import History
from .purge import Purges
from .reports import CANCELLED, FILLED, REJECT_TEXTS, REJECTED, Reports
from .tickets import READ_TAGS, Tickets, as_replaced, details_of, echo_of

MAX_CL_ORD_ID_BYTES: Final = 64

_REQUIRED: Final = {
    b"D": [tags.CL_ORD_ID, tags.SYMBOL, tags.SIDE, tags.ORDER_QTY, tags.ORD_TYPE],
    b"F": [tags.CL_ORD_ID, tags.ORIG_CL_ORD_ID],
    b"G": [tags.CL_ORD_ID, tags.ORIG_CL_ORD_ID, tags.ORDER_QTY],
    b"PQ": [tags.CL_ORD_ID, tags.PURGE_ACTION],
}
_NAME_TAGS: Final = [tags.CL_ORD_ID, tags.ORIG_CL_ORD_ID]

# Values of tag 102.
_TOO_LATE: Final = 0
_UNKNOWN_ORDER: Final = 1
_VENUE_OPTION: Final = 2
_DUPLICATE: Final = 6


class _Request:
    """A cancel or replace of the order `target`, until its answer."""

    def __init__(self, token: bytes, target: bytes, is_replace: bool) -> None:
        self.token = token
        self.target = target
        self.is_replace = is_replace


class FixEntry(NumberedEntry):
    def __init__(
        self, profile: Profile, day: Day, orders: OpenOrders, out: Outbox, version: str
    ) -> None:
        super().__init__(profile, day, orders, out, version)
        self._tickets = Tickets(profile, day, version)
        self._reports = Reports(version, profile.name, out)
        self._history = History(orders)
        self._purges = Purges(out)
        self._request: _Request | None = None

    def receive(self, message: bytes, now_ns: int) -> Command | None:
        parsed = self.take(message)
        self._request = None
        required = _REQUIRED.get(parsed.kind)
        if required is None:
            return self.answer(parsed, now_ns)
        fault = _fault_in(parsed, required)
        if fault is not None:
            self.out.send(rejects.reject(self.version, parsed, fault))
            return None
        token = parsed.value(tags.CL_ORD_ID)
        if parsed.kind == b"D":
            # A repeat is taken for a resend, and the first has had its answer.
            return None if self._history.is_used(token) else self._order(parsed, token, now_ns)
        is_new = not self._history.is_used(token)
        if not is_new and (parsed.flag(tags.POSS_DUP_FLAG) or parsed.flag(tags.POSS_RESEND)):
            return None
        if parsed.kind == b"PQ":
            if is_new:
                self._history.spend(token)
            return self._purges.receive(parsed.fields, is_new, self.profile)
        request = _Request(token, parsed.value(tags.ORIG_CL_ORD_ID), parsed.kind == b"G")
        if not is_new:
            code = _VENUE_OPTION if self.version == FIX42 else _DUPLICATE
            self._cancel_reject(request, code, b"U the ClOrdID has been used today", now_ns)
            return None
        return self._change(parsed, request, now_ns)

    def answer(self, message: Message, now_ns: int) -> Command | None:
        """Deal with a message that is none of D, F, G and PQ."""
        self.out.send(rejects.unsupported(message, b"send D, F, G or PQ"))
        return None

    def _order(self, message: Message, token: bytes, now_ns: int) -> Enter | Refuse:
        order = self._tickets.read(message, token, now_ns)
        if isinstance(order, Enter) and order.firm in self._purges.disabled:
            return Refuse(order, RejectReason.DISABLED)
        return order

    def _change(self, message: Message, request: _Request, now_ns: int) -> Command | None:
        standing = self.orders.find(request.target)
        if standing is None:
            self._history.spend(request.token)
            chain, status = self._history.look_up(request.target)
            if chain == 0:
                self._cancel_reject(request, _UNKNOWN_ORDER, b"O no order has that ClOrdID", now_ns)
            elif status in (FILLED, CANCELLED):
                self._cancel_reject(request, _TOO_LATE, b"O the order is no longer open", now_ns)
            else:
                self._cancel_reject(request, _TOO_LATE, b"O the order has been replaced", now_ns)
            return None
        self._request = request
        if not request.is_replace:
            return Cancel(self.profile.name, request.target)
        order = self._tickets.read(as_replaced(standing.entry, message), request.token, now_ns)
        return order if isinstance(order, Refuse) else self._replacement(standing, order)

    def _replacement(self, standing: Standing, new: Enter) -> Command:
        old = standing.entry
        if new.side is not old.side:
            return Refuse(new, RejectReason.SIDE)
        if new.symbol != old.symbol:
            return Refuse(new, RejectReason.SYMBOL)
        leaves = new.shares - standing.filled  # tag 38 counts the whole chain
        if leaves <= 0:
            return Cancel(old.owner, old.token)
        terms = new.terms
        if leaves <= standing.leaves and new.limit == old.limit and _is_same(terms, old.terms):
            return Amend(old.token, _resized(new, leaves, old.terms))
        if new.firm in self._purges.disabled:
            return Refuse(new, RejectReason.DISABLED)
        if terms.min_shares > leaves:
            terms = replace(terms, min_shares=leaves)
        return Replace(old.token, _resized(new, leaves, terms))

    def report(self, event: Report, now_ns: int) -> None:
        order, request = event.order, self._request
        names = b"11=%b\x01" % order.token
        details = echo_of(order) if isinstance(event, (Accepted, Amended)) else details_of(order)
        if isinstance(event, (Replaced, Amended)):
            self._request = None
            self._history.rename(event.chain, event.previous.token, order.token)
            names += b"41=%b\x01" % event.previous.token
        elif isinstance(event, Rejected):
            self._history.spend(order.token)
            if request is not None and request.token == order.token:
                self._request = None
                self._cancel_reject(request, _VENUE_OPTION, REJECT_TEXTS[event.reason], now_ns)
                return
        elif isinstance(event, Executed) and event.leaves == 0:
            self._history.close(event.chain, order.token, FILLED)
        elif isinstance(event, Cancelled) and event.leaves == 0:
            self._history.close(event.chain, order.token, CANCELLED)
            is_answer = event.reason is CancelReason.REQUESTED
            if is_answer and request is not None and request.target == order.token:
                self._request = None
                self._history.close(event.chain, request.token, CANCELLED)
                names = b"11=%b\x0141=%b\x01" % (request.token, order.token)
        elif isinstance(event, CancelRefused) and request is not None:
            self._request = None
            self._history.spend(request.token)
            text = REJECT_TEXTS[RejectReason.CROSS_CUT_OFF]
            self._cancel_reject(request, _TOO_LATE, text, now_ns)
        self._reports.send(event, names, details, now_ns)

    def _cancel_reject(self, request: _Request, code: int, text: bytes, now_ns: int) -> None:
        chain, status = self._history.look_up(request.target)
        self.out.send(
            b"35=9\x0111=%b\x0141=%b\x0137=%b\x0139=%b\x01434=%d\x01102=%d\x0158=%b\x0160=%b\x01"
            % (
                request.token,
                request.target,
                b"%d" % chain if chain else b"Unknown",
                status if chain else REJECTED,
                2 if request.is_replace else 1,
                code,
                text,
                self._reports.time(now_ns),
            )
        )

    def reconfigure(self, profile: Profile) -> None:
        self.profile = profile
        self._tickets = Tickets(profile, self.day, self.version)

    def save(self) -> Mapping[str, object]:
        return SavedFixOrders(
            numbers=self.numbers.save(), history=self._history.save(), disabled=self._purges.save()
        )

    def restore(self, state: Mapping[str, object]) -> None:
        saved = convert(state, SavedFixOrders)
        self.numbers.restore(saved["numbers"])
        self._history.restore(saved["history"])
        self._purges.restore(saved["disabled"])


def _fault_in(message: Message, required: list[int]) -> Fault | None:
    """What keeps a request from being read. Tags that the venue does not read are never a fault."""
    if message.repeats_a_tag():
        seen: set[int] = set()
        for tag in message.tags:
            if tag in READ_TAGS or tag in required:
                if tag in seen:
                    return Fault(rejects.TAG_REPEATED, tag)
                seen.add(tag)
    for tag in required:
        if not message.has(tag):
            return rejects.missing(message, tag)
    for tag in _NAME_TAGS:
        name = message.value(tag)
        if len(name) > MAX_CL_ORD_ID_BYTES or not is_printable(name):
            return Fault(rejects.BAD_VALUE, tag, "use up to 64 printable ASCII characters")
    return None


def _is_same(new: Terms, old: Terms) -> bool:
    """Whether the terms agree, leaving out those that are spent or changed as an order rests."""
    return new is old or old == replace(
        new, iso=old.iso, lifetime_ns=old.lifetime_ns, min_shares=old.min_shares
    )


def _resized(order: Enter, shares: int, terms: Terms) -> Enter:
    return Enter(
        order.owner,
        order.token,
        order.firm,
        order.symbol,
        order.side,
        shares,
        order.limit,
        terms,
        order.memo,
    )
