"""The core's commands that order-level events imply.

Nothing here looks at the core or ahead in the file: a plain copy of the recorded book is enough.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import count, groupby

from msgspec.structs import replace

from ..engine.commands import Cancel, Command, Enter, ListSymbol, SetPhase, Tick
from ..engine.terms import Listing, Phase, Side, Terms, TimeInForce
from . import events
from .events import Event, Execute
from .formats import lobster
from .reading import Reading
from .recorded_book import UNKNOWN_ORDER

UNNAMED = "STOCK"
MAKER = "MAKER"
TAKER = "TAKER"
_RESTING = Terms()
_IOC = Terms(time_in_force=TimeInForce.IOC)


@dataclass
class Step:
    """Some commands, and the visible executions that they should bring about."""

    commands: list[Command]
    recorded: list[Execute] = field(default_factory=list)


@dataclass
class _Resting:
    symbol: str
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
    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.hidden_executions = 0
        self.unknown_executions = 0  # of orders that the file never adds
        self.late_adds = 0
        self._has_late_adds = reading.file.format is lobster.MESSAGES
        self._listed: set[str] = set()
        self._orders: dict[tuple[str, int], _Resting] = {}
        # By symbol and side, and then by rank.
        self._levels: dict[tuple[str, bool], dict[int, list[_Resting]]] = defaultdict(dict)
        self._serial = count(1)

    def steps(self) -> Iterator[Step]:
        """Everything that a new core needs to replay the file, from the listings on."""
        yield Step([SetPhase(Phase.MARKET)])
        ordered = self.reading.one_day(self.reading)
        for time_ns, at_once in groupby(ordered, lambda event: event.time_ns):
            yield Step([Tick(time_ns)])
            for side, run in groupby(self._visible(at_once), _swept_side):
                if side:
                    yield self._sweep([each for each in run if isinstance(each, Execute)])
                else:
                    yield from (Step(self._change(event)) for event in run)

    def _visible(self, at_once: Iterable[Event]) -> Iterator[Event]:
        for event in at_once:
            if isinstance(event, events.HiddenTrade):
                self.hidden_executions += 1
                self.reading.drop("hidden executions")
            elif isinstance(event, events.Trade | events.Halt):
                self.reading.drop("crosses and halts")
            elif not isinstance(event, Execute):
                yield event
            elif event.in_cross:
                where = event.line, event.symbol, event.date, event.time_ns
                yield events.Cancel(*where, event.order_id, event.shares)
            elif order := self._orders.get((event.symbol, event.order_id)):
                yield replace(event, buy=order.buy, price=event.price or order.price)
            else:
                self.unknown_executions += 1
                self.reading.drop(UNKNOWN_ORDER)

    def _change(self, event: Event) -> list[Command]:
        if not isinstance(event, events.Add | events.Cancel | events.Replace):
            cleared = [each for each in self._orders.values() if each.symbol == event.symbol]
            return [self._remove(each) for each in cleared]
        order = self._orders.get((event.symbol, event.order_id))
        if isinstance(event, events.Cancel):
            if order:
                return self._reduce(order, order.shares - event.shares if event.shares else 0)
        elif (
            order
            and isinstance(event, events.Replace)
            and event.keeps_place(order.price, order.shares)
        ):
            return self._reduce(order, event.shares)
        elif (buy := order.buy if order and event.buy is None else event.buy) is not None:
            new_id = event.new_id if isinstance(event, events.Replace) else event.order_id
            removal = self._reduce(order, 0) if order else []
            return removal + self._add(
                _Resting(event.symbol, new_id, buy, event.price, event.shares)
            )
        self.reading.drop(UNKNOWN_ORDER)
        return []

    def _reduce(self, order: _Resting, left: int) -> list[Command]:
        if left <= 0:
            return [self._remove(order)]
        order.shares = left
        return [Cancel(MAKER, order.token, left)]

    def _add(self, order: _Resting) -> list[Command]:
        """An order that was beyond LOBSTER's depth is added late, but its ID gives its age."""
        commands: list[Command] = []
        if order.symbol not in self._listed:
            self._listed.add(order.symbol)
            commands.append(ListSymbol(Listing(order.symbol or UNNAMED, tick=1)))  # any price
        if namesake := self._orders.get((order.symbol, order.order_id)):
            commands.append(self._remove(namesake))
        crossed = self._reached(order.symbol, not order.buy, -order.rank)  # so these left unseen
        commands += [self._remove(each) for each in crossed]
        queue = (
            self._levels[order.symbol, order.buy].get(order.rank, []) if self._has_late_adds else []
        )
        younger = [each for each in queue if each.order_id > order.order_id]
        self.late_adds += bool(younger)
        commands += [self._remove(each) for each in younger]
        return commands + [self._enter(each) for each in (order, *younger)]

    def _sweep(self, executions: list[Execute]) -> Step:
        """Executions with one time and side are one IOC, of their size, at their worst price."""
        symbol, buy = executions[0].symbol, bool(executions[0].buy)
        limit = (min if buy else max)(each.price for each in executions)
        shares = sum(each.shares for each in executions)
        token, side = b"T%d" % next(self._serial), Side.SELL if buy else Side.BUY
        incoming = Enter(TAKER, token, "TAKE", symbol or UNNAMED, side, shares, limit, _IOC)
        repairs = self._follow(executions, buy, limit if buy else -limit)
        return Step([incoming, *repairs], executions)

    def _follow(self, executions: list[Execute], buy: bool, worst: int) -> list[Command]:
        """Apply the record. Where it broke price-time order, put the core's book back to it."""
        queue = self._reached(executions[0].symbol, buy, worst)
        in_turn = True
        for execution in executions:
            order = self._orders.get((execution.symbol, execution.order_id))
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

    def _reached(self, symbol: str, buy: bool, worst: int) -> list[_Resting]:
        """One side's orders down to a rank, in priority."""
        levels = self._levels[symbol, buy]
        if not levels or max(levels) < worst:
            return []
        ranks = sorted((rank for rank in levels if rank >= worst), reverse=True)
        return [order for rank in ranks for order in levels[rank]]

    def _enter(self, order: _Resting) -> Enter:
        order.token = b"%d.%d" % (order.order_id, next(self._serial))
        self._orders[order.symbol, order.order_id] = order
        self._levels[order.symbol, order.buy].setdefault(order.rank, []).append(order)
        side = Side.BUY if order.buy else Side.SELL
        return Enter(
            MAKER,
            order.token,
            "MAKE",
            order.symbol or UNNAMED,
            side,
            order.shares,
            order.price,
            _RESTING,
        )

    def _remove(self, order: _Resting) -> Cancel:
        del self._orders[order.symbol, order.order_id]
        levels = self._levels[order.symbol, order.buy]
        levels[order.rank].remove(order)
        if not levels[order.rank]:
            del levels[order.rank]
        return Cancel(MAKER, order.token)


def _swept_side(event: Event) -> tuple[str, bool | None] | None:
    return (event.symbol, event.buy) if isinstance(event, Execute) else None
