from contramid.protocols.tape.layouts import MESSAGES
from tests.support.orders import ask, enter
from tests.support.wire_desk import expect


async def test_quotes_trades_breaks_and_halts(venue):
    member, tape = await venue.soup("OUCHA", "ouch"), await venue.soup("TAPE", "tape", sequence=1)

    async def heard():
        return list(map(MESSAGES.decode, await tape.drain(venue.venue.publisher.tape_stream)))

    await ask(member, enter(1, shares=60, price="10.01"), enter(2, "S", price="10.50", display="N"))
    expect(await heard())
    await ask(member, enter(3), enter(4, price="9.99"))
    expect(await heard(), "Q stock=XYZ bid=100000 bid_size=160 ask=0 ask_size=0")
    await ask(member, enter(5, "S", shares=160, iso="Y"), answers=5)
    expect(
        await heard(),
        "T match=1 shares=60 price=100100",
        "T match=2 shares=100 price=100000 conditions=@F",
        "Q bid=99900 bid_size=100",
    )
    await venue.post("/api/phase", {"phase": "post"})
    await ask(member, enter(6, shares=10, price="10.50"), answers=3)
    await venue.post("/api/trades/3/break", {})
    await venue.post("/api/symbols/XYZ/halt")
    trade, *rest = await heard()
    assert (trade["shares"], trade["conditions"]) == (10, "@ TI")
    expect(rest, "B stock=XYZ match=3", "H stock=XYZ state=H")
