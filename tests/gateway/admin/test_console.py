"""The console, in headless Chromium."""

import shutil

import pytest

from contramid.protocols.words.endings import Ending
from tests.support.orders import ask, enter
from tests.support.venue import TOKEN

browsing = pytest.importorskip("playwright.async_api", reason="playwright is not installed")
expect = browsing.expect
expect.set_options(timeout=30_000)

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not installed")


@pytest.fixture
def origin(venue):
    return f"http://{venue.server.addresses['admin']}"


@pytest.fixture
async def page(origin):
    """It must have run with no error, within its policy, and without asking any other host."""
    faults = []
    async with browsing.async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu"])
        page = await browser.new_page(viewport={"width": 1440, "height": 860})
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda line: "Failed to load" in line.text or faults.append(line.text))
        page.on("request", lambda asked: asked.url.startswith(origin) or faults.append(asked.url))
        page.on("dialog", lambda dialog: dialog.accept())
        yield page
        await browser.close()
    assert faults == []


async def test_it_follows_the_market_and_can_halt_it(venue, page, origin):
    response = await page.goto(f"{origin}/console#token={TOKEN}")
    assert "default-src 'none'" in response.headers["content-security-policy"]
    await expect(page.locator("#depth")).to_contain_text("The book is empty")
    assert page.url == f"{origin}/console"

    await venue.quote("10.00", "11.00")
    client = await venue.soup("OUCHA", "ouch")
    orders = [enter(1, "B", 700, "11.00", display="C"), enter(2, "B", 300, "9.90", display="N")]
    await ask(client, *orders, enter(3, "S"), answers=5)
    await expect(page.locator("#nbbo dd")).to_have_text(["10.00", "10.50", "11.00"])
    await expect(page.locator("#depth td.cmo")).to_have_text(["600", ""])
    await expect(page.locator("#depth td.hidden")).to_have_text(["", "300"])
    await expect(page.locator("#trades td.cmo")).to_have_text("OAXX CMO")
    await expect(page.locator("#chart circle.cmo")).to_have_count(1)
    await expect(page.locator("#connections")).to_contain_text("OUCHA")
    await page.locator("#alerts summary", has_text="OAXX in XYZ").click()

    for button, state in (("Halt", "halted"), ("Resume", "trading")):
        await page.get_by_role("button", name=button).click()
        await expect(page.locator("#halt")).not_to_have_text(button)
        assert (await venue.get("/api/symbols/XYZ"))["state"] == state
    await expect(page.locator("#alerts li")).to_be_visible()  # it stayed open
    await venue.post("/api/symbols", {"symbol": "A#B"})
    await page.get_by_role("button", name="A#B").click()
    await expect(page.locator("#symbol")).to_have_text("A#B")

    await venue.stop()
    await expect(page.locator("#notice")).to_contain_text("The venue does not answer")


async def test_it_needs_the_token_and_keeps_members_text_as_text(venue, page, origin):
    markup = "<img src=x>"
    await ask(await venue.soup("OUCHA", "ouch"), enter(markup, stock="<b>X</b>"))
    venue.server.hub.by_login["OUCHA"][0].end(Ending.PROTOCOL_ERROR, "<script>1</script>")
    await page.goto(origin)
    for token in ("wrong", TOKEN):
        await expect(page.locator("main")).to_be_hidden()
        await page.get_by_label("Admin token").fill(token)
        await page.keyboard.press("Enter")
        if token != TOKEN:
            await expect(page.locator("#notice")).to_have_text("The venue refused that token.")

    await expect(page.locator("#rejects")).to_contain_text(f"{markup}: buy 100 <b>X</b>")
    await expect(page.locator("#rejects")).to_contain_text("<script>1</script>")
    await expect(page.locator("main img, main b, main script")).to_have_count(0)


async def test_it_says_why_a_symbol_is_halted_and_until_when(venue, page, origin):
    await venue.post("/api/circuit-breaker", {"level": 1})
    await page.goto(f"{origin}/console#token={TOKEN}")
    await expect(page.locator("#flags")).to_contain_text("Circuit breaker, level 1, until 10:15:00")
    await page.get_by_role("button", name="Resume").click()
    await expect(page.locator("#notice")).to_contain_text("a circuit breaker has halted the market")
