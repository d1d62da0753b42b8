"""What the answers to requests need to know of the market, and all that they can."""

from mypy_extensions import mypyc_attr

from ....engine.commands import Standing
from ....engine.events import Shown
from ....engine.terms import Phase


@mypyc_attr(allow_interpreted_subclasses=True)
class Window:
    def phase(self) -> Phase:
        raise NotImplementedError

    def shown(self, symbol: str) -> list[Shown]:
        """The orders that a reader of the feed has on its book now."""
        raise NotImplementedError

    def open_orders(self, owner: str) -> list[Standing]:
        """Oldest first, to read and not to keep."""
        raise NotImplementedError

    def is_locked_in(self, order: Standing) -> bool:
        """Whether a cross is so near that the owner can no longer cancel the order."""
        raise NotImplementedError
