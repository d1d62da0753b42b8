"""FIX 4.2 and 4.4, from the member's side. A request is a body; the link adds the header."""

import re
from collections.abc import Callable

from ....engine.terms import NO_PRICE, Peg, Side, TimeInForce
from ....protocols.errors import ProtocolError
from ....protocols.fix import tags
from ....protocols.fix.message import Message, parse
from ....protocols.fix.orders.instructions import PEGS, SIDES, TIMES_IN_FORCE
from ....protocols.fix.values import Timestamps, price_text, read_number, read_price
from ....protocols.fix.wire import FIX42
from ..orders import Kind, Order, Report
from .dialect import RICH_TERMS, ROUTE, Dialect, is_market_order, is_timed
from .lettered import cross_letters, display_letter

MAX_REMEMBERED = 10_000  # reports, to know one that comes again under a new number

_SIDE_CODES = {side: code for code, side in SIDES.items()}
_PEG_CODES = {peg: code for code, peg in PEGS.items()}
_TIME_CODES = {time: code for code, time in TIMES_IN_FORCE.items()} | {
    # Each of these has several codes.
    TimeInForce.MARKET_HOURS: b"0",
    TimeInForce.SYSTEM_HOURS: b"5",
}
_KINDS = {
    b"0": Kind.ACCEPTED,
    b"1": Kind.EXECUTED,
    b"2": Kind.EXECUTED,
    b"F": Kind.EXECUTED,
    b"4": Kind.CANCELLED,
    b"C": Kind.CANCELLED,
    b"5": Kind.REPLACED,
    b"8": Kind.REJECTED,
    b"D": Kind.RESTATED,
    b"H": Kind.BROKEN,
}
# The tags that only reports have.
_EXEC_ID, _EXEC_REF_ID, _EXEC_TRANS_TYPE, _LAST_PX, _LAST_SHARES = 17, 19, 20, 31, 32
_ORDER_ID, _REF_SEQ_NUM, _EXEC_TYPE, _LEAVES_QTY, _RESTATEMENT = 37, 45, 150, 151, 378
_LIQUIDITY, _HANDL_INST, _TRANSACT_TIME = 9882, 21, 60

Fields = dict[int, bytes | int]


