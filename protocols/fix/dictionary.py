"""Each dialect's messages: what a strict login is held to, and the source of the shipped XML."""

import re
from collections.abc import Iterator
from typing import Final

from .fields import COMMON, ONLY_42, ONLY_44
from .standard import table
from .wire import FIX42

NASDAQ: Final = "nasdaq"
STANDARD: Final = "standard"


class Field:
    def __init__(self, tag: int, name: str, kind: str) -> None:
        self.tag = tag
        self.name = name
        self.type = kind
        self.values: dict[bytes, str] = {}  # empty if any will do


class Layout:
    """`listing` gives the tags in order, with a star on those that are required.

    A repeating group's members follow its count in brackets.
    """

    def __init__(self, name: str, listing: str) -> None:
        self.name = name
        self.tags: list[int] = []
        self.required: list[int] = []
        self.groups: dict[int, Layout] = {}
        self.allowed: set[int] = set()
        for tag, is_required, members in _entries(listing):
            self.tags.append(tag)
            self.allowed.add(tag)
            if is_required:
                self.required.append(tag)
            if members:
                self.groups[tag] = Layout(name, members)
                self.allowed |= self.groups[tag].allowed


def _entries(listing: str) -> Iterator[tuple[int, bool, str]]:
    for entry in re.finditer(r"(\d+)(\*?)", listing):
        start = end = entry.end()
        if listing.count("(", 0, start) == listing.count(")", 0, start):
            while listing[start : start + 1] == "(" and not _is_closed(listing[start:end]):
                end = listing.index(")", end) + 1
            yield int(entry[1]), bool(entry[2]), listing[start:end][1:-1]


def _is_closed(brackets: str) -> bool:
    return 0 < brackets.count("(") == brackets.count(")")


HEADER: Final = Layout(
    "header", "8* 9* 35* 49* 56* 34* 52* 50 57 43 97 122 115 116 128 129 142 143 144 145 369"
)
TRAILER: Final = Layout("trailer", "93 89 10*")
ADMINISTRATIVE: Final = (b"0", b"1", b"2", b"3", b"4", b"5", b"A")

_TEXT: Final = "58 354 355"
_TYPE: Final = "44 18 59 126 110 111 211 388 389 8020 9140 9355 9391 9392 9396 20107"
_PARTIES: Final = "1 47 528 76 109 453(448 447 452)"
_ORDER: Final = f"21 55* 65 54* 38 40* 60 114 386(336) 9395 20006 21002 {_TYPE} {_PARTIES} {_TEXT}"
_MESSAGES: Final = {
    b"0": ("Heartbeat", "112"),
    b"1": ("TestRequest", "112*"),
    b"2": ("ResendRequest", "7* 16*"),
    b"3": ("Reject", f"45* 371 372 373 {_TEXT}"),
    b"4": ("SequenceReset", "123 36*"),
    b"5": ("Logout", _TEXT),
    b"A": ("Logon", "98* 108* 95 96 141 553 554 789"),
    b"D": ("NewOrderSingle", f"11* {_ORDER}"),
    b"F": ("OrderCancelRequest", f"11* 41* 37 55* 65 54* 38 60 {_PARTIES} {_TEXT}"),
    b"G": ("OrderCancelReplaceRequest", f"11* 41* 37 {_ORDER}"),
    b"PQ": ("PurgeRequest", "11* 22202* 1 109 55 65 54 20107 60"),
    b"8": (
        "ExecutionReport",
        "37* 11 41 17* 20* 19 150* 39* 103 378 55* 54* 38 40 32 31 151* 14* 6* 60 9882 58 "
        f"{_TYPE} {_PARTIES}",
    ),
    b"9": ("OrderCancelReject", "37* 11* 41* 39* 434* 102 58 60"),
    b"PR": ("PurgeResponse", "11* 22202 22203* 532 1 109 55 54 20107"),
    b"j": ("BusinessMessageReject", f"45 372* 379 380* {_TEXT}"),
}


# What the standard dialect takes beyond the specification. It sends none of it.
OWN_ORDER_TAGS: Final = [8020, 9140, 9355, 9391, 9392, 9395, 9396, 20006, 20107, 21002]
_ADDITIONS: Final = {b"A": [553, 554], b"D": OWN_ORDER_TAGS, b"G": OWN_ORDER_TAGS}


class Dictionary:
    def __init__(self, version: str, dialect: str = NASDAQ) -> None:
        self.version = version
        self.header = HEADER
        self.fields: dict[int, Field] = {}
        self.messages: dict[bytes, Layout] = {}
        self.add_fields(COMMON + (ONLY_42 if version == FIX42 else ONLY_44))
        if dialect == STANDARD:
            self._be_standard()
            return
        for kind, (name, listing) in _MESSAGES.items():
            entries = re.finditer(r"(\d+)\*?(\(.*?\))?", listing)
            kept = [entry[0] for entry in entries if int(entry[1]) in self.fields]
            self.messages[kind] = Layout(name, " ".join(kept))

    def _be_standard(self) -> None:
        is_42 = self.version == FIX42
        listings = table.listings(is_42)
        self.header = Layout("header", listings.pop("header"))
        used = self.header.allowed | TRAILER.allowed
        for key, listing in listings.items():
            kind, name = key.split()
            words = listing.split()
            words += [
                str(tag) for tag in _ADDITIONS.get(kind.encode(), []) if str(tag) not in words
            ]
            self.messages[kind.encode()] = Layout(name, " ".join(words))
            used |= self.messages[kind.encode()].allowed
        for each in table.EVERY_FIELD:
            self.fields[each.tag] = Field(each.tag, each.name_42 if is_42 else each.name, each.type)
        for tag, values in table.values(is_42).items():
            self.fields[tag].values = {value.encode(): "" for value in values}
        self.fields = {tag: field for tag, field in self.fields.items() if tag in used}

    def add_fields(self, table: str) -> None:
        tag = 0
        for row in table.splitlines():
            if row.startswith(" "):
                for value in row.split():
                    self.fields[tag].values[value[0].encode()] = value[2:]
            elif row:
                number, name, kind = row.split()
                tag = int(number)
                self.fields[tag] = Field(tag, name, kind)
