"""Plain order flows that every order book can take: limit orders, IOCs and cancels."""

from pathlib import Path
from random import Random
from typing import NamedTuple

from contramid.engine.commands import Cancel, Enter
from contramid.engine.terms import CENT, DOLLAR, Side, TimeInForce
from contramid.markets.market_file import open_market
from contramid.markets.replay_commands import Translator

CENTRE = 500 * DOLLAR


class Step(NamedTuple):
    """A step with no shares cancels the order of its number."""

    number: int
    buy: bool = True
    shares: int = 0
    price: int = 0
    immediate: bool = False


class Flow(NamedTuple):
    setup: list[Step]  # not timed
    steps: list[Step]


def churn(resting: int, levels: int, count: int) -> Flow:
    """49% new orders, 47% cancels and 4% IOCs, on a book that starts with `resting` orders."""
    random = Random(1)

    def passive(number: int) -> Step:
        buy, away = random.random() < 0.5, random.randint(1, levels) * CENT
        return Step(number, buy, 100 * random.randint(1, 5), CENTRE + (-away if buy else away))

    flow = Flow([passive(number) for number in range(resting)], [])
    entered = list(range(resting))
    for number in range(resting, resting + count):
        draw = random.random()
        if draw < 0.04:
            buy, reach = random.random() < 0.5, levels * CENT
            flow.steps.append(Step(number, buy, 200, CENTRE + (reach if buy else -reach), True))
        elif draw < 0.51 and entered:
            index = random.randrange(len(entered))
            entered[index], entered[-1] = entered[-1], entered[index]
            flow.steps.append(Step(entered.pop()))
        else:
            flow.steps.append(passive(number))
            entered.append(number)
    return flow


def lobster(path: Path) -> Flow:
    """What `contramid replay` makes of the file, less partial cancels, which not every book has."""
    steps = []
    numbers: dict[tuple[str, bytes], int] = {}
    translated = Translator(open_market(path).read()).steps()
    for number, command in enumerate(each for step in translated for each in step.commands):
        if isinstance(command, Enter):
            numbers[command.owner, command.token] = number
            immediate = command.terms.time_in_force is TimeInForce.IOC
            buy = command.side is Side.BUY
            steps.append(Step(number, buy, command.shares, command.limit, immediate))
        elif isinstance(command, Cancel) and command.leaves == 0:
            steps.append(Step(numbers[command.owner, command.token]))
    return Flow([], steps)
