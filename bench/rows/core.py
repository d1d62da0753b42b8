"""The core beside other order books, called from Python."""

import gc
import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median
from time import perf_counter

import books
import flows
from table import Effort, Row, per_second

OTHERS = {"liquibook": books.Liquibook, "limit-order-book": books.LimitOrderBookPackage}
AAPL_HOUR = "data/lobster/AAPL_2012-06-21_34200000_37800000_message_50.csv.gz"


def rows(effort: Effort) -> Iterator[Row]:
    if samples := os.environ.get("CONTRAMID_SAMPLES"):
        yield _compare(effort, "Core, the AAPL hour", flows.lobster(Path(samples, AAPL_HOUR)))
    else:
        yield Row("Core, the AAPL hour", "set CONTRAMID_SAMPLES first")
    count = effort.of(200_000)
    yield _compare(effort, "Core, cancel-heavy", flows.churn(2_000, 20, count))
    yield _compare(effort, "Core, a million orders", flows.churn(effort.of(10**6), 5_000, count))


def _compare(effort: Effort, title: str, flow: flows.Flow) -> Row:
    right = _right_books(flow)
    if not right:
        raise RuntimeError(f"{title}: no other book agrees with the core")
    kinds = {"contramid": books.Contramid} | right
    results = effort.interleave({name: partial(_rate, kind, flow) for name, kind in kinds.items()})
    rates = {name: median(each) for name, each in results.items()}
    ours = rates.pop("contramid")
    others = [f"{name} {per_second(rates[name]) if name in rates else 'wrong'}" for name in OTHERS]
    return Row(title, per_second(ours), ", ".join(others), ours / max(rates.values()))


def _right_books(flow: flows.Flow) -> dict[str, type[books.Book]]:
    core = books.Contramid()
    fills = _fills(core, flow)
    return {
        name: kind
        for name, kind in OTHERS.items()
        if (book := kind()).agrees(_fills(book, flow), core, fills)
    }


def _ready(book: books.Book, flow: flows.Flow) -> list[books.Call]:
    for step in flow.setup:
        function, arguments = book.prepare(step)
        function(*arguments)
    return [book.prepare(step) for step in flow.steps]


def _fills(book: books.Book, flow: flows.Flow) -> list[books.Fill]:
    calls = _ready(book, flow)
    return [fill for function, arguments in calls for fill in book.fills(function(*arguments))]


def _rate(kind: type[books.Book], flow: flows.Flow) -> float:
    gc.disable()  # or a book would pay for scanning the benchmark's own objects
    book = kind()
    calls = _ready(book, flow)
    start_s = perf_counter()
    for function, arguments in calls:
        function(*arguments)
    seconds = perf_counter() - start_s
    del book, calls, function
    gc.enable()
    gc.collect()
    return len(flow.steps) / seconds
