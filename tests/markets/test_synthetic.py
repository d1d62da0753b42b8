import asyncio
import shutil
from collections import Counter
from datetime import date, time

import pytest

from contramid.cli.demo.banner import banner, netcat_line
from contramid.engine.commands import Enter
from contramid.engine.events import Accepted, Executed, Printed, Rejected, SteppedAside
from contramid.gateway.config.load import load_config
from contramid.gateway.sequencer.schedule import instant_ns
from contramid.markets.synthetic.driver import submit_step, with_synthetic_logins
from contramid.markets.synthetic.market import FIRMS, SyntheticMarket
from contramid.protocols.rash.layouts import V11
from tests.support import venue as support

SYMBOLS = ["XYZ", "AAPL"]


@pytest.fixture(autouse=True)
def synthetic_logins(monkeypatch):
    parse = support.parse_config
    monkeypatch.setattr(support, "parse_config", lambda *a: with_synthetic_logins(parse(*a)))


@pytest.fixture
async def venue(new_venue):
    return await new_venue(demo={"symbols": SYMBOLS})


def run(venue, market, steps):
    """Every command and its events."""
    seen = []
    venue.venue.tap = lambda now_ns, command, events: seen.append((command, events))
    for _ in range(steps):
        venue.clock.advance(market.pause_s())
        venue.server.poll(connections=False)
        submit_step(venue.server.hub.sequencer, market)
    return seen


def events_of(seen, kind):
    return [event for _, events in seen for event in events if isinstance(event, kind)]


async def test_the_flow_is_lively_bounded_and_innocent(venue):
    seen = run(venue, SyntheticMarket(SYMBOLS, 1), 4_000)
    assert events_of(seen, Rejected) == []
    assert all(book.nbbo().valid for book in venue.venue.market.books.values())
    assert 20 < sum(len(member.account.orders) for member in venue.venue.members.values()) < 150
    orders = [event.order for event in events_of(seen, Accepted)]
    fills = [event.order for event in events_of(seen, Executed)]
    sides = {(order.firm, order.symbol, order.side) for order in orders}
    assert len(sides) == len(FIRMS) * len(SYMBOLS)  # so no firm is on both sides of a symbol
    entered, filled = Counter(o.firm for o in orders), Counter(o.firm for o in fills)
    assert all(entered[firm] < 3 * filled[firm] for firm in FIRMS.values())
    cmos = {order.token for order in orders if order.terms.cmo}
    assert len(cmos & {order.token for order in fills}) > 0.8 * len(cmos) > 50
    assert len(events_of(seen, SteppedAside)) > 10
    assert await venue.get("/api/alerts") == []


async def test_the_wire_carries_each_order_as_it_was_meant(venue):
    market, meant = SyntheticMarket(SYMBOLS, 2), []
    step = market.step
    market.step = lambda state: (commands := step(state), meant.extend(commands))[0]
    seen = run(venue, market, 1_000)

    def orders(commands):
        entries = [command for command in commands if isinstance(command, Enter)]
        return [(o.owner, o.token, o.firm, o.side, o.shares, o.limit, o.terms) for o in entries]

    assert orders(command for command, _ in seen) == orders(meant)


async def test_a_seed_gives_the_same_market(new_venue):
    prints = []
    for seed in (1, 1, 2):
        seen = run(await new_venue(demo={"symbols": SYMBOLS}), SyntheticMarket(SYMBOLS, seed), 300)
        prints.append([(event.shares, event.price) for event in events_of(seen, Printed)])
    assert prints[0] == prints[1] != prints[2]


@pytest.mark.parametrize("snapshot", [True, False])
async def test_it_carries_on_after_a_restart(venue, snapshot):
    run(venue, SyntheticMarket(SYMBOLS, 1), 600)
    before = float((await venue.get("/api/symbols/AAPL"))["nbbo"]["midpoint"])
    await venue.restart(snapshot)
    market = SyntheticMarket(SYMBOLS, 1)
    seen = run(venue, market, 10)
    after = float((await venue.get("/api/symbols/AAPL"))["nbbo"]["midpoint"])
    assert after == pytest.approx(before, abs=0.05)
    assert len(events_of(seen + run(venue, market, 300), Accepted)) > 180  # no token is stale


async def test_it_carries_on_into_the_next_day_and_through_a_halt(new_venue):
    start_ns = instant_ns(date(2026, 3, 2), time(23, 59, 30))
    venue = await new_venue(start_ns, demo={"symbols": SYMBOLS})
    market = SyntheticMarket(SYMBOLS, 1)
    run(venue, market, 400)
    await venue.post("/api/symbols/XYZ/halt")
    seen = run(venue, market, 300)
    assert venue.venue.date == "2026-03-03"
    assert {event.symbol for event in events_of(seen, Printed)} == {"AAPL"}
    assert events_of(seen, Rejected) == []


async def test_no_one_can_log_in_as_a_synthetic_firm(venue):
    for password in ("", "demo", venue.config.logins[-1].password[:10]):
        client = await venue.connect("rash")
        assert await client.login(venue.config.logins[-1].name, password) == b"JA"


async def test_the_banner_names_every_way_in(venue):
    config = load_config(None)
    text = banner(config, venue.server.addresses, "contramid")
    assert f"http://{venue.server.addresses['admin']}/console#token=demo" in text
    assert f"RASH 1.1 {venue.server.addresses['rash']} BRAVO demo" in " ".join(text.split())


@pytest.mark.skipif(shutil.which("nc") is None, reason="netcat is not installed")
async def test_the_netcat_line_enters_a_cmo(venue):
    await venue.quote("10.00", "11.00")
    login = next(login for login in venue.config.logins if login.name == "RASHA")
    line = netcat_line(login, venue.server.addresses["rash"], "XYZ", listen_s=0)
    shell = await asyncio.create_subprocess_shell(line, stdout=asyncio.subprocess.PIPE)
    output, _ = await asyncio.wait_for(shell.communicate(), 20)
    accepted = V11.accepted.decode(output.splitlines()[1][1:])
    assert (accepted["type"], accepted["display"], accepted["shares"]) == ("A", "C", 100)
