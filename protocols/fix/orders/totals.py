"""What the core forgets and a report of a broken trade needs: how orders ended, and what broke."""

from ....engine.events import Broken
from ...saved import SavedTotals
from ...tokens import UsedTokens


class State:
    """An order as a report tells it. `details` are the FIX fields that describe it."""

    def __init__(
        self, chain: int, status: bytes, quantity: int, leaves: int, filled: int, value: int
    ) -> None:
        self.chain = chain
        self.status = status
        self.quantity = quantity
        self.leaves = leaves
        self.filled = filled
        self.value = value
        self.token = b""
        self.details = b""


class Totals:
    def __init__(self) -> None:
        self.broken: dict[int, tuple[int, int]] = {}  # shares and their value, by OrderID
        self._endings = UsedTokens()

    def add_break(self, event: Broken) -> None:
        shares, value = self.broken.get(event.chain, (0, 0))
        self.broken[event.chain] = (shares + event.shares, value + event.shares * event.price)

    def broken_shares(self, chain: int) -> int:
        return self.broken.get(chain, (0, 0))[0]

    def subtract_breaks(self, state: State) -> None:
        shares, value = self.broken.get(state.chain, (0, 0))
        state.filled -= shares
        state.value -= value

    def end(self, state: State) -> None:
        """Keep a finished order, with the core's totals, in which broken fills still count."""
        numbers = (state.status, state.quantity, state.filled, state.value)
        note = b"%b %d %d %d" % numbers
        if state.details:
            note += b"\t%b\t%b" % (state.token, state.details.replace(b"\x01", b"\t"))
        self._endings.add(_key(state.chain, state.token), note)

    def ending(self, chain: int, token: bytes = b"") -> State | None:
        """A rejected order has no OrderID, and goes by its name."""
        note = self._endings.note(_key(chain, token))
        if note is None:
            return None
        numbers, _, rest = note.partition(b"\t")
        status, quantity, filled, value = numbers.split()
        state = State(chain, status, int(quantity), 0, int(filled), int(value))
        state.token, _, details = rest.partition(b"\t")
        state.details = details.replace(b"\t", b"\x01")
        return state

    def save(self) -> SavedTotals:
        return {"broken": dict(self.broken), "endings": self._endings.save()}

    def restore(self, saved: SavedTotals) -> None:
        self.broken, self._endings = dict(saved["broken"]), UsedTokens(saved["endings"])


def _key(chain: int, token: bytes) -> bytes:
    return b"%d" % chain if chain else b"=" + token
