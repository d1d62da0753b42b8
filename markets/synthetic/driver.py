"""The synthetic market inside a running venue. It enters by the journal, as members do."""

import asyncio
import secrets
from contextlib import suppress
from time import monotonic

from msgspec.structs import replace

from ...engine.commands import Cancel, Command, Enter, Quote
from ...engine.terms import SECOND_NS, Peg, Terms
from ...gateway.config.schema import Config, Login
from ...gateway.errors import UnavailableError
from ...gateway.sequencer.sequencer import MAX_BACKLOG, Sequencer
from ...gateway.venue.records import AwayQuote, Inbound, Quotes
from ...protocols.letters import DISPLAYS, PEGS, SIDE_LETTERS
from ...protocols.rash import layouts as rash
from .market import FIRMS, SyntheticMarket

MAX_LAG_S = 0.05  # that is made up, since timers fire late

_DISPLAY_LETTERS = {terms: letter.decode() for letter, terms in DISPLAYS.items()}
_PEG_LETTERS = {peg: letter.decode() for letter, peg in PEGS.items()}


def with_synthetic_logins(config: Config) -> Config:
    """No one can connect as these: the password is unknown, and too long for Soup to carry."""
    if not config.demo.symbols:
        return config
    logins = tuple(
        Login(name=name, protocol="rash", firm=firm, password=secrets.token_hex(16))
        for name, firm in FIRMS.items()
    )
    return replace(config, logins=config.logins + logins)


async def run_market(sequencer: Sequencer, market: SyntheticMarket) -> None:
    """Until it is cancelled. It rests while the venue takes no orders, as on a standby."""
    due_s = monotonic()
    while True:
        due_s = max(due_s, monotonic() - MAX_LAG_S) + market.pause_s()
        await asyncio.sleep(max(0.0, due_s - monotonic()))
        if sequencer.failure is None and sequencer.backlog() < MAX_BACKLOG:
            with suppress(UnavailableError):
                submit_step(sequencer, market)


def submit_step(sequencer: Sequencer, market: SyntheticMarket) -> None:
    quotes = []
    for command in market.step(sequencer.venue.market):
        if isinstance(command, Quote):
            quotes.append(_away_quote(command))
        else:
            sequencer.submit(_inbound(command))
    if quotes:
        sequencer.submit(Quotes(quotes))


def _away_quote(q: Quote) -> AwayQuote:
    return AwayQuote(q.symbol, q.venue, q.bid, q.bid_size, q.ask, q.ask_size)


def _inbound(command: Command) -> Inbound:
    if isinstance(command, Cancel):
        return Inbound(command.owner, [rash.CANCEL.encode({"token": command.token.decode()})])
    assert isinstance(command, Enter)
    terms = command.terms
    peg = terms.peg if terms.peg is Peg.MIDPOINT else Peg.NONE
    order_type = Terms(display=terms.display, peg=peg, cmo=terms.cmo, post_only=terms.post_only)
    fields = {
        "token": command.token.decode(),
        "side": SIDE_LETTERS[command.side].decode(),
        "shares": command.shares,
        "stock": command.symbol,
        "price": command.limit,
        "time_in_force": terms.lifetime_ns // SECOND_NS,
        "display": _DISPLAY_LETTERS[order_type],
        "peg": _PEG_LETTERS[terms.peg],
        "max_floor": terms.max_floor,
        "iso": "Y" if terms.iso else "N",
    }
    return Inbound(command.owner, [rash.V11.enter_cross.encode(fields)])
