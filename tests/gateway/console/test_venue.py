"""The console's view of the whole venue."""

from tests.support.orders import ask, enter


async def test_the_hours_the_breaker_and_the_fees(new_venue, console, expect):
    market = {"schedule": "exchange", "hours": {"system_open": "04:00", "system_close": "20:00"}}
    venue = await new_venue(market=market, fees={"per_share": {"A": "-0.002", "R": "0.003"}})
    await ask(await venue.soup("OUCHA", "ouch"), enter(1, shares=1_000))
    await ask(await venue.soup("OUCHB", "ouch"), enter(1, "S", 1_000), answers=2)
    await console.open(venue, "venue")
    await expect(console("#hours td.number")).to_have_text(
        ["04:00:00 ET", "09:30:00 ET", "16:00:00 ET", "20:00:00 ET"]
    )
    await expect(console("#hours .chosen")).to_contain_text("Market Hours")
    await expect(console("#fees tr", has_text="OAXX").locator("td")).to_have_text(
        ["OAXX", "-2.00", "0.00", "2.00", "1", "1,000", "10,000.00"]
    )

    await console.do("Index close", price="5000")
    await console.do("Trip breaker", level="2")
    await expect(console("#halts")).to_have_text(
        "Circuit breaker, level 2, until 10:15:00 ETXYZ AAPL"
    )
    await expect(console("#halted")).to_have_text("2 halted")
    await console.press("Trip breaker")
    await console.submit(level="1")
    await expect(console("#ask-error")).to_contain_text("only a higher one can")
    await console.press("Close", "#ask")
    await console.press("Lift breaker")
    await expect(console("#halts")).to_have_text("Nothing is halted")


async def test_a_new_symbol_and_the_opening_cross(new_venue, console, expect):
    venue = await new_venue(market={"rulebook": "nasdaq"})
    await console.open(venue, "venue")
    await console.do("Add symbol", symbol="new", allocation="price-setter", luld_tier="2")
    await console.do("Change phase", phase="pre")
    await console.go("market/NEW")
    await expect(console("#flags .badge")).to_have_text(["LULD tier 2", "Price-setter allocation"])
    await console.do("Quote", bid="9.90", ask="10.10")
    await console.do("House order", side="sell", shares="300", price="10", type="On open")
    await console.do("House order", side="buy", shares="100", type="On open")
    await expect(console("#crosses")).to_have_text(
        "Opening Cross 2 orders wait · 100 paired at 10.00 · 200 more to sell · "
        "near 10.00, far 10.00"
    )
    await console.go("venue")
    await expect(console("#venue-view")).to_be_visible()
    await console.do("Change phase", phase="market")
    assert [trade["shares"] for trade in await venue.get("/api/symbols/NEW/trades")] == [100]
