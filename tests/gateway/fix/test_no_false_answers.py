"""Instructions that are easy to drop, and answers that are easy to get wrong, over sockets."""

from tests.support.fix import assert_match, limit_order, timestamp
from tests.support.fix_orders import change
from tests.support.venue import login

MARKET = {"market": {"symbols": ["XYZ", "BRK.B"]}}


def order(name, fields, **options):
    return limit_order(name, **options).replace("55=XYZ", fields)


async def test_both_dialects(venue_for, listener, client):
    venue = await venue_for(others=[login("STOCK", "fix42", dialect="standard")], tables=MARKET)
    match = 0
    for name in ("MEMBER", "STOCK"):
        member = client(name)
        await member.log_on(venue.address(listener))
        assert_match(await member.ask(order("P", "55=XYZ|65=PRL")), "150=8")
        assert_match(await member.ask(order("B", "55=BRK|65=B")), "150=0|55=BRK.B")
        [no_price] = await member.ask("35=D|11=N|21=1|55=XYZ|54=1|38=100|40=2")
        assert "tag 44 is missing" in no_price[58]
        [off_tick] = await member.ask(limit_order("T", price="398.001"))
        assert off_tick[58].endswith("the price is off the tick (tag 44)")
        [on_open] = await member.ask(limit_order("O", extra="59=2"))
        assert on_open[58].endswith("the venue does not run that cross (tag 59)")

        await member.ask(limit_order("F", shares=500))
        await member.ask(limit_order("S1", side=2, shares=100), 3)
        await member.ask(limit_order("S2", side=2, shares=400), 3)
        await venue.post(f"/api/trades/{match + 1}/break", {})
        assert_match([m for m in await member.messages(2) if m[11] == "F"], "38=500|14=400")

        await member.ask(limit_order("C", shares=500))
        await member.ask(limit_order("S3", side=2, shares=100), 3)
        [cancelled] = await member.ask("35=F|11=X|41=C|55=XYZ|54=1")
        assert cancelled[58].endswith("the member asked")
        match += 3
        await venue.post(f"/api/trades/{match}/break", {})
        assert_match([m for m in await member.messages(2) if m[54] == "1"], "39=4|38=500|14=0")


async def test_the_standard_dialect(standard):
    venue, member = await standard()
    await member.ask(limit_order("A"))
    assert_match(await member.ask(limit_order("A")), "150=8|103=6")
    assert_match(await member.ask(change("I", "A", 100, "59=3"), 2), "150=5|59=3", "150=4")

    await member.ask(limit_order("B", shares=500))
    _, bought, sold = await member.ask(limit_order("S", side=2, shares=300), 3)
    assert bought[17] != sold[17]
    assert_match(await member.ask(change("R", "B", 300)), "150=5|39=2")

    assert_match(await member.ask(limit_order("P", extra="18=6")), "150=0|18=6")
    assert_match(await member.ask(limit_order("D", extra="59=6|432=20260302")), "150=0")
    soon = timestamp(venue.clock.now_ns() + 10**9)
    await member.ask(limit_order("E", extra=f"59=6|126={soon}"))
    await venue.advance(2)
    assert_match(await member.messages(1), "11=E|150=C")
