"""Filling in page.html. A cell is an estimate over its interval."""

from base64 import b64encode
from collections.abc import Iterable, Iterator
from html import escape
from itertools import groupby
from operator import attrgetter
from pathlib import Path
from string import Template
from typing import NamedTuple

from msgspec.structs import astuple

from . import cases, charts, findings
from .cases import BASELINE, CMO, D_LIMIT, D_PEG, FORESIGHT, LIMIT, PL_SELECT, PLAIN
from .estimates import Estimate
from .fills import ALL, GROUPS, SIZES
from .findings import COST, FILL_RATE, MARKOUT, direction, interval
from .measures import OUTCOMES, Key
from .results import Results, Row, Table

_PAGE = Path(__file__).with_name("page.html")


class _Column(NamedTuple):
    label: str
    unit: str
    kind: str
    key: Key
    is_gap: bool = True
    assumption: str | None = None

    def cell(self, table: Table, assumption: str = BASELINE) -> str:
        row = table.row(self.kind, self.key, self.assumption or assumption)
        return _gap(row) if self.is_gap else _level(row)


_SUMMARY = (
    _Column("Large orders", "% of executions", PLAIN, findings.LARGE_SHARE, False),
    _Column("Large less other", "1 s markout", PLAIN, findings.LARGE_MARKOUT),
    _Column("Midpoint", "% filled", PLAIN, FILL_RATE, False),
    _Column("CMO less midpoint", "1 s markout", CMO, MARKOUT),
    _Column("CMO less midpoint", "points filled", CMO, FILL_RATE),
    _Column("CMO less midpoint", "cost", CMO, COST),
)
_BY_ASSUMPTION = (*_SUMMARY, _Column("CMO took", "% of fills", CMO, findings.TOOK, False))
_BY_DAY = (
    _Column("Half spread", "cents, at fills", PLAIN, Key("improvement_on_far_side"), False),
    *_SUMMARY,
    _Column("PSX alone", "% filled", PLAIN, FILL_RATE, False, cases.PSX_ALONE),
)


def page(results: Results) -> str:
    settings = results.settings
    numbers = ("shares", "patience_s", "block_s", "add_fee", "take_fee")
    return Template(_PAGE.read_text(encoding="utf-8")).substitute(
        {name: f"{getattr(settings, name):g}" for name in numbers},
        description=escape(results.description),
        warning=escape(results.warning),
        synthetic="" if results.synthetic else "hidden",
        title_note=" (synthetic flow)" if results.synthetic else "",
        rulebook=escape(settings.rulebook),
        orders=f"{results.row(PLAIN, FILL_RATE).observations:,}",
        inferred="hidden" if results.source in ("journal", "synthetic") else "",
        pooled="" if results.is_pooled else "hidden",
        standing=escape(findings.standing(results)),
        findings="\n".join(_findings(results)),
        markout_chart=_image(charts.markout_chart(results)),
        distribution_chart=_image(charts.distribution_chart(results)),
        horizon_chart=_image(charts.horizon_chart(results)),
        contras=_contras(results),
        outcomes=_outcomes(results),
        denied=_denied(results),
        signal=_signal(results),
        cited=_cited(results),
        markouts=_markouts(results),
        sensitivity=_sensitivity(results),
        days=_days(results),
        example_take=f"{100 * cases.FEES.take:.2f}",
        example_rebate=f"{-100 * cases.FEES.add:.2f}",
        unused="".join(f"<li>{escape(each)}</li>" for each in results.unused),
        any_unused="" if results.unused else "hidden",
    )


def _findings(results: Results) -> Iterator[str]:
    for weight, found in groupby(findings.findings(results), attrgetter("weight")):
        items = (
            f"<li>{_label(escape(each.sentence), escape(each.evidence))}</li>" for each in found
        )
        yield f'<h2>{weight.value}</h2>\n<ul class="findings">{"".join(items)}</ul>'


def _contras(results: Results) -> str:
    head = ["Incoming order", _label("Fills", "midpoint"), _label("Fills", "CMO")]
    head += [_label("Share", "% of executions"), "1 s markout", "Compared with"]
    head += [_label("Difference", each) for each in ("at 1 s", "at 0 s", "from 0 to 1 s")]
    rows = []
    for name in GROUPS:
        key = MARKOUT._replace(contra=name)
        plain, cmo = results.row(PLAIN, key), results.row(CMO, key)
        parts = (key, Key("instant_markout", name), key._replace(measure="later_markout"))
        if plain.observations or cmo.observations:
            rows.append(
                [
                    *(name, f"{plain.observations:,}", f"{cmo.observations:,}"),
                    _level(results.row(PLAIN, Key("executions", name))),
                    _level(plain),
                    f"<small>{plain.versus or ''}</small>",
                    *(_gap(results.row(PLAIN, each)) if plain.versus else "" for each in parts),
                ]
            )
    return _table(head, rows)


def _outcomes(results: Results) -> str:
    measured = [(_label(*each), Key(name)) for name, each in OUTCOMES.items()]
    measured += (
        (
            _label(f"Markout after fees, {each:g}&nbsp;s", "cents a share"),
            Key("net_markout", ALL, each),
        )
        for each in results.settings.horizons_s
    )
    kinds = [each for each in results.kinds() if each not in (D_PEG, LIMIT, D_LIMIT)]
    rows = (
        [
            label,
            *(_level(results.row(kind, key)) for kind in kinds),
            _gap(results.row(CMO, key)),
        ]
        for label, key in measured
    )
    return _table(["", *kinds, f"{CMO} less {PLAIN}"], rows)


