from dataclasses import replace

import pytest

from contramid.engine.reasons import REJECT_WORDS, RejectReason
from contramid.engine.terms import Side, Terms, TimeInForce
from contramid.gateway.errors import InputError
from contramid.members.clients import InexpressibleError, Kind, Order
from contramid.members.clients.blotter import NOT_OPEN, NOTHING_TO_CANCEL
from contramid.members.clients.syntax import parse_order

# Each order, and the protocols that cannot express it.
ORDERS = {
    "buy 100 XYZ 10.10": "",
    "short 100 XYZ 10.90 attributed day": "",
    "short-exempt 100 XYZ 10.90 hidden trade-now": "",
    "buy 100 XYZ cmo": "",
    "buy 100 XYZ 10.30 cmo+po": "",
    "buy 100 XYZ 10.30 mppo": "",
    "buy 200 XYZ midpoint min=100 for=30s": "",
    "buy 100 XYZ 10.10 post-only firm=FIRM": "",
    "buy 100 XYZ cmo trade-now": "ouch42",
    "buy 100 XYZ primary-peg offset=-0.05": "ouch42",
    "sell 100 XYZ market-peg offset=0.95 hidden": "ouch42",
    "buy 900 XYZ 10.10 floor=300 range=100": "ouch42",
    "buy 100 XYZ 10.10 discretion=10.20": "ouch42",
    "buy 100 XYZ 10.20 cmo discretion=10.40": "ouch42",
    "buy 100 XYZ primary-peg discretion-peg=primary discretion-offset=0.02": "ouch42",
    "buy 100 XYZ 10.10 route": "ouch42",
    "buy 100 XYZ 10.60 cmo fixed": "rash rash10 fix42 fix44",
    "buy 100 XYZ melo": "",
    "buy 100 XYZ 10.60 melo+cb": "",
    "buy 100 XYZ market on-close": "",
    "sell 100 XYZ 10.40 on-close day": "",
    "buy 100 XYZ 10.40 imbalance-only": "",
    "buy 100 XYZ 10.10 group=7": "ouch42 rash rash10",
    "buy 100 XYZ 10.10 for=1.5s": "ouch42 ouch50 rash rash10",
    "buy 100 XYZ 10.10 self-match=cancel-oldest": "ouch42 rash rash10 fix42 fix44",
}


async def test_an_order_reaches_the_core_as_written_or_is_not_sent(new_desk, protocol):
    desk = await new_desk(market={"rulebook": "nasdaq"})
    await desk.venue.quote("10.00", "11.00")
    client = await desk.client(protocol)
    account = desk.venue.venue.members[protocol.upper()].account
    for text, lacking in ORDERS.items():
        if protocol in lacking.split():
            with pytest.raises(InexpressibleError, match="cannot express"):
                await client.enter(text)
            continue
        token, order = await client.enter(text), parse_order(text)
        [report] = await desk.reports(client, 1)
        assert (report.kind, report.token, report.order) == (Kind.ACCEPTED, token, order), text
        [held] = [each.entry for each in account.orders.values()]
        terms = replace(held.terms, fixed=order.terms.fixed) if protocol == "ouch42" else held.terms
        assert Order(held.side, held.shares, held.symbol, held.limit, terms) == replace(
            order, firm=""
        )
        await client.cancel(token)
        assert await desk.news(client, 1) == [("cancelled", order.shares, 0)]


async def test_a_trade_and_its_break_read_the_same_on_every_protocol(desk, protocol):
    buyer, seller = await desk.client(protocol), await desk.client("OUCHA")
    token = await buyer.enter("buy 300 XYZ 10.25")
    await buyer.answered()
    await seller.enter("sell 100 XYZ 10.20 iso ioc")
    _, fill = await desk.reports(buyer, 2)
    assert (fill.kind, fill.token, fill.liquidity) == (Kind.EXECUTED, token, "A")
    assert (fill.shares, fill.price, fill.leaves, fill.match) == (100, 10_2500, 200, 1)
    assert buyer.open_orders == {token: 200}
    await desk.venue.post("/api/trades/1/break", {"reason": "erroneous"})
    [broken] = await desk.reports(buyer, 1)
    assert (broken.kind, broken.match, broken.code, broken.leaves) == (Kind.BROKEN, 1, "E", 200)


async def test_a_reject_comes_with_words(desk, protocol):
    client = await desk.client(protocol)
    token = await client.enter("buy 100 NOPE 10.25")
    [report] = await desk.reports(client, 1)
    assert (report.kind, report.token, report.leaves) == (Kind.REJECTED, token, 0)
    assert report.words == "the symbol is not listed"


