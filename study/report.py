"""A study as files: one HTML page that needs nothing else, CSV and JSON."""

import csv
from base64 import b64encode
from collections.abc import Iterable
from html import escape
from pathlib import Path
from string import Template

import msgspec

from . import charts, findings
from .cases import CMO, PLAIN
from .estimates import Estimate
from .findings import interval
from .measures import CONTRAS, MEASURES, Key
from .study import FORMAT, Results, Row

_PAGE = Path(__file__).with_name("page.html")


def write_report(results: Results, folder: Path) -> None:
    (folder / "study.html").write_text(page(results), encoding="utf-8", errors="replace")
    (folder / "study.json").write_bytes(msgspec.json.format(msgspec.json.encode(results)) + b"\n")
    with (folder / "study.csv").open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["format", *Row.__struct_fields__])
        writer.writerows([FORMAT, *msgspec.structs.astuple(row)] for row in results.rows)


def page(results: Results) -> str:
    settings = results.settings
    return Template(_PAGE.read_text(encoding="utf-8")).substitute(
        {name: f"{value:g}" for name, value in _numbers(results)},
        description=escape(results.description),
        warning=escape(results.warning),
        rulebook=escape(settings.rulebook),
        orders=f"{results.row(PLAIN, findings.FILL_RATE).observations:,}",
        inferred="" if results.source in ("taq", "lobster") else "hidden",
        findings=_table([], [[escape(c) for c in row] for row in findings.findings(results)]),
        markout_chart=_image(charts.markout_chart(results)),
        distribution_chart=_image(charts.distribution_chart(results)),
        horizon_chart=_image(charts.horizon_chart(results)),
        outcomes=_outcomes(results),
        markouts=_markouts(results),
        sensitivity=_sensitivity(results),
    )


def _numbers(results: Results) -> Iterable[tuple[str, float]]:
    names = ("shares", "patience_s", "block_s", "add_fee", "take_fee")
    return ((name, getattr(results.settings, name)) for name in names)


def _outcomes(results: Results) -> str:
    kinds, rows = results.kinds(), []
    keys = [Key(name) for name in MEASURES if name not in ("markout", "net_markout", "executions")]
    keys += [Key("net_markout", "all", horizon_s) for horizon_s in results.settings.horizons_s]
    for key in keys:
        label, unit = MEASURES[key.measure]
        at = "" if key.horizon_s is None else f", {key.horizon_s:g} s"
        levels = [_cell(results.row(kind, key).level) for kind in kinds]
        gap = _cell(results.row(CMO, key).gap, "+")
        rows.append([f"{label}{at}<small>{unit}</small>", *levels, gap])
    return _table(["", *kinds, f"{CMO} less {PLAIN}"], rows)


def _markouts(results: Results) -> str:
    horizons_s, rows = results.settings.horizons_s, []
    for kind in results.kinds():
        for contra in CONTRAS:
            found = [results.row(kind, Key("markout", contra, each)) for each in horizons_s]
            if contra != "large" and (fills := max(row.observations for row in found)):
                rows.append([f"{kind}: {contra}", f"{fills:,}", *(_cell(r.level) for r in found)])
    return _table(["Order: contra", "Fills", *(f"{each:g} s" for each in horizons_s)], rows)


def _sensitivity(results: Results) -> str:
    head = [
        "Assumption",
        "Large contras<small>% of executions</small>",
        "Large less other<small>1 s markout, cents</small>",
        "CMO less midpoint<small>1 s markout, cents</small>",
        "CMO less midpoint<small>fill rate, points</small>",
        "CMO less midpoint<small>cost, cents</small>",
    ]
    rows = [
        [
            name,
            _cell(results.row(PLAIN, findings.LARGE_SHARE, name).level),
            _cell(results.row(PLAIN, findings.LARGE_MARKOUT, name).gap, "+"),
            *(
                _cell(results.row(CMO, key, name).gap, "+")
                for key in (findings.MARKOUT, findings.FILL_RATE, findings.COST)
            ),
        ]
        for name in results.assumptions()
    ]
    return _table(head, rows)


def _cell(estimate: Estimate, sign: str = "") -> str:
    value, _, bounds = interval(estimate, 2, sign).partition(" ")
    return f"{value}<small>{bounds.strip('()')}</small>"


def _table(head: list[str], rows: list[list[str]]) -> str:
    """The cells are HTML."""
    lines = ["".join(f'<th scope="col">{cell}</th>' for cell in head)] if head else []
    for name, *cells in rows:
        lines.append(f'<th scope="row">{name}</th>' + "".join(f"<td>{c}</td>" for c in cells))
    return "<table>\n" + "".join(f"<tr>{line}</tr>\n" for line in lines) + "</table>"


def _image(svg: bytes) -> str:
    return "data:image/svg+xml;base64," + b64encode(svg).decode()
