"""An order with one fault is rejected with that cause."""

import pytest

from contramid.engine import causes, commands
from contramid.engine.engine import Engine
from contramid.engine.rulebook import RULEBOOKS
from contramid.engine.terms import Display, Listing, Peg, Phase, Pool, Side, Terms, TimeInForce

MIDPOINT = {"display": Display.HIDDEN, "peg": Peg.MIDPOINT}
MELO, CLOSE = MIDPOINT | {"pool": Pool.MELO}, {"pool": Pool.ON_CLOSE}
ROUTED, RANGE = {"routable": True}, {"discretion": 10_1000}
FAULTS = {
    "SHARES": {"shares": 0},
    "NOT_A_PRICE": {"limit": -1},
    "PRICE_TOO_HIGH": {"limit": 200_000_0000},
    "OFF_TICK": {"limit": 398_0010},
    "EXPIRED": {"time_in_force": TimeInForce.TIMED},
    "ROUTED_POOL": ROUTED | CLOSE,
    "ROUTED_POST_ONLY": ROUTED | {"post_only": True},
    "ROUTED_ISO": ROUTED | {"iso": True},
    "ROUTED_MINIMUM": ROUTED | {"min_shares": 100},
    "ROUTED_FILL_OR_KILL": ROUTED | {"time_in_force": TimeInForce.FILL_OR_KILL},
    "ROUTED_FIXED": ROUTED | MIDPOINT | {"fixed": True},
    "ROUTED_CMO": ROUTED | MIDPOINT | {"cmo": True, "rulebook": "psx"},
    "NO_MELO": MELO | {"rulebook": "psx"},
    "MELO_PEG": {"pool": Pool.MELO},
    "MELO_FIXED": MELO | {"fixed": True},
    "MELO_IMMEDIATE": MELO | {"time_in_force": TimeInForce.IOC},
    "MELO_CMO": MELO | {"cmo": True},
    "MELO_POST_ONLY": MELO | {"post_only": True},
    "MELO_DISCRETION": MELO | RANGE,
    "NO_CROSS": CLOSE | {"rulebook": "psx"},
    "NOT_HALTED": {"pool": Pool.HALT_CROSS},
    "OPENED": {"pool": Pool.ON_OPEN},
    "CROSS_PEG": CLOSE | MIDPOINT,
    "CROSS_DISCRETION": CLOSE | RANGE,
    "CROSS_POST_ONLY": CLOSE | {"post_only": True},
    "CROSS_ISO": CLOSE | {"iso": True},
    "CROSS_MINIMUM": CLOSE | {"min_shares": 100},
    "IMBALANCE_PRICE": {"pool": Pool.IMBALANCE_ONLY, "limit": 0},
    "CLOSED": {"phase": Phase.CLOSED},
    "HOURS_OVER": {"phase": Phase.POST, "time_in_force": TimeInForce.MARKET_HOURS},
    "CROSSES_OVER": CLOSE | {"phase": Phase.POST},
    "SHOWN_MIDPOINT": {"peg": Peg.MIDPOINT},
    "HIDDEN_POST_ONLY": {"display": Display.HIDDEN, "post_only": True},
    "MIDPOINT_OFFSET": MIDPOINT | {"peg_offset": 100},
    "UNPEGGED_OFFSET": {"peg_offset": 100},
    "CMO_PEG": {"cmo": True},
    "FIXED_PEG": {"fixed": True},
    "MARKET_POST_ONLY": {"post_only": True, "limit": 0},
    "MARKET_ISO": {"iso": True, "limit": 0},
    "PEGGED_ISO": MIDPOINT | {"iso": True},
    "MINIMUM_TOO_LARGE": {"min_shares": 400},
    "HIDDEN_RESERVE": {"display": Display.HIDDEN, "max_floor": 100},
    "FLOOR_RANGE": {"max_floor": 100, "floor_range": 100},
    "FLOOR_TOO_LARGE": {"max_floor": 1_000_000},
    "FLOOR_ODD": {"max_floor": 150},
    "RANGE_UNPEGGED": {"discretion_offset": 100},
    "RANGE_TOO_LARGE": {"discretion": 200_000_0000},
    "RANGE_OFF_TICK": {"discretion": 10_1001},
    "RANGE_POST_ONLY": RANGE | {"post_only": True},
    "RANGE_MARKET": RANGE | {"limit": 0},
    "RANGE_INSIDE": {"discretion": 9_0000},
}


def answer(rulebook="nasdaq", phase=Phase.MARKET, shares=300, limit=10_0000, **terms):
    engine = Engine()
    engine.apply(commands.SetRulebook(RULEBOOKS[rulebook]))
    engine.apply(commands.ListSymbol(Listing("XYZ")))
    engine.apply(commands.SetPhase(phase))
    order = commands.Enter("A", b"1", "ALFA", "XYZ", Side.BUY, shares, limit, Terms(**terms))
    return engine.apply(order)


@pytest.mark.parametrize("name", FAULTS)
def test_each_fault_has_its_cause(name):
    assert [event.cause for event in answer(**FAULTS[name])] == [getattr(causes, name)]
