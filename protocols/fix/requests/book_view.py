"""One symbol as one request asked to see it: Snapshot (W) and Incremental Refresh (X)."""

from typing import Final

from ...outbox import Outbox
from ...saved import SavedBookView
from ..values import price_text
from .depth import Depth, Levels

MAX_LEVELS: Final = 250  # of a side, in one snapshot
ENTRIES_PER_REFRESH: Final = 100

BID: Final = b"0"
OFFER: Final = b"1"
TRADE: Final = b"2"


class Trade:
    """A print, or with no `details` the breaking of one."""

    def __init__(self, match: int, details: bytes) -> None:
        self.match = match
        self.details = details


class BookView:
    """It holds nothing that the request and the book as it stands do not give again."""

    def __init__(self, login: str, out: Outbox, asked: SavedBookView) -> None:
        self.login = login
        self.asked = asked
        self.symbol = asked["symbol"]
        self._out = out
        self._opening = b"%b262=%b\x01" % (asked["route"], asked["name"])
        self._instrument = asked["instrument"]
        self._kinds = asked["kinds"]
        self._is_incremental = asked["is_incremental"]
        self._count = asked["levels"] if self._is_incremental else asked["levels"] or MAX_LEVELS
        self._told: dict[bytes, dict[int, int]] = {BID: {}, OFFER: {}}  # if there is a `_count`

    def catch_up(self, depth: Depth) -> None:
        """Take it that the member knows the book as it stands."""
        if self._count:
            for kind, levels in self._sides(depth):
                self._told[kind] = levels.best(self._count)

    def send_snapshot(self, depth: Depth) -> None:
        """The levels that do not fit one message follow it as increments."""
        entries: list[bytes] = []
        beyond: list[bytes] = []
        for kind, levels in self._sides(depth):
            best = list(levels.best(self._count).items())
            entries += [_level(kind, b"", price, shares) for price, shares in best[:MAX_LEVELS]]
            beyond += [self._change(b"0", kind, price, size) for price, size in best[MAX_LEVELS:]]
        head = b"35=W\x01%b%b268=%d\x01" % (self._opening, self._instrument, len(entries))
        self._out.send(head + b"".join(entries))
        self._send_increments(beyond)

    def update(self, depth: Depth, trades: list[Trade]) -> None:
        """Tell what one command did: its trades, and then the levels that it changed."""
        entries = [self._trade(trade) for trade in trades] if TRADE in self._kinds else []
        changes: list[bytes] = []
        for kind, levels in self._sides(depth):
            if levels.before:
                changes += self._changes(kind, levels)
        self._send_increments(entries + changes if self._is_incremental else entries)
        if changes and not self._is_incremental:
            self.send_snapshot(depth)

    def _sides(self, depth: Depth) -> list[tuple[bytes, Levels]]:
        return [side for side in [(BID, depth.bids), (OFFER, depth.asks)] if side[0] in self._kinds]

    def _changes(self, kind: bytes, levels: Levels) -> list[bytes]:
        """Deletions come first, so the member's book is never deeper than it asked for."""
        if self._count:
            before, after = self._told[kind], levels.best(self._count)
            self._told[kind] = after
        else:
            before = {price: shares for price, shares in levels.before.items() if shares}
            after = {p: levels.shares[p] for p in levels.before if p in levels.shares}
        changes = [self._change(b"2", kind, price, 0) for price in before if price not in after]
        for price, shares in after.items():
            if shares != before.get(price, 0):
                changes.append(self._change(b"1" if price in before else b"0", kind, price, shares))
        return changes

    def _change(self, action: bytes, kind: bytes, price: int, shares: int) -> bytes:
        return b"279=%b\x01%b" % (action, _level(kind, self._instrument, price, shares))

    def _trade(self, trade: Trade) -> bytes:
        action = b"279=0\x01" if trade.details else b"279=2\x01285=1\x01"
        return b"%b269=2\x01278=%d\x01%b%b" % (action, trade.match, self._instrument, trade.details)

    def _send_increments(self, entries: list[bytes]) -> None:
        for start in range(0, len(entries), ENTRIES_PER_REFRESH):
            part = entries[start : start + ENTRIES_PER_REFRESH]
            self._out.send(b"35=X\x01%b268=%d\x01%b" % (self._opening, len(part), b"".join(part)))


def _level(kind: bytes, instrument: bytes, price: int, shares: int) -> bytes:
    size = b"271=%d\x01" % shares if shares else b""
    return b"269=%b\x01%b270=%b\x01%b" % (kind, instrument, price_text(price), size)
