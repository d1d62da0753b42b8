"""The ranges that hold a member's numbers before the core computes with them.

The core decides which prices and sizes make an order, and in what order its reasons apply. A
protocol only sees to it that no number is too wide for the core's 64-bit arithmetic. Most cannot
be: OUCH's other numbers have four bytes, RASH's ten digits, and FIX's twelve before the point.
"""

from typing import Final

# Above every price, and above every limit on an order's value, so it is refused as a wider one is.
WIDEST_PRICE: Final = 1 << 60


def held_price(price: int) -> int:
    """A price from a field of eight bytes."""
    return WIDEST_PRICE if price > WIDEST_PRICE else price
