"""OUCH 5.0 messages to commands.

An order's token is its UserRefNum in decimal, with "IDX:" in front on a channel other than 0.
"""

from collections.abc import Mapping
from typing import Any, Final

from msgspec import convert

from ...engine import causes
from ...engine.causes import Cause
from ...engine.commands import Cancel, CancelAll, Command, Enter, Refuse, Replace
from ...engine.events import Accepted, CancelRefused, OpenOrders, Rejected, Replaced, Report
from ...engine.reasons import CancelReason, RejectReason
from ...engine.terms import NO_PRICE, Peg, Side
from .. import refusals
from ..entry import Day, Profile
from ..letters import SIDE_LETTERS, SIDES
from ..outbox import Outbox
from ..ranges import held_price
from ..saved import SavedOuch50
from ..tokened import InstructedEntry, modification, shrink_minimum
from . import layouts50 as wire
from . import reports50 as reports
from .appendage import AppendedLayout, decode_options
from .codes50 import REJECTS
from .instructions50 import Instructions50, of_order, of_replacement
from .reports50 import CHANNEL_AT, CHANNELS, ECHO_AT, NO_OPTIONS, ORDER_KEY

MAX_USER_REF: Final = 0xFFFF_FFFF
MARKET_PRICES: Final = frozenset([wire.MARKET_PRICE, 2_000_000_000, 2**63 - 1, 2**64 - 1])

_ENTER_BYTES: Final = wire.ENTER.size
_REPLACE_BYTES: Final = wire.REPLACE.size
_CANCEL_BYTES: Final = wire.CANCEL.size
_FIRM_AT: Final = wire.DISABLE.offset("firm")
_unpack_enter: Final = wire.ENTER.fused(("time_in_force", "cross_type")).unpack_from
_unpack_replace: Final = wire.REPLACE.fused(("time_in_force", "iso")).unpack_from
_unpack_cancel: Final = wire.CANCEL.unpack
_pack_key: Final = ORDER_KEY.pack
_ANSWERS: Final = {"C": wire.MASS_CANCELED, "D": wire.DISABLED, "E": wire.ENABLED}


