"""RASH messages to commands, and reports to RASH messages."""

from dataclasses import replace
from typing import Final

from ...engine.commands import Cancel, Command
from ...engine.events import Accepted, Broken, Cancelled, Executed, OpenOrders, Rejected, Report
from ...engine.terms import Display, Terms
from ..entry import Day, Profile
from ..errors import ProtocolError, quoted
from ..layout import Layout, digits, read_digits
from ..letters import BREAKS, CANCELS, LIQUIDITY, RASH_REJECTS, SIDE_LETTERS, known_cross
from ..outbox import Outbox
from ..tokened import IOC, Instructions, TokenedEntry, unapplied_of
from ..tokens import is_printable
from ..writer import Writer
from . import instructions
from . import layouts as wire

MILLISECOND_NS: Final = 1_000_000
NUMBERS: Final = 1_000_000_000  # references and match numbers have nine digits, and then wrap


class RashEntry(TokenedEntry):
    def __init__(
        self, profile: Profile, day: Day, orders: OpenOrders, out: Outbox, version: wire.Version
    ) -> None:
        super().__init__(profile, day, orders, out)
        self.version = version
        self._time_ns = 0
        self._time = b""

    def receive(self, message: bytes, now_ns: int) -> Command | None:
        layout = self.version.inbound.layout_of(message)
        layout.check(message)
        if layout is wire.CANCEL:
            _, token, shares = layout.unpack(message)
            leaves = read_digits(shares)
            if leaves < 0:
                raise ProtocolError(f"a Cancel Order's shares are {quoted(shares)}, not a number")
            return Cancel(self.profile.name, token, leaves)
        letter, token, side, shares, stock, price = self.version.unpack_order(message)
        if not self.is_fresh(token):
            return None
        how = self.instructions(letter + message[self.version.instructions_offset :])
        return self.enter(token, side, read_digits(shares), stock, read_digits(price), how)

    def read_instructions(self, raw: bytes) -> Instructions:
        if not is_printable(raw):
            raise ProtocolError("a RASH message must be printable ASCII")
        layout = wire.INSTRUCTIONS.layout_of(raw)
        fields = layout.decode(raw)
        fields["firm"] = fields["firm"] or self.profile.firm
        if "cross_type" in fields:
            fields["cross_type"] = known_cross(fields["cross_type"], self.day.edition)
        refusal = instructions.refusal(fields, self.day.edition)
        if refusal is not None:
            return Instructions(Terms(), fields["firm"], b"", refusal)
        if fields["peg"] == "M":
            fields["display"] = instructions.AT_THE_MIDPOINT.get(
                fields["display"], fields["display"]
            )
        sent, terms = fields.copy(), instructions.terms_of(fields)
        if terms.min_shares > 0 and terms.display is not Display.HIDDEN:
            fields["time_in_force"] = IOC
        terms = self.with_defaults(terms, fields["time_in_force"])
        if fields.get("trade_now") == "N" and fields["display"] not in ("m", "n"):
            terms = replace(terms, trade_now=False)
        how = Instructions(terms, fields["firm"], layout.encode(fields)[: layout.size], None)
        how.unapplied = unapplied_of(sent, fields)
        return how

    def report(self, event: Report, now_ns: int) -> None:
        token = event.order.token
        if isinstance(event, Accepted):
            self.used.add(token)
            self._accept(event, now_ns)
        elif isinstance(event, Executed):
            out = self._begin(wire.EXECUTED, now_ns).text(token).digits(event.shares)
            out.digits(event.price).text(LIQUIDITY[event.liquidity]).digits(event.match % NUMBERS)
        elif isinstance(event, Cancelled):
            out = self._begin(wire.CANCELED, now_ns).text(token)
            out.digits(event.shares).text(CANCELS[event.reason])
        elif isinstance(event, Rejected):
            self.used.add(token)
            self._begin(wire.REJECTED, now_ns).text(token).text(RASH_REJECTS[event.reason])
        elif isinstance(event, Broken):
            out = self._begin(wire.BROKEN_TRADE, now_ns).text(token)
            out.digits(event.match % NUMBERS).text(BREAKS[event.reason])

    def announce(self, is_open: bool, now_ns: int) -> None:
        self._begin(wire.SYSTEM_EVENT, now_ns).text(b"S" if is_open else b"E")

    def _accept(self, event: Accepted, now_ns: int) -> None:
        order, memo, ref_at = event.order, event.order.memo, 1 + wire.BEFORE_REF_BYTES
        layout = self.version.accepted_cross if memo.startswith(b"Q") else self.version.accepted
        out = self._begin(layout, now_ns).text(order.token).text(SIDE_LETTERS[order.side])
        out.digits(event.leaves).text(self._stock(order.symbol)).digits(event.price)
        out.text(memo[1:ref_at]).digits(event.ref % NUMBERS).text(memo[ref_at:])

    def _stock(self, symbol: str) -> bytes:
        return self.day.stocks[symbol][: self.version.stock_bytes]

    def _begin(self, layout: Layout, now_ns: int) -> Writer:
        if now_ns != self._time_ns:
            self._time_ns = now_ns
            self._time = digits((now_ns - self.day.start_ns) // MILLISECOND_NS, 8)
        return self.out.begin(layout).text(self._time).text(layout.letter)
