"""The synthetic market's symbols, with their prices read and checked."""

from typing import NamedTuple

from ...engine.terms import DOLLAR
from ..errors import ConfigError, InputError
from ..prices import parse_price
from .journalled import symbol_settings
from .schema import Config, DemoSymbol

MIN_PRICE_TICKS = 50  # so that orders a few ticks behind the lowest bid still have a price
MAX_PRICE_DOLLARS = 50_000
MAX_STATED_RATE = 2_000  # steps a second, of all symbols together


class Character(NamedTuple):
    """How one symbol behaves. None leaves it to the synthetic market."""

    symbol: str
    price: int | None = None
    spread: int | None = None
    volatility: float | None = None
    rate: float | None = None


def characters(config: Config) -> list[Character]:
    return [
        Character(each) if isinstance(each, str) else _character(each, f"demo.symbols[{index}]")
        for index, each in enumerate(config.demo.symbols)
    ]


def check_demo(config: Config) -> None:
    ticks = {each.symbol: each.tick for each in map(symbol_settings, config.market.symbols)}
    seen: dict[str, Character] = {}
    for index, each in enumerate(characters(config)):
        key, tick = f"demo.symbols[{index}]", ticks.get(each.symbol)
        if tick is None:
            raise ConfigError(f"demo.symbols: add {each.symbol!r} to market.symbols")
        if seen.setdefault(each.symbol, each) != each:
            raise ConfigError(f"{key}: {each.symbol} is there twice; remove one")
        if each.price is not None and not (
            MIN_PRICE_TICKS * tick <= each.price <= MAX_PRICE_DOLLARS * DOLLAR
        ):
            fix = f"use from {MIN_PRICE_TICKS} ticks to ${MAX_PRICE_DOLLARS:,}"
            raise ConfigError(f"{key}.price: {fix}")
        if each.spread is not None and (each.spread == 0 or each.spread % tick):
            raise ConfigError(f"{key}.spread: use a whole number of ticks, and one at least")
        if each.spread is not None and each.spread > (each.price or 10 * DOLLAR) // 5:
            raise ConfigError(f"{key}.spread: give a price that is five times the spread or more")
    if sum(each.rate or 0 for each in seen.values()) > MAX_STATED_RATE:
        raise ConfigError(f"demo.symbols: keep the sum of the rates to {MAX_STATED_RATE:,}")


def _character(given: DemoSymbol, key: str) -> Character:
    price, spread = _price(given.price, f"{key}.price"), _price(given.spread, f"{key}.spread")
    return Character(given.symbol, price, spread, given.volatility, given.rate)


def _price(given: str | float | None, key: str) -> int | None:
    try:
        return None if given is None else parse_price(given)
    except InputError as error:
        raise ConfigError(f"{key}: {error}") from None
