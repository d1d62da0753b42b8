"""Security List (y) and Trading Session Status (h), on request and as they change."""

from typing import Final

from ....engine.terms import Listing, Phase
from ...outbox import Outbox
from ...saved import SavedFollower
from .scope import SESSION_IDS

SYMBOLS_PER_LIST: Final = 100

_STATUS: Final = {
    Phase.PRE: (b"4", b"before Market Hours; orders are taken and can trade"),
    Phase.MARKET: (b"2", b"Market Hours"),
    Phase.POST: (b"5", b"after Market Hours; orders are taken and can trade"),
    Phase.CLOSED: (b"3", b"closed"),
}


class Follower:
    """A request for the list of symbols (x) or for the session's status (g)."""

    def __init__(self, login: str, out: Outbox, asked: SavedFollower) -> None:
        self.login = login
        self.asked = asked
        self._out = out

    def on_phase(self, phase: Phase) -> None:
        if self.asked["kind"] == b"g":
            self.send_status(phase, b"325=Y\x01")

    def on_listing(self, listing: Listing) -> None:
        if self.asked["kind"] == b"x" and self.asked["scope"] in (b"", listing.symbol.encode()):
            self.send_list([listing])

    def send_status(self, phase: Phase, flags: bytes = b"") -> None:
        asked, (status, words) = self.asked, _STATUS[phase]
        self._out.send(
            b"35=h\x01%b335=%b\x01336=%b\x01%b340=%b\x0158=%b\x01"
            % (
                asked["route"],
                asked["name"],
                asked["scope"] or SESSION_IDS[0],
                flags,
                status,
                words,
            )
        )

    def send_list(self, listings: list[Listing]) -> None:
        for start in range(0, len(listings), SYMBOLS_PER_LIST):
            part = listings[start : start + SYMBOLS_PER_LIST]
            is_last = b"Y" if start + len(part) == len(listings) else b"N"
            entries = [
                b"55=%b\x0115=USD\x01561=%d\x01" % (each.symbol.encode(), each.round_lot)
                for each in part
            ]
            counts = b"393=%d\x01893=%b\x01146=%d\x01" % (len(listings), is_last, len(part))
            self.send_result(b"0", counts + b"".join(entries))

    def send_result(self, result: bytes, rest: bytes = b"") -> None:
        self._out.send(
            b"35=y\x01%b320=%b\x01322=%d\x01560=%b\x01%b"
            % (self.asked["route"], self.asked["name"], self._out.count + 1, result, rest)
        )
