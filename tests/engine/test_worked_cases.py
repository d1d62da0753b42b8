import pytest

from contramid.engine.commands import Enter, ListSymbol, Quote, SetPhase, Tick
from contramid.engine.events import Cancelled, Executed
from contramid.engine.terms import Listing, Phase, Side
from tests.support.core_proof import Proof
from tests.support.worked_cases import BOTH_SIDES, Away, Fill, Order


def command(action, now_ns):
    if isinstance(action, Away):
        return Quote("XYZ", "N", action.bid, 100, action.ask, 100)
    if isinstance(action, Order):
        name, side = action.name, Side.BUY if action.buy else Side.SELL
        return Enter(name, b"1", name, "XYZ", side, action.shares, action.limit, action.terms)
    return Tick(now_ns + action.duration_ns)


@pytest.mark.parametrize("case", BOTH_SIDES, ids=lambda case: case.name)
def test_worked_case(case):
    proof = Proof()
    market = proof.engine.market
    proof.apply(ListSymbol(Listing("XYZ")))
    proof.apply(SetPhase(Phase.MARKET))
    for step in case.steps:
        events = proof.apply(command(step.action, market.now_ns))
        reports = [event for event in events if isinstance(event, Executed)]
        fills = [
            Fill(resting.order.owner, taker.order.owner, resting.shares, resting.price)
            for resting, taker in zip(reports[::2], reports[1::2], strict=True)
        ]
        cancels = [
            (each.order.owner, each.reason) for each in events if isinstance(each, Cancelled)
        ]
        assert (tuple(fills), tuple(cancels)) == (step.fills, step.cancels)
    left = {name: proof.engine.account(name).find(b"1") for name in "ABCP"}
    assert {name: order.leaves for name, order in left.items() if order} == case.left
