"""Orders in the standard dialect, which follows the FIX specification where Nasdaq does not."""

from collections.abc import Mapping
from typing import Final

from msgspec import convert

from ....engine.commands import Command, Enter, Standing
from ....engine.events import Accepted, Amended, Broken, Cancelled, OpenOrders, Report
from ....engine.reasons import RejectReason
from ...entry import Day, Profile
from ...outbox import Outbox
from ...saved import SavedFixOrders
from .. import rejects, tags
from ..message import Message
from ..rejects import Fault
from ..standard.reading import HONOURED, IN_PARTIES, check_fields, read_fields, read_symbol
from ..symbols import MARKS
from ..values import Timestamps, read_number
from ..wire import FIX42
from .causes import Refusal
from .entry import FixEntry
from .instructions import SIDES
from .reports import REJECTED
from .requests import Request, is_name
from .standard_reports import NO_ORDER_ID, StandardReports
from .standard_tickets import as_changed, carried, read_ticket
from .tickets import details_of
from .totals import State

_REQUIRED: Final = {
    b"D": [tags.CL_ORD_ID, tags.SIDE, tags.ORD_TYPE],
    b"F": [tags.CL_ORD_ID, tags.ORIG_CL_ORD_ID],
    b"G": [tags.CL_ORD_ID, tags.ORIG_CL_ORD_ID],
}
_GOOD_TILL_CANCEL: Final = b"\x0159=1\x01"


