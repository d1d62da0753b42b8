"""The worked CMO cases, for buys and sells, through real sockets on every protocol."""

import pytest

from contramid.engine.reasons import CancelReason
from tests.support import wire
from tests.support.worked_cases import BOTH_SIDES, Order

CANCEL_LETTERS = {CancelReason.IOC: "I", CancelReason.NO_PEG_PRICE: "Z"}


def expected_news(step):
    news = {}
    if isinstance(step.action, Order):
        news[step.action.name] = [("A",)]
    for fill in step.fills:
        for name in (fill.resting, fill.taker):
            news.setdefault(name, []).append(("E", fill.shares, fill.price))
    for name, reason in step.cancels:
        news.setdefault(name, []).append(("C", CANCEL_LETTERS[reason]))
    return news


def gist(news):
    return {"E": ("E", news.shares, news.price), "C": ("C", news.code)}.get(news.kind, (news.kind,))


@pytest.mark.parametrize("case", BOTH_SIDES, ids=lambda case: case.name)
@pytest.mark.parametrize("protocol", wire.PROTOCOLS)
async def test_a_worked_case(new_venue, protocol, case):
    names = sorted({step.action.name for step in case.steps if isinstance(step.action, Order)})
    venue = await new_venue(logins=wire.logins(protocol, names))
    members = {name: await wire.connect(venue, name) for name in names}
    for step in case.steps:
        await wire.act(venue, members, step.action)
        heard = {name: news for name, member in members.items() if (news := await member.news())}
        assert {name: list(map(gist, news)) for name, news in heard.items()} == expected_news(step)
        for fill in step.fills:
            resting, taker = heard[fill.resting][-1], heard[fill.taker][-1]
            assert resting.match == taker.match
            assert resting.code == ("J" if fill.resting == "B" else "k")
            assert taker.code in "Rm"
    left = {
        name: order.leaves
        for name in names
        for order in venue.venue.members[name].account.orders.values()
    }
    assert left == case.left
