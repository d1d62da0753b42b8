"""The core's one door."""

from . import market_actions, member_actions, ranges
from .books.market import Account, Market
from .commands import (
    Amend,
    AnnounceBreakerLevels,
    Break,
    Cancel,
    CancelAll,
    Command,
    Enter,
    ListSymbol,
    Quote,
    Refuse,
    Reopen,
    Replace,
    SetBands,
    SetBreaker,
    SetChoices,
    SetClosingTime,
    SetEdition,
    SetHalt,
    SetMeloHolding,
    SetOpeningTime,
    SetPegWait,
    SetPhase,
    SetPriceTest,
    SetPriorClose,
    SetRulebook,
    Tick,
    TradeNow,
)
from .events import Event, Rejected
from .pauses import controls, luld
from .recorded.actions import follow
from .recorded.commands import RecordedCommand
from .terms import Cross


class Engine:
    """The same commands always give the same events. It starts closed, with nothing listed."""

    def __init__(self) -> None:
        self.market = Market()

    def account(self, owner: str) -> Account:
        return self.market.account(owner)

    def next_deadline_ns(self) -> int:
        """When the core next needs a Tick. 0 if it does not."""
        return self.market.timers.next_deadline_ns()

    def apply(self, command: Command) -> list[Event]:
        """Members' mistakes come back as events. Any other command must name a listed symbol,
        and keep to `ranges`."""
        market = self.market
        market.events, market.events_read = [], 0
        if isinstance(command, Enter):
            member_actions.enter(market, command)
        elif isinstance(command, Cancel):
            member_actions.cancel(market, command)
        elif isinstance(command, Tick):
            market_actions.tick(market, ranges.time(command.time_ns))
        elif isinstance(command, Quote):
            market_actions.quote(market, command)
        elif isinstance(command, RecordedCommand):
            follow(market, command)
        elif isinstance(command, Replace):
            member_actions.replace(market, command)
        elif isinstance(command, Amend):
            member_actions.amend(market, command)
        elif isinstance(command, TradeNow):
            member_actions.trade_now(market, command)
        elif isinstance(command, Refuse):
            market.events.append(Rejected(command.order, command.cause))
        else:
            self._apply_control(command)
        if market.has_luld:
            luld.follow(market)
        return market.events

    def _apply_control(self, command: Command) -> None:
        market = self.market
        if isinstance(command, CancelAll):
            market_actions.cancel_all(market, command)
        elif isinstance(command, ListSymbol):
            market_actions.list_symbol(market, command)
        elif isinstance(command, SetPhase):
            market_actions.set_phase(market, command.phase)
        elif isinstance(command, SetPegWait):
            market.peg_wait_ns = ranges.span(command.wait_ns)
        elif isinstance(command, SetRulebook):
            market_actions.set_rulebook(market, command.rulebook)
        elif isinstance(command, SetEdition):
            market_actions.set_edition(market, command.number)
        elif isinstance(command, SetChoices):
            market.choices = ranges.choices(command.choices)
        elif isinstance(command, SetMeloHolding):
            market.melo_holding_ns = ranges.span(command.holding_ns)
        elif isinstance(command, SetClosingTime):
            market_actions.set_cross_time(market, Cross.CLOSING, ranges.time(command.close_ns))
        elif isinstance(command, SetOpeningTime):
            market_actions.set_cross_time(market, Cross.OPENING, ranges.time(command.open_ns))
        elif isinstance(command, SetHalt):
            controls.set_halt(market, command)
        elif isinstance(command, Reopen):
            ranges.span(command.period_ns)
            controls.reopen(market, command)
        elif isinstance(command, SetBreaker):
            ranges.breaker_level(command.level)
            controls.set_breaker(market, command)
        elif isinstance(command, AnnounceBreakerLevels):
            controls.announce_levels(market, ranges.price(command.index_close))
        elif isinstance(command, SetPriorClose):
            market_actions.set_prior_close(market, command.symbol, ranges.price(command.price))
        elif isinstance(command, SetPriceTest):
            market_actions.set_price_test(market, command)
        elif isinstance(command, SetBands):
            market_actions.set_bands(market, command)
        elif isinstance(command, Break):
            market_actions.break_trade(market, command)
        else:
            raise TypeError(f"the core has no command {type(command).__name__}")
