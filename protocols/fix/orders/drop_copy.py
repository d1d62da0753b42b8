"""A copy, as Execution Reports, of what happens to a firm's orders on every protocol."""

from collections.abc import Mapping
from typing import Final

from msgspec import convert

from ....engine.commands import Command
from ....engine.events import Amended, OpenOrders, Rejected, Replaced, Report
from ....engine.terms import NO_PRICE, Peg
from ...entry import Day, Profile
from ...outbox import Outbox
from ...saved import SavedFixReports
from .. import rejects
from ..dictionary import STANDARD
from ..session.numbers import NumberedEntry
from ..session.routing import addressed, return_route
from ..values import price_text
from .instructions import PEGS, SIDES
from .reports import Reports
from .standard_reports import StandardReports
from .tickets import firm_fields

_SIDE_CODES: Final = {side: code for code, side in SIDES.items()}
_PEG_CODES: Final = {peg: code for code, peg in PEGS.items()}


class DropCopy(NumberedEntry):
    """It tells an order's peg and no other attribute, so a CMO reads as any midpoint peg does."""

    def __init__(
        self, profile: Profile, day: Day, orders: OpenOrders, out: Outbox, version: str
    ) -> None:
        super().__init__(profile, day, orders, out, version)
        self._reports = (
            StandardReports(version, profile.name, out, day)
            if profile.dialect == STANDARD
            else Reports(version, profile.name, out, day.edition)
        )

    def receive(self, message: bytes, now_ns: int) -> Command | None:
        request = self.take(message)
        route = return_route(request) if self.profile.dialect == STANDARD else b""
        refusal = rejects.unsupported(request, b"a drop copy takes no requests")
        self.out.send(addressed(refusal, route))
        return None

    def report(self, event: Report, now_ns: int) -> None:
        if isinstance(event, Rejected):
            return  # it never was an order, and its reason could tell its type
        order = event.order
        names = b"57=%b\x0111=%b\x01" % (order.owner.encode(), _name(order.token))
        if isinstance(event, (Replaced, Amended)):
            names += b"41=%b\x01" % _name(event.previous.token)
        details = b"55=%b\x0154=%b\x01" % (order.symbol.encode(), _SIDE_CODES[order.side])
        if order.limit != NO_PRICE:
            details += b"44=%b\x01" % price_text(order.limit)
        if order.terms.peg is not Peg.NONE:
            details += b"40=P\x0118=%b\x01" % _PEG_CODES[order.terms.peg]
        else:
            details += b"40=1\x01" if order.limit == NO_PRICE else b"40=2\x01"
        details += firm_fields(self.version, order.firm.encode())
        self._reports.send(event, names, details, b"", now_ns)

    def save(self) -> Mapping[str, object]:
        return SavedFixReports(numbers=self.numbers.save(), totals=self._reports.totals.save())

    def restore(self, state: Mapping[str, object]) -> None:
        saved = convert(state, SavedFixReports)
        self.numbers.restore(saved["numbers"])
        if "totals" in saved:
            self._reports.totals.restore(saved["totals"])


def _name(token: bytes) -> bytes:
    """Other protocols pad their tokens, and a FIX field cannot be empty."""
    return token.rstrip() or b" "
