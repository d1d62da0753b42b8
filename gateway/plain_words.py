"""Values as people read them, wherever JSON or a Python repr would otherwise show."""

from collections.abc import Mapping
from datetime import datetime
from enum import Enum
from zoneinfo import ZoneInfo

from ..protocols.words.entry import printable

_EASTERN = ZoneInfo("America/New_York")


def in_words(value: object) -> str:
    """On one line, and with nothing that could steer a terminal."""
    if isinstance(value, Mapping):
        facts = (f"{str(name).replace('_', ' ')} {_inner(each)}" for name, each in value.items())
        return printable(", ".join(facts)) or "none"
    if isinstance(value, list | tuple):
        return ", ".join(map(_inner, value)) or "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Enum):
        return in_words(value.value)
    if isinstance(value, bytes):
        return printable(value.decode("latin-1").rstrip(" "))
    return "none" if value is None else printable(str(value))


def eastern_clock(time: str) -> str:
    """An ISO time of the API's, to the millisecond if it has any."""
    moment = datetime.fromisoformat(time).astimezone(_EASTERN).time()
    return f"{moment.isoformat('milliseconds').removesuffix('.000')} ET"


def many(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _inner(value: object) -> str:
    has_commas = isinstance(value, Mapping | list | tuple) and len(value) > 1
    return f"({in_words(value)})" if has_commas else in_words(value)
