"""What a fill costs, by its liquidity flag. Nothing is rounded.

A rate is in millionths, of a dollar or of the price, and a price is in 1/10,000 dollar. So every
amount is a whole number of 10^-10 dollar. A rebate is a negative fee.

This is not compiled: the table is stored, and msgspec needs the annotations that mypyc erases.
"""

from dataclasses import dataclass
from typing import Final

from ..engine.events import Liquidity
from ..engine.terms import DOLLAR

AMOUNT_DECIMALS: Final = 10
PER_SHARE_DECIMALS: Final = 6  # of a rate in dollars
PERCENT_DECIMALS: Final = 4  # of a rate in percent


@dataclass(frozen=True)
class FeeTable:
    """A flag that is left out is free. With no `sub_dollar`, `per_share` holds at any price.

    It knows nothing of an order but the flag, so a CMO pays what any midpoint peg pays.
    """

    per_share: dict[Liquidity, int]
    sub_dollar: dict[Liquidity, int] | None = None  # of the price

    def fee(self, liquidity: Liquidity, shares: int, price: int) -> int:
        if price < DOLLAR and self.sub_dollar is not None:
            return shares * price * self.sub_dollar.get(liquidity, 0)
        return shares * DOLLAR * self.per_share.get(liquidity, 0)

    def taking_cost(self) -> tuple[int, int]:
        """Below $1.00, the fee to take plus the rebate forgone: for a share, and of the price."""
        rates = self.per_share if self.sub_dollar is None else self.sub_dollar
        to_take = max(rates.get(Liquidity.REMOVED, 0), rates.get(Liquidity.REMOVED_MIDPOINT, 0))
        cost = to_take - rates.get(Liquidity.ADDED, 0)
        return (cost, 0) if self.sub_dollar is None else (0, cost)


def decimal_text(number: int, decimals: int = AMOUNT_DECIMALS) -> str:
    """`number` / 10^`decimals`, with two decimals or as many more as it needs."""
    digits = str(abs(number)).rjust(decimals + 1, "0")
    fraction = digits[-decimals:].rstrip("0").ljust(2, "0")
    return f"{'-' if number < 0 else ''}{digits[:-decimals]}.{fraction}"
