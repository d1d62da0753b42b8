"""Transcripts and findings as text, from the API's views of them."""

from collections.abc import Mapping
from typing import Any

_ARROWS = {"in": "in  ->", "out": "out <-"}


def line_text(line: Mapping[str, Any]) -> str:
    head = f"{line['time'][11:]}  {_ARROWS[line['direction']]} {line['text']}"
    return "\n".join([head, *(f"    !! {f['kind']}: {f['words']}" for f in line["findings"])])


def finding_text(finding: Mapping[str, Any]) -> str:
    times = "once" if finding["count"] == 1 else f"{finding['count']:,} times"
    rows = [f"{finding['kind']}, {times}: {finding['words']}"]
    if finding["message"]:
        rows.append(f"  message: {finding['message']}")
    return "\n".join([*rows, f"  change:  {finding['change']}"])
