"""One login's standing requests. They last until it takes them back or leaves."""

from collections import Counter
from typing import Final

from ...outbox import Outbox
from ...saved import SavedBookView, SavedFollower
from .audience import Audience
from .book_view import BookView
from .reference import Follower
from .refusal import RefusalError

MAX_VIEWS: Final = 1_000  # symbols, summed over a login's Market Data Requests
MAX_VIEWS_OF_A_SYMBOL: Final = 4
MAX_FOLLOWERS: Final = 16

NO_BANDWIDTH: Final = b"2"  # in tag 281


class Subscriptions:
    def __init__(self, login: str, out: Outbox, audience: Audience) -> None:
        self.login = login
        self.out = out
        self.audience = audience
        self.views: dict[bytes, list[BookView]] = {}  # by MDReqID
        self.followers: dict[tuple[bytes, bytes], Follower] = {}  # by MsgType and ID
        self._per_symbol: Counter[str] = Counter()

    def is_empty(self) -> bool:
        return not self.views and not self.followers

    def check_room(self, symbols: list[str]) -> None:
        if self._per_symbol.total() + len(symbols) > MAX_VIEWS:
            raise RefusalError(NO_BANDWIDTH, f"a login may subscribe to {MAX_VIEWS} symbols")
        for symbol in symbols:
            if self._per_symbol[symbol] >= MAX_VIEWS_OF_A_SYMBOL:
                words = f"the login has {MAX_VIEWS_OF_A_SYMBOL} subscriptions to {symbol} already"
                raise RefusalError(NO_BANDWIDTH, words)

    def watch(self, view: BookView) -> None:
        self.views.setdefault(view.asked["name"], []).append(view)
        self._per_symbol[view.symbol] += 1
        self.audience.watch(view)

    def unwatch(self, name: bytes) -> None:
        for view in self.views.pop(name):
            self._per_symbol[view.symbol] -= 1
            self.audience.unwatch(view)

    def follow(self, follower: Follower) -> None:
        self.followers[follower.asked["kind"], follower.asked["name"]] = follower
        self.audience.follow(follower)

    def unfollow(self, key: tuple[bytes, bytes]) -> None:
        self.audience.unfollow(self.followers.pop(key))

    def end(self) -> None:
        for name in list(self.views):
            self.unwatch(name)
        for key in list(self.followers):
            self.unfollow(key)

    def save(self) -> tuple[list[SavedBookView], list[SavedFollower]]:
        views = [view.asked for views in self.views.values() for view in views]
        return views, [follower.asked for follower in self.followers.values()]

    def restore(self, views: list[SavedBookView], followers: list[SavedFollower]) -> None:
        for view in views:
            self.watch(BookView(self.login, self.out, view))
        for follower in followers:
            self.follow(Follower(self.login, self.out, follower))