class StandardEntry(FixEntry):
    def __init__(
        self, profile: Profile, day: Day, orders: OpenOrders, out: Outbox, version: str
    ) -> None:
        super().__init__(profile, day, orders, out, version)
        self.open_names: dict[int, bytes] = {}  # each open order's ClOrdID, by OrderID
        self._standard = StandardReports(version, profile.name, out, day)
        self.reports = self._standard
        self.required = _REQUIRED
        self.no_order_id = NO_ORDER_ID

    def name_of(self, order_id: int) -> bytes:
        """The latest ClOrdID of one of the login's orders, open or finished, or nothing."""
        state = self._state_by_id(order_id) if order_id > 0 else None
        return b"" if state is None else state.token

    def send_status(self, token: bytes, now_ns: int, extra: bytes = b"") -> bool:
        """Report on the order that has or had this name, if any. `extra` are further fields."""
        state = self._state_by_name(token) if is_name(token) else None
        if state is None:
            return False
        if state.token == token:
            names = b"11=%b\x01" % token
        elif self.history.was_replaced(token):
            names = b"11=%b\x0141=%b\x01" % (state.token, token)
        else:
            names = b"11=%b\x0141=%b\x01" % (token, state.token)
        self._standard.send_status(state, names, extra, now_ns)
        return True

    def send_unknown_status(self, message: Message, now_ns: int, extra: bytes = b"") -> None:
        """Answer a status request that names no order. `extra` may have a tag 58 of its own."""
        token = message.value(tags.CL_ORD_ID)
        names = b"11=%b\x01" % token if token and is_name(token) else b""
        if b"\x0158=" not in b"\x01" + extra:
            extra += b"103=5\x0158=no order has that ClOrdID (tag 11)\x01"
        self._standard.send_status(self._no_order(message), names, extra, now_ns)

    def answer(self, message: Message, now_ns: int) -> Command | None:
        self.out.send(rejects.unsupported(message, b"the venue has no use for it"))
        return None

    def answer_repeat(self, message: Message, token: bytes, now_ns: int) -> None:
        if message.flag(tags.POSS_DUP_FLAG):
            return
        if not (message.flag(tags.POSS_RESEND) and self.send_status(token, now_ns)):
            state = self._state_by_name(token) or self._no_order(message)
            self._standard.send_duplicate(state, b"11=%b\x01" % token, now_ns)

    def fault_in(self, message: Message, required: list[int]) -> Fault | None:
        seen: set[int] = set()
        for position in range(message.field_count()):
            tag: int = message.tag_at(position)
            if tag in HONOURED and tag not in IN_PARTIES:
                if tag in seen:
                    return Fault(rejects.TAG_REPEATED, tag)
                if not message.has(tag):
                    return Fault(rejects.NO_VALUE, tag)
                seen.add(tag)
        return super().fault_in(message, required)

    def read_order(self, message: Message, token: bytes, now_ns: int) -> Enter:
        fields = read_fields(message, self.profile, self.day, now_ns)
        if tags.SYMBOL not in fields:
            raise Refusal(RejectReason.SYMBOL, "tag 55 is missing")
        return read_ticket(self.tickets, fields, token, self.version == FIX42, now_ns)

    def read_replacement(self, old: Standing, message: Message, token: bytes, now_ns: int) -> Enter:
        _check_order_id(old, message)
        changes = read_fields(message, self.profile, self.day, now_ns)
        fields = {tags.CLIENT_ID: old.entry.firm.encode()} | as_changed(old.entry, changes)
        new = read_ticket(self.tickets, fields, token, self.version == FIX42, now_ns)
        if new.firm != old.entry.firm:
            tag = tags.CLIENT_ID if message.has(tags.CLIENT_ID) else tags.PARTY_ID
            raise Refusal(RejectReason.FIRM, f"a replace cannot change the firm (tag {tag})")
        if new.terms.pool is not old.entry.terms.pool:
            tag = _pool_tag(message)
            raise Refusal(RejectReason.CROSS, f"a replace cannot change the cross (tag {tag})")
        if tags.MIN_QTY in changes and new.terms.min_shares > new.shares:
            raise Refusal(RejectReason.MIN_SHARES, "tag 110 is above tag 38")
        return new

    def check_cancel(self, standing: Standing, message: Message) -> None:
        """A cancel that describes another order may be meant for it. A root will do, though."""
        check_fields(message)
        _check_order_id(standing, message)
        order, symbol = standing.entry, read_symbol(message, self.day).decode("latin-1")
        is_root = any(order.symbol.startswith(symbol + mark) for mark in MARKS)
        if symbol not in ("", "[N/A]", order.symbol) and not is_root:
            raise Refusal(RejectReason.SYMBOL, "tag 55 is not the order's symbol")
        side = message.value(tags.SIDE)
        if side and (side not in SIDES or (side == b"1") != (order.side is SIDES[b"1"])):
            raise Refusal(RejectReason.SIDE, "tag 54 is not the order's side")

    def stand_in(self, message: Message, token: bytes) -> Enter:
        told = {tag: message.value(tag) for tag in (tags.SYMBOL, tags.SIDE, tags.ORDER_QTY)}
        return self.tickets.stand_in(told, token)

    def keeps_terms(self, old: Enter, new: Enter) -> bool:
        was, now = carried(old), carried(new)
        return super().keeps_terms(old, new) and not new.terms.iso and _spent(was) == _spent(now)

    def filled(self, standing: Standing) -> int:
        return standing.filled - self.reports.totals.broken_shares(standing.chain)

    def spend(self, request: Request) -> None:
        """A member may chain its next request on this one before it hears of the reject."""
        if self.history.look_up(request.target)[0]:
            self.history.stand_for(request.token, self.history.accepted_name(request.target))
        else:
            self.history.spend(request.token)

    def look_up(self, token: bytes) -> tuple[int, bytes]:
        state = self._state_by_name(token)
        return (0, REJECTED) if state is None else (state.chain, state.status)

    def tell(
        self, event: Report, names: bytes, answers: Request | None, why: bytes, now_ns: int
    ) -> None:
        details = details_of(event.order)
        if isinstance(event, Broken):
            state = self._state_by_id(event.chain)
            if state is not None:  # the event has the order as it was when it traded
                names, details = b"11=%b\x01" % state.token, state.details
        elif isinstance(event, (Accepted, Amended)):
            self.open_names[event.chain] = event.order.token
            if _GOOD_TILL_CANCEL in details:
                why = b"the order lasts until the venue closes today (tag 59)"
        elif event.leaves == 0:
            self.open_names.pop(event.chain, None)
        if isinstance(event, Cancelled) and answers is not None and answers.is_replace:
            self._standard.send_cut_to_fills(event, answers.token, names, details, now_ns)
        else:
            self._standard.send(event, names, details, why, now_ns)

    def _state_by_name(self, token: bytes) -> State | None:
        chain = self.history.look_up(token)[0]
        return self._state_by_id(chain) if chain else self._standard.final_state(0, token)

    def _state_by_id(self, chain: int) -> State | None:
        standing = self.orders.find(self.open_names[chain]) if chain in self.open_names else None
        if standing is None:
            return self._standard.final_state(chain, b"")
        return self._standard.open_state(standing, details_of(standing.entry))

    def _no_order(self, message: Message) -> State:
        state = State(0, REJECTED, 0, 0, 0, 0)
        state.details = details_of(self.stand_in(message, b""))
        return state

    def save(self) -> Mapping[str, object]:
        return {**super().save(), "open": dict(self.open_names)}

    def restore(self, state: Mapping[str, object]) -> None:
        super().restore(state)
        self.open_names = dict(convert(state, SavedFixOrders).get("open", {}))


def _check_order_id(standing: Standing, message: Message) -> None:
    if message.value(tags.ORDER_ID) not in (b"", NO_ORDER_ID, b"%d" % standing.chain):
        raise Refusal(RejectReason.UNSUPPORTED, "tag 37 is another order than tag 41")


def _pool_tag(message: Message) -> int:
    if message.has(tags.CROSS_TRADE_FLAG):
        return tags.CROSS_TRADE_FLAG
    if message.value(tags.DISPLAY_INST) in (b"B", b"I"):
        return tags.DISPLAY_INST
    is_type = message.value(tags.ORD_TYPE) in (b"5", b"B") or not message.has(tags.TIME_IN_FORCE)
    return tags.ORD_TYPE if is_type else tags.TIME_IN_FORCE


def _spent(fields: dict[int, bytes]) -> tuple[int, int]:
    """The instructions that an order's terms do not keep as they were sent."""
    minimum: int = read_number(fields.get(tags.MIN_QTY, b"0"))
    return minimum, Timestamps().read(fields.get(tags.EXPIRE_TIME, b""))
