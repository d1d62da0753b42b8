"""A Soup packet or a FIX message in one line, and the orders that it names."""

import re
from functools import cache

from ..errors import ProtocolError
from ..layout import Layout
from ..soup import packets
from . import fix
from .entry import Entry, printable
from .messages import CATALOGS, Reader

MAX_QUOTED_BYTES = 400  # of what cannot be decoded

_FIX_FRAME = ("8", "9", "10")
_FIX_NAMES = re.compile(rb"\x01(?:11|41)=([^\x01]+)")
_NAME_FIELDS = ("token", "previous_token", "user_ref", "previous_user_ref")


def in_one_line(protocol: str, raw: bytes) -> str:
    """`protocol` is a login's."""
    is_fix = protocol.startswith("fix")
    entry = fix.read_message(raw) if is_fix else Reader(protocol).soup_packet(raw)
    if entry.is_fault:
        quoted = raw[:MAX_QUOTED_BYTES]
        quoted = quoted.replace(b"\x01", b"|") if is_fix else quoted
        return printable(f"{entry.title}: {repr(quoted)[1:]}")
    fields = " | ".join(_fix_fields(entry)) if is_fix else " ".join(_fields(entry))
    return printable(f"{entry.title}: {fields}" if fields else entry.title)


def order_names(protocol: str, raw: bytes) -> list[str]:
    """Its tokens, UserRefNums or ClOrdIDs."""
    if protocol.startswith("fix"):
        return [name.decode("latin-1") for name in _FIX_NAMES.findall(raw)]
    letter, message = raw[:1], raw[1:]
    catalog = CATALOGS[protocol][letter == packets.SEQUENCED]
    if catalog is None or letter not in (packets.SEQUENCED, packets.UNSEQUENCED):
        return []
    try:
        layout = catalog.layout_of(message)
    except ProtocolError:
        return []
    return [
        str(int.from_bytes(message[place]))
        if is_number
        else message[place].decode("latin-1").strip()
        for place, is_number in _name_places(layout)
    ]


@cache
def _name_places(layout: Layout) -> list[tuple[slice, bool]]:
    return [
        (slice(layout.offset(f.name), layout.offset(f.name) + f.size), "user_ref" in f.name)
        for f in layout.fields
        if f.name in _NAME_FIELDS
    ]


def _fields(entry: Entry) -> list[str]:
    return [_field(name, value, meaning) for name, value, meaning in entry.rows if value.strip()]


def _fix_fields(entry: Entry) -> list[str]:
    """Tags 8, 9 and 10 are left out unless they are wrong."""
    fields = []
    for label, value, meaning in entry.rows:
        tag, _, name = label.strip().partition(" ")
        if tag not in _FIX_FRAME or meaning:
            fields.append(_field(f"{name} {tag}".strip(), value, "" if tag == "35" else meaning))
    return fields


def _field(name: str, value: str, meaning: str) -> str:
    return f"{name}={value} ({meaning})" if meaning else f"{name}={value}"
