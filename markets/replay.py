"""How well the core's fills agree with an order-level record."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from ..engine.engine import Engine
from ..engine.events import Executed, Rejected
from .events import Execute
from .reading import OTHER_SYMBOL, Reading
from .replay_commands import MAKER, Step, Translator, order_id_of


class Fill(NamedTuple):
    order_id: int
    shares: int
    price: int


class Disagreement(NamedTuple):
    recorded: Execute
    instead: list[Fill]  # what the core did with that incoming order, that the record lacks

    def cause(self) -> str:
        if not self.instead:
            return "the core made no such fill"
        if any(fill.price != self.recorded.price for fill in self.instead):
            return "the record passes over a better price, whose order must have left unseen"
        if any(fill.order_id < self.recorded.order_id for fill in self.instead):
            return "the record passes over an older order at the same price"
        return "the core fills the same order, for another size"


@dataclass
class Agreement:
    translator: Translator
    commands: int = 0
    agreed: int = 0
    unrecorded_fills: int = 0
    rejected: int = 0  # orders beyond the core's range of prices or sizes
    causes: Counter[str] = field(default_factory=Counter)

    @property
    def compared(self) -> int:
        return self.agreed + self.causes.total()


def replay(
    reading: Reading, on_disagreement: Callable[[Disagreement], None] | None = None
) -> Agreement:
    """An execution agrees if the core fills the same order, for the same shares and price."""
    engine, agreement = Engine(), Agreement(Translator(reading))
    for step in agreement.translator.steps():
        events = [event for command in step.commands for event in engine.apply(command)]
        fills = [
            Fill(order_id_of(event.order.token), event.shares, event.price)
            for event in events
            if isinstance(event, Executed) and event.order.owner == MAKER
        ]
        agreement.rejected += sum(isinstance(event, Rejected) for event in events)
        agreement.commands += len(step.commands)
        if fills or step.recorded:
            for disagreement in _compare(agreement, step, fills):
                agreement.causes[disagreement.cause()] += 1
                if on_disagreement:
                    on_disagreement(disagreement)
    if not reading.dates or reading.rows == reading.dropped[OTHER_SYMBOL]:
        raise reading.nothing_found("messages")
    return agreement


def _compare(agreement: Agreement, step: Step, fills: list[Fill]) -> list[Disagreement]:
    unmatched = Counter(fills)
    missed = []
    for message in step.recorded:
        fill = Fill(message.order_id, message.shares, message.price)
        if unmatched[fill] > 0:
            unmatched[fill] -= 1
            agreement.agreed += 1
        else:
            missed.append(message)
    instead = list(unmatched.elements())
    agreement.unrecorded_fills += len(instead)
    return [Disagreement(message, instead) for message in missed]
