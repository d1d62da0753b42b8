"""The header fields that say who within a firm sent a message, and that its answers carry back."""

from typing import Final

from ...outbox import Outbox
from ...tokens import is_printable
from .. import rejects
from ..message import Message, TagSet
from ..rejects import Fault

MAX_NAME_BYTES: Final = 64

_SUB_IDS: Final = {50: 57, 142: 143, 57: 50, 143: 142}  # Sender and Target change places
_THIRD_PARTY: Final = {115: 128, 116: 129, 144: 145}  # OnBehalfOf comes back as DeliverTo
_RETURNED: Final = _SUB_IDS | _THIRD_PARTY
_TAGS: Final = TagSet(_RETURNED)


def return_route(message: Message) -> bytes:
    """The header fields for an answer to the message. Empty if it names no one."""
    return _returned(message, _RETURNED) if message.has_any(_TAGS) else b""


def reject_route(message: Message) -> bytes:
    """The same for a Reject, which has the third party already."""
    return _returned(message, _SUB_IDS)


def route_fault(message: Message) -> Fault | None:
    """Why an answer could not be addressed, if it could not."""
    if message.has_any(_TAGS):
        for tag in _RETURNED:
            if not _fits(message.value(tag)):
                return Fault(rejects.BAD_VALUE, tag, f"tag {tag} takes 64 printable ASCII bytes")
    return None


def addressed(body: bytes, route: bytes) -> bytes:
    return body.replace(b"\x01", b"\x01" + route, 1) if route else body


class Addressed(Outbox):
    """Stands before a login's stream, and puts `route` in the header of what passes."""

    def __init__(self, stream: Outbox) -> None:
        super().__init__()
        self.count = stream.count
        self.route = b""
        self.reject_route = b""
        self.size = 0  # of all that has passed
        self._stream = stream

    def send(self, message: bytes) -> None:
        route = self.route
        if route and message.startswith(b"35=3\x01"):
            route = self.reject_route
        self._stream.send(addressed(message, route))
        self.count = self._stream.count
        self.size += len(message)


def _returned(message: Message, opposites: dict[int, int]) -> bytes:
    route = b""
    for tag, opposite in opposites.items():
        name = message.value(tag)
        if name and _fits(name):
            route += b"%d=%b\x01" % (opposite, name)
    return route


def _fits(name: bytes) -> bool:
    return len(name) <= MAX_NAME_BYTES and is_printable(name)