class Ouch50Entry(InstructedEntry):
    def __init__(self, profile: Profile, day: Day, orders: OpenOrders, out: Outbox) -> None:
        super().__init__(profile, day, orders, out)
        self.last_numbers = [0] * len(CHANNELS)  # the highest UserRefNum used up on each
        self.disabled_firms: set[str] = set()
        self._replaced_options = b""  # for the replace in hand

    def receive(self, message: bytes, now_ns: int) -> Command | None:
        letter = message[:1]
        if letter == b"O" and len(message) >= _ENTER_BYTES + 2:
            return self._enter(message)
        if letter == b"X" and (
            len(message) == _CANCEL_BYTES or message[_CANCEL_BYTES:] == NO_OPTIONS
        ):
            _, number, shares = _unpack_cancel(message)
            return Cancel(self.profile.name, _token(0, number), shares)
        if letter == b"U" and len(message) >= _REPLACE_BYTES + 2:
            return self._replace(message)
        layout = wire.INBOUND.layout_of(message)
        assert isinstance(layout, AppendedLayout)
        return self._request(layout, message, now_ns - self.day.start_ns)

    def read_instructions(self, raw: bytes) -> Instructions50:
        if raw[:1] == b"O":
            return of_order(raw[1:], self.profile, self.day.edition)
        return of_replacement(raw[1:], self.profile, self.day.edition)

    def report(self, event: Report, now_ns: int) -> None:
        time, order = now_ns - self.day.start_ns, event.order
        if isinstance(event, Accepted):
            self._use(order.memo[CHANNEL_AT], reports.user_ref_of(order.memo))
            stock = self.day.stocks[order.symbol]
            if isinstance(event, Replaced):
                reports.send_replacement(self.out, event, time, stock, self._replaced_options)
            else:
                reports.send_acceptance(self.out, event, time, stock)
        elif isinstance(event, Rejected):
            number, cl_ord_id = reports.user_ref_of(order.memo), reports.cl_ord_id_of(order.memo)
            # With an old number it was a Modify, which OUCH refuses in silence.
            if self._use(order.memo[CHANNEL_AT], number):
                self._reject(time, order.memo[CHANNEL_AT], number, event.reason, cl_ord_id)
        elif not isinstance(event, CancelRefused) or self.is_news(event):
            reports.send_report(self.out, event, time)

    def announce(self, is_open: bool, now_ns: int) -> None:
        out = self.out.begin(wire.SYSTEM_EVENT).text(wire.SYSTEM_EVENT.letter)
        out.binary(now_ns - self.day.start_ns).text(b"S" if is_open else b"E")

    def save(self) -> Mapping[str, object]:
        return SavedOuch50(
            last_numbers=self.last_numbers,
            disabled_firms=sorted(self.disabled_firms),
            too_late=sorted(self.too_late),
        )

    def restore(self, state: Mapping[str, object]) -> None:
        saved = convert(state, SavedOuch50)
        self.last_numbers, self.disabled_firms = saved["last_numbers"], set(saved["disabled_firms"])
        self.too_late = set(saved.get("too_late", []))

    def _enter(self, message: bytes) -> Command | None:
        _, number, side, shares, stock, price, flags, cl_ord_id = _unpack_enter(message)
        how = self.instructions(b"".join([b"O", flags, message[_ENTER_BYTES:]]))
        assert isinstance(how, Instructions50)
        if number <= self.last_numbers[how.channel]:
            return None
        return self._order(number, cl_ord_id, side, shares, self.day.symbol(stock), price, how)

    def _replace(self, message: bytes) -> Command | None:
        _, previous, number, total, price, flags, cl_ord_id = _unpack_replace(message)
        appendage = message[_REPLACE_BYTES:]
        channel = 0 if appendage == NO_OPTIONS else decode_options(appendage).get("user_ref_idx", 0)
        old = self.orders.find(_token(channel, previous))
        if old is None or number <= self.last_numbers[channel]:
            return None
        was, leaves = old.entry, total - old.filled - old.prevented
        how = self.instructions(b"".join([b"U", flags, was.memo[ECHO_AT:], appendage]))
        assert isinstance(how, Instructions50)
        side = how.side or SIDE_LETTERS[was.side]
        order = self._order(number, cl_ord_id, side, leaves, was.symbol, price, how)
        if isinstance(order, Enter):
            self._replaced_options = how.replaced_options
            return Replace(was.token, shrink_minimum(order, total), cancel_if_invalid=True)
        assert isinstance(order, Refuse)
        if order.reason is RejectReason.DISABLED:
            return order
        return Cancel(was.owner, was.token, 0, order.cause)

    def _order(
        self,
        number: int,
        cl_ord_id: bytes,
        letter: bytes,
        shares: int,
        symbol: str,
        price: int,
        how: Instructions50,
    ) -> Command:
        side, terms = SIDES.get(letter), how.terms
        key: bytes = _pack_key(number, cl_ord_id, price)
        order = Enter(
            self.profile.name,
            _token(how.channel, number),
            how.firm,
            symbol,
            Side.BUY if side is None else side,
            shares,
            NO_PRICE if price in MARKET_PRICES else held_price(price),
            terms,
            key + how.memo,
        )
        if how.firm in self.disabled_firms:
            return Refuse(order, refusals.DISABLED)
        if side is None:
            return Refuse(order, refusals.unknown_side(letter))
        if how.refusal is not None:
            return Refuse(order, how.refusal)
        if price == NO_PRICE and terms.peg is Peg.NONE:
            return Refuse(order, causes.NO_PRICE)
        listing = self.day.listings.get(symbol) if terms.min_shares > 0 else None
        if listing is not None and terms.min_shares % listing.round_lot != 0:
            return Refuse(order, causes.MINIMUM_ODD)
        return order

    def _request(self, layout: AppendedLayout, message: bytes, time: int) -> Command | None:
        """Any message that makes no order. These are few, so they are read by name."""
        fields = layout.decode(message)
        understood = decode_options(message[layout.size :]).keys() <= layout.option_names
        channel: int = fields.get("user_ref_idx", 0)
        options = CHANNELS[channel]
        if layout is wire.QUERY:
            number = min(self.last_numbers[channel] + 1, MAX_USER_REF)
            reports.begin(self.out, wire.QUERY_RESPONSE, time, number, options).text(options)
            return None
        number = fields["user_ref"]
        if layout is wire.CANCEL or layout is wire.MODIFY:
            if understood:
                return self._reduce(_token(channel, number), fields, layout is wire.MODIFY)
            reports.begin(self.out, wire.CANCEL_REJECT, time, number, options).text(options)
        elif self._use(channel, number):
            cause = self._control_refusal(fields) if understood else refusals.WRONG_OPTION
            if cause is None:
                return self._control(layout, message, fields, time)
            self.refusal = cause
            self._reject(time, channel, number, cause.reason, b" " * 14)
        return None

    def _reduce(self, token: bytes, fields: dict[str, Any], modify: bool) -> Command | None:
        old, leaves = self.orders.find(token), fields["shares"]
        if old is None or not modify or leaves == 0:
            return Cancel(self.profile.name, token, leaves)
        was, side = old.entry, SIDES.get(fields["side"].encode("latin-1"))
        if side is None or (side is Side.BUY) != (was.side is Side.BUY) or leaves > old.leaves:
            return None
        return modification(old, side, leaves)

    def _control_refusal(self, fields: dict[str, Any]) -> Cause | None:
        firm = fields["firm"] or self.profile.firm
        if firm != self.profile.firm and firm not in self.profile.firms:
            return causes.PLAIN[RejectReason.FIRM]
        if fields.get("stock") and fields["stock"] not in self.day.listings:
            return causes.NOT_LISTED
        if fields.get("side", "B").encode("latin-1") not in SIDES:
            return refusals.unknown(RejectReason.SIDE, "side", fields["side"])
        return None

    def _control(
        self, request: AppendedLayout, message: bytes, fields: dict[str, Any], time: int
    ) -> Command | None:
        """Mass Cancel, Disable or Enable. The answer is the request with a timestamp."""
        answer, options = _ANSWERS[fields["type"]], message[request.size :]
        reports.begin(self.out, answer, time, fields["user_ref"], options).text(message[_FIRM_AT:])
        firm = fields["firm"] or self.profile.firm
        if request is wire.DISABLE:
            self.disabled_firms.add(firm)
        elif request is wire.ENABLE:
            self.disabled_firms.discard(firm)
        else:
            symbol, side = fields["stock"] or None, SIDES.get(fields.get("side", "").encode())
            owner, group = self.profile.name, fields.get("group")
            return CancelAll(CancelReason.REQUESTED, owner, firm, symbol, side, group)
        return None

    def _use(self, channel: int, number: int) -> bool:
        """Use the number up. False if it already was."""
        if number <= self.last_numbers[channel]:
            return False
        self.last_numbers[channel] = number
        return True

    def _reject(
        self, time: int, channel: int, number: int, reason: RejectReason, cl_ord_id: bytes
    ) -> None:
        out = reports.begin(self.out, wire.REJECTED, time, number, CHANNELS[channel])
        out.binary(REJECTS[reason]).text(cl_ord_id).text(CHANNELS[channel])


def _token(channel: int, number: int) -> bytes:
    return (f"{channel}:{number}" if channel else str(number)).encode()
