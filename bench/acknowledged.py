"""The baseline of the pipelined rates: a QuickFIX acceptor that only acknowledges."""

from collections.abc import Callable
from contextlib import ExitStack
from importlib.util import find_spec

from contramid.gateway.config.schema import Login
from contramid.members.load import flow
from contramid.members.load.dialects import dialect_of
from contramid.members.load.drivers import pipelined
from contramid.members.load.line import Line

from processes import baseline, checked
from table import Effort, Row, per_second

QUICKFIX = "QuickFIX"


def quickfix_run(stack: ExitStack, effort: Effort) -> dict[str, Callable[[], float]]:
    """Its run, by name, or none if QuickFIX is not installed."""
    if not find_spec("quickfix"):
        return {}
    address, count = stack.enter_context(baseline("acknowledger.py")), effort.of(20_000)

    def rate() -> float:
        dialect = dialect_of(Login(name="FIX", protocol="fix42"), "NQPX")
        line = Line(dialect, flow.orders(count, ["FIX"], 1, 0))
        line.connect(address)
        return checked(pipelined([line]), resting=count).rate

    return {QUICKFIX: rate}


def beside_quickfix(title: str, rate: float, base: float | None, target: float | None) -> Row:
    if base is None:
        return Row(title, per_second(rate), "run `make quickfix` first")
    return Row(title, per_second(rate), f"QuickFIX {per_second(base)}", rate / base, target)
