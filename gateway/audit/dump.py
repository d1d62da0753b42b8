"""A journal's records as JSON or in words, with the commands and events that each one brought."""

import dataclasses
import re
from datetime import datetime
from decimal import Decimal
from typing import Any

import msgspec

from ...engine.commands import Enter, Tick
from ...engine.terms import SECOND_NS, Terms
from ..admin.record_words import duration_words, record_words, signed_price
from ..plain_words import in_words
from ..sequencer.schedule import EASTERN
from ..venue.records import Inbound, OpenDay
from .replay import Replayed

_PRICES = {"price", "shown_price", "limit", "bid", "ask", "lower", "upper", "discretion", "tick"}
_PRICES |= {"reference", "near", "far", "levels", "index_close"}
_AMOUNTS = {"value", "peg_offset", "discretion_offset"}
_MILLIONTHS = {"taking_cost_per_share", "taking_cost_of_price"}
_NAMING = ("symbol", "order", "owner", "token")  # in words, these come first
_DEFAULT_TERMS = Terms()
_LONGEST_SPAN_NS = 366 * 86_400 * SECOND_NS
_UNSET_TIMES = {"open_ns", "close_ns", "market_open_ns", "market_close_ns"}  # when they are 0


def dump_line(replayed: Replayed) -> bytes:
    return msgspec.json.encode(_facts(replayed)) + b"\n"


def dump_words(replayed: Replayed) -> bytes:
    """The record, then each command and, further in, each of its events."""
    facts = _facts(replayed)
    lines = [f"{facts['time'][11:26]}  record {facts['number']}: {facts['words']}"]
    for command in facts["commands"]:
        events = command.pop("events")
        lines += [f"    {_sentence(command)}", *(f"        {_sentence(each)}" for each in events)]
    if replayed.fault is not None:
        lines.append(f"    the connection was ended: {in_words(replayed.fault)}")
    return "\n".join([*lines, ""]).encode()


def _facts(replayed: Replayed) -> dict[str, Any]:
    entry = replayed.entry
    line: dict[str, Any] = {
        "number": replayed.number,
        "offset": entry.offset,
        "time": iso_time(entry.time_ns),
        "words": record_words(entry.record),
        "record": _typed(entry.record, whole=False),
        "commands": [
            _typed(command, whole=True) | {"events": [_typed(each, whole=False) for each in events]}
            for command, events in replayed.applied
            if events or not isinstance(command, Tick)
        ],
    }
    if isinstance(entry.record, Inbound):
        line["record"] = {"type": "Inbound", "login": entry.record.login}
        line["messages_hex"] = [message.hex() for message in entry.record.messages]
    if replayed.fault is not None:
        line["fault"] = replayed.fault
    return line


def _sentence(facts: dict[str, Any]) -> str:
    name = re.sub(r"(?<=.)(?=[A-Z])", " ", facts.pop("type")).lower()
    return f"{name}: {in_words(said)}" if (said := _worth_saying(facts)) else name


def _worth_saying(facts: dict[str, Any]) -> dict[str, Any]:
    inner = {
        name: _worth_saying(value) if isinstance(value, dict) else value
        for name, value in sorted(facts.items(), key=lambda fact: fact[0] not in _NAMING)
        if not name.endswith("_ns")
    }
    return {name: value for name, value in inner.items() if value not in (None, "", {})}


def iso_time(time_ns: int) -> str:
    seconds, fraction = divmod(time_ns, SECOND_NS)
    text = datetime.fromtimestamp(seconds, EASTERN).isoformat()
    return f"{text[:19]}.{fraction:09}{text[19:]}"


def _typed(thing: object, whole: bool) -> dict[str, Any]:
    kind = OpenDay if isinstance(thing, OpenDay) else type(thing)  # of whichever edition
    return {"type": kind.__name__} | _fields(thing, whole)


def _fields(thing: object, whole: bool) -> dict[str, Any]:
    names = _names(thing)
    if isinstance(thing, Enter):  # an event only names its order; the command gave it in full
        names = [name for name in names if name != "memo"] if whole else ["owner", "token"]
    elif isinstance(thing, Terms):
        names = [name for name in names if getattr(thing, name) != getattr(_DEFAULT_TERMS, name)]
    elif getattr(thing, "cause", True) is None:
        names.remove("cause")
    facts = {name: _value(name, getattr(thing, name), whole) for name in names}
    times = {name[:-3]: _time(name, value) for name, value in facts.items() if name.endswith("_ns")}
    return facts | {name: words for name, words in times.items() if name not in facts}


def _time(name: str, time_ns: int) -> str | None:
    """Beside each count of nanoseconds. No span is as long as the years since 1970."""
    if time_ns == 0 and name in _UNSET_TIMES:
        return None
    return iso_time(time_ns) if time_ns > _LONGEST_SPAN_NS else duration_words(time_ns)


def _value(name: str, value: object, whole: bool) -> Any:
    if isinstance(value, int) and name in _PRICES | _AMOUNTS:
        return signed_price(value) if value or name in _AMOUNTS else None
    if isinstance(value, int) and name in _MILLIONTHS:
        return f"{Decimal(value) / 1_000_000:f}"
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, bytes):
        return value.decode("latin-1").rstrip(" ")
    if isinstance(value, list | tuple):
        return [_value(name, each, whole) for each in value]
    if isinstance(value, dict):
        return {key: _value(key, each, whole) for key, each in value.items()}
    if isinstance(value, msgspec.Struct) and value.__struct_config__.tag:
        return _typed(value, whole)
    return _fields(value, whole)


def _names(thing: object) -> list[str]:
    if isinstance(thing, msgspec.Struct):
        return list(thing.__struct_fields__)
    if dataclasses.is_dataclass(thing):
        return [field.name for field in dataclasses.fields(thing)]
    # A compiled class has no __dict__, and lists its attributes instead.
    return sorted(getattr(thing, "__mypyc_attrs__", None) or getattr(thing, "__dict__", ()))
