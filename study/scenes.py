"""A flow, cut where the book is empty, so that a run can skip what cannot touch its order.

Most inferred orders are immediate, and most of the time the study's order has already filled.
"""

from typing import NamedTuple

from ..engine.commands import Cancel, Enter, Quote
from ..engine.terms import Side, TimeInForce
from .crumbling import LASTS_NS
from .flow import Step, is_valid
from .record import Crumbling

NEITHER, BUYS, SELLS, BOTH = range(4)
FOREVER_NS = 1 << 62  # the end of a scene that every run must play
MAX_STEPS = 1_024


class Scene(NamedTuple):
    """It finds none of the flow's orders on the book, and by `end_ns` it has left none."""

    end_ns: int
    touches: int  # which side's resting orders it can fill or move
    quote: Quote | None  # that stood before it
    steps: list[Step]


class Cutter:
    def __init__(self, inferred: bool) -> None:
        self._inferred = inferred
        self._quote: Quote | None = None
        self._before: Quote | None = None
        self._steps: list[Step] = []  # of a scene that has not ended
        self._busy_until_ns = -1
        self._resting: set[bytes] = set()
        self._is_overlong = False

    def cut(self, steps: list[Step]) -> list[Scene]:
        if not self._inferred:
            return [Scene(FOREVER_NS, BOTH, None, steps)]
        scenes = []
        for step in steps:
            time_ns, quote = step[0], self._quote
            if self._steps and not self._resting and time_ns > self._busy_until_ns:
                scenes.append(self._take())
                self._is_overlong = False
            elif len(self._steps) == MAX_STEPS:
                self._is_overlong = True
                scenes.append(self._take())
            touches = self._note(step)
            if self._steps or self._is_overlong or self._resting or time_ns <= self._busy_until_ns:
                self._before = self._before if self._steps else quote
                self._steps.append(step)
            elif touches is None:
                scenes.append(Scene(FOREVER_NS, BOTH, quote, [step]))
            else:
                scenes.append(Scene(time_ns, touches, quote, [step]))
        return scenes

    def finish(self) -> list[Scene]:
        last = Scene(FOREVER_NS, BOTH, self._quote, [])
        return [self._take(), last] if self._steps else [last]

    def _take(self) -> Scene:
        steps, self._steps = self._steps, []
        end_ns = FOREVER_NS if self._is_overlong else max(steps[-1][0], self._busy_until_ns)
        return Scene(end_ns, BOTH, self._before, steps)

    def _note(self, step: Step) -> int | None:
        """Whom the step touches if the book is otherwise empty. None if it sets the market up."""
        time_ns, command = step
        if isinstance(command, Quote):
            # A peg's price depends on the latest quote alone, unless one has left it without any.
            old, self._quote = self._quote, command
            return NEITHER if old and is_valid(old) and is_valid(command) else BOTH
        if isinstance(command, Enter):
            terms = command.terms
            if terms.time_in_force is TimeInForce.IOC:
                return SELLS if command.side is Side.BUY else BUYS
            if terms.time_in_force is TimeInForce.TIMED:
                self._busy_until_ns = max(self._busy_until_ns, time_ns + terms.lifetime_ns)
            else:
                self._resting.add(command.token)
        elif isinstance(command, Cancel):
            if command.leaves == 0:
                self._resting.discard(command.token)
        elif isinstance(command, Crumbling):
            self._busy_until_ns = max(self._busy_until_ns, time_ns + LASTS_NS)
        else:
            return None
        return BOTH
