"""A study's main results in words, beside what the filing claims."""

from .cases import CMO, PLAIN
from .estimates import Estimate
from .measures import Key
from .study import FILING_HORIZON_S, Results

LARGE_SHARE = Key("executions", "large")
LARGE_MARKOUT = Key("markout", "large", FILING_HORIZON_S)
MARKOUT = Key("markout", "all", FILING_HORIZON_S)
FILL_RATE = Key("fill_rate")
COST = Key("all_in_cost")


def findings(results: Results) -> list[tuple[str, str]]:
    """Each claim or question, and what this run says of it."""

    def against(contra: str) -> str:
        gap = results.row(PLAIN, LARGE_MARKOUT._replace(contra=contra)).gap
        return _compared(gap, "Better", "Worse", "cents a share against other contras at 1 s")

    def cmo(key: Key, above: str, below: str, unit: str) -> str:
        gap = results.row(CMO, key).gap
        return _compared(gap, above, below, f"{unit} against a plain midpoint order")

    return [
        (
            "The filing: markouts are worse against large displayed orders",
            against("large displayed"),
        ),
        ("The filing: markouts are worse against large hidden orders", against("large hidden")),
        ("The filing: those two are a quarter of midpoint executions", _large_share(results)),
        ("A CMO's 1-second markout, before fees", cmo(MARKOUT, "Better", "Worse", "cents a share")),
        ("A CMO's fill rate", cmo(FILL_RATE, "Higher", "Lower", "points")),
        (
            "A CMO's cost, if what it leaves must cross the spread",
            cmo(COST, "Higher", "Lower", "cents a share"),
        ),
    ]


def interval(estimate: Estimate, decimals: int = 2, sign: str = "") -> str:
    value, low, high = (
        None if each is None else f"{each:{sign}z.{decimals}f}" for each in estimate
    )
    return "none" if value is None else value if low is None else f"{value} ({low} to {high})"


def _large_share(results: Results) -> str:
    """This moves with the assumptions far more than its interval suggests."""
    baseline, *others = (results.row(PLAIN, LARGE_SHARE, name) for name in results.assumptions())
    shares = [row.value for row in others if row.value is not None]
    if baseline.value is None or not shares:
        return "No fills"
    spread = f"{min(shares):.0f} to {max(shares):.0f} under other assumptions"
    return f"{interval(baseline.level, 1)} percent, and {spread}"


def _compared(gap: Estimate, above: str, below: str, unit: str) -> str:
    if gap.value is None:
        return "No such fills"
    if gap.low is None or gap.high is None:
        verdict = "Too little data to tell"
    else:
        verdict = above if gap.low > 0 else below if gap.high < 0 else "No clear difference"
    return f"{verdict}: {interval(gap, sign='+')} {unit}"
