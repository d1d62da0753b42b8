"""The console's control of a recorded market, in headless Chromium."""


async def test_it_pauses_and_speeds_a_play(venue, console, expect):
    async def send(**more):
        return await venue.post("/api/play/steps", {"play": "p", "steps": []} | more)

    await console.open(venue)
    bar = console("#play")
    await expect(console("main")).to_be_visible()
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
