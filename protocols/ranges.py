"""The ranges that hold a member's numbers before the core computes with them.

The core decides which prices and sizes make an order, and in what order its reasons apply. A
protocol only sees to it that no number is too wide for the core's 64-bit arithmetic, or for a
field that it will be written to.
"""

from typing import Final

# Above every price, and above every limit on an order's value, so it is refused as a wider one is.
WIDEST_PRICE: Final = 1 << 60

# What one order may trade over all its replacements. OUCH cannot say more, and the ledger has four
# bytes for it. At the highest price, the value of so many shares still fits 63 bits.
MAX_CHAIN_SHARES: Final = 0xFFFF_FFFF


def held_price(price: int) -> int:
    """For a field of eight bytes. Every other price field is narrower than the limit."""
    return WIDEST_PRICE if price > WIDEST_PRICE else price
