"""A study's main results in words. Only what survives leaving out any one stock is a finding."""

from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from . import cases
from .cases import BASELINE, CMO, D_LIMIT, D_PEG, PL_SELECT, PLAIN
from .estimates import Estimate
from .fills import SIZES
from .measures import FILING_HORIZON_S, Key
from .results import Results, Row

LARGE_SHARE = Key("executions", "large")
LARGER_THAN_ENTERED = Key("executions", "larger than entered")
LARGE_MARKOUT = Key("markout", "large", FILING_HORIZON_S)
LIKE_FOR_LIKE = LARGE_MARKOUT._replace(contra="large at far side")
MARKOUT = Key("markout", "all", FILING_HORIZON_S)
FILL_RATE = Key("fill_rate")
COST = Key("all_in_cost")
TOOK = Key("took")
MIN_UNANIMOUS = 6  # stock-days; fewer would agree by chance more than one time in twenty


class Weight(Enum):
    HOLDS = "What was found"
    ONE_STOCK = "What this input shows"
    UNANIMOUS = "What every stock-day shows, by amounts too uneven for a finding"
    MEASURED = "What depends on how it is counted"
    OPEN = "What this input cannot settle"


class Finding(NamedTuple):
    weight: Weight
    sentence: str
    evidence: str


class _Question(NamedTuple):
    words: str  # with a gap for one of `answers`
    answers: tuple[str, str]  # if the difference is above zero, and if it is below
    kind: str
    key: Key
    assumption: str = BASELINE


_COSTED = {
    BASELINE: ", for a trader who must finish",
    cases.WITH_FEES: " after fees",
    cases.RECORDED: " when recorded orders rest for as long as they did",
    cases.TAKERS_REST: " if every incoming order rests for a millisecond",
    cases.PSX_ALONE: " when only PSX's flow comes to it",
    cases.PSX_WITH_FEES: " after fees when only PSX's flow comes to it",
}
_GOOD, _MORE = ("better", "worse"), ("more", "less")
_QUESTIONS = (
    _Question(
        "a midpoint order marks out {} against large hidden orders than against other orders",
        _GOOD,
        PLAIN,
        LARGE_MARKOUT._replace(contra="large hidden"),
    ),
    _Question(
        "a midpoint order marks out {} against large displayed orders than against other orders",
        _GOOD,
        PLAIN,
        LARGE_MARKOUT._replace(contra="large displayed"),
    ),
    _Question(
        "a midpoint order marks out {} against orders that would trigger a CMO than against others",
        _GOOD,
        PLAIN,
        LARGE_MARKOUT._replace(contra="trigger"),
    ),
    _Question(
        "large hidden orders at the far side leave a {} markout than small ones there",
        _GOOD,
        PLAIN,
        LIKE_FOR_LIKE,
    ),
    _Question(
        "large hidden orders at the far side leave a {} markout than small ones "
        "once the move at the moment of the fill is taken out",
        _GOOD,
        PLAIN,
        LIKE_FOR_LIKE._replace(measure="later_markout"),
    ),
    _Question("a CMO marks out {} than a plain midpoint order", _GOOD, CMO, MARKOUT),
    _Question("a CMO fills {} than a plain midpoint order", _MORE, CMO, FILL_RATE),
    *(
        _Question(f"a CMO costs {{}} than a plain midpoint order{when}", _MORE, CMO, COST, name)
        for name, when in _COSTED.items()
    ),
    _Question(
        "incoming orders get {} price improvement from a CMO than from a plain midpoint order",
        _MORE,
        CMO,
        Key("incoming_gain"),
    ),
    _Question("a PL Select fills {} than a plain midpoint order", _MORE, PL_SELECT, FILL_RATE),
    _Question(
        "a PL Select marks out {} than a plain midpoint order, if the orders that take are IOCs",
        _GOOD,
        PL_SELECT,
        MARKOUT,
    ),
    _Question("a D-Peg marks out {} than a plain midpoint order", _GOOD, D_PEG, MARKOUT),
    _Question(
        "a D-Limit whose signal is never wrong marks out {} than a plain limit order",
        _GOOD,
        D_LIMIT,
        MARKOUT,
        cases.FORESIGHT,
    ),
)


def standing(results: Results) -> str:
    if results.synthetic:
        return "Nothing here is a general finding, since the input holds synthetic flow."
    if len(results.symbols) > 1 and results.dates > 1:
        holds = any(each.weight is Weight.HOLDS for each in findings(results))
        return (
            "A result is called a finding only if its interval excludes zero both for all the "
            f"stock-days and with any one stock left out.{'' if holds else ' None here does.'}"
        )
    return (
        "Nothing here is a general finding. That needs at least two stocks and two dates, "
        "so that a result can be seen to hold with any one stock left out."
    )


def findings(results: Results) -> list[Finding]:
    asked = (each for each in _QUESTIONS if each.assumption in results.assumptions())
    found = [*(_answer(results, each) for each in asked), *_measurements(results)]
    return sorted(found, key=lambda each: list(Weight).index(each.weight))


