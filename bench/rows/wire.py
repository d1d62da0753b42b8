"""Round trips and rates through real sockets."""

from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from importlib.util import find_spec
from statistics import median

from contramid.gateway.config.addresses import Endpoint
from contramid.members.load import flow
from contramid.members.load.dialects import TOKEN_BYTES, Answers, Dialect
from contramid.members.load.drivers import Result, one_at_a_time, pipelined
from contramid.members.load.line import Line

from processes import DEPTH, Venue, baseline, checked, running
from table import Effort, Row, micros, per_second


class Echoed(Dialect):
    """The bytes of OUCH orders, which come back as they went."""

    def __init__(self, ouch: Dialect) -> None:
        self._ouch = ouch
        self._size = 0

    def login(self) -> bytes:
        return b""

    def order(self, token: bytes, order: flow.LoadOrder) -> bytes:
        message = self._ouch.order(token, order)
        self._size = len(message)
        return message

    def answers(self, data: bytes) -> Answers:
        for start in range(0, len(data), self._size):
            yield start + self._size, "accepted", data[start + 4 : start + 4 + TOKEN_BYTES]


def rows(effort: Effort) -> Iterator[Row]:
    with ExitStack() as stack:
        venue, safe = warmed(stack, Venue()), warmed(stack, Venue("fsync"))
        yield from _round_trips(effort, venue, safe, stack.enter_context(baseline("echo.py")))
        quickfix = (
            stack.enter_context(baseline("acknowledger.py")) if find_spec("quickfix") else None
        )
        yield from _rates(effort, venue, safe, quickfix)
        yield _breadth(effort, venue, warmed(stack, Venue(symbols=8_000, logins=500)))


def warmed(stack: ExitStack, venue: Venue) -> Venue:
    """Started, with a reader on its feed and some orders resting."""
    stack.enter_context(venue)
    stack.enter_context(running(venue.addresses["feed"], "reader.py", "FEED", "follow"))
    for name in ("OUCH", "RASH", "FIX"):
        checked(pipelined([venue.line(name, DEPTH + 2_000, DEPTH)]), DEPTH)
    return venue


def rate_of(venue: Venue, name: str, count: int) -> float:
    return checked(pipelined([venue.line(name, count)])).rate


def _round_trips(effort: Effort, venue: Venue, safe: Venue, echo: Endpoint) -> Iterator[Row]:
    count = effort.of(10_000)

    def echoed() -> Result:
        line = Line(Echoed(venue.prepare("OUCH", 0).dialect), flow.orders(count, ["OUCH"], 1, 0))
        line.connect(echo)
        return one_at_a_time(line)

    results = effort.interleave(
        {
            "echo": echoed,
            "os": lambda: checked(one_at_a_time(venue.line("OUCH", count))),
            "fsync": lambda: checked(one_at_a_time(safe.line("OUCH", effort.of(1_000)))),
        }
    )
    for percent, limit in ((50, 2), (99, 4)):
        at = {name: median(r.percentile_s(percent) for r in runs) for name, runs in results.items()}
        title, against = f"OUCH round trip, p{percent}", f"echo {micros(at['echo'])}"
        yield Row(title, micros(at["os"]), against, at["os"] / at["echo"], at_most=limit)
        yield Row(f"{title}, fsync", micros(at["fsync"]), against, at["fsync"] / at["echo"])


def _rates(effort: Effort, venue: Venue, safe: Venue, quickfix: Endpoint | None) -> Iterator[Row]:
    def acknowledged(address: Endpoint) -> float:
        line = venue.prepare("FIX", effort.of(20_000))
        line.connect(address)
        return checked(pipelined([line]), resting=len(line.tokens)).rate

    targets = {"OUCH": 15, "RASH": 10, "FIX": 5}
    runs = {"QuickFIX": partial(acknowledged, quickfix)} if quickfix else {}
    for name in targets:
        count = effort.of(100_000 if name == "FIX" else 200_000)
        runs[name] = partial(rate_of, venue, name, count)
        runs[f"{name}, fsync"] = partial(rate_of, safe, name, count)
    rates = {name: median(each) for name, each in effort.interleave(runs).items()}
    base = rates.pop("QuickFIX", None)
    against = f"QuickFIX {per_second(base)}" if base else "run `make quickfix` first"
    for name, rate in rates.items():
        ratio = rate / base if base else None
        yield Row(f"Pipelined {name}", per_second(rate), against, ratio, at_least=targets.get(name))


def _breadth(effort: Effort, narrow: Venue, wide: Venue) -> Row:
    def spread() -> float:
        lines = [wide.prepare(f"L{number}", effort.of(400)) for number in range(500)]
        for line in lines:
            line.connect(wide.addresses["ouch"])
        return checked(pipelined(lines)).rate

    rates = effort.interleave(
        {"one": partial(rate_of, narrow, "OUCH", effort.of(200_000)), "many": spread}
    )
    one, many = median(rates["one"]), median(rates["many"])
    against = f"1 and 1: {per_second(one)}"
    return Row("8,000 symbols and 500 logins", per_second(many), against, many / one, at_least=0.5)
