"""First messages that QuickFIX has no session for, which the venue's log must still explain."""

import socket
import time
from contextlib import suppress

from ...protocols.fix import tags
from ...protocols.fix.message import parse
from . import frames
from .pair import distant_pair

REFUSAL_S = 0.1  # more than the venue takes to refuse a Logon
MAX_NAME_BYTES = 64


def new_link(control: socket.socket) -> socket.socket:
    ours, theirs = distant_pair()
    with theirs:
        socket.send_fds(control, [frames.LINK], [theirs.fileno()])
    return ours


def tell_of_knock(control: socket.socket, raw: bytes, address: str, is_taken: bool = False) -> None:
    message = parse(raw)
    fields = {} if message is None else message.fields
    name, target, version = (
        fields.get(tag, b"")[:MAX_NAME_BYTES].decode("latin-1")
        for tag in (tags.SENDER_COMP_ID, tags.TARGET_COMP_ID, tags.BEGIN_STRING)
    )
    is_logon = message is not None and message.kind == b"A"
    with suppress(OSError), new_link(control) as link:  # a venue that is stopping has no log
        knock = frames.Knock(name, target, version, address, is_logon, is_taken)
        link.sendall(frames.encode(knock))


def keep_waiting(heard_s: float) -> None:
    """Every refusal takes the same time, so that the time does not show which names exist."""
    time.sleep(max(heard_s + REFUSAL_S - time.monotonic(), 0))
