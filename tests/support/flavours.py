"""The markets that a random flow trades in, and its odds of each command, type and attribute."""

from dataclasses import dataclass, field, replace

from contramid.engine.rulebook import NASDAQ, PSX, Rulebook
from contramid.engine.terms import (
    MAX_PRICE,
    Allocation,
    Listing,
)

# fmt: off
COMMANDS = {
    "enter": 50, "cancel": 6, "replace": 6, "amend": 4, "trade_now": 1, "refuse": 0.2,
    "cancel_all": 0.3, "tick": 5, "quote": 18, "phase": 0.15, "peg_wait": 0.1, "halt": 0.2,
    "price_test": 0.4, "bands": 0.5, "break_trade": 0.3, "relist": 0.05,
    "melo_holding": 0, "closing_time": 0, "leap": 0, "choices": 0.3,
    "opening_time": 0, "pre_market": 0, "reopen": 0, "breaker": 0, "index_close": 0,
    "prior_close": 0, "limit_state": 0,
}
ORDER_TYPES = {
    "displayed": 8, "attributed": 2, "hidden": 5, "market": 0.5, "midpoint": 3, "cmo": 4,
    "primary_peg": 1.5, "market_peg": 1.5,
    "melo": 0, "melo_cb": 0, "on_close": 0, "imbalance_only": 0,
    "on_open": 0, "opening_imbalance_only": 0, "halt_cross": 0,
}
CHANCES = {
    "immediate": 0.15, "fill_or_kill": 0.25, "timed": 0.1, "market_hours": 0.1, "post_only": 0.15,
    "iso": 0.06, "auto_trade_now": 0.12, "minimum": 0.12, "reserve": 0.15, "discretion": 0.1,
    "pegged_discretion": 0.4, "self_match": 0.12, "short": 0.3, "odd_lot": 0.25, "buy": 0.5,
    "invalid": 0.02, "wild_quote": 0.12, "jump": 0.02, "fixed": 0, "routable": 0,
    "quote_size": 0, "misfit": 0,
}
# fmt: on


@dataclass(frozen=True)
class Flavour:
    """`markets` pairs each listing with the price that it trades near, within `spread` ticks."""

    markets: tuple[tuple[Listing, int], ...] = ((Listing("XYZ"), 10_0000),)
    spread: int = 5
    odds: dict[str, float] = field(default_factory=lambda: COMMANDS | ORDER_TYPES | CHANCES)
    rulebook: Rulebook = PSX
    aimed: float = 0  # the chance of an order that is made to meet a resting CMO

    def but(self, **odds):
        assert odds.keys() <= self.odds.keys()
        return replace(self, odds=self.odds | odds)


