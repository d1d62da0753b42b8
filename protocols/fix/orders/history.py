"""What a login remembers of ClOrdIDs that no longer name an open order."""

from typing import Final

from ....engine.events import OpenOrders
from ...saved import SavedHistory
from ...tokens import UsedTokens
from .reports import REJECTED, status_of

_MOVED_ON: Final = b">"
_STANDS_FOR: Final = b"?"


class History:
    """A ClOrdID's note is its order's last status and OrderID. A replaced one has no status of its
    own: that is the chain's, which is open under another name or has a note under its OrderID.
    """

    def __init__(self, orders: OpenOrders) -> None:
        self._orders = orders
        self._used = UsedTokens()
        self._heads: dict[int, bytes] = {}  # the latest ClOrdID of each open, replaced order

    def is_used(self, token: bytes) -> bool:
        return self._orders.find(token) is not None or self._used.note(token) is not None

    def spend(self, token: bytes) -> None:
        """Remember a ClOrdID that never named an order."""
        self._used.add(token)

    def stand_for(self, token: bytes, name: bytes) -> None:
        """Remember a request that was rejected, which a later one may take for the order's name."""
        self._used.add(token, _STANDS_FOR + name)

    def accepted_name(self, token: bytes) -> bytes:
        note = self._used.note(token) or b""
        return note[1:] if note[:1] == _STANDS_FOR else token

    def head(self, chain: int, token: bytes) -> bytes:
        """The latest name of an open order that once had this one."""
        return self._heads.get(chain, token)

    def was_replaced(self, token: bytes) -> bool:
        return (self._used.note(token) or b"")[:1] == _MOVED_ON

    def rename(self, chain: int, old: bytes, new: bytes) -> None:
        self._used.add(old, b"%b%d" % (_MOVED_ON, chain))
        self._heads[chain] = new

    def close(self, chain: int, token: bytes, status: bytes) -> None:
        self._used.add(token, b"%b%d" % (status, chain))
        if self._heads and self._heads.pop(chain, None) is not None:
            self._used.add(_chain_key(chain), status)

    def look_up(self, token: bytes) -> tuple[int, bytes]:
        """The OrderID and status of the order that had this name, or 0 if none was accepted."""
        token = self.accepted_name(token)
        note = self._used.note(token)
        if note and note[:1] != _MOVED_ON:
            return int(note[1:]), note[:1]
        chain = int(note[1:]) if note else 0
        standing = self._orders.find(self._heads.get(chain, token))
        if standing is not None:
            return standing.chain, status_of(standing.leaves, standing.filled)
        return chain, self._used.note(_chain_key(chain)) or REJECTED

    def save(self) -> SavedHistory:
        return {"used": self._used.save(), "heads": dict(self._heads)}

    def restore(self, state: SavedHistory) -> None:
        self._used, self._heads = UsedTokens(state["used"]), dict(state["heads"])


def _chain_key(chain: int) -> bytes:
    return b"\t%d" % chain  # no ClOrdID has a tab
