"""One random flow gives the same fills over every protocol as it does in the bare core."""

from collections import defaultdict
from dataclasses import replace

import pytest

from contramid.engine import commands
from contramid.engine.engine import Engine
from contramid.engine.events import Executed
from contramid.engine.terms import SECOND_NS
from tests.support import wire
from tests.support.flavours import COMMANDS, Flavour
from tests.support.flows import FIRMS, START_NS, Flow
from tests.support.venue import login

NEVER = dict.fromkeys([*COMMANDS, "invalid", "fill_or_kill", "timed", "market", "self_match"], 0)
RICH = Flavour().but(**NEVER | {"enter": 50, "cancel": 6, "tick": 3, "quote": 8, "cmo": 10})
LACKED_BY_OUCH42 = ("primary_peg", "market_peg", "reserve", "discretion", "auto_trade_now")
COMMON = RICH.but(**dict.fromkeys(LACKED_BY_OUCH42, 0))


def script(flavour, seed):
    """The commands that every protocol can say, and each member's fills in the core."""
    engine, flow, said, fills = Engine(), Flow(seed, flavour), [], defaultdict(list)
    for command in flow.commands(400):
        if isinstance(command, commands.Cancel):
            command.leaves = 0  # FIX has no partial cancel
        elif isinstance(command, commands.Enter) and command.terms.min_shares % 100:
            command.terms = replace(command.terms, min_shares=0)
        events = engine.apply(command)
        flow.observe(events)
        said.append(command)
        for e in events:
            if isinstance(e, Executed):
                fills[e.order.owner].append((int(e.order.token[1:]), e.shares, e.price, e.match))
    return said, fills


async def play(venue, said):
    members = {name: await wire.connect(venue, name) for name in FIRMS}
    now_ns = START_NS
    for command in said:
        if isinstance(command, commands.Enter):
            order = (command.side, command.shares, command.limit, command.terms)
            await members[command.owner].enter(int(command.token[1:]), *order)
        elif isinstance(command, commands.Cancel):
            await members[command.owner].cancel(int(command.token[1:]))
        elif isinstance(command, commands.Quote):
            bid, ask = (wire.dollars(p) if p else None for p in (command.bid, command.ask))
            await venue.quote(bid, ask, venue=command.venue)
        elif isinstance(command, commands.Tick):
            await venue.advance((command.time_ns - now_ns) / SECOND_NS)
            now_ns = command.time_ns
    return {
        name: [(n.number, n.shares, n.price, n.match) for n in await member.news() if n.kind == "E"]
        for name, member in members.items()
    }


async def check(new_venue, protocols, flavour, seed):
    said, fills = script(flavour, seed)
    assert sum(map(len, fills.values())) > 100
    logins = [
        login(name, protocols[n % len(protocols)], FIRMS[name]) for n, name in enumerate(FIRMS)
    ]
    assert await play(await new_venue(logins=logins), said) == fills


@pytest.mark.parametrize("protocol", [*wire.PROTOCOLS, "ouch42 ouch50 rash fix42"])
async def test_what_every_protocol_can_say(new_venue, protocol):
    await check(new_venue, protocol.split(), COMMON, seed=1)


@pytest.mark.parametrize("protocol", ["ouch50", "rash", "rash10"])
async def test_pegs_reserve_discretion_and_trade_now(new_venue, protocol):
    await check(new_venue, [protocol], RICH, seed=2)
