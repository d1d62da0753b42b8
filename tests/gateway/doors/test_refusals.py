"""The log says which part of a login was wrong, and the stranger at the port learns nothing."""

import time

import pytest
from structlog.testing import capture_logs

from contramid.gateway.listeners.connection import REFUSAL_S
from tests.support.fix import need_quickfix
from tests.support.fix_client import FixClient
from tests.support.venue import PASSWORD, login
from tests.support.waiting import until

ELSEWHERE = {"allow_from": ["192.0.2.0/24"]}
GUESS = "hunter2"
SOUP = {"ouch": "ouch42", "rash": "rash", "feed": "itch", "glimpse": "itch", "tape": "tape"}


def cases(home):
    return [
        ("NOBODY", PASSWORD, "name", "no login has that name"),
        ("NEAR", GUESS, "password", "the password is wrong"),
        ("FAR", PASSWORD, "address", "the address is not in the login's allow_from"),
        ("OTHER", PASSWORD, "port", f"the login belongs on the {home} port"),
    ]


async def refusal(attempt, takes_s=REFUSAL_S):
    """The stranger's answer, and the log's line. No refusal may come sooner than the rest."""
    with capture_logs() as lines:
        start_s = time.monotonic()
        answer = await attempt
        assert time.monotonic() - start_s > 0.9 * takes_s
        await until(lambda: any(line["event"] == "connection ended" for line in lines))
    assert GUESS not in str(lines)
    assert PASSWORD not in str(lines)
    [line] = [line for line in lines if line["event"] == "connection ended"]
    assert line["address"] == "127.0.0.1"
    return answer, line


@pytest.mark.parametrize("listener", SOUP)
async def test_on_soup(new_venue, listener):
    logins = [login("NEAR", SOUP[listener]), login("FAR", SOUP[listener], **ELSEWHERE)]
    venue = await new_venue(logins=[*logins, login("OTHER", "fix42")])
    for name, password, part, words in cases("fix"):
        answer, line = await refusal((await venue.connect(listener)).login(name, password))
        assert (answer, line["wrong"], line["detail"]) == (b"JA", part, words)


async def fix_venue(new_venue, listener, dialect):
    settings, tables = {"dialect": dialect}, {}
    if listener == "quickfix":
        need_quickfix()
        settings |= {"acceptor": "quickfix", "allow_from": ["127.0.0.1/32"]}
        tables = {"listen": {"quickfix": 0}}
    logins = [login("NEAR", "fix42", **settings), login("FAR", "fix42", **settings | ELSEWHERE)]
    return await new_venue(logins=[*logins, login("OTHER", "rash")], **tables)


async def first_answer(address, name, text, **options):
    client = await FixClient(name, **options).connect(address)
    client.send(text)
    try:
        return await client.reader.read()
    finally:
        client.close()


@pytest.mark.parametrize("dialect", ["nasdaq", "standard"])
@pytest.mark.parametrize("listener", ["fix", "quickfix"])
async def test_on_fix(new_venue, listener, dialect):
    address = (await fix_venue(new_venue, listener, dialect)).address(listener)
    misspelt = ("near", PASSWORD, "name", "the name is spelt NEAR, and FIX minds its case")
    for name, password, part, words in [*cases("rash"), misspelt]:
        logon = f"35=A|98=0|108=30|554={password}"
        answer, line = await refusal(first_answer(address, name, logon))
        assert (answer, line["wrong"], line["detail"]) == (b"", part, words)


@pytest.mark.parametrize("listener", ["fix", "quickfix"])
async def test_other_faults_of_a_first_message_are_named_too(new_venue, listener):
    address = (await fix_venue(new_venue, listener, "nasdaq")).address(listener)
    for name in ("NEAR", "NOBODY"):
        answer, line = await refusal(first_answer(address, name, "35=0"))
        assert (answer, line["detail"]) == (b"", "the first message must be a Logon")
    logon = f"35=A|98=0|108=30|554={PASSWORD}"
    answer, line = await refusal(first_answer(address, "NEAR", logon, version="FIX.4.4"))
    assert (answer, line["detail"][:15]) == (b"", "BeginString (8)")


@pytest.mark.parametrize("listener", ["fix", "quickfix"])
async def test_a_second_logon_is_refused_as_quickly_as_any_and_logged(new_venue, listener):
    venue, member = await fix_venue(new_venue, listener, "nasdaq"), FixClient("NEAR")
    venue.on_stop(member.close)
    await member.log_on(venue.address(listener))
    second, start_s = await FixClient("NEAR").connect(venue.address(listener)), time.monotonic()
    logon = second.encode(f"35=A|98=0|108=30|554={PASSWORD}")
    second.writer.write(logon[:30])
    await second.writer.drain()
    second.writer.write(logon[30:])
    # QuickFIX refuses before the password is checked, so there the sender may be a stranger.
    answer, line = await refusal(second.rest(), REFUSAL_S if listener == "quickfix" else 0)
    second.close()
    assert (answer, line["reason"], time.monotonic() - start_s < 3) == (
        [],
        "already_logged_in",
        True,
    )
    assert (await member.ask("35=1|112=STILL"))[0][112] == "STILL"
