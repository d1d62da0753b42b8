"""From a recorded market's steps to the core's commands."""

from ...engine.books.market import Market
from ...engine.commands import Command, SetHalt
from ...engine.pauses.controls import awaits_operator
from ...engine.recorded.commands import (
    RECORD,
    RecordedAdd,
    RecordedClear,
    RecordedCommand,
    RecordedCut,
    RecordedFill,
    RecordedPrint,
    RecordedResume,
    RecordedSweep,
)
from . import steps


class Recording:
    def __init__(self, market: Market) -> None:
        self._market = market
        self.halted: set[str] = set()  # by the record, which lifts no one else's halt

    def open_orders(self) -> int:
        account = self._market.accounts.get(RECORD)
        return 0 if account is None else len(account.orders)

    def members_rest(self) -> bool:
        accounts = self._market.accounts
        return any(accounts[owner].orders for owner in accounts if owner != RECORD)

    def commands(self, step: steps.Step, members_rest: bool) -> list[Command]:
        """Run them before asking for the next step's."""
        command = _order_command(step)
        if command is not None:
            command.members_rest = members_rest
            return [command]
        symbol = step.symbol
        if type(step) is steps.Halt:
            return self._halt(symbol) if step.halted else self._resume(symbol)
        return [RecordedClear(symbol), *self._resume(symbol)]

    def _halt(self, symbol: str) -> list[Command]:
        if awaits_operator(self._market.books[symbol]):
            return []
        self.halted.add(symbol)
        return [SetHalt(symbol, True)]

    def _resume(self, symbol: str) -> list[Command]:
        if symbol not in self.halted:
            return []
        self.halted.remove(symbol)
        return [RecordedResume(symbol)]


def _order_command(step: steps.Step) -> RecordedCommand | None:
    symbol = step.symbol
    if type(step) is steps.Add:
        token = _token(symbol, step.order)
        replaces = _token(symbol, step.replaces) if step.replaces else b""
        return RecordedAdd(symbol, token, step.buy, step.shares, step.price, replaces)
    if type(step) is steps.Cut:
        return RecordedCut(symbol, _token(symbol, step.order), step.leaves)
    if type(step) is steps.Sweep:
        fills = [
            RecordedFill(_token(symbol, each.order), each.shares, each.price, each.leaves)
            for each in step.fills
        ]
        return RecordedSweep(symbol, step.buy, fills)
    if type(step) is steps.Print:
        return RecordedPrint(symbol, step.buy, step.shares, step.price, step.is_oldest)
    return None


def _token(symbol: str, order: int) -> bytes:
    return f"{symbol}/{order}".encode()
