"""The console, in headless Chromium."""

import shutil

import pytest

from tests.support.venue import TOKEN

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")


class Console:
    """A page, and an operator who agrees to every question unless `agrees` is turned off."""

    def __init__(self, page):
        self.page = page
        self.origin = None
        self.agrees = True
        self.questions = []
        page.on("dialog", self._answer)

    async def open(self, venue, place=None, token=TOKEN):
        self.origin = f"http://{venue.server.addresses['admin']}"
        response = await self.page.goto(self.origin + (f"/console#token={token}" if token else ""))
        if place is not None:
            await self.go(place)
        return response

    async def go(self, place):
        await self.page.evaluate("place => { location.hash = place; }", place)

    def __call__(self, selector, **filters):
        return self.page.locator(selector, **filters)

    async def press(self, name, within="main"):
        await self(within).get_by_role("button", name=name, exact=True).click()

    async def submit(self, **fields):
        """Fills in the open form by its fields' names, and sends it."""
        for name, value in fields.items():
            field = self(f"#ask [name={name}]")
            is_choice = await field.evaluate("field => field.matches('select')")
            await (field.select_option(value) if is_choice else field.fill(value))
        await self("#ask-send").click()

    async def do(self, name, within="main", **fields):
        await self.press(name, within)
        await self.submit(**fields)
        await self("#ask").wait_for(state="hidden")

    async def _answer(self, dialog):
        self.questions.append(dialog.message)
        await (dialog.accept() if self.agrees else dialog.dismiss())


@pytest.fixture
def expect():
    browsing = pytest.importorskip("playwright.async_api", reason="playwright is not installed")
    browsing.expect.set_options(timeout=30_000)
    return browsing.expect


@pytest.fixture
async def console():
    """It must have run with no error, within its policy, and without asking any other host."""
    browsing = pytest.importorskip("playwright.async_api", reason="playwright is not installed")
    if CHROMIUM is None:
        pytest.skip("Chromium is not installed")
    faults = []
    async with browsing.async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu"])
        page = await browser.new_page(viewport={"width": 1440, "height": 860})
        console = Console(page)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda line: "Failed to load" in line.text or faults.append(line.text))
        page.on("request", lambda it: it.url.startswith(console.origin) or faults.append(it.url))
        yield console
        await browser.close()
    assert faults == []
