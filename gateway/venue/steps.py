"""The steps of a recorded market, as a player sends them and the journal stores them.

Each is an array that starts with its letter. Prices are in 1/10,000 dollar. The player numbers the
orders, and no two open ones of a symbol have one number.
"""

from typing import Annotated

from msgspec import Meta, Struct

from ...engine.terms import MAX_PRICE

MAX_RECORDED_SHARES = 999_999_999  # of an order, or of one incoming order's fills together
MAX_FILLS = 200

Number = Annotated[int, Meta(ge=0, le=1 << 62)]
Shares = Annotated[int, Meta(ge=1, le=MAX_RECORDED_SHARES)]
Leaves = Annotated[int, Meta(ge=0, le=MAX_RECORDED_SHARES)]
Price = Annotated[int, Meta(ge=1, le=MAX_PRICE)]


class _Step(Struct, array_like=True, omit_defaults=True, forbid_unknown_fields=True, gc=False):
    symbol: str


class Add(_Step, tag="a"):
    order: Number
    buy: bool
    shares: Shares
    price: Price
    replaces: Number = 0


class Cut(_Step, tag="x"):
    order: Number
    leaves: Leaves = 0


class Fill(Struct, array_like=True, forbid_unknown_fields=True, gc=False):
    order: Number
    shares: Shares
    price: Price
    leaves: Leaves


class Sweep(_Step, tag="e"):
    """The fills that one incoming order made. `buy` is the resting side."""

    buy: bool
    fills: Annotated[list[Fill], Meta(min_length=1, max_length=MAX_FILLS)]

    def __post_init__(self) -> None:
        if sum(fill.shares for fill in self.fills) > MAX_RECORDED_SHARES:
            raise ValueError(f"the fills add up to more than {MAX_RECORDED_SHARES:,} shares")


class Print(_Step, tag="p"):
    """A trade of an order that the record does not show."""

    buy: bool | None
    shares: Shares
    price: Price
    is_oldest: bool = False


class Halt(_Step, tag="h"):
    halted: bool


class Clear(_Step, tag="c"):
    """Withdraw the symbol's recorded orders, and lift a recorded halt."""


Step = Add | Cut | Sweep | Print | Halt | Clear
