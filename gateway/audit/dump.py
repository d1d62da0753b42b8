"""A journal's records as JSON, with the commands and events that each one brought."""

import dataclasses
from datetime import datetime
from typing import Any

import msgspec

from ...engine.commands import Enter, Tick
from ...engine.terms import SECOND_NS, Terms
from ...protocols.words.prices import format_price
from ..sequencer.schedule import EASTERN
from ..venue.records import Inbound, OpenDay
from .replay import Replayed

_PRICES = {"price", "shown_price", "limit", "bid", "ask", "lower", "upper", "discretion", "tick"}
_PRICES |= {"reference", "near", "far", "levels", "index_close"}
_AMOUNTS = {"value", "peg_offset", "discretion_offset"}
_DEFAULT_TERMS = Terms()


def dump_line(replayed: Replayed) -> bytes:
    entry = replayed.entry
    line = {
        "number": replayed.number,
        "offset": entry.offset,
        "time": iso_time(entry.time_ns),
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
    return msgspec.json.encode(line) + b"\n"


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
    return {name: _value(name, getattr(thing, name), whole) for name in names}


def _value(name: str, value: object, whole: bool) -> Any:
    if isinstance(value, int) and name in _PRICES | _AMOUNTS:
        dollars = ("-" if value < 0 else "") + format_price(abs(value))
        return dollars if value or name in _AMOUNTS else None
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