_QUIET = Flavour().but(wild_quote=0.02, immediate=0.05, phase=0.02, halt=0.02)
_NASDAQ = Flavour(rulebook=NASDAQ).but(
    melo=2,
    melo_cb=2,
    on_close=2,
    imbalance_only=0.7,
    fixed=0.4,
    iso=0.12,
    routable=0.15,
    quote_size=0.5,
    misfit=0.03,
    melo_holding=0.2,
    phase=0.5,
)
FLAVOURS = {
    "mixed": Flavour(markets=((Listing("XYZ"), 10_0000), (Listing("AAPL"), 585_0000))),
    "tight": Flavour(spread=2).but(post_only=0.35, auto_trade_now=0.3, minimum=0.3, self_match=0.3),
    "pegs": Flavour().but(primary_peg=8, market_peg=8, post_only=0.3, discretion=0.3, jump=0.1),
    "wide": Flavour(spread=40).but(discretion=0.4, pegged_discretion=0.8, market=2, jump=0.1),
    "cmo": _QUIET.but(cmo=14, midpoint=5, minimum=0.2, discretion=0.2),
    "midpoint_buys": _QUIET.but(cmo=20, midpoint=20, buy=0.96, quote=50),
    "midpoint_sells": _QUIET.but(cmo=20, midpoint=20, buy=0.04, quote=50, price_test=2),
    "crossed": Flavour().but(wild_quote=0.6, odd_lot=0.6, iso=0.2, reserve=0.4, displayed=25),
    "regulated": Flavour().but(price_test=3, bands=4, short=0.7, halt=1, phase=0.6, post_only=0.3),
    "dollar": Flavour(markets=((Listing("ONE"), 1_0000),)),
    "extremes": Flavour(markets=((Listing("LOW"), 4), (Listing("TOP"), MAX_PRICE - 300))),
    "odd_ticks": Flavour(
        markets=(
            (Listing("HALF", tick=50, round_lot=40), 25_0000),
            (Listing("WIDE", tick=300, round_lot=10), 1_0200),
            (Listing("FINE", tick=1, round_lot=1), 2_0000),
        )
    ),
    "routing": Flavour().but(routable=0.5, quote_size=0.7, misfit=0.05, market_peg=5, jump=0.1),
    "nasdaq": _NASDAQ,
    "fixed": _NASDAQ.but(cmo=14, midpoint=6, fixed=0.6, wild_quote=0.4, quote=10, bands=1.5),
    "nasdaq_cmo": _NASDAQ.but(cmo=20, quote=5, wild_quote=0.03, phase=0.1, halt=0.02, minimum=0.25),
    "melo": _NASDAQ.but(melo=9, melo_cb=9, midpoint=6, auto_trade_now=0.4, tick=14, self_match=0.3),
    "close": _NASDAQ.but(on_close=10, imbalance_only=4, phase=2, closing_time=0.7, leap=0.8),
}
FLAVOURS |= {
    f"nasdaq_{name}": replace(FLAVOURS["close"], markets=FLAVOURS[name].markets).but(price_test=2)
    for name in ("dollar", "extremes", "odd_ticks")
}
_PAUSES = {"leap": 2, "breaker": 0.1, "index_close": 0.1, "prior_close": 0.3, "closing_time": 0.3}
_OPENING = {"on_open": 8, "opening_imbalance_only": 3, "pre_market": 2, "opening_time": 0.7}
_REOPENING = {"reopen": 0.8, "halt_cross": 0.7, "market": 1.5}
_TIERED = tuple(
    (Listing(symbol, luld_tier=tier), price)
    for symbol, tier, price in [("XYZ", 1, 10_0000), ("TWO", 2, 3_0200), ("CENT", 1, 7_400)]
)
_TIERED_EXTREMES = (
    (Listing("LOW", luld_tier=2), 4),
    (Listing("TOP", luld_tier=1), MAX_PRICE - 300),
)
_LULD = _PAUSES | {"limit_state": 0.5, "jump": 0.08}
FLAVOURS |= {
    "open": FLAVOURS["close"].but(
        **_OPENING, on_close=2, phase=0.3, closing_time=0.2, price_test=1
    ),
    "halt_cross": _NASDAQ.but(**_REOPENING, **_PAUSES, halt=0.5, price_test=1, reserve=0.3),
    "luld": Flavour(markets=_TIERED, spread=20).but(**_LULD),
    "nasdaq_luld": replace(_NASDAQ, markets=_TIERED[:1], spread=30).but(**_LULD),
    "whole_day": replace(_NASDAQ, markets=_TIERED + _TIERED_EXTREMES, spread=10).but(
        **_LULD | _OPENING | _REOPENING | {"pre_market": 0.5}
    ),
}


def _allocated(flavour, allocation):
    """With few prices, so that several orders rest at each."""
    markets = tuple((replace(each, allocation=allocation), at) for each, at in flavour.markets)
    return replace(flavour, markets=markets, spread=2).but(displayed=16, hidden=9, quote=8)


FLAVOURS |= {
    "pro_rata": _allocated(_QUIET, Allocation.PRO_RATA),
    "price_setter": _allocated(_QUIET.but(reserve=0.3), Allocation.PRICE_SETTER),
    "tight_pro_rata": _allocated(FLAVOURS["tight"], Allocation.PRO_RATA),
    "odd_price_setter": _allocated(FLAVOURS["odd_ticks"], Allocation.PRICE_SETTER),
    "nasdaq_price_setter": _allocated(FLAVOURS["close"], Allocation.PRICE_SETTER),
    "whole_day_price_setter": _allocated(FLAVOURS["whole_day"], Allocation.PRICE_SETTER),
    "whole_day_pro_rata": _allocated(FLAVOURS["whole_day"], Allocation.PRO_RATA),
    "psx_day_price_setter": _allocated(FLAVOURS["luld"], Allocation.PRICE_SETTER),
    "reopening": _allocated(FLAVOURS["halt_cross"], Allocation.PRICE_SETTER).but(
        reopen=2.5, breaker=1, halt_cross=4, phase=0.1
    ),
    "opening": FLAVOURS["open"].but(on_open=20, opening_imbalance_only=12, invalid=0, leap=2),
    "pausing": FLAVOURS["nasdaq_luld"].but(limit_state=3, phase=0.05, halt=0.02, breaker=0.02),
    "cmo_takers": replace(FLAVOURS["cmo"], aimed=0.15).but(choices=1),
    "nasdaq_cmo_takers": replace(FLAVOURS["nasdaq_cmo"], aimed=0.15).but(choices=1),
    "cheap_post_only": Flavour(markets=((Listing("HALF"), 5_000),)).but(post_only=0.5, choices=2),
}
