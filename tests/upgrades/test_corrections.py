"""Release 1's days hold the wrong answers that editions keep, and today's days the right ones."""

import pytest

from contramid.protocols.itch.layouts import MESSAGES as ITCH
from contramid.protocols.tape.layouts import MESSAGES as TAPE
from tests.support.orders import ask, enter
from tests.upgrades.test_days import DAY_S, told


def trading_states(feed, symbol):
    actions = [ITCH.decode(message) for message in feed if message[:1] == b"H"]
    return [each["state"] for each in actions if each["stock"] == symbol]


async def test_a_carried_halt_shows_as_halted_only(release_1, take_over):
    assert trading_states(release_1.left("psx", "rolled").told["feed"], "HLT") == ["T", "H"]

    venue = await take_over(release_1.left("psx", "killed"), later_s=DAY_S)
    streams = told(venue.venue)
    assert trading_states(streams["feed"], "HLT") == ["H"]
    assert trading_states(streams["feed"], "XYZ") == ["T"]
    assert [each["type"] for each in map(TAPE.decode, streams["tape"])] == ["H"]
    assert await ask(await venue.soup("OUCHA", "ouch"), enter(1, stock="HLT")) == ["J 1 H"]
    await venue.post("/api/symbols/HLT/resume")
    assert trading_states(told(venue.venue)["feed"], "HLT") == ["H", "T"]


async def test_a_cross_type_that_release_1_refused_is_known_after_the_upgrade(release_1, take_over):
    venue = await take_over(release_1.left("nasdaq", "killed"), snapshots=False)
    await venue.post("/api/symbols/HLT/reopen", {})
    order = enter(999_999, stock="HLT", cross_type="H")
    assert await ask(await venue.soup("OUCHA", "ouch"), order) == ["A 999999"]


def price_tests(feed):
    actions = [ITCH.decode(message) for message in feed if message[:1] == b"Y"]
    return "".join(each["action"] for each in actions if each["stock"] == "SHO")


async def test_a_carried_price_test_shows_as_still_in_force_and_lapses(release_1, take_over):
    assert price_tests(release_1.left("psx", "rolled").told["feed"]) == "01"

    venue = await take_over(release_1.left("psx", "killed"), later_s=DAY_S)
    assert price_tests(told(venue.venue)["feed"]) == "2"
    await venue.advance(DAY_S)
    assert price_tests(told(venue.venue)["feed"]) == "0"


@pytest.mark.parametrize(
    ("stream", "wanted"),
    [
        ("login-FIXA", "35=9 35=j 35=PR 150=5 150=8 20=1 9882=X 9882=C 9882=n 371=11"),
        ("login-FIX44", "35=9 35=j 150=5 150=8 150=H 102=0 102=1 102=2 102=6"),
        ("login-FIXB", "150=D"),
        ("login-COPY42", "57=OUCHA 57=FIVE 57=RASHA 57=FIX44 20=1"),
        ("login-COPY44", "57=RASH10 150=H"),
    ],
)
def test_release_1_gave_every_kind_of_fix_answer(release_1, stream, wanted):
    messages = release_1.left("nasdaq", "rolled").days["2026-03-02"][stream]
    fields = {field.decode("latin-1") for each in messages for field in each.split(b"\x01")}
    assert [each for each in wanted.split() if each not in fields] == []


@pytest.mark.parametrize(
    ("stream", "letters"),
    [("login-OUCHA", "AUCEBJPITMN"), ("login-FIVE", "AUCEBJPMXGKQ"), ("feed", "RHYAFECXDUPQBI")],
)
def test_release_1_gave_every_kind_of_binary_message(release_1, stream, letters):
    messages = release_1.left("nasdaq", "rolled").days["2026-03-02"][stream]
    assert set(letters) - {message[:1].decode() for message in messages} == set()
