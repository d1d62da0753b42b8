"""A scenario's steps for the operator and the other venues, as calls of the admin API."""

from collections.abc import Callable
from dataclasses import dataclass
from urllib.parse import quote

from ...engine.terms import Phase
from ...gateway.errors import InputError
from ...protocols.words.prices import optional_price
from ..clients.syntax import read_choice, read_count, read_price, read_seconds

ACTIONS = {
    "quote": "SYMBOL BID ASK [VENUE]",
    "halt": "SYMBOL",
    "resume": "SYMBOL",
    "reopen": "SYMBOL SECONDS",
    "circuit-breaker": "1|2|3|off",
    "index-close": "PRICE",
    "prior-close": "SYMBOL PRICE",
    "phase": "pre|market|post|closed",
    "bands": "SYMBOL LOWER UPPER",
    "price-test": "SYMBOL on|off",
    "break": "MATCH",
    "cancel-all": "SYMBOL",
    "kill": "MEMBER",
    "revive": "MEMBER",
    "disconnect": "MEMBER",
}


@dataclass(frozen=True)
class Post:
    path: str
    body: object = None


def price_or_none(word: str) -> str | None:
    return None if word == "-" else optional_price(read_price(word))


def parse_action(keyword: str, words: list[str], login_of: Callable[[str], str]) -> Post:
    words = [word for index, word in enumerate(words) if (index, word.lower()) != (2, "x")]
    symbol = words[0].upper() if words else ""
    path = f"/api/symbols/{quote(symbol, safe='')}/{keyword}"
    match keyword, [word.lower() for word in words]:
        case "quote", [_, bid, ask, *venue] if len(venue) <= 1:
            prices = {"bid": price_or_none(bid), "ask": price_or_none(ask)}
            name = venue[0].upper() if venue else "N"
            return Post("/api/quotes", [{"symbol": symbol, "venue": name} | prices])
        case (("halt" | "resume"), [_]):
            return Post(path)
        case "reopen", [_, seconds]:
            return Post(path, {"seconds": read_seconds(seconds)})
        case "circuit-breaker", ["1" | "2" | "3" | "off" as level]:
            return Post("/api/circuit-breaker", {"level": 0 if level == "off" else int(level)})
        case "index-close", [price]:
            return Post("/api/index-close", {"price": price_or_none(price)})
        case "prior-close", [_, price]:
            return Post(path, {"price": price_or_none(price)})
        case "phase", [phase]:
            return Post("/api/phase", {"phase": read_choice(Phase, phase)})
        case "bands", [_, lower, upper]:
            return Post(path, {"lower": price_or_none(lower), "upper": price_or_none(upper)})
        case "price-test", [_, "on" | "off" as state]:
            return Post(path, {"active": state == "on"})
        case "break", [number]:
            return Post(f"/api/trades/{read_count(number)}/break")
        case "cancel-all", [_]:
            return Post("/api/cancel", {"symbol": symbol})
        case (("kill" | "revive" | "disconnect"), [member]):
            return Post(f"/api/logins/{login_of(member)}/{keyword}")
    raise InputError(f"write it as: {keyword} {ACTIONS[keyword]}")
