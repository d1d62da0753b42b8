"""The dialect's messages: what a strict login is held to, and the source of the shipped XML."""

from typing import Final

from .fields import COMMON, ONLY_42, ONLY_44
from .wire import FIX42

NASDAQ: Final = "nasdaq"
STANDARD: Final = "standard"

# The tag that counts a repeating group, and its members.
GROUPS: Final = {386: [336], 453: [448, 447, 452]}


class Field:
    def __init__(self, tag: int, name: str, kind: str) -> None:
        self.tag = tag
        self.name = name
        self.type = kind
        self.values: dict[bytes, str] = {}  # empty if any will do


class Layout:
    """`listing` gives the tags in order, with a star on those that are required."""

    def __init__(self, name: str, listing: str) -> None:
        self.name = name
        self.tags = [int(word.rstrip("*")) for word in listing.split()]
        self.required = [int(word[:-1]) for word in listing.split() if word.endswith("*")]
        self.allowed = {member for tag in self.tags for member in [tag, *GROUPS.get(tag, [])]}


HEADER: Final = Layout(
    "header", "8* 9* 35* 49* 56* 34* 52* 50 57 43 97 122 115 116 128 129 142 143 144 145 369"
)
TRAILER: Final = Layout("trailer", "93 89 10*")
ADMINISTRATIVE: Final = (b"0", b"1", b"2", b"3", b"4", b"5", b"A")

_TEXT: Final = "58 354 355"
_TYPE: Final = "44 18 59 126 110 111 211 388 389 8020 9140 9355 9391 9392 9396 20107"
_PARTIES: Final = "1 47 528 76 109 453"
_ORDER: Final = f"21 55* 54* 38 40* 60 114 386 9395 20006 21002 {_TYPE} {_PARTIES} {_TEXT}"
_MESSAGES: Final = {
    b"0": ("Heartbeat", "112"),
    b"1": ("TestRequest", "112*"),
    b"2": ("ResendRequest", "7* 16*"),
    b"3": ("Reject", f"45* 371 372 373 {_TEXT}"),
    b"4": ("SequenceReset", "123 36*"),
    b"5": ("Logout", _TEXT),
    b"A": ("Logon", "98* 108* 95 96 141 553 554 789"),
    b"D": ("NewOrderSingle", f"11* {_ORDER}"),
    b"F": ("OrderCancelRequest", f"11* 41* 37 55* 54* 38 60 {_PARTIES} {_TEXT}"),
    b"G": ("OrderCancelReplaceRequest", f"11* 41* 37 {_ORDER}"),
    b"PQ": ("PurgeRequest", "11* 22202* 1 109 55 54 20107 60"),
    b"8": (
        "ExecutionReport",
        "37* 11 41 17* 20* 19 150* 39* 103 378 55* 54* 38 40 32 31 151* 14* 6* 60 9882 58 "
        f"{_TYPE} {_PARTIES}",
    ),
    b"9": ("OrderCancelReject", "37* 11* 41* 39* 434* 102 58 60"),
    b"PR": ("PurgeResponse", "11* 22202 22203* 532 1 109 55 54 20107"),
    b"j": ("BusinessMessageReject", f"45 372* 379 380* {_TEXT}"),
}


class Dictionary:
    def __init__(self, version: str, dialect: str = NASDAQ) -> None:
        self.version = version
        self.dialect = dialect
        self.fields: dict[int, Field] = {}
        self.messages: dict[bytes, Layout] = {}
        self.add_fields(COMMON + (ONLY_42 if version == FIX42 else ONLY_44))
        for kind, (name, listing) in _MESSAGES.items():
            words = [word for word in listing.split() if int(word.rstrip("*")) in self.fields]
            self.messages[kind] = Layout(name, " ".join(words))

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
