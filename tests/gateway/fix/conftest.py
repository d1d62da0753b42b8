import pytest

from tests.gateway.fix.standard import VERSIONS, StandardClient
from tests.support.fix import need_quickfix
from tests.support.fix_client import FixClient
from tests.support.venue import login


@pytest.fixture(params=["fix", "quickfix"])
def listener(request):
    if request.param == "quickfix":
        need_quickfix()
    return request.param


@pytest.fixture
def client():
    made = []

    def make(name, kind=FixClient, **options):
        made.append(kind(name, **options))
        return made[-1]

    yield make
    for each in made:
        if each.writer is not None and not each.writer._loop.is_closed():
            each.close()


@pytest.fixture
def venue_for(new_venue, listener):
    """Starts a venue whose login MEMBER, and any others given, use the listener under test."""

    async def start(protocol="fix42", others=(), tables=None, **settings):
        logins, tables = [login("MEMBER", protocol, "MEMB", **settings), *others], tables or {}
        logins = [
            {key: value for key, value in each.items() if value is not None} for each in logins
        ]
        if listener == "quickfix":
            access = {"acceptor": "quickfix", "allow_from": ["127.0.0.1/32"]}
            logins, tables = (
                [access | each for each in logins],
                tables | {"listen": {"quickfix": 0}},
            )
        return await new_venue(logins=logins, **tables)

    return start


@pytest.fixture
def standard(venue_for, listener, client):
    """Starts a venue whose MEMBER is in the standard dialect, and gives it with MEMBER's client."""

    async def start(protocol="fix44", log_on=True, **settings):
        venue = await venue_for(protocol, dialect="standard", **settings)
        member = client("MEMBER", StandardClient, version=VERSIONS[protocol])
        if log_on:
            assert (await member.log_on(venue.address(listener)))[35] == "A"
        return venue, member

    return start
