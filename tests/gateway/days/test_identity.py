"""A login's name stands for one member for the whole of a day."""

import pytest
from structlog.testing import capture_logs

from contramid.gateway.errors import ConfigError
from tests.support.orders import ask, enter
from tests.support.venue import login

ALPHA = login("ALPHA", "ouch42", "ALFA")
COPY = login("COPY", "fix42", "ALFA", drop_copy=True, firms=["BETA"])


@pytest.fixture
async def traded(new_venue):
    venue = await new_venue(logins=[ALPHA, COPY])
    await ask(await venue.soup("ALPHA", "ouch"), enter(1))
    return venue


@pytest.mark.parametrize("snapshot", [True, False])
@pytest.mark.parametrize(
    ("changed", "words"),
    [
        (ALPHA | {"name": "alpha"}, "login ALPHA: name cannot change from ALPHA to alpha"),
        (ALPHA | {"firm": "BETA"}, "login ALPHA: firm cannot change from ALFA to BETA"),
        (ALPHA | {"protocol": "ouch50"}, "login ALPHA: protocol cannot"),
        (ALPHA | {"protocol": "itch"}, "login ALPHA: protocol cannot"),
        (ALPHA | {"name": "Alpha", "protocol": "tape"}, "login ALPHA: name cannot"),
        (COPY | {"name": "copy"}, "login COPY: name cannot"),
        (COPY | {"firm": "GAMA"}, "login COPY: firm cannot"),
        (COPY | {"firms": []}, "login COPY: firms cannot"),
        (COPY | {"drop_copy": False}, "login COPY: drop_copy cannot"),
    ],
)
async def test_a_start_refuses_another_member_until_the_next_day(traded, changed, words, snapshot):
    with pytest.raises(ConfigError, match=words):
        await traded.restart(snapshot, logins=[changed])
    await traded.start(logins=[])  # nor does a start without the login make the venue forget it
    with pytest.raises(ConfigError, match=words):
        await traded.restart(snapshot, logins=[changed])
    traded.clock.advance(86_400)
    await traded.start(logins=[changed])
    assert (await traded.get(f"/api/logins/{changed['name']}"))["name"] == changed["name"]


async def test_more_firms_and_the_firm_of_an_unused_login_may_be_set(traded):
    more = [ALPHA | {"firms": ["BETA"]}, COPY | {"firms": ["BETA", "GAMA"]}]
    await traded.restart(logins=[*more, login("OUCHA", "ouch42", "NEWF")])
    assert await ask(await traded.soup("OUCHA", "ouch"), enter(1, firm="NEWF")) == ["A 1"]


@pytest.mark.parametrize("change", [{"firm": "BETA"}, {"name": "alpha"}, {"protocol": "itch"}])
@pytest.mark.parametrize("trades", [True, False])
async def test_a_removed_login_returns_that_day_only_as_itself(venue, change, trades):
    await venue.post("/api/logins", ALPHA)
    if trades:
        await ask(await venue.soup("ALPHA", "ouch"), enter(1))
    assert (await venue.request("DELETE", "/api/logins/ALPHA"))[0] == 200
    for _ in range(2):
        status, answer = await venue.request("POST", "/api/logins", ALPHA | change)
        assert (status, "cannot change" in answer["error"]) == (400, True)
        assert await (await venue.connect("ouch")).login("ALPHA", "secret") == b"JA"
        await venue.restart()
    await venue.advance(86_400)
    await venue.post("/api/logins", ALPHA | change)


async def test_a_kill_switch_outlasts_a_respelling(traded):
    await traded.post("/api/logins/ALPHA/kill")
    await traded.stop()
    traded.clock.advance(86_400)
    await traded.start(logins=[ALPHA | {"name": "alpha"}])
    assert await ask(await traded.soup("ALPHA", "ouch"), enter(1)) == ["J 1 a"]


async def test_a_removed_symbol_keeps_its_number_on_the_feed(venue, monkeypatch):
    monkeypatch.setattr("contramid.gateway.sequencer.changes.MAX_SYMBOLS", 3)
    await venue.post("/api/symbols", {"symbol": "OLD"})
    await venue.request("DELETE", "/api/symbols/OLD")
    status, answer = await venue.request("POST", "/api/symbols", {"symbol": "NEW"})
    assert (status, "a day can list 3 at most" in answer["error"]) == (400, True)


async def test_a_lost_roster_is_noticed(venue):
    await venue.post("/api/logins", ALPHA)
    (venue.folder / "data/roster").unlink()
    with capture_logs() as logs:
        await venue.restart()
    assert [line["logins"] for line in logs if line["log_level"] == "warning"] == [["ALPHA"]]
