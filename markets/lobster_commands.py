"""The core's commands that a LOBSTER message file implies.

Nothing here looks at the core or ahead in the file: a plain copy of the recorded book is enough.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import count, groupby
from pathlib import Path

from ..engine.commands import Cancel, Command, Enter, ListSymbol, SetPhase, Tick
from ..engine.terms import Listing, Phase, Side, Terms, TimeInForce
from .lobster import Kind, Message, read_messages

MAKER = "MAKER"
TAKER = "TAKER"
_RESTING = Terms()
_IOC = Terms(time_in_force=TimeInForce.IOC)


def lobster_commands(path: Path, symbol: str) -> Iterator[Command]:
    """Everything that a new core needs to replay the file, from the listing on."""
    for step in Translator(symbol).steps(read_messages(path)):
        yield from step.commands


@dataclass
class Step:
    """Some commands, and the visible executions that they should bring about."""

    commands: list[Command]
    recorded: list[Message] = field(default_factory=list)


@dataclass
class _Resting:
    order_id: int
    buy: bool
    price: int
    shares: int
    token: bytes = b""

    @property
    def rank(self) -> int:
        return self.price if self.buy else -self.price


def order_id_of(token: bytes) -> int:
    return int(token.partition(b".")[0])


class Translator:
    def __init__(self, symbol: str) -> None:
        self.symbol = symbol
        self.messages = 0
        self.hidden_executions = 0
        self.unknown_executions = 0  # of orders that the file never adds
        self.late_adds = 0
        self._orders: dict[int, _Resting] = {}
        self._levels: dict[bool, dict[int, list[_Resting]]] = {True: {}, False: {}}  # by rank
        self._serial = count(1)

    def steps(self, messages: Iterable[Message]) -> Iterator[Step]:
        yield Step([ListSymbol(Listing(self.symbol)), SetPhase(Phase.MARKET)])
        for time_ns, at_once in groupby(messages, lambda message: message.time_ns):
            yield Step([Tick(time_ns)])
            for (executed, _), run in groupby(self._visible(at_once), _sweep_key):
                if executed:
                    yield self._sweep(list(run))
                else:
                    yield from (Step(self._change(message)) for message in run)

    def _visible(self, messages: Iterable[Message]) -> Iterator[Message]:
        for message in messages:
            self.messages += 1
            self.hidden_executions += message.kind is Kind.EXECUTE_HIDDEN
            if message.kind <= Kind.EXECUTE:
                yield message

    def _change(self, message: Message) -> list[Command]:
        order = self._orders.get(message.order_id)
        if message.kind is Kind.ADD:
            return ([self._remove(order)] if order else []) + self._add(message)
        if order is None:
            return []
        if message.kind is Kind.REDUCE and message.shares < order.shares:
            order.shares -= message.shares
            return [Cancel(MAKER, order.token, order.shares)]
        return [self._remove(order)]

    def _add(self, message: Message) -> list[Command]:
        """An order that was beyond the file's depth is added late, but its ID gives its age."""
        order = _Resting(message.order_id, message.buy, message.price, message.shares)
        crossed = self._reached(not order.buy, -order.rank)  # so these left the book unseen
        commands: list[Command] = [self._remove(each) for each in crossed]
        queue = self._levels[order.buy].get(order.rank, [])
        younger = [each for each in queue if each.order_id > order.order_id]
        self.late_adds += bool(younger)
        commands += [self._remove(each) for each in younger]
        return commands + [self._enter(each) for each in (order, *younger)]

    def _sweep(self, executions: list[Message]) -> Step:
        """Executions with one time and side are one IOC, of their size, at their worst price."""
        known = [each for each in executions if each.order_id in self._orders]
        self.unknown_executions += len(executions) - len(known)
        if not known:
            return Step([])
        buy = known[0].buy
        limit = (min if buy else max)(each.price for each in known)
        shares = sum(each.shares for each in known)
        token, side = b"T%d" % next(self._serial), Side.SELL if buy else Side.BUY
        incoming = Enter(TAKER, token, "TAKE", self.symbol, side, shares, limit, _IOC)
        return Step([incoming, *self._follow(known, buy, limit if buy else -limit)], known)

    def _follow(self, executions: list[Message], buy: bool, worst: int) -> list[Command]:
        """Apply the record. Where it broke price-time order, put the core's book back to it."""
        queue = self._reached(buy, worst)
        in_turn = True
        for execution in executions:
            order = self._orders.get(execution.order_id)
            head = next((each for each in queue if each.shares > 0), None)
            in_turn = in_turn and order is head and order is not None
            if order is not None:
                order.shares -= execution.shares
                in_turn = in_turn and order.shares >= 0
        if in_turn:
            for order in queue:
                if order.shares == 0:
                    self._remove(order)
            return []
        removals: list[Command] = [self._remove(each) for each in queue]
        left = [each for each in queue if each.shares > 0 and each.rank == worst]
        return removals + [self._enter(each) for each in left]

    def _reached(self, buy: bool, worst: int) -> list[_Resting]:
        """One side's orders down to a rank, in priority."""
        levels = self._levels[buy]
        if not levels or max(levels) < worst:
            return []
        ranks = sorted((rank for rank in levels if rank >= worst), reverse=True)
        return [order for rank in ranks for order in levels[rank]]

    def _enter(self, order: _Resting) -> Enter:
        order.token = b"%d.%d" % (order.order_id, next(self._serial))
        self._orders[order.order_id] = order
        self._levels[order.buy].setdefault(order.rank, []).append(order)
        side = Side.BUY if order.buy else Side.SELL
        return Enter(
            MAKER, order.token, "MAKE", self.symbol, side, order.shares, order.price, _RESTING
        )

    def _remove(self, order: _Resting) -> Cancel:
        del self._orders[order.order_id]
        levels = self._levels[order.buy]
        levels[order.rank].remove(order)
        if not levels[order.rank]:
            del levels[order.rank]
        return Cancel(MAKER, order.token)


def _sweep_key(message: Message) -> tuple[bool, bool]:
    return message.kind is Kind.EXECUTE, message.buy
