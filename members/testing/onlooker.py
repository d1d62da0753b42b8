"""What a client that is not ours asks of the venue, and whether that is what it was told to."""

from dataclasses import dataclass

from ...engine.commands import Amend, Cancel, Command, Enter, Refuse, Replace
from ...engine.events import Event
from ...engine.terms import NO_PRICE, Display, Peg, Pool, TimeInForce
from ...protocols.words.prices import format_price
from ..clients import Order

_IMMEDIATE = {TimeInForce.IOC: "ioc", TimeInForce.FILL_OR_KILL: "fok"}


@dataclass(frozen=True)
class Request:
    """One of a member's commands, and all that came of it."""

    command: Enter | Refuse | Replace | Amend | Cancel
    events: list[Event]

    @classmethod
    def of(cls, command: Command, events: list[Event]) -> "Request | None":
        is_request = isinstance(command, Enter | Refuse | Replace | Amend | Cancel)
        return cls(command, events) if is_request else None  # type: ignore[arg-type]

    @property
    def owner(self) -> str:
        command = self.command
        return command.owner if isinstance(command, Enter | Cancel) else command.order.owner

    @property
    def new_order(self) -> Enter | None:
        command = self.command
        if isinstance(command, Refuse):
            return command.order
        return command if isinstance(command, Enter) else None

    def __str__(self) -> str:
        command = self.command
        if isinstance(command, Cancel):
            rest = f" down to {command.leaves} shares" if command.leaves else ""
            return f"a cancel of {token_text(command.token)!r}{rest}"
        if isinstance(command, Replace | Amend):
            return f"a replace of {token_text(command.token)!r} by {order_words(command.order)}"
        return order_words(command if isinstance(command, Enter) else command.order)


def token_text(token: bytes) -> str:
    return token.decode("latin-1").rstrip()


def order_words(order: Order | Enter) -> str:
    """The order as the prompt takes it. Two orders with the same words count as the same.

    What clients set by habit and what changes no trade at once is left out: attribution, which
    lasting time in force it has, self-match prevention and the like.
    """
    terms = order.terms
    is_market = order.limit == NO_PRICE and terms.peg is Peg.NONE
    words = [order.side.value.replace("_", "-"), str(order.shares), order.symbol]
    if order.limit != NO_PRICE:
        words.append(format_price(order.limit))
    if terms.peg is Peg.MIDPOINT:
        names = ("cmo", "cmo+po") if terms.cmo else ("midpoint", "mppo")
        words.append(names[terms.post_only])
    wanted = {
        "market": is_market,
        f"{terms.peg}-peg": terms.peg in (Peg.PRIMARY, Peg.MARKET),
        "hidden": terms.display is Display.HIDDEN and terms.peg is not Peg.MIDPOINT,
        "post-only": terms.post_only and terms.peg is not Peg.MIDPOINT,
        "iso": terms.iso,
        terms.pool.value.replace("_", "-"): terms.pool is not Pool.CONTINUOUS,
        _IMMEDIATE.get(terms.time_in_force, ""): not is_market,
        f"min={terms.min_shares}": terms.min_shares > 0,
        f"floor={terms.max_floor}": 0 < terms.max_floor < order.shares,
    }
    return " ".join(words + [word for word, applies in wanted.items() if word and applies])
