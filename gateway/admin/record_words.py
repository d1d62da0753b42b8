"""Each of the journal's records in words, for the log's operator actions and for the dump."""

from dataclasses import fields
from typing import assert_never

from ...engine.reasons import REJECT_WORDS
from ...engine.terms import NO_PRICE, SECOND_NS, Terms
from ...protocols.words.entry import printable
from ...protocols.words.prices import format_price, optional_price
from ..config.settings import Settings
from ..plain_words import eastern_clock, in_words, many
from ..prices import TERMS_IN_DOLLARS
from ..surveillance.alert import timestamp
from ..venue import records as rec

MAX_QUOTES_NAMED = 3


def record_words(record: rec.Record) -> str:
    return printable(_words(record))


def duration_words(duration_ns: int) -> str:
    seconds, fraction = divmod(duration_ns, SECOND_NS)
    return f"{seconds}.{fraction:09}".rstrip("0").rstrip(".") + " s"


def signed_price(amount: int) -> str:
    return "-" * (amount < 0) + format_price(abs(amount))


def _words(record: rec.Record) -> str:
    match record:
        case rec.Inbound(login, messages):
            return f"{login} sent {many(len(messages), 'message')}"
        case rec.Quotes(quotes):
            more = len(quotes) - MAX_QUOTES_NAMED
            named = "; ".join(map(_quote, quotes[:MAX_QUOTES_NAMED])) or "none"
            return f"away quotes: {named}" + (f"; and {more:,} more" if more > 0 else "")
        case rec.Recorded(steps):
            return f"play {many(len(steps), 'step')} of a recorded market"
        case rec.TimePassed():
            return "time passed"
        case rec.Note(login, data):
            return _note(login, data)
        case rec.Disconnected(login):
            return f"{login} disconnected"
        case rec.OpenDay():
            carried = "".join(f"; carried over: {_words(each)}" for each in record.carried)
            return f"open the day {record.date} {_settings(record.settings)}{carried}"
        case rec.Configure(settings):
            return f"change the settings, to go on {_settings(settings)}"
        case rec.ChangePhase(phase):
            return f"change the phase to {phase}"
        case rec.Halt(symbol, halted):
            return f"{'halt' if halted else 'resume'} {symbol}"
        case rec.HaltCross(symbol, period_ns):
            return f"reopen {symbol} with the Halt Cross in {duration_words(period_ns)}"
        case rec.Breaker(level):
            return f"trip level {level} of the circuit breaker" if level else "lift the breaker"
        case rec.IndexClose(price):
            return f"publish the breaker's levels for an index close of {format_price(price)}"
        case rec.PriorClose(symbol, price):
            return f"set the prior close of {symbol} to {format_price(price)}"
        case rec.MarketHours(open_ns, close_ns):
            return f"Market Hours now begin {_when(open_ns)} and end {_when(close_ns)}"
        case rec.PriceTest(symbol, active):
            return f"turn the price test of {symbol} {'on' if active else 'off'}"
        case rec.Bands(symbol, lower, upper):
            return f"set the bands of {symbol}: lower {_price(lower)}, upper {_price(upper)}"
        case rec.BreakTrade(match, reason):
            return f"break the trade {match} ({reason})"
        case rec.MassCancel(login, firm, symbol, side):
            filters = {"login": login, "firm": firm, "symbol": symbol, "side": side}
            given = {name: value for name, value in filters.items() if value is not None}
            return "cancel every order" + (f" with {in_words(given)}" if given else "")
        case rec.CancelOrder(login, token):
            return f'cancel the order "{in_words(token)}" of {login}'
        case rec.RejectNext(login, reason):
            return f"reject the next order of {login}: {REJECT_WORDS[reason]}"
        case rec.HouseOrder(symbol, side, shares, limit, terms):
            order = f"{side.replace('_', ' ')} {shares:,} {symbol}"
            order += "" if limit == NO_PRICE else f" limit {format_price(limit)}"
            return f"enter for the house: {order}{_terms(terms)}"
        case rec.KillSwitch(login, on):
            return f"{'kill' if on else 'revive'} the login {login}"
        case rec.Upgrade(edition):
            return f"upgrade the day to edition {edition}"
        case rec.EndDay():
            return "end the day"
        case rec.OperatorAction(action, login):
            if login is None:
                return action
            return f"{action}, for {login}" if action.startswith("fault") else f"{action} {login}"
        case _:
            assert_never(record)


def _note(login: str, data: bytes) -> str:
    """The notes are those of `protocols/fix/session/numbers.py`."""
    kind, *numbers = in_words(data).split() or [""]
    if kind != "set":
        return f"note where the session of {login} stands"
    changed = zip(("next in", "next out"), numbers, strict=False)
    return f"set the numbers of {login}: {in_words({name: n for name, n in changed if n != '0'})}"


def _quote(quote: rec.AwayQuote) -> str:
    return f"{quote.symbol} {_price(quote.bid)} x {_price(quote.ask)} on {quote.venue}"


def _settings(settings: Settings) -> str:
    symbols, logins = many(len(settings.symbols), "symbol"), many(len(settings.logins), "login")
    return f"under the {settings.rulebook} rules, with {symbols} and {logins}"


def _terms(terms: Terms) -> str:
    """Those that are not the default."""
    words = []
    for field in fields(Terms):
        name, value = field.name, getattr(terms, field.name)
        if value != field.default:
            if name in TERMS_IN_DOLLARS:
                value = signed_price(value)
            elif name.endswith("_ns"):
                name, value = name.removesuffix("_ns"), duration_words(value)
            words.append((name if value is True else f"{name} {value}").replace("_", " "))
    return f" ({', '.join(words)})" if words else ""


def _price(price: int) -> str:
    return optional_price(price) or "none"


def _when(time_ns: int) -> str:
    return f"at {eastern_clock(timestamp(time_ns))}" if time_ns else "at no set time"
