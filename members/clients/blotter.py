"""A client's open orders and unanswered requests.

OUCH and RASH meet a cancel or replace that comes too late with silence. The blotter sees from the
order's other reports when that has happened, so that every request gets a final answer.
"""

from collections import Counter
from dataclasses import dataclass

from ...engine import causes
from ...engine.reasons import INVALID_REPLACE_WORDS
from .orders import Kind, Order, Report
from .rehearsal import replace_fault

NOT_OPEN = "the order is no longer open"
NOTHING_TO_CANCEL = "the order has no more than that many shares open"
FINDINGS_SAY = "the login's findings say why"
DAY_ENDED = "the trading day ended before an answer came; the request was not sent again"
DAY_BEGAN = "the venue began a new trading day, in which no earlier order is open"
_BY_THE_MEMBER = "U"
_SELF_MATCH = "Q"


@dataclass(eq=False, slots=True)
class Request:
    """An order has no `target`, a cancel has no `order`, and a replace has both."""

    token: str
    message: bytes
    order: Order | None = None
    target: str = ""
    leaves: int = 0  # that a cancel asks for
    number: int = 0  # the MsgSeqNum that it last went out with
    fault: str = ""  # of a replace for which the venue cancelled the order


class Blotter:
    def __init__(self, venue_answers_all: bool) -> None:
        self.unanswered: dict[str, Request] = {}  # by token, oldest first
        self._venue_answers_all = venue_answers_all
        self._open: dict[str, tuple[Order, int]] = {}
        self._changes: dict[str, list[Request]] = {}  # by target
        self._traded: Counter[str] = Counter()  # by an open order's token, over its whole chain
        # Open orders whose cancel came too near the cross, and whether it was a partial one.
        self._locked_in: dict[str, set[bool]] = {}

    def find(self, token: str) -> Order | None:
        """An order that is open, or may yet be."""
        if token in self._open:
            return self._open[token][0]
        request = self.unanswered.get(token)
        return request.order if request else None

    def open_orders(self) -> dict[str, int]:
        return {token: leaves for token, (_, leaves) in self._open.items()}

    def add(self, request: Request) -> list[Report]:
        """Note a request. If the venue would ignore it, this returns its refusal."""
        self.unanswered[request.token] = request
        if not request.target or self._venue_answers_all:
            return []
        self._changes.setdefault(request.target, []).append(request)
        return self._overtaken(request.target, None)

    def apply(self, report: Report) -> list[Report]:
        """The report, completed, and then the refusals that follow from it."""
        kind = report.kind
        if kind in (Kind.ACCEPTED, Kind.REPLACED, Kind.REJECTED):
            self._answer(report)
        elif report.request:
            self.unanswered.pop(report.request, None)
        elif kind is Kind.REFUSED:  # OUCH names only the order, so it answers the oldest request
            waiting = (x.token for x in self._changes.get(report.token, ()))
            first = self.unanswered.pop(
                next((x for x in waiting if x in self.unanswered), ""), None
            )
            if first is not None and report.token in self._open:
                self._locked_in.setdefault(report.token, set()).add(first.leaves > 0)
        elif kind is Kind.CANCELLED and report.code == _BY_THE_MEMBER:
            self._say_if_replaced(report)
        if report.token in self._open:
            report.order, leaves = self._open[report.token]
            if kind is Kind.CANCELLED and report.leaves is not None:
                report.shares = leaves - report.leaves
            if kind in (Kind.EXECUTED, Kind.CANCELLED):
                leaves -= report.shares
            if kind is Kind.EXECUTED or report.code == _SELF_MATCH:
                self._traded[report.token] += report.shares
            report.leaves, self._open[report.token] = leaves, (report.order, leaves)
            if leaves <= 0:
                del self._open[report.token]
                self._traded.pop(report.token, None)
                self._locked_in.pop(report.token, None)
        else:
            report.leaves = 0 if report.order else None
        reports = [report]
        for token in (report.previous, report.token, report.request):
            reports += self._overtaken(token, report)
        return reports

    def end_day(self) -> list[Report]:
        reports = [
            Report(Kind.LOST, each.token if each.order else each.target, order=each.order)
            for each in self.unanswered.values()
        ]
        for report in reports:
            report.words = DAY_ENDED
        for table in (self.unanswered, self._open, self._changes, self._traded, self._locked_in):
            table.clear()
        return [*reports, Report(Kind.NEW_DAY, words=DAY_BEGAN)]

    def _answer(self, report: Report) -> None:
        request = self.unanswered.pop(report.token, None)
        self._open.pop(report.previous, None)
        if report.previous in self._traded:
            self._traded[report.token] = self._traded.pop(report.previous)
        if request is None:
            return
        if report.kind is Kind.REJECTED and request.target:
            report.kind, report.request, report.token = Kind.REFUSED, request.token, request.target
        elif request.order is not None:
            report.order = request.order
            if report.kind is not Kind.REJECTED:
                self._open[report.token] = (request.order, report.shares)

    def _say_if_replaced(self, report: Report) -> None:
        """OUCH has one code for a cancel that was asked for, and one for an invalid replace."""
        waiting = (x for x in self._changes.get(report.token, ()) if x.token in self.unanswered)
        request = next(waiting, None)
        if request is not None and request.order is not None:
            request.fault = self._fault_in(request.order, self._traded[report.token])
            report.words = f"{INVALID_REPLACE_WORDS}: {request.fault}"

    def _fault_in(self, order: Order, traded: int) -> str:
        """This client's replace changes only the size and the price."""
        if 0 < order.shares <= traded:
            return causes.FILLED_ALREADY.words
        return replace_fault(order) or FINDINGS_SAY

    def _overtaken(self, token: str, cause: Report | None) -> list[Report]:
        """Settle the cancels and replaces of `token` that the venue will never answer."""
        if token not in self._changes or token in self.unanswered:
            return []
        order, leaves = self._open.get(token, (None, 0))
        was_asked = bool(cause and cause.kind is Kind.CANCELLED and cause.code == _BY_THE_MEMBER)
        refusals = []
        for request in self._changes.pop(token):
            if request.token not in self.unanswered:
                continue
            if request.order is None and (request.leaves > 0) in self._locked_in.get(token, ()):
                del self.unanswered[request.token]  # the venue says so only once
                words = causes.CUT_OFF.words
                refusals.append(
                    Report(Kind.REFUSED, token, leaves=leaves, order=order, words=words)
                )
                continue
            if leaves > request.leaves:
                self._changes.setdefault(token, []).append(request)
                continue
            del self.unanswered[request.token]
            if request.order is not None or not was_asked:
                words = request.fault or NOT_OPEN
                refusal = Report(Kind.REFUSED, token, leaves=leaves, order=order)
                refusal.words = NOTHING_TO_CANCEL if leaves else words
                refusal.request = request.token if request.order else ""
                refusals += [refusal, *self._overtaken(request.token, None)]
            was_asked = False  # one Canceled message answers one request
        return refusals
