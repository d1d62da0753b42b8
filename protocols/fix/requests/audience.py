"""Every login's subscriptions, and the public events that feed them.

The journal's digest depends on the order in which streams are written. So subscribers stand in
order of login, which a snapshot gives again, and not in the order in which they came.
"""

from ....engine.events import (
    Crossed,
    Event,
    Listed,
    Paired,
    PhaseChanged,
    PrintBroken,
    Printed,
    Shown,
    Withdrawn,
)
from ..values import Timestamps, price_text
from .book_view import BookView, Trade
from .depth import Depth
from .reference import Follower
from .window import Window


class _Watched:
    """A symbol whose depth is kept.

    Reading a depth anew takes a step for each order. So one that no one watches is kept for as
    many more events, and asking again and again costs no more than following would have.
    """

    def __init__(self, depth: Depth) -> None:
        self.depth = depth
        self.views: list[BookView] = []
        self.trades: list[Trade] = []  # of the command in hand
        self.events_left = 0  # once there are no views


class Audience:
    def __init__(self, window: Window) -> None:
        self.window = window
        self.is_present = False  # `publish` need not be called otherwise
        self._watched: dict[str, _Watched] = {}
        self._followers: list[Follower] = []
        self._timestamps = Timestamps()

    def depth(self, symbol: str) -> Depth:
        watched = self._watched.get(symbol)
        if watched is None:
            watched = self._watched[symbol] = _Watched(Depth(self.window.shown(symbol)))
        watched.events_left = watched.depth.order_count()
        self.is_present = True
        return watched.depth

    def watch(self, view: BookView) -> None:
        view.catch_up(self.depth(view.symbol))
        views = self._watched[view.symbol].views
        views.insert(len([each for each in views if each.login <= view.login]), view)

    def unwatch(self, view: BookView) -> None:
        watched = self._watched[view.symbol]
        watched.views.remove(view)
        watched.events_left = watched.depth.order_count()
        self._drop_if_idle(view.symbol)

    def follow(self, follower: Follower) -> None:
        ahead = [each for each in self._followers if each.login <= follower.login]
        self._followers.insert(len(ahead), follower)
        self.is_present = True

    def unfollow(self, follower: Follower) -> None:
        self._followers.remove(follower)
        self.is_present = bool(self._watched) or bool(self._followers)

    def publish(self, events: list[Event], now_ns: int) -> None:
        """One command's events. Books are told afterwards, and so never in the middle of one."""
        touched: dict[str, _Watched] = {}
        for event in events:
            if isinstance(event, (Shown, Withdrawn, Printed, Crossed, PrintBroken)):
                watched = self._watched.get(event.symbol)
                if watched is not None:
                    self._apply(watched, event, now_ns)

                    touched[event.symbol] = watched
            elif isinstance(event, PhaseChanged):
                for follower in self._followers:
                    follower.on_phase(event.phase)
            elif isinstance(event, Listed):
                for follower in self._followers:
                    follower.on_listing(event.listing)
        for symbol, each in touched.items():
            for view in each.views:
                view.update(each.depth, each.trades)
            each.depth.settle()
            each.trades.clear()
            self._drop_if_idle(symbol)

    def _apply(self, watched: _Watched, event: Event, now_ns: int) -> None:
        watched.events_left -= 1
        if isinstance(event, Shown):
            watched.depth.show(event)
        elif isinstance(event, Withdrawn):
            watched.depth.reduce(event.shown_ref, event.shares)
        elif isinstance(event, Printed):
            if event.shown_ref != 0:
                watched.depth.reduce(event.shown_ref, event.shares)
            if not isinstance(event, Paired):  # the cross prints as one trade
                watched.trades.append(self._trade(event.match, event.price, event.shares, now_ns))
        elif isinstance(event, Crossed) and event.shares > 0:
            watched.trades.append(self._trade(event.match, event.price, event.shares, now_ns))
        elif isinstance(event, PrintBroken):
            watched.trades.append(Trade(event.match, b""))

    def _trade(self, match: int, price: int, shares: int, now_ns: int) -> Trade:
        time = self._timestamps.write(now_ns)
        details = b"270=%b\x01271=%d\x01" % (price_text(price), shares)
        return Trade(match, b"%b272=%b\x01273=%b\x01" % (details, time[:8], time[9:]))

    def _drop_if_idle(self, symbol: str) -> None:
        watched = self._watched[symbol]
        if not watched.views and watched.events_left <= 0:
            del self._watched[symbol]
            self.is_present = bool(self._watched) or bool(self._followers)