async def test_a_replace_counts_what_has_traded(desk, protocol):
    client, seller = await desk.client(protocol), await desk.client("OUCHA")
    old = await client.enter("buy 300 XYZ 10.25")
    await client.answered()
    await seller.enter("sell 100 XYZ 10.25")
    await desk.reports(client, 2)
    if protocol.startswith("rash"):
        with pytest.raises(InexpressibleError, match="a replace"):
            await client.replace(old, 500)
        return
    new = await client.replace(old, 500, 10_3000)
    [report] = await desk.reports(client, 1)
    assert (report.kind, report.previous, report.price) == (Kind.REPLACED, old, 10_3000)
    assert client.open_orders == {new: 400}
    await desk.venue.post("/api/symbols/XYZ/halt")
    attempt = await client.replace(new, limit=10_4000)
    [report] = await desk.reports(client, 1)
    assert (report.kind, report.token, report.request) == (Kind.REFUSED, new, attempt)
    assert (report.words, report.leaves) == ("the symbol is halted", 400)


async def test_a_late_cancel_gets_an_answer_on_every_protocol(desk, protocol):
    client = await desk.client(protocol)
    token = await client.enter("buy 100 XYZ 10.25 ioc")
    await client.cancel(token)
    await client.cancel(token)
    reports = await desk.reports(client, 4)
    assert [r.kind.value for r in reports] == ["accepted", "cancelled", "refused", "refused"]
    assert {r.token for r in reports} == {token}
    assert reports[-1].words == NOT_OPEN
    await client.answered()


@pytest.mark.parametrize("protocol", ["ouch42", "ouch50", "fix44"])
async def test_a_cancel_too_near_the_cross_is_refused(new_desk, protocol):
    desk = await new_desk(market={"rulebook": "nasdaq", "schedule": "exchange"})
    await desk.venue.advance(5 * 3_600 + 52 * 60)
    client = await desk.client(protocol)
    token = await client.enter("buy 100 XYZ market on-close")
    await client.cancel(token)
    _, refusal = await desk.reports(client, 2)
    assert (refusal.kind, refusal.leaves) == (Kind.REFUSED, 100)
    assert refusal.words == REJECT_WORDS[RejectReason.CROSS_CUT_OFF]
    await client.answered()


@pytest.mark.parametrize("protocol", ["ouch50", "fix42"])
async def test_a_market_order_trades(desk, protocol):
    client = await desk.client(protocol)
    await client.enter("sell 100 XYZ 10.60")
    await client.enter("buy 200 XYZ market")
    assert (await desk.news(client, 5))[3:] == [("executed", 100, 100), ("cancelled", 100, 0)]


async def test_ouch_silences_are_explained(desk):
    client = await desk.client("ouch42")
    token = await client.enter("buy 300 XYZ 10.25")
    await client.cancel(token, leaves=100)
    await client.cancel(token, leaves=200)
    new = await client.replace(token, limit=10_2501)
    await client.cancel(new)
    assert [
        (r.kind.value, r.leaves, (r.raw and "venue") or r.words)
        for r in await desk.reports(client, 6)
    ] == [
        ("accepted", 300, "venue"),
        ("cancelled", 100, "venue"),
        ("refused", 100, NOTHING_TO_CANCEL),
        ("cancelled", 0, "venue"),
        ("refused", 0, "the price is off the tick, unless the symbol's is finer than a cent"),
        ("refused", 0, NOT_OPEN),
    ]


async def test_a_fix_reject_answers_the_request_that_it_numbers(desk):
    client = await desk.client("fix44")
    await client.cancel("NEVER")  # a strict login must give the symbol, which nobody knows
    [report] = await desk.reports(client, 1)
    assert (report.kind, report.token) == (Kind.REFUSED, "NEVER")
    assert report.words.startswith("Required tag missing")
    await client.answered()


async def test_text_cannot_break_out_of_its_field(desk, protocol):
    client = await desk.client(protocol)
    with pytest.raises(InexpressibleError, match="printable"):
        await client.enter(Order(Side.BUY, 100, "X\x0138=9", 10_0000))


def test_the_syntax_is_forgiving():
    order = Order(Side.SELL, 1_000, "XYZ", 10_2500, Terms(time_in_force=TimeInForce.IOC))
    for text in ("SELL 1,000 xyz @10.25 IOC", " sell 1000 XYZ at $10.250 ioc "):
        assert parse_order(text) == order


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("buy XYZ 100", "'XYZ' is not a whole number"),
        ("buy 100 XYZ", "a price or a peg"),
        ("buy 100 XYZ 10 market", "a price or a peg"),
        ("buy 100 XYZ 10,25", "not a price"),
        ("buy 100 XYZ 10 hiden", "did you mean hidden"),
        ("buy 100 XYZ cmo displayed", "cmo and displayed contradict"),
        ("buy 100 XYZ 10 for=soon", "not a time"),
    ],
)
def test_the_syntax_names_what_is_wrong(text, words):
    with pytest.raises(InputError, match=words):
        parse_order(text)
