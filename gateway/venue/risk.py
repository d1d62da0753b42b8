"""One login's pre-trade limits. They go by journal time, so a replay decides the same."""

from typing import Final

from ...engine.books.book import Book
from ...engine.books.market import Account, Market
from ...engine.books.ranks import ABSENT, UNLIMITED, price_of
from ...engine.causes import SHARES, Cause
from ...engine.commands import Amend, Command, Enter, Refuse, Replace
from ...engine.reasons import RejectReason
from ...engine.terms import DOLLAR, NO_PRICE, SECOND_NS, Peg, Side
from ..config.settings import LoginSettings

_WHOLE: Final = 1_000_000  # the price distance is kept in millionths
_KILLED: Final = Cause(RejectReason.DISABLED, "", "the operator has disabled the login")
_UNVALUED: Final = Cause(RejectReason.MAX_VALUE, "price", "the order has no price to be valued at")


class Risk:
    def __init__(self, settings: LoginSettings, account: Account) -> None:
        self.killed = False
        self.reject_next: RejectReason | None = None  # the operator's wish for the next new order
        self.rejected_as_wished: Enter | None = None  # the latest, which is no finding
        self.max_open_orders = 0
        self.paid_until_ns = 0
        self._account = account
        self.reconfigure(settings)

    def reconfigure(self, settings: LoginSettings) -> None:
        self._firm = settings.firm
        self._firms = set(settings.firms)
        self._symbols = None if settings.symbols is None else set(settings.symbols)
        self._max_shares = settings.max_order_shares or 0
        self._max_value = (settings.max_order_dollars or 0) * DOLLAR
        percent, rate = settings.max_price_distance_percent, settings.max_messages_per_s
        self._max_distance = 0 if percent is None else max(1, round(percent * _WHOLE / 100))
        self._message_ns = 0 if rate is None else SECOND_NS // rate

    def screen(self, command: Command, market: Market) -> Command:
        """The command, or its refusal. What lowers a member's risk is never refused."""
        in_rate = self._pay(market.now_ns)
        if isinstance(command, Enter):
            order, wished = command, self.reject_next
            if wished is not None:
                self.reject_next, self.rejected_as_wished = None, order
                return Refuse(order, wished)
        elif isinstance(command, Replace) or (isinstance(command, Amend) and self._grows(command)):
            order = command.order
        else:
            return command
        reason = self._refusal(order, market, in_rate)
        if (
            reason is None
            and order is command
            and len(self._account.orders) >= self.max_open_orders
        ):
            reason = RejectReason.OPEN_ORDERS
        return command if reason is None else Refuse(order, reason)

    def _pay(self, now_ns: int) -> bool:
        """Each message costs its share of a second, and one second may be owed."""
        if self._message_ns == 0:
            return True
        until_ns = max(self.paid_until_ns, now_ns) + self._message_ns
        if until_ns > now_ns + SECOND_NS:
            return False
        self.paid_until_ns = until_ns
        return True

    def _grows(self, command: Amend) -> bool:
        standing = self._account.find(command.token)
        return standing is not None and command.order.shares > standing.leaves

    def _refusal(self, order: Enter, market: Market, in_rate: bool) -> RejectReason | Cause | None:
        if self.killed:
            return _KILLED
        if not in_rate:
            return RejectReason.MESSAGE_RATE
        if order.firm != self._firm and order.firm not in self._firms:
            return RejectReason.FIRM
        if 0 < self._max_shares < order.shares:
            return RejectReason.MAX_SHARES
        if self._symbols is None and self._max_value == 0 and self._max_distance == 0:
            return None
        book = market.books.get(order.symbol)
        if book is None:
            return None  # the core says why
        if self._symbols is not None and order.symbol not in self._symbols:
            return RejectReason.RESTRICTED_SYMBOL
        if self._max_value > 0 and not 0 < _price(order, book) * order.shares <= self._max_value:
            return _value_cause(_price(order, book), order.shares)
        return RejectReason.PRICE_DISTANCE if self._is_too_far(order, book) else None

    def _is_too_far(self, order: Enter, book: Book) -> bool:
        """Pegs and market orders have the collar instead."""
        if self._max_distance == 0 or order.limit == NO_PRICE or order.terms.peg is not Peg.NONE:
            return False
        buy, nbbo = order.side is Side.BUY, book.nbbo()
        quote: int = nbbo.near(buy) if nbbo.far(buy) == UNLIMITED else nbbo.far(buy)
        through = (order.limit if buy else -order.limit) - quote
        return quote != ABSENT and through * _WHOLE > abs(quote) * self._max_distance


def _value_cause(price: int, shares: int) -> RejectReason | Cause:
    if shares <= 0:
        return Cause(RejectReason.MAX_VALUE, "shares", SHARES.words)
    return RejectReason.MAX_VALUE if price > 0 else _UNVALUED


def _price(order: Enter, book: Book) -> int:
    """What to value an order at: its limit, or the NBBO if that says more. 0 if nothing does."""
    nbbo = book.nbbo()
    bid: int = price_of(nbbo.bid)
    quote = max(bid, int(price_of(nbbo.ask)))
    if order.side is not Side.BUY:
        return max(order.limit, quote if order.terms.peg is not Peg.NONE else bid)
    if order.limit == NO_PRICE or (order.terms.peg is not Peg.NONE and quote > 0):
        return min(order.limit or quote, quote)
    return order.limit
