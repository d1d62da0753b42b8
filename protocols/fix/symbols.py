"""A symbol from its root in tag 55 and its suffix in tag 65."""

import re
from collections.abc import Container
from typing import Final

from . import tags
from .message import Message

MARKS: Final = ".-+=^#$*~"  # with which a listed symbol's suffix begins

# FIX carries the consolidated tape's suffixes, and Nasdaq writes each of these as a mark.
_NASDAQ_MARKS: Final = {
    "PR": "-",
    "WS": "+",
    "RT": "^",
    "U": "=",
    "TEST": "~",
    "WI": "#",
    "WD": "$",
    "CL": "*",
}
_PARTS: Final = re.compile(r"(PR|WS|RT|U|TEST)?\.?([A-Z])??\.?(WI|WD|CL)?")


def symbol_of(message: Message, listed: Container[str]) -> str:
    """The symbol that is meant. With a suffix it is never the bare root, which is another stock."""
    root = message.value(tags.SYMBOL).decode("latin-1")
    suffix = message.value(tags.SYMBOL_SFX).decode("latin-1").strip()
    if not root or not suffix:
        return root
    endings = _spellings(suffix)
    for ending in endings:
        symbol = root if root.endswith(ending) else root + ending
        if symbol in listed:
            return symbol
    return root + endings[0]


def _spellings(suffix: str) -> list[str]:
    if suffix[0] in MARKS:
        return [suffix]
    parts = _PARTS.fullmatch(suffix)
    if parts is None:
        return ["." + suffix]
    kind, series, state = parts.groups("")
    marked = _NASDAQ_MARKS.get(kind, "." if series else "") + series + _NASDAQ_MARKS.get(state, "")
    return ["." + suffix, marked, "".join("." + part for part in parts.groups() if part)]
