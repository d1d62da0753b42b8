"""What a request must have before it can be answered as one."""

from typing import Final

from ...tokens import is_printable
from .. import rejects, tags
from ..message import Message
from ..rejects import Fault
from . import superseded
from .causes import Causes
from .tickets import READ_TAGS

MAX_CL_ORD_ID_BYTES: Final = 64

REQUIRED: Final = {
    b"D": [tags.CL_ORD_ID, tags.SYMBOL, tags.SIDE, tags.ORDER_QTY, tags.ORD_TYPE],
    b"F": [tags.CL_ORD_ID, tags.ORIG_CL_ORD_ID],
    b"G": [tags.CL_ORD_ID, tags.ORIG_CL_ORD_ID, tags.ORDER_QTY],
    b"PQ": [tags.CL_ORD_ID, tags.PURGE_ACTION],
}
_NAME_TAGS: Final = [tags.CL_ORD_ID, tags.ORIG_CL_ORD_ID]
_NAME_RULE: Final = f"must be up to {MAX_CL_ORD_ID_BYTES} printable ASCII characters"


class Request:
    """A cancel or replace of the order `target`, until its answer."""

    def __init__(self, token: bytes, target: bytes, is_replace: bool) -> None:
        self.token = token
        self.target = target
        self.is_replace = is_replace


def form_fault(message: Message, required: list[int], causes: Causes) -> Fault | None:
    """Tags that the venue does not read are never a fault."""
    if message.repeats_a_tag():
        seen: set[int] = set()
        for tag in message.tags:
            if tag in READ_TAGS or tag in required:
                if tag in seen:
                    return Fault(rejects.TAG_REPEATED, tag)
                seen.add(tag)
    for tag in required:
        if not message.has(tag):
            return rejects.missing(message, tag)
    for tag in _NAME_TAGS:
        if message.has(tag) and not is_name(message.value(tag)):
            fault = Fault(rejects.BAD_VALUE, tag, f"tag {tag} {_NAME_RULE}")
            if causes.are_release_1s():
                fault.text = superseded.BAD_NAME_TEXT.format(tag=tag)
            return fault
    return None


def is_name(token: bytes) -> bool:
    return len(token) <= MAX_CL_ORD_ID_BYTES and is_printable(token)
