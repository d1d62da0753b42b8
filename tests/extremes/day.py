"""The same flow as journal records, over hours that a real venue would have to wait for."""

from pathlib import Path

import msgspec

from contramid.engine.editions import FIRST
from contramid.engine.reasons import BreakReason
from contramid.engine.terms import SECOND_NS, Phase
from contramid.gateway.config.journalled import settings_of
from contramid.gateway.config.load import parse_config
from contramid.gateway.sequencer.schedule import day_bounds_ns
from contramid.gateway.venue import records
from tests.extremes.fix import Envelope
from tests.extremes.shape import SYMBOLS, Shape
from tests.extremes.trial import FLOWS, tables
from tests.fuzz.market import CLOSE_NS, DAY
from tests.support.venue import document

SPAN_S = 900  # before the close, which takes in every cut-off and imbalance message
BATCH = 5


def closing_day(seed, messages, edition):
    """Its records with their times, in MessagePack."""
    shape = Shape(seed)
    setup = tables(shape)
    setup["market"]["symbols"] = SYMBOLS
    settings = settings_of(parse_config(document(**setup), Path()))
    carried = [records.ChangePhase(Phase.MARKET)]
    opening = [DAY.isoformat(), *day_bounds_ns(DAY), settings, carried, CLOSE_NS, edition]
    flows = {protocol: flow(shape) for protocol, flow in FLOWS.items()}
    envelopes = {protocol: Envelope(protocol, protocol.upper()) for protocol in ("fix42", "fix44")}
    start_ns, steps = CLOSE_NS - SPAN_S * SECOND_NS, messages // BATCH
    opener = records.OpenFirstEdition if edition == FIRST else records.OpenDay
    timed = [(start_ns, opener(*opening))]
    for step in range(steps):
        now_ns = start_ns + step * SPAN_S * SECOND_NS // steps
        protocol = shape.rng.choice(list(flows))
        batch = flows[protocol].messages(BATCH)
        batch = envelopes[protocol].seal(batch) if protocol in envelopes else batch
        timed.append((now_ns, records.Inbound(protocol.upper(), batch)))
        if shape.rng.random() < 0.2:
            timed.append((now_ns, _outside_event(shape)))
    return msgspec.msgpack.encode([*timed, (CLOSE_NS, records.ChangePhase(Phase.POST))])


def _outside_event(shape):
    rng, symbol = shape.rng, shape.symbol()
    low, high = sorted(shape.price(symbol) for _ in range(2))
    size = rng.choice([1, 100, 2**40])
    quotes = records.Quotes([records.AwayQuote(symbol, rng.choice("NP"), low, size, high, size)])
    others = [
        records.Bands(symbol, *rng.choice([(low, high), (0, 0), (0, 0)])),
        records.PriceTest(symbol, shape.is_wild()),
        records.BreakTrade(rng.randint(1, 300), BreakReason.ERRONEOUS),
    ]
    return quotes if rng.random() < 0.7 else rng.choice(others)