def interval(estimate: Estimate, sign: str = "") -> str:
    value, low, high = (None if each is None else _number(each, sign) for each in estimate)
    return "none" if value is None else value if low is None else f"{value} ({low} to {high})"


def _number(value: float, sign: str) -> str:
    """An end of an interval must not seem to be zero when it is not."""
    return f"{value:{sign}.{2 if value == 0 or abs(value) >= 0.005 else 4}f}"


def direction(estimate: Estimate) -> int:
    """1 if the whole interval is above zero, -1 if it is below, and otherwise 0."""
    if estimate.low is None or estimate.high is None:
        return 0
    return (estimate.low > 0) - (estimate.high < 0)


def _answer(results: Results, question: _Question) -> Finding:
    row = results.row(question.kind, question.key, question.assumption)
    is_pooled = len(results.symbols) > 1
    if sign := direction(row.robust if is_pooled else row.gap):
        words = question.words.format(question.answers[sign < 0])
        if is_pooled and not results.synthetic:
            return Finding(Weight.HOLDS, f"{words[0].upper()}{words[1:]}.", _evidence(row))
        return Finding(Weight.ONE_STOCK, f"In this input, {words}.", _evidence(row))
    if row.difference and row.days_agreeing == row.days and (row.days or 0) >= MIN_UNANIMOUS:
        words = question.words.format(question.answers[row.difference < 0])
        return Finding(Weight.UNANIMOUS, f"On every stock-day, {words}.", _evidence(row))
    words = question.words.format(" or ".join(question.answers))
    return Finding(Weight.OPEN, f"It is not clear whether {words}.", _evidence(row))


def _evidence(row: Row) -> str:
    if row.difference is None:
        return "There are no such fills."
    unit = "points" if row.unit == "%" else row.unit
    words = f"{interval(row.gap, sign='+')} {unit}"
    if row.difference_low is None:
        return f"Too little data to tell: {words}."
    if row.robust_low is not None and row.robust_high is not None:
        words += f", and within {_number(row.robust_low, '+')} to {_number(row.robust_high, '+')}"
        words += " with any one stock left out"
    if row.days and row.days_agreeing:
        words += f". It has that sign on {row.days_agreeing:,} of {row.days:,} stock-days"
    return f"The difference is {words}."


def _measurements(results: Results) -> Iterator[Finding]:
    """Shares and ranges, which move with the assumptions far more than their intervals suggest."""

    def percent(kind: str, key: Key, assumption: str = BASELINE) -> str:
        return f"{results.row(kind, key, assumption).value or 0:.1f}%"

    def span(kind: str, key: Key) -> str:
        values = [results.row(kind, key, each).value for each in results.assumptions()]
        known = [each for each in values if each is not None] or [0]
        return f"{min(known):.0f}% to {max(known):.0f}%"

    if results.row(PLAIN, LARGE_SHARE).value is not None:
        yield Finding(
            Weight.MEASURED,
            f"Large orders are {percent(PLAIN, LARGE_SHARE)} of a midpoint order's executions, "
            "where the filing says a quarter.",
            f"They are {percent(PLAIN, LARGER_THAN_ENTERED)} without the small orders that met a "
            f"part-filled remnant, and {span(PLAIN, LARGE_SHARE)} over all the assumptions.",
        )
    if results.row(CMO, TOOK).value is not None:
        recorded = (
            f"It is {percent(CMO, TOOK, cases.RECORDED)} where recorded orders rest as they did. "
            if cases.RECORDED in results.assumptions()
            else ""
        )
        yield Finding(
            Weight.MEASURED,
            f"In {span(CMO, TOOK)} of its fills a CMO takes a resting order, as when it comes "
            "back to find the order that it avoided. That is the filing's second example.",
            f"{recorded}The range is that of all the assumptions.",
        )
    denied = {size: results.row(CMO, Key("denied", size)).value for size in SIZES}
    if sizes := [f"{value:.0f}% for {size}" for size, value in denied.items() if value is not None]:
        yield Finding(
            Weight.MEASURED,
            f"A CMO withholds {percent(CMO, Key('denied'))} of the shares that incoming orders "
            "could have had from it.",
            f"By the incoming order's size, it is {', '.join(sizes)}.",
        )
    if cases.PSX_ALONE in results.assumptions():
        yield Finding(
            Weight.MEASURED,
            f"A midpoint order fills {_fill_rate_beside(results, cases.PSX_ALONE):.1f}% of its "
            "shares if every exchange's flow comes to it, "
            f"and {percent(PLAIN, FILL_RATE, cases.PSX_ALONE)} with PSX's alone.",
            "Both figures are of the stock-days whose data has prints from PSX.",
        )


def _fill_rate_beside(results: Results, assumption: str) -> float:
    """The baseline's, on just those stock-days that also allow the assumption."""
    filled, orders = 0.0, 0
    for day in results.stock_days:
        if assumption in day.assumptions():
            row = day.row(PLAIN, FILL_RATE)
            filled += (row.value or 0) * row.observations
            orders += row.observations
    return filled / orders
