"""What a scenario expects, and how that differs from what happened."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum

from ...engine import causes
from ...engine.reasons import BreakReason, CancelReason, RejectReason
from ...gateway.errors import InputError
from ...protocols.words.prices import format_price
from ...protocols.words.reasons import reasons_for
from ..clients import Kind, Report
from ..clients.syntax import read_choice, read_count, read_price, unknown_word
from .views import PARTS, View, parse_view

NOTHING = "nothing"
ROUTINE = (Kind.ACCEPTED, Kind.REPLACED, Kind.RESTATED)  # these pass unless they are asked about

_REASONS: dict[str, type[StrEnum]] = {
    Kind.REJECTED: RejectReason,
    Kind.REFUSED: RejectReason,
    Kind.CANCELLED: CancelReason,
    Kind.BROKEN: BreakReason,
}
_KINDS = [*ROUTINE, Kind.EXECUTED, *_REASONS, NOTHING]


@dataclass(frozen=True)
class News:
    """A report to the order `name`. Whatever is None may have any value."""

    name: str
    kind: str
    shares: int | None = None
    price: int | None = None
    reasons: tuple[str, ...] = ()  # several, where they share the protocol's code
    words: str = field(default="", compare=False)  # the client's, which then say more

    @classmethod
    def of(cls, name: str, report: Report, protocol: str) -> "News":
        table = Kind.REJECTED if report.kind is Kind.REFUSED else report.kind
        reasons = tuple(reasons_for(protocol, table, report.code))
        if report.kind is Kind.REFUSED:  # FIX gives a late cancel the letter of other reasons
            reasons = tuple(each for each in reasons if _is_told(each, report))
        return cls(
            name, report.kind, report.shares or None, report.price or None, reasons, report.words
        )

    def allows(self, actual: "News") -> bool:
        return (
            self.kind == actual.kind
            and self.shares in (None, actual.shares)
            and self.price in (None, actual.price)
            and set(self.reasons) <= set(actual.reasons)
        )

    def __str__(self) -> str:
        price = f"at {format_price(self.price)}" if self.price else ""
        reasons = f"({self.words})" if self.reasons[1:] else "".join(self.reasons).replace("_", "-")
        return " ".join(map(str, filter(None, [self.name, self.kind, self.shares, price, reasons])))


def _is_told(reason: RejectReason, report: Report) -> bool:
    named = [causes.PLAIN[reason], *causes.of_reason(reason)]
    return any(cause.words in report.words for cause in named)


Expectation = News | View


def parse_expectation(
    words: list[str], order: Callable[[str], str], login: Callable[[str], str]
) -> Expectation:
    words = " ".join(words).replace("@", " at ").split()
    if len(words) < 2:
        raise InputError("write it as: expect A executed 100 at 10.50")
    if words[0].lower() in PARTS and words[1].lower() not in _KINDS:  # else it names an order
        return parse_view(words, order, login)
    name, kind, rest = order(words[0]), words[1].lower(), [word.lower() for word in words[2:]]
    kind = "cancelled" if kind == "canceled" else kind
    if kind not in _KINDS:
        raise unknown_word(kind, _KINDS, "a kind of report")
    shares = read_count(rest.pop(0)) if rest and rest[0][0].isdigit() else None
    price = None
    if rest[:1] == ["at"] and len(rest) > 1:
        price, rest = read_price(rest[1]), rest[2:]
    if len(rest) > (kind in _REASONS):
        raise InputError(f"write it as: expect {name} {kind} [SHARES] [at PRICE] [REASON]")
    return News(name, kind, shares, price, tuple(read_choice(_REASONS[kind], w) for w in rest))


def differences(expected: list[News], actual: list[News]) -> list[str]:
    """Each order's reports must be the expected ones, in their order."""
    lines = []
    for name in dict.fromkeys(news.name for news in expected + actual):
        wanted = [news for news in expected if news.name == name]
        asked = {news.kind for news in wanted}
        got = [
            news
            for news in actual
            if news.name == name and (news.kind not in ROUTINE or asked & {news.kind, NOTHING})
        ]
        listed = [news for news in wanted if news.kind != NOTHING]
        if len(listed) != len(got) or not all(map(News.allows, listed, got)):
            lines += contrast(wanted or [News(name, NOTHING)], got or [News(name, NOTHING)])
    return lines


def contrast(wanted: list[News] | list[View], got: list[News] | list[View]) -> list[str]:
    return [f"expected  {each}" for each in wanted] + [f"     got  {each}" for each in got]
