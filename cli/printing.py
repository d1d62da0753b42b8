"""The API's answers as text for a terminal."""

from textwrap import fill
from typing import Any

from ..gateway.plain_words import eastern_clock, in_words

MAX_SYMBOLS_NAMED = 20  # of those that are halted alike
WIDTH = 100


def as_text(answer: Any) -> str:
    """An object is a line for each field, and a list of objects is a table."""
    if not isinstance(answer, dict):
        return _table(answer) if _is_table(answer) else "\n".join(map(_cell, answer)) or "none"
    tables = {name: value for name, value in answer.items() if _is_table(value)}
    fields = [[name, _cell(value)] for name, value in answer.items() if name not in tables]
    titled = (f"{name}:\n{_table(rows)}" for name, rows in tables.items())
    return "\n\n".join([_aligned(fields), *titled])


def status_text(status: dict[str, Any]) -> str:
    """A venue of release 1 gives neither hours nor halts."""
    fields = dict(status)
    if hours := fields.pop("hours", None):
        fields["hours"] = [f"{each['phase']} from {eastern_clock(each['time'])}" for each in hours]
    halts = [f"{_some(each['symbols'])}: {each['words']}" for each in fields.pop("halts", ())]
    return as_text(fields) + ("\n\nhalts:\n" + "\n".join(halts) if halts else "")


def alerts_text(alerts: list[dict[str, Any]]) -> str:
    """A table, with each alert's evidence under its row."""
    rows = [{name: each[name] for name in each if "evidence" not in name} for each in alerts]
    heading, *lines = as_text(rows).split("\n")
    text = [heading]
    for line, alert in zip(lines, alerts, strict=True):
        text.append(line)
        for words in alert.get("evidence_words", ()):
            text.append(fill(words, WIDTH, initial_indent="    - ", subsequent_indent="      "))
    return "\n".join(text)


def _some(symbols: list[str]) -> str:
    others = len(symbols) - MAX_SYMBOLS_NAMED
    return in_words(symbols[:MAX_SYMBOLS_NAMED]) + (f" and {others:,} more" if others > 0 else "")


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _table(rows: list[dict[str, Any]]) -> str:
    names = list({name: None for row in rows for name in row})
    heading = [name.upper() for name in names]
    return _aligned([heading, *([_cell(row.get(name)) for name in names] for row in rows)])


def _aligned(rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _cell(value: Any) -> str:
    return "-" if value in (None, "", []) else in_words(value)
