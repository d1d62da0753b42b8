"""One code on the wire, and the real cause beside it: in the client, the API and the story."""

import pytest

from contramid.gateway.audit.story import Story
from contramid.gateway.errors import InputError
from contramid.members.clients import FeedClient, Kind
from contramid.members.clients.prompt import Prompt
from tests.support.fix_client import FixClient
from tests.support.orders import ask, enter, replace
from tests.support.venue import PASSWORD, login

OFF_TICK = "the price is off the tick"
FAULTS = {
    "buy 100 XYZ 398.001": (OFF_TICK, "price"),
    "buy 100 XYZ 10 hidden min=200": ("the minimum is above the size", "min_shares"),
    "buy 100 XYZ 10 midpoint iso": ("an ISO cannot be pegged", "iso"),
}


async def finding(desk, protocol):
    [found] = await desk.venue.get(f"/api/logins/{protocol.upper()}/findings")
    return found["words"]


async def test_a_reject_has_its_cause_everywhere(desk, protocol):
    client = await desk.client(protocol)
    for order, (words, _) in FAULTS.items():
        await client.enter(order)
        [report] = await desk.reports(client, 1)
        assert report.kind is Kind.REJECTED
        assert words in report.words or protocol.startswith("fix"), order
    if not protocol.startswith("fix"):
        path = f"/api/logins/{protocol.upper()}"
        rejects = (await desk.venue.get(path))["rejects"]
        assert {(each["words"], each["field"]) for each in rejects} == set(FAULTS.values())
        found = " ".join(each["words"] for each in await desk.venue.get(f"{path}/findings"))
        assert all(words in found for words, _ in FAULTS.values())


@pytest.mark.parametrize("protocol", ["ouch42", "ouch50"])
async def test_an_invalid_replace_says_what_was_wrong(desk, protocol):
    client = await desk.client(protocol)
    await client.replace(await client.enter("buy 100 XYZ 10.10"), limit=398_0010)
    accepted, cancelled, refused = await desk.reports(client, 3)
    words = f"{OFF_TICK}, unless the symbol's is finer than a cent"
    assert (cancelled.code, cancelled.words) == ("U", f"its replace was invalid: {words}")
    assert (refused.kind, refused.words) == (Kind.REFUSED, words)
    assert (await finding(desk, protocol)).endswith(f"{OFF_TICK} (398.001)")
    story = "\n".join(Story(desk.venue.folder / "data", accepted.ref, "", "").lines())
    assert f"100: its replace was invalid: {OFF_TICK}; 0 left" in story


@pytest.mark.parametrize("protocol", ["ouch42", "ouch50"])
async def test_a_replace_down_to_the_fills_and_a_plain_cancel(desk, protocol):
    client = await desk.client(protocol)
    token = await client.enter("buy 300 XYZ 10.10")
    await client.enter("sell 200 XYZ 10.10")
    await client.replace(await client.replace(token, shares=400), shares=200)
    assert (await desk.reports(client, 7))[-1].words == "the new size leaves no shares open"
    await client.cancel(await client.enter("buy 100 XYZ 10.10"))
    assert (await desk.reports(client, 2))[-1].words == "the member asked"


@pytest.mark.parametrize("protocol", ["ouch42", "ouch50"])
async def test_the_venue_says_once_that_a_cancel_is_too_late(new_desk, protocol):
    desk = await new_desk(market={"rulebook": "nasdaq", "schedule": "exchange"})
    await desk.venue.advance(5 * 3_600 + 52 * 60)
    client = await desk.client(protocol)
    token = await client.enter("buy 300 XYZ market on-close")
    for leaves in (0, 0, 0, 100, 200):
        await client.cancel(token, leaves)
    await client.answered()
    await client.cancel(token)
    await client.enter("buy 100 XYZ 10")
    reports = await desk.reports(client, 8)
    assert [report.kind.value for report in reports] == ["accepted", *["refused"] * 6, "accepted"]
    assert b"".join(report.raw[:1] for report in reports) == b"APIA"


@pytest.mark.parametrize(
    ("rulebook", "cause"),
    [("psx", "the venue does not run that cross"), ("nasdaq", "past the cut-off time")],
)
async def test_the_client_does_not_guess_what_only_the_venue_knows(new_desk, rulebook, cause):
    desk = await new_desk(market={"rulebook": rulebook, "schedule": "exchange"})
    await desk.venue.advance(5 * 3_600 + 59 * 60)
    client = await desk.client("ouch42")
    await client.enter("buy 100 XYZ market on-close")
    [report] = await desk.reports(client, 1)
    assert report.words == "the order is not allowed in that cross; the login's findings say why"
    assert cause in await finding(desk, "ouch42")


@pytest.mark.parametrize("protocol", ["ouch42"])
async def test_the_prompt_knows_what_is_not_listed(desk, protocol):
    said, feed = [], [str(desk.venue.server.addresses[name]) for name in ("feed", "glimpse")]
    prompt = Prompt(
        said.append, False, lambda: FeedClient(feed[:1], "FEED", PASSWORD, glimpse=feed[1:])
    )
    await prompt.obey("book AAPL")
    assert said == ["nothing is displayed in AAPL"]
    with pytest.raises(InputError, match="NOPE is not listed"):
        await prompt.obey("book nope")


async def test_a_drop_copy_hears_of_an_invalid_replace_and_not_of_its_cause(new_venue):
    venue = await new_venue(logins=[login("COPY", "fix42", "OAXX", drop_copy=True)])
    copy = FixClient("COPY")
    venue.on_stop(copy.close)
    await copy.log_on(venue.address("fix"))
    await ask(await venue.soup("OUCHA", "ouch"), enter(1), replace(1, 2, price="398.001"))
    assert (await copy.messages(2))[1][58] == "U its replace was invalid"


@pytest.mark.parametrize("protocol", ["ouch42", "rash"])
async def test_a_shared_cancel_code_is_settled_by_the_order(desk, protocol):
    client = await desk.client(protocol)
    await client.enter("buy 100 XYZ 10.10 for=1s")
    await client.answered()
    await desk.venue.advance(2)
    assert (await desk.reports(client, 2))[1].words == "the time in force ran out"


@pytest.mark.parametrize(
    ("protocol", "listing", "order", "words"),
    [
        ("ouch42", {"tick": "0.05"}, "buy 100 XYZ 10.01", OFF_TICK),
        ("rash", {"tick": "0.05"}, "buy 100 XYZ 10.01", OFF_TICK),
        ("ouch50", {"tick": "0.005"}, "buy 100 XYZ 10.005 hidden min=200", "minimum is above"),
        ("ouch50", {"tick": "0.005"}, "buy 100 XYZ 10.005 discretion=10", "findings say why"),
        ("rash", {"tick": "0.005"}, "buy 100 XYZ 10.005 discretion=10", "short of the limit"),
        ("ouch50", {"round_lot": 40}, "buy 400 XYZ 10 floor=100", "not in round lots"),
    ],
)
async def test_the_client_assumes_no_tick_or_round_lot(new_desk, protocol, listing, order, words):
    desk = await new_desk(market={"symbols": [{"symbol": "XYZ", **listing}]})
    client = await desk.client(protocol)
    await client.enter(order)
    [report] = await desk.reports(client, 1)
    assert (report.kind, words in report.words) == (Kind.REJECTED, True), report.words
