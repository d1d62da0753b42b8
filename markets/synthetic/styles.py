"""The kinds of order that the synthetic firms send, and how often."""

from enum import Enum
from typing import NamedTuple

from ...engine.terms import Display, Peg, Terms, TimeInForce


class Anchor(Enum):
    """The side of the NBBO that a limit is counted from."""

    NONE = 0
    NEAR = 1
    FAR = 2


class Style(NamedTuple):
    weight: int
    terms: Terms
    lots: tuple[int, ...]
    anchor: Anchor = Anchor.NONE
    ticks: tuple[int, ...] = (0,)  # more aggressive than the anchor
    pushes: bool = False  # the away quotes tend to follow it


_IOC = TimeInForce.IOC
_HIDDEN = Display.HIDDEN
_MIDPOINT = Peg.MIDPOINT
_SMALL = (1, 1, 1, 2, 3)
_MEDIUM = (2, 3, 4, 5)
_LARGE = (4, 6, 8, 12)
_PASSIVE = (0, 0, -1, -1, -2, -3, -5)

SWEEP = Terms(_IOC, display=_HIDDEN, iso=True)

STYLES = (
    Style(22, Terms(), _SMALL, Anchor.NEAR, _PASSIVE),
    Style(3, Terms(display=Display.ATTRIBUTED), _SMALL, Anchor.NEAR, _PASSIVE),
    Style(5, Terms(post_only=True), _SMALL, Anchor.NEAR, (0, -1)),
    Style(2, Terms(max_floor=1), _LARGE, Anchor.NEAR, _PASSIVE),  # shows one round lot
    Style(4, Terms(display=_HIDDEN), _MEDIUM, Anchor.NEAR, (0, -1, -2)),
    Style(2, Terms(display=_HIDDEN, peg=Peg.PRIMARY), _SMALL),
    Style(4, Terms(display=_HIDDEN, peg=_MIDPOINT), _SMALL),
    Style(1, Terms(display=_HIDDEN, peg=_MIDPOINT, post_only=True), _SMALL),
    Style(3, Terms(display=_HIDDEN, peg=_MIDPOINT, cmo=True), _MEDIUM),
    Style(1, Terms(display=_HIDDEN, peg=_MIDPOINT, cmo=True, post_only=True), _MEDIUM),
    Style(10, Terms(_IOC, display=_HIDDEN, peg=_MIDPOINT), _SMALL),
    Style(22, Terms(_IOC, display=_HIDDEN), _SMALL, Anchor.FAR),
    Style(3, Terms(), _LARGE, Anchor.FAR, (0, -1), pushes=True),
    Style(3, Terms(display=_HIDDEN), _LARGE, Anchor.FAR, pushes=True),
)
