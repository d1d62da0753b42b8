"""A US-equities venue with OUCH, RASH, FIX, ITCH and the Contra Midpoint Only order type.

docs/interface.md lists the public names. Each is imported when it is first used, because pytest
loads this package, for its fixtures, in every test run. It may be loaded before pytest starts,
which is harmless: PYTEST_DONT_REWRITE.
"""

import os
from importlib import import_module
from typing import TYPE_CHECKING

if os.path.isfile(os.path.join(os.path.dirname(__file__), "engine")):
    raise ImportError(
        "this copy of contramid has plain files where contramid/ should have symbolic links. "
        "Clone it again with `git clone -c core.symlinks=true`, or install a wheel or an sdist"
    )

_HOMES = {
    ".engine.terms": ("Display", "Peg", "Pool", "SelfMatch", "Side", "Terms", "TimeInForce"),
    ".members.clients.errors": ("ClientError", "InexpressibleError"),
    ".members.clients.feed": ("FeedClient",),
    ".members.clients.order_client": ("OrderClient",),
    ".members.clients.orders": ("Kind", "Order", "Report"),
    ".members.clients.watcher": ("Watcher",),
    ".members.testing.venue": ("PrivateVenue",),
    ".study.backtesting": ("backtest",),
    ".study.strategy": ("Market", "Strategy"),
}

__all__ = [
    "ClientError",
    "Display",
    "FeedClient",
    "InexpressibleError",
    "Kind",
    "Market",
    "Order",
    "OrderClient",
    "Peg",
    "Pool",
    "PrivateVenue",
    "Report",
    "SelfMatch",
    "Side",
    "Strategy",
    "Terms",
    "TimeInForce",
    "Watcher",
    "backtest",
]

if TYPE_CHECKING:
    from .engine.terms import Display, Peg, Pool, SelfMatch, Side, Terms, TimeInForce
    from .members.clients.errors import ClientError, InexpressibleError
    from .members.clients.feed import FeedClient
    from .members.clients.order_client import OrderClient
    from .members.clients.orders import Kind, Order, Report
    from .members.clients.watcher import Watcher
    from .members.testing.venue import PrivateVenue
    from .study.backtesting import backtest
    from .study.strategy import Market, Strategy
else:  # hidden from type checkers, which would otherwise let any misspelt name pass

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(home, __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
