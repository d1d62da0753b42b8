"""The filing's two charts, redrawn from a study, and markouts over time.

Pooled markouts are drawn as differences. Their levels would compare stocks, and not orders.
"""

from typing import Any

import pygal  # type: ignore[import-untyped]
from pygal.style import Style  # type: ignore[import-untyped]

from .cases import CMO, MELO, PL_SELECT, PLAIN
from .estimates import Estimate
from .fills import Contra
from .measures import FILING_HORIZON_S, Key
from .results import Results

_ADDING = (Contra.LARGE_DISPLAYED, Contra.LARGE_HIDDEN, Contra.OTHER)

_STYLE = Style(
    background="white",
    plot_background="white",
    foreground="#333",
    foreground_strong="#111",
    foreground_subtle="#bbb",
    colors=("#5b8db8", "#e69f00", "#009e73", "#cc79a7"),
    opacity=0.85,
    ci_colors=("#111",) * 4,
    font_family="sans-serif",
    title_font_size=15,
    label_font_size=13,
    major_label_font_size=13,
    legend_font_size=13,
    no_data_font_size=20,
)


def markout_chart(results: Results) -> bytes:
    keys = [Key("markout", contra, FILING_HORIZON_S) for contra in _ADDING]
    if results.is_pooled:
        gaps = {PLAIN: [results.row(PLAIN, key).gap for key in keys[:-1]]}
        title = "1-second markouts, large less other"
        return _chart(title, "cents a share", [contra.value for contra in _ADDING[:-1]], gaps)
    bars = {PLAIN: [results.row(PLAIN, key).level for key in keys]}
    title = "1-second markouts of resting midpoint orders"
    return _chart(title, "cents a share", [contra.value for contra in _ADDING], bars)


def distribution_chart(results: Results) -> bytes:
    bars = {PLAIN: [results.row(PLAIN, Key("executions", contra)).level for contra in _ADDING]}
    title = "Midpoint executions adding liquidity"
    return _chart(title, "% of executions", [contra.value for contra in _ADDING], bars)


def horizon_chart(results: Results) -> bytes:
    horizons_s = results.settings.horizons_s
    title, kinds = "Markouts of the orders that rest at the midpoint", [PLAIN, CMO, MELO, PL_SELECT]
    if results.is_pooled:
        title, kinds = "Markouts, less those of a plain midpoint order", kinds[1:]
    bars = {}
    for kind in kinds:
        rows = (results.row(kind, Key("markout", "all", each)) for each in horizons_s)
        bars[kind] = [row.gap if results.is_pooled else row.level for row in rows]
    labels = [f"{each:g} s" for each in horizons_s]
    return _chart(title, "cents a share", labels, bars, width=960)


def _chart(
    title: str, unit: str, labels: list[str], bars: dict[str, list[Estimate]], width: int = 480
) -> bytes:
    # pygal leaves the intervals out of its scale.
    ends = [0.0, *(end for each in bars.values() for bar in each for end in bar if end is not None)]
    margin = (max(ends) - min(ends)) / 20 or 1
    chart = pygal.Bar(
        title=title,
        y_title=unit,
        x_labels=labels,
        range=(min(ends) - margin if min(ends) < 0 else 0, max(ends) + margin),
        truncate_label=-1,
        width=width,
        height=340,
        max_scale=8,
        show_legend=len(bars) > 1,
        legend_at_bottom=True,
        legend_at_bottom_columns=len(bars),
        no_data_text="No fills",
        style=_STYLE,
        js=[],  # the default fetches a script
        no_prefix=True,
    )
    chart.uuid = "study"  # the default is random
    for name, estimates in bars.items():
        chart.add(name, [_bar(each) for each in estimates])
    svg: bytes = chart.render()
    return svg


def _bar(bar: Estimate) -> dict[str, Any]:
    interval = {} if bar.low is None else {"ci": {"low": bar.low, "high": bar.high}}
    return {"value": bar.value, **interval}
