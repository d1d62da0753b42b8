"""What became of a resting order, and the classes that its fills are sorted into."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cache
from typing import NamedTuple


class Contra(StrEnum):
    """The filing's classes of incoming order, and the fills in which the resting order took."""

    LARGE_DISPLAYED = "large displayed"
    LARGE_HIDDEN = "large hidden"
    OTHER = "other"
    TAKEN = "taken"


class Traits(NamedTuple):
    """Of the other order in a fill."""

    taken: bool  # it was resting, and the study's order took it
    displayed: bool
    larger: bool  # than the study's order had open
    larger_than_entered: bool
    through: bool  # priced better than the trade
    at_far_side: bool
    triggers: bool  # a CMO would have stepped aside for it
    after_step: bool  # the study's order had stepped aside before

    @property
    def contra(self) -> Contra:
        """As the captions of the filing's charts have it."""
        if self.taken:
            return Contra.TAKEN
        if self.larger and self.displayed:
            return Contra.LARGE_DISPLAYED
        return Contra.LARGE_HIDDEN if self.larger and self.at_far_side else Contra.OTHER

    @property
    def large(self) -> bool:
        return self.larger and (self.displayed or self.at_far_side)


class Fill(NamedTuple):
    """Prices are ranks: the resting order's own side is positive, so lower is better for it."""

    time_ns: int
    shares: int
    rank: int
    near_side: int  # before the contra order came
    far_side: int
    open_shares: int
    contra_shares: int
    contra_gain: int  # a share, against the price that it would otherwise have had
    traits: Traits


class Refusal(NamedTuple):
    """An incoming order did not get shares that a plain order would have given it."""

    contra_shares: int
    open_shares: int


@dataclass(slots=True)
class Rested:
    symbol: str
    buy: bool
    start_ns: int
    end_ns: int
    shares: int
    fills: list[Fill] = field(default_factory=list)
    refusals: list[Refusal] = field(default_factory=list)


class Group(NamedTuple):
    """Fills that added liquidity and pass a test, and the group that they are compared with."""

    has: Callable[[Traits], bool]
    versus: str | None = None


ALL, OTHER = "all", Contra.OTHER.value
GROUPS = {
    "large": Group(lambda t: t.large, OTHER),
    "large displayed": Group(lambda t: t.contra is Contra.LARGE_DISPLAYED, OTHER),
    "large hidden": Group(lambda t: t.contra is Contra.LARGE_HIDDEN, OTHER),
    OTHER: Group(lambda t: not t.large),
    "larger than entered": Group(lambda t: t.large and t.larger_than_entered, OTHER),
    "trigger": Group(lambda t: t.triggers, "no trigger"),
    "no trigger": Group(lambda t: not t.triggers),
    # Like with like: each pair differs only in size.
    "large at far side": Group(
        lambda t: t.larger and t.at_far_side and not t.displayed, "small at far side"
    ),
    "small at far side": Group(lambda t: not t.larger and t.at_far_side and not t.displayed),
    "large displayed through": Group(
        lambda t: t.larger and t.displayed and t.through, "small displayed through"
    ),
    "small displayed through": Group(lambda t: not t.larger and t.displayed and t.through),
    "large displayed at midpoint": Group(
        lambda t: t.larger and t.displayed and not t.through, OTHER
    ),
    "large displayed after a step": Group(
        lambda t: t.larger and t.displayed and t.after_step, OTHER
    ),
}
SIZES = {
    "1 to 99 shares": 99,
    "100 shares": 100,
    "101 to 499 shares": 499,
    "500 or more shares": None,
}


@cache
def groups_of(traits: Traits) -> tuple[str, ...]:
    if traits.taken:
        return ALL, Contra.TAKEN.value
    return ALL, *(name for name, group in GROUPS.items() if group.has(traits))


def size_of(shares: int) -> str:
    return next(name for name, most in SIZES.items() if most is None or shares <= most)
