import asyncio
from pathlib import Path

import pytest

from contramid.gateway.config.load import load_config
from contramid.members import clients
from contramid.members.clients import Kind
from tests.support.venue import login

quickfix = pytest.importorskip("quickfix")


@pytest.mark.parametrize("name", ["fix42", "fix44"])
async def test_the_client_trades_and_recovers_on_quickfix(desk, name):
    client, relay = await desk.relayed(name, quickfix=True)
    token = await client.enter("buy 100 XYZ cmo")
    assert await desk.news(client, 1) == [("accepted", 100, 100)]
    relay.loses.add("requests" if name == "fix42" else "reports")
    await client.replace(token, 200)
    await relay.lost.wait()
    relay.cut()
    assert await desk.news(client, 1) == [("replaced", 200, 200)]
    await client.enter("sell 200 XYZ 10.50 ioc")
    assert [r.price for r in await desk.reports(client, 3)] == [10_5000] * 3


async def test_quickfix_follows_the_venue_into_a_new_day(desk):
    client = await desk.client("fix42", quickfix=True)
    await desk.venue.advance(86_400)
    assert [r.kind for r in await desk.reports(client, 1)] == [Kind.NEW_DAY]
    await client.enter("buy 100 XYZ 10.10")
    assert await desk.news(client, 1) == [("accepted", 100, 100)]


async def test_the_shipped_settings_log_on_as_the_demos_logins(new_venue, tmp_path):
    demo = load_config(None)
    fix_logins = [each for each in demo.logins if each.protocol.startswith("fix") and each.password]
    venue = await new_venue(
        logins=[login(each.name, each.protocol, password=each.password) for each in fix_logins]
    )
    package = Path(clients.__file__).parent
    text = (package / "quickfix.cfg").read_text()
    for old, new in {
        f"Port={demo.listen.fix.split(':')[1]}": f"Port={venue.address('fix')[1]}",
        "=quickfix-": f"={tmp_path}/quickfix-",
        "=protocols/": f"={package.parents[1]}/protocols/",
    }.items():
        assert old in text
        text = text.replace(old, new)
    (tmp_path / "demo.cfg").write_text(text)
    settings = quickfix.SessionSettings(str(tmp_path / "demo.cfg"))
    logged_on, loop = asyncio.Queue(), asyncio.get_running_loop()

    class Member(quickfix.Application):
        def toAdmin(self, message, session):
            if message.getHeader().getField(35) == "A":
                message.setField(554, settings.get(session).getString("Password"))

        def onLogon(self, session):
            loop.call_soon_threadsafe(logged_on.put_nowait, session.getSenderCompID().getValue())

        onCreate = onLogout = toApp = fromAdmin = fromApp = lambda *_: None

    stores = quickfix.FileStoreFactory(settings)
    initiator = quickfix.SocketInitiator(Member(), stores, settings)
    initiator.start()
    try:
        async with asyncio.timeout(10):
            assert {await logged_on.get(), await logged_on.get()} == {"CHARLIE", "DELTA"}
    finally:
        await asyncio.to_thread(initiator.stop, True)
