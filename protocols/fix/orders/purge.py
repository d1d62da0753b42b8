"""Purge Request (PQ): cancel a login's orders for a firm, or stop and restart its entry."""

from typing import Final

from ....engine.commands import CancelAll
from ....engine.reasons import CancelReason
from ...entry import Profile
from ...outbox import Outbox
from .. import tags
from ..values import read_number
from .instructions import MAX_GROUP, SIDES
from .tickets import firm_of, is_text

_CANCEL: Final = b"1"
_DISABLE: Final = b"2"
_ENABLE: Final = b"3"
_ACTIONS: Final = (_CANCEL, _DISABLE, _ENABLE)


class Purges:
    def __init__(self, out: Outbox) -> None:
        self._out = out
        self.disabled: set[str] = set()  # firms

    def receive(
        self, fields: dict[int, bytes], symbol: bytes, is_new: bool, profile: Profile
    ) -> CancelAll | None:
        """Answer at once. The cancels, if any, follow the answer."""
        if symbol:
            fields = fields | {tags.SYMBOL: symbol}
        action, firm = fields[tags.PURGE_ACTION], firm_of(fields, profile)
        objection = _objection(fields, firm, profile) if is_new else b"the ClOrdID has been used"
        self._out.send(_response(fields, firm, objection))
        if objection:
            return None
        if action == _DISABLE:
            self.disabled.add(firm.decode())
        elif action == _ENABLE:
            self.disabled.discard(firm.decode())
        else:
            return CancelAll(
                CancelReason.REQUESTED,
                owner=profile.name,
                firm=firm.decode(),
                symbol=fields[tags.SYMBOL].decode() if tags.SYMBOL in fields else None,
                side=SIDES.get(fields.get(tags.SIDE, b"")),
                group=int(read_number(fields[tags.GROUP_ID])) if tags.GROUP_ID in fields else None,
            )
        return None

    def save(self) -> list[str]:
        return sorted(self.disabled)

    def restore(self, disabled: list[str]) -> None:
        self.disabled.clear()
        self.disabled.update(disabled)


def _response(fields: dict[int, bytes], firm: bytes, objection: bytes) -> bytes:
    """It echoes only what is valid, so that the member's engine cannot turn it away."""
    action, group = fields[tags.PURGE_ACTION], read_number(fields.get(tags.GROUP_ID, b""))
    side = fields.get(tags.SIDE, b"")
    echo = {
        tags.ACCOUNT: fields.get(tags.ACCOUNT, b""),
        tags.CLIENT_ID: firm,
        tags.PURGE_ACTION: action if action in _ACTIONS else b"",
        tags.SYMBOL: fields.get(tags.SYMBOL, b""),
        tags.SIDE: side if side in SIDES else b"",
        tags.GROUP_ID: b"%d" % group if 0 <= group <= MAX_GROUP else b"",
    }
    echoed = b"".join([b"%d=%b\x01" % (tag, text) for tag, text in echo.items() if is_text(text)])
    result = b"0\x01532=" + objection if objection else action
    return b"35=PR\x0111=%b\x01%b22203=%b\x01" % (fields[tags.CL_ORD_ID], echoed, result)


def _objection(fields: dict[int, bytes], firm: bytes, profile: Profile) -> bytes:
    action = fields[tags.PURGE_ACTION]
    if action not in _ACTIONS:
        return b"tag 22202 must be 1, 2 or 3"
    if firm != profile.firm.encode() and firm.decode("latin-1") not in profile.firms:
        return b"the login may not trade for that firm"
    if not is_text(fields.get(tags.SYMBOL, b"any")):
        return b"the symbol is not valid"
    if fields.get(tags.SIDE, b"1") not in SIDES:
        return b"the side is unknown"
    if not 0 <= read_number(fields.get(tags.GROUP_ID, b"0")) <= MAX_GROUP:
        return b"the group must be 0 to 32767"
    if action != _CANCEL and any(tag in fields for tag in (tags.SYMBOL, tags.SIDE, tags.GROUP_ID)):
        return b"filters apply to cancelling only"
    return b""
