import asyncio
import shutil
from collections import Counter
from datetime import date, time
from itertools import pairwise
from math import log, sqrt

import pytest

from contramid.cli.demo.banner import banner, netcat_line
from contramid.engine.commands import Enter, Quote
from contramid.engine.events import Accepted, Executed, Printed, Rejected, SteppedAside
from contramid.gateway.config.demo import characters
from contramid.gateway.config.load import load_config
from contramid.gateway.errors import ConfigError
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


def characterised(venue, seed=1):
    return SyntheticMarket(characters(venue.config), seed)


async def test_each_symbol_has_its_own_price_spread_volatility_and_rate(new_venue):
    given = [
        {"symbol": "AAPL", "price": "190.50", "spread": "0.01", "volatility": 0.8, "rate": 30},
        {"symbol": "XYZ", "price": 0.75, "spread": "0.03", "volatility": 0, "rate": 10},
    ]
    venue = await new_venue(demo={"symbols": given})
    market, began_ns = characterised(venue), venue.clock.now_ns()
    seen = run(venue, market, 4_000)
    seconds = (venue.clock.now_ns() - began_ns) / 1e9
    assert seconds == pytest.approx(100, rel=0.05)
    orders = Counter(event.order.symbol for event in events_of(seen, Accepted))
    assert orders["AAPL"] / orders["XYZ"] == pytest.approx(3, rel=0.25)
    quotes = [each for each, _ in seen if isinstance(each, Quote) and each.venue == "SIM1"]
    assert {(each.bid, each.ask) for each in quotes if each.symbol == "XYZ"} == {(7_400, 7_700)}
    bids = [each.bid for each in quotes if each.symbol == "AAPL" and each.ask - each.bid == 100]
    assert bids[0] == pytest.approx(1_905_000, abs=100)
    variance = sum(log(now / then) ** 2 for then, now in pairwise(bids))
    assert sqrt(variance / seconds * 252 * 23_400) == pytest.approx(0.8, rel=0.15)
    assert [each for each in events_of(seen, Rejected) if each.order.symbol == "AAPL"] == []


async def test_wild_moves_never_cross_the_away_quotes(new_venue):
    given = {"symbol": "XYZ", "price": "0.50", "volatility": 100, "rate": 0.01}
    venue = await new_venue(demo={"symbols": [given, given | {"symbol": "AAPL", "price": 50_000}]})
    market, books, crossed = characterised(venue), venue.venue.market.books.values(), []
    venue.venue.tap = lambda *_: crossed.extend(b for b in books if b.away.bid + b.away.ask >= 0)
    for _ in range(1_000):
        submit_step(venue.server.hub.sequencer, market)
    assert crossed == []
    assert all(book.nbbo().valid for book in books)


async def test_a_new_price_is_taken_up_after_a_restart(venue):
    run(venue, characterised(venue), 200)
    await venue.restart(demo={"symbols": [{"symbol": "AAPL", "price": "190.50"}]})
    run(venue, characterised(venue), 200)
    assert venue.venue.market.books["AAPL"].nbbo().bid == pytest.approx(1_905_000, rel=0.01)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"symbol": "IBM"}, "add 'IBM' to market.symbols"),
        ({"price": "0.10"}, r"symbols\[1\].price: use from 50 ticks"),
        ({"price": "ten"}, r"symbols\[1\].price"),
        ({"spread": "0.015"}, "a whole number of ticks"),
        ({"spread": 0}, "a whole number of ticks"),
        ({"spread": 5}, "five times the spread"),
        ({"volatility": float("nan")}, r"symbols\[1\].volatility"),
        ({"rate": 0}, r"symbols\[1\].rate"),
        ({"symbol": "AAPL", "rate": 1}, "there twice"),
        ({"prize": 1}, "did you mean price"),
    ],
)
def test_a_bad_character_is_refused(tmp_path, keys, words):
    document = support.document(demo={"symbols": ["AAPL", {"symbol": "XYZ"} | keys]})
    with pytest.raises(ConfigError, match=words):
        support.parse_config(document, tmp_path)
