"""Contra Midpoint Only: proposed PSX Rule 3301A(b)(7)(A), from SR-PHLX-2023-40 as amended, and
its forerunner in Nasdaq Rule 4702(b), from SR-NASDAQ-2022-077."""

from mypy_extensions import i64

from ..books.nbbo import Nbbo
from ..books.order import Order
from ..rulebook import Choices, Rulebook


def steps_aside(
    rules: Rulebook,
    cmo: Order,
    incoming: Order,
    working: i64,
    displayed: bool,
    iso: bool,
    nbbo: Nbbo,
) -> bool:
    """Whether a resting CMO leaves the book rather than trade with `incoming`.

    The caller asks only when the two would otherwise trade, and before any fill, so that
    `incoming` has its whole size. `working` is its price and `nbbo` the quote that it arrived to.
    """
    resting_at_midpoint = cmo.rank() == nbbo.midpoint(cmo.buy)
    priced_through = working > -cmo.rank()
    larger = incoming.leaves > cmo.leaves
    far_side = nbbo.far(incoming.buy)
    at_far_side = working == far_side or (
        working > far_side and rules.hidden_triggers_through_far_side
    )
    likely_to_move_the_price = (
        (displayed and larger) or (at_far_side and larger) or (iso and rules.iso_triggers_cmo)
    )
    return resting_at_midpoint and priced_through and likely_to_move_the_price


def counts_as_displayed(choices: Choices, incoming: Order) -> bool:
    """An immediate order shows nothing, whatever it asks for, and a venue may judge it by that."""
    return incoming.displayed and not (choices.displayed_ioc_is_hidden and incoming.is_immediate())