def _runs(results: Results, *wanted: tuple[str, str]) -> Iterator[tuple[str, str, str]]:
    """Those that were made, each as a label, a kind and an assumption."""
    for kind, assumption in wanted:
        if kind in results.kinds(assumption):
            yield _label(kind, "" if assumption == BASELINE else assumption), kind, assumption


def _denied(results: Results) -> str:
    runs = _runs(
        results,
        *((kind, BASELINE) for kind in (CMO, PL_SELECT, D_PEG, D_LIMIT)),
        (PL_SELECT, cases.TAKERS_REST),
        *((kind, FORESIGHT) for kind in (D_PEG, D_LIMIT)),
    )
    keys = [Key("denied", size) for size in (*SIZES, ALL)]
    rows = (
        [label, *(_level(results.row(kind, key, assumption)) for key in keys)]
        for label, kind, assumption in runs
    )
    return _table(["Resting order", *SIZES, "All sizes"], rows)


def _cited(results: Results) -> str:
    runs = _runs(
        results,
        *(
            (kind, name)
            for name in (BASELINE, cases.TAKERS_REST)
            for kind in (PLAIN, CMO, PL_SELECT)
        ),
        *((D_PEG, BASELINE), (D_PEG, FORESIGHT)),
        *((LIMIT, BASELINE), (D_LIMIT, BASELINE), (D_LIMIT, FORESIGHT)),
    )
    rows = []
    for label, kind, assumption in runs:
        found = [results.row(kind, key, assumption) for key in (FILL_RATE, MARKOUT, COST)]
        gaps = [_gap(row) if row.versus else "" for row in found]
        rows.append([label, *(_level(row) for row in found), found[0].versus or "", *gaps])
    names = ("% filled", "1 s markout", "Cost")
    differences = (_label("Difference", each.lower()) for each in names)
    return _table(["Resting order", *names, "Compared with", *differences], rows)


def _signal(results: Results) -> str:
    scores = [astuple(day.signal) for day in results.stock_days if day.signal and day.signal.fired]
    if not scores:
        return (
            "The signal never fired in this input, so D-Limit is here a plain limit order, "
            "and D-Peg has no protection."
        )
    moves, fired, right, in_time, covered = map(sum, zip(*scores, strict=True))
    days = "one stock-day" if len(scores) == 1 else f"{len(scores):,} stock-days"
    return (
        f"The signal fired on {days}, {fired:,} times, against {moves:,} times that a best price "
        f"gave way there. It was right {right:,} times, but in only {in_time:,} of them did the "
        f"move carry a later timestamp than the signal. It was on for {covered:,} prints."
    )


def _markouts(results: Results) -> str:
    horizons_s, rows = results.settings.horizons_s, []
    keys = [Key("instant_markout"), *(Key("markout", ALL, each) for each in horizons_s)]
    for kind in results.kinds():
        found = [results.row(kind, key) for key in keys]
        fills = max(row.observations for row in found)
        rows.append([kind, f"{fills:,}", *(_level(row) for row in found)])
    return _table(["Resting order", "Fills", *(f"{each:g} s" for each in (0, *horizons_s))], rows)


def _sensitivity(results: Results) -> str:
    rows = (
        [
            _label(escape(name), _extent(results, name)),
            *(each.cell(results, name) for each in _BY_ASSUMPTION),
        ]
        for name in results.assumptions()
        if CMO in results.kinds(name)
    )
    return _table(["Assumption", *(_label(e.label, e.unit) for e in _BY_ASSUMPTION)], rows)


def _extent(results: Results, assumption: str) -> str:
    """How many stock-days allow the assumption, if not all do."""
    days, whole = (results.row(PLAIN, FILL_RATE, each).days for each in (assumption, BASELINE))
    return "" if days == whole else f"{days:,} of {whole:,} stock-days"


def _days(results: Results) -> str:
    rows = (
        [
            _label(escape(day.symbol), f"{day.date or ''}{' synthetic' if day.synthetic else ''}"),
            *(each.cell(day) for each in _BY_DAY),
        ]
        for day in results.stock_days
    )
    return _table(["Stock-day", *(_label(each.label, each.unit) for each in _BY_DAY)], rows)


def _label(words: str, note: str) -> str:
    return f"{words}<small>{note}</small>"


def _cell(estimate: Estimate, sign: str = "") -> str:
    value, _, bounds = interval(estimate, sign).partition(" ")
    return _label(value, bounds.strip("()"))


def _level(row: Row) -> str:
    if row.unit == "%" and row.low is not None and row.high is not None:
        return _cell(Estimate(row.value, max(row.low, 0), min(row.high, 100)))
    return _cell(row.level)


def _gap(row: Row) -> str:
    cell = _cell(row.gap, "+")
    return f"<strong>{cell}</strong>" if direction(row.robust) else cell


def _table(head: list[str], rows: Iterable[list[str]]) -> str:
    """The cells are HTML."""
    lines = ["".join(f'<th scope="col">{cell}</th>' for cell in head)]
    for name, *cells in rows:
        lines.append(f'<th scope="row">{name}</th>' + "".join(f"<td>{c}</td>" for c in cells))
    body = "".join(f"<tr>{line}</tr>\n" for line in lines)
    return f'<div class="numbers"><table>\n{body}</table></div>'


def _image(svg: bytes) -> str:
    return "data:image/svg+xml;base64," + b64encode(svg).decode()
