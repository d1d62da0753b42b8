"""The console's view of a symbol, and its token."""

from contramid.protocols.words.endings import Ending
from tests.support.orders import ask, enter, hear
from tests.support.venue import TOKEN


async def test_it_follows_the_market_and_can_halt_it(venue, console, expect):
    response = await console.open(venue)
    assert "default-src 'none'" in response.headers["content-security-policy"]
    await expect(console("#depth")).to_contain_text("The book is empty")
    assert console.page.url == f"{console.origin}/console"

    await venue.quote("10.00", "11.00")
    client = await venue.soup("OUCHA", "ouch")
    orders = [enter(1, "B", 700, "11.00", display="C"), enter(2, "B", 300, "9.90", display="N")]
    await ask(client, *orders, enter(3, "S"), answers=5)
    await expect(console("#nbbo dd")).to_have_text(["10.00", "10.50", "11.00"])
    await expect(console("#depth td.cmo")).to_have_text(["600", ""])
    await expect(console("#depth td.hidden")).to_have_text(["", "300"])
    await expect(console("#trades td.cmo")).to_have_text("OAXX CMO")
    await expect(console("#chart circle.cmo")).to_have_count(1)
    await expect(console("#connections")).to_contain_text("OUCHA")
    await console("#alerts summary", has_text="OAXX in XYZ").click()

    for button, state in (("Halt", "halted"), ("Resume", "trading")):
        await console.press(button)
        await expect(console("#halt")).not_to_have_text(button)
        assert (await venue.get("/api/symbols/XYZ"))["state"] == state
    assert console.questions == ["Halt XYZ? Its midpoint pegs are cancelled."]
    await expect(console("#alerts li")).to_contain_text("match 1 traded 100 shares at 10.50")
    await expect(console("#alerts li")).to_be_visible()  # it stayed open
    await venue.post("/api/symbols", {"symbol": "A#B"})
    await console.page.get_by_role("button", name="A#B").click()
    await expect(console("#symbol")).to_have_text("A#B")

    await venue.stop()
    await expect(console("#notice")).to_contain_text("The venue does not answer")


async def test_it_needs_the_token_and_keeps_members_text_as_text(venue, console, expect):
    markup = "<img src=x>"
    await ask(await venue.soup("OUCHA", "ouch"), enter(markup, stock="<b>X</b>"))
    venue.server.hub.by_login["OUCHA"][0].end(Ending.PROTOCOL_ERROR, "<script>1</script>")
    await console.open(venue, token=None)
    for token in ("wrong", TOKEN):
        await expect(console("main")).to_be_hidden()
        await console.page.get_by_label("Admin token").fill(token)
        await console.page.keyboard.press("Enter")
        if token != TOKEN:
            await expect(console("#notice")).to_have_text("The venue refused that token.")

    await expect(console("#rejects")).to_contain_text(f"{markup}: buy 100 <b>X</b>")
    await expect(console("#rejects")).to_contain_text("<script>1</script>")
    await expect(console("main img, main b, main script")).to_have_count(0)


async def test_it_says_why_a_symbol_is_halted_and_until_when(venue, console, expect):
    await venue.post("/api/circuit-breaker", {"level": 1})
    await console.open(venue)
    await expect(console("#flags")).to_contain_text("Circuit breaker, level 1, until 10:15:00")
    await expect(console("#symbols button")).to_have_text(["XYZ halted", "AAPL halted"])
    await console.page.get_by_role("button", name="Resume").click()
    await expect(console("#outcome")).to_contain_text("a circuit breaker has halted the market")


async def test_the_operator_quotes_trades_breaks_and_cancels(venue, console, expect):
    member = await venue.soup("OUCHA", "ouch")
    await ask(member, enter("T1", "B", 300, "10.20"))
    await console.open(venue)
    await console.press("Quote")
    await console.submit(bid="ten", ask="11.00")
    _, refusal = await venue.request(
        "POST", "/api/quotes", [{"symbol": "XYZ", "venue": "N", "bid": "ten"}]
    )
    await expect(console("#ask-error")).to_have_text(refusal["error"])
    await console.submit(bid="10.00")
    await expect(console("#nbbo dd")).to_have_text(["10.20", "10.60", "11.00"])

    await console.do("House order", side="sell", price="10.20", time_in_force="ioc")
    await expect(console("#outcome")).to_contain_text("traded 100 shares, and has 0 open")
    await console.do("Break", reason="consent")
    await expect(console("#trades .broken")).to_have_count(1)
    await console.do("Bands", lower="9", upper="12")
    await console.press("Start price test")
    await expect(console("#flags")).to_contain_text("Price testBands 9.00 to 12.00")
    await console.do("Cancel orders", side="buy")
    assert await hear(member, 3) == ["E T1 100 102000", "B T1 1 C", "C T1 200 S"]


async def test_it_runs_a_halt_cross_and_shows_its_imbalance(new_venue, console, expect):
    venue = await new_venue(market={"rulebook": "nasdaq"})
    await console.open(venue)
    await console.press("Halt")
    await console.do("Reopen", seconds="60")
    await expect(console("#symbols button").first).to_have_text("XYZ quoting")
    member = await venue.soup("OUCHA", "ouch")
    await ask(member, enter(1, "B", 900, "10.10"), enter(2, "S", 400, "10.10"))
    await expect(console("#crosses")).to_have_text(
        "Halt Cross 2 orders wait · 400 paired at 10.10 · 500 more to buy"
    )
    await console.press("Resume")
    await expect(console("#trades tbody")).to_contain_text("10.10400")
    await expect(console("#crosses")).to_be_hidden()


async def test_it_shows_luld_bands_a_limit_state_and_a_pause(new_venue, console, expect):
    symbol = {"symbol": "XYZ", "luld_tier": 1, "allocation": "pro-rata"}
    venue = await new_venue(market={"rulebook": "nasdaq", "symbols": [symbol]})
    await console.open(venue)
    await console.do("Prior close", price="10")
    await ask(await venue.soup("OUCHA", "ouch"), enter(1), enter(2, "S"), answers=4)
    await venue.quote("10.50", "10.60")
    await expect(console("#flags .badge")).to_have_text(
        [
            "Limit state",
            "Bands 9.50 to 10.50",
            "LULD tier 1, reference 10.00",
            "Prior close 10.00",
            "Pro-rata allocation",
        ]
    )
    await venue.advance(15)
    await expect(console("#flags")).to_contain_text(
        "LULD pause, taking orders for the Halt Cross, until 10:05:15 ET"
    )
    await expect(console("#crosses")).to_contain_text("collar 9.50 to 11.0")


async def test_among_a_thousand_symbols_a_halt_has_a_tab(new_venue, console, expect):
    venue = await new_venue(market={"symbols": [f"S{n}" for n in range(1_000)]})
    await venue.post("/api/symbols/S987/halt")
    await console.open(venue)
    await expect(console("#symbols button").last).to_have_text("S987 halted")
    await expect(console("#more-symbols")).to_have_text("and 986 more")
    await console("#find").fill("s55")
    await console("#find").press("Enter")
    await expect(console("#symbol")).to_have_text("S55")
