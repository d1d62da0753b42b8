"""Where the two filings differ. The core asks a rulebook these questions, and never its name."""

from dataclasses import dataclass
from typing import Final


@dataclass(frozen=True)
class Rulebook:
    name: str
    iso_triggers_cmo: bool  # at any size
    hidden_triggers_through_far_side: bool  # and not only at it
    resubmits_cmo: bool  # under a new reference, rather than re-entering it in silence
    routes_cmo: bool
    fixed_pegs: bool
    melo: bool
    closing_cross: bool


PSX: Final = Rulebook(  # SR-PHLX-2023-40
    name="psx",
    iso_triggers_cmo=False,
    hidden_triggers_through_far_side=True,
    resubmits_cmo=False,
    routes_cmo=False,
    fixed_pegs=False,
    melo=False,
    closing_cross=False,
)
NASDAQ: Final = Rulebook(  # SR-NASDAQ-2022-077
    name="nasdaq",
    iso_triggers_cmo=True,
    hidden_triggers_through_far_side=False,
    resubmits_cmo=True,
    routes_cmo=True,
    fixed_pegs=True,
    melo=True,
    closing_cross=True,
)
RULEBOOKS: Final = {PSX.name: PSX, NASDAQ.name: NASDAQ}


@dataclass(frozen=True)
class Choices:
    """What either rulebook leaves to the venue.

    The cost of taking is the fee to take plus the rebate forgone. A Post-Only order below $1.00
    must gain that much. It is in millionths: of a dollar for each share, and of the price.
    """

    displayed_ioc_is_hidden: bool = False  # as a CMO judges it
    taking_cost_per_share: int = 0
    taking_cost_of_price: int = 0
