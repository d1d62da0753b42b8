"""The console's control of a recorded market, in headless Chromium."""

from tests.gateway.admin.test_console import expect, origin, page, pytestmark  # noqa: F401
from tests.support.venue import TOKEN


async def test_it_pauses_and_speeds_a_play(venue, page, origin):  # noqa: F811
    async def send(**more):
        return await venue.post("/api/play/steps", {"play": "p", "steps": []} | more)

    await page.goto(f"{origin}/console#token={TOKEN}")
    bar = page.locator("#play")
    await expect(page.locator("main")).to_be_visible()
    await expect(bar).to_be_hidden()
    await send(file="<b>day</b>", time="09:30:01", progress=0.25)
    await expect(bar).to_contain_text("<b>day</b> · 09:30:01")
    await bar.get_by_role("button", name="Flat out").click()
    await bar.get_by_role("button", name="Pause").click()
    await expect(bar).to_contain_text("paused")
    assert await send(steps=[["c", "XYZ"]]) == {"taken": False, "paused": True, "speed": "max"}
    await bar.get_by_role("button", name="Play").click()
    await expect(bar.get_by_role("button", name="Pause")).to_be_enabled()
    assert await send(end="ended") == {"taken": True, "paused": False, "speed": "max"}
    await expect(bar.get_by_role("button", name="Pause")).to_be_disabled()
