"""A study as files: one HTML page that needs nothing else, CSV and JSON."""

from pathlib import Path

from msgspec import json
from msgspec.structs import asdict, astuple

from .page import page
from .results import FORMAT, Results, Row
from .tables import csv_writer


def write_report(results: Results, folder: Path) -> None:
    (folder / "study.html").write_text(page(results), encoding="utf-8", errors="replace")
    _write_json(results, folder / "study.json")
    with csv_writer(folder / "study.csv") as write:
        write(["format", *Row.__struct_fields__])
        for row in results.rows:
            write([FORMAT, *astuple(row)])
    with csv_writer(folder / "stock_days.csv") as write:
        write(["format", "symbol", "date", *Row.__struct_fields__])
        for day in results.stock_days:
            for row in day.rows:
                write([FORMAT, day.symbol, day.date, *astuple(row)])


def _write_json(results: Results, path: Path) -> None:
    """A stock-day at a time, each on a line, since there can be more than memory would hold."""
    head = {"format": FORMAT} | asdict(results)
    del head["stock_days"]
    with path.open("wb") as file:
        file.write(json.format(json.encode(head)).removesuffix(b"\n}") + b',\n  "stock_days": [')
        for number, day in enumerate(results.stock_days):
            file.write((b",\n    " if number else b"\n    ") + json.encode(day))
        file.write(b"\n  ]\n}\n")