class FixDialect(Dialect):
    carries = RICH_TERMS | {"group"}

    def __init__(self, version: str, clock: Callable[[], int]) -> None:
        super().__init__()
        self.version = version
        self.is_standard = False  # the login's dialect
        self.name = version.replace(".", " ", 1)
        self._clock = clock
        self._timestamps = Timestamps()
        self._seen: dict[bytes, None] = {}

    def enter(self, token: str, order: Order) -> bytes:
        return self._body(b"D", token, self._order(order))

    def replace(self, previous: str, token: str, order: Order) -> bytes:
        original: Fields = {tags.ORIG_CL_ORD_ID: previous.encode()}
        return self._body(b"G", token, original | self._order(order))

    def cancel(self, target: str, token: str, order: Order | None, leaves: int) -> bytes:
        if leaves:
            raise self.lacks("a partial cancel; replace the order with a smaller one")
        self.check_text(target)
        fields: Fields = {tags.ORIG_CL_ORD_ID: target.encode()}
        if order is not None:
            fields |= {tags.SYMBOL: order.symbol.encode(), tags.SIDE: _SIDE_CODES[order.side]}
        return self._body(b"F", token, fields)

    def _body(self, kind: bytes, token: str, fields: Fields) -> bytes:
        """An empty field is left out."""
        head: Fields = {tags.MSG_TYPE: kind, tags.CL_ORD_ID: token.encode()}
        fields = head | fields | {_TRANSACT_TIME: self._timestamps.write(self._clock())}
        return b"".join(
            b"%d=%b\x01" % (tag, value if isinstance(value, bytes) else b"%d" % value)
            for tag, value in fields.items()
            if value
        )

    def _order(self, order: Order) -> Fields:
        self.check(order)
        terms = order.terms
        style = display_letter(terms, trade_now=terms.trade_now and self.is_standard)
        if style is None:
            raise self.lacks("that mix of display, peg and post-only")
        is_short = order.side in (Side.SHORT, Side.SHORT_EXEMPT)
        expires_ns = self._clock() + terms.lifetime_ns
        fields: Fields = {
            _HANDL_INST: b"1",
            tags.SYMBOL: order.symbol.encode(),
            tags.SIDE: _SIDE_CODES[order.side],
            tags.ORDER_QTY: b"%d" % order.shares,
            tags.TIME_IN_FORCE: _TIME_CODES[terms.time_in_force],
            tags.EXPIRE_TIME: self._timestamps.write(expires_ns) if is_timed(terms) else b"",
            tags.DISPLAY_INST: style.encode(),
            tags.MIN_QTY: terms.min_shares,
            tags.MAX_FLOOR: terms.max_floor,
            tags.DISPLAY_RANGE: terms.floor_range,
            tags.LOCATE_REQD: b"N" if is_short else b"",
            tags.CLIENT_ID: order.firm.encode(),
            tags.GROUP_ID: terms.group,
            tags.CROSS_TRADE_FLAG: cross_letters(terms)[0].replace("N", "").encode(),
            tags.EXEC_BROKER: ROUTE.encode() if terms.routable else b"",
        }
        return fields | self._prices(order)

    def _prices(self, order: Order) -> Fields:
        """With discretion, the usual tags say where it ends, and 9392 and its kin where to rest."""
        terms, fields = order.terms, Fields()
        limit, peg, offset = order.limit, terms.peg, terms.peg_offset
        if terms.discretion != NO_PRICE or terms.discretion_peg is not Peg.NONE:
            if is_market_order(order) or (terms.discretion != NO_PRICE and limit == NO_PRICE):
                raise self.lacks("a discretion price on an order with no limit")
            fields = {
                tags.DISPLAY_PRICE: _price(limit),
                tags.DISPLAY_EXEC_INST: b"" if peg is Peg.NONE else _PEG_CODES[peg],
                tags.DISPLAY_PEG_DIFFERENCE: _price(offset),
            }
            limit, peg, offset = terms.discretion, terms.discretion_peg, terms.discretion_offset
        elif terms.discretion_offset:
            raise self.lacks("a discretion offset with no discretion peg")
        words = {_PEG_CODES[peg]: peg is not Peg.NONE, b"f": terms.iso}
        words[b"B"] = terms.trade_now and not self.is_standard  # where B is "OK to cross"
        return fields | {
            tags.ORD_TYPE: b"P" if peg is not Peg.NONE else b"2" if limit else b"1",
            tags.PRICE: _price(limit),
            tags.EXEC_INST: b" ".join(word for word, applies in words.items() if applies),
            tags.PEG_DIFFERENCE: _price(offset),
        }

    def begin_day(self) -> None:
        self._seen.clear()

    def read(self, message: bytes) -> Report | None:
        parsed = parse(message)
        if parsed is None:
            raise ProtocolError("a FIX message is garbled")
        token, original = _text(parsed, tags.CL_ORD_ID), _text(parsed, tags.ORIG_CL_ORD_ID)
        words = _text(parsed, tags.TEXT)
        if parsed.kind in (b"3", b"j"):
            return Report(Kind.REJECTED, ref=_count(parsed, _REF_SEQ_NUM), words=words)
        if parsed.kind not in (b"8", b"9") or self._is_repeat(parsed):
            return None
        if parsed.kind == b"9":
            report: Report | None = Report(Kind.REFUSED, original, request=token)
        else:
            report = self._execution(parsed, token, original)
        words = re.sub(r" \(tag \d+\)$", "", words)  # so that they are the same on every protocol
        if report is not None and self.is_standard:
            report.words = words
        elif report is not None and words[1:2] == " ":
            report.code, report.words = words[0], words[2:]
        return report

    def _is_repeat(self, message: Message) -> bool:
        key = b"%b %b" % (
            message.value(tags.CL_ORD_ID),
            message.value(_EXEC_ID),
        )
        if key in self._seen:
            return message.flag(tags.POSS_RESEND)
        self._seen[key] = None
        if len(self._seen) > MAX_REMEMBERED:
            self._seen = dict.fromkeys(list(self._seen)[MAX_REMEMBERED // 2 :])
        return False

    def _execution(self, message: Message, token: str, original: str) -> Report | None:
        fields, leaves = message.fields, _count(message, _LEAVES_QTY)
        kind = _KINDS.get(fields.get(_EXEC_TYPE, b""))
        if self.version == FIX42 and fields.get(_EXEC_TRANS_TYPE) == b"1":
            kind = Kind.BROKEN
        elif kind is Kind.RESTATED and fields.get(_RESTATEMENT) == b"5":
            kind = Kind.CANCELLED
        if kind is None:
            return None
        report = Report(kind, token, ref=_count(message, _ORDER_ID))
        if kind in (Kind.EXECUTED, Kind.BROKEN):
            report.shares = _count(message, _LAST_SHARES)
            report.price = max(read_price(fields.get(_LAST_PX, b"0")), 0)
            name = message.value(_EXEC_ID if kind is Kind.EXECUTED else _EXEC_REF_ID)
            report.match = max(
                read_number(name.partition(b"-")[0]), 0
            )  # standard FIX adds -B or -S
            report.liquidity = _text(message, _LIQUIDITY)
        elif kind is Kind.CANCELLED:
            report.leaves = leaves
            if original:
                report.token, report.request = original, token
        elif kind is not Kind.REJECTED:
            report.shares, report.previous = leaves, original
            limit = fields.get(tags.DISPLAY_PRICE) or fields.get(tags.PRICE, b"0")
            report.price = max(read_price(limit), 0)
        return report


def _price(price: int) -> bytes:
    return b"-" * (price < 0) + price_text(abs(price)) if price else b""


def _text(message: Message, tag: int) -> str:
    return message.value(tag).decode("latin-1")


def _count(message: Message, tag: int) -> int:
    return max(read_number(message.value(tag)), 0)
