"""Every correction to what members are told, and the edition that brought it.

A journal is replayed through today's code, and must give the bytes that it gave when it was
written. So it names the edition that each of its records ran under, and code that was corrected
asks `edition.lacks(...)` before it does the right thing. What it did before is kept apart from it,
in a module called `superseded`. docs/upgrades.md says how to make the next correction.
"""

from enum import Enum
from typing import Final

FIRST: Final = 1  # release 1, whose journals name no edition
CURRENT: Final = 2


class Correction(Enum):
    """Each is the edition that brought it, and what is right from then on."""

    FIX_CHAIN_SHARES = (2, "a FIX replace to more than 4,294,967,295 shares in all is refused")
    FIX_CAUSES = (2, "FIX's tag 58 has the real cause and the tag at fault, in 63 bytes at most")
    FIX_SUFFIX = (2, "FIX's tag 65 is part of the symbol")
    FIX_BREAK_TOTALS = (2, "after a break, FIX tells the order's true status, size and fills")
    ROUTES = (2, "every route in Nasdaq's specifications is taken, on FIX, OUCH 5.0 and RASH")
    ONE_CANCEL_ANSWER = (2, "an OUCH order has one Cancel Pending and one Cancel Reject at most")
    CARRIED_HALT = (2, "a symbol that stays halted overnight is never shown as trading")
    CMO_AND_MINIMUM = (2, "CMOs step aside for an order whose minimum only they would have met")
    UNTIMED_WAIT = (2, "a resting midpoint post-only order outlasts a crossed or missing NBBO")
    SUB_DOLLAR_POST_ONLY = (2, "below $1.00, Post-Only takes for a gain that covers its cost")
    ONE_SIDED_PEG = (2, "a primary or market peg needs only the side that it follows")
    NO_QUOTE = (2, "a market order that finds no quote is cancelled with a reason of its own")
    PRIVATE_REFERENCE = (2, "a resubmitted CMO uses up no public order reference")
    CARRIED_PRICE_TEST = (2, "a price test stays in force for one more day, and is shown as such")
    MORE_CROSSES = (2, "cross types O and H are known, and a crossed book opens with a cross")


class Edition:
    """The edition in force. The core and the protocols share one, and the journal moves it on."""

    def __init__(self, number: int = CURRENT) -> None:
        self.number = number

    def lacks(self, correction: Correction) -> bool:
        return self.number != CURRENT and self.number < correction.value[0]
