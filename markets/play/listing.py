"""A configuration that lists the symbols of a file."""

from collections.abc import Collection
from datetime import date
from itertools import islice

from msgspec.structs import replace

from ...gateway.config.checks import check, check_symbol
from ...gateway.config.journalled import symbol_settings
from ...gateway.config.schema import Config
from ...gateway.errors import ConfigError, InputError
from ..files.symbols import identity
from ..market_file import MarketFile

DIRECTORY_EVENTS = 1_000_000  # an ITCH day names its symbols first, and is too long to read twice


def symbols_in(file: MarketFile, day: date | None) -> list[str]:
    if not (file.names_symbols or file.symbol):
        raise InputError(f"{file} names no symbol, in a column or its name; give one --symbol")
    if file.table is not None:
        return sorted({symbol for symbol, on in file.contents() if not day or on in (None, day)})
    reading = file.read(day=day)
    for _ in islice(reading, DIRECTORY_EVENTS):
        pass
    return sorted(reading.symbols)


def can_list(symbol: str) -> bool:
    try:
        check_symbol(symbol, "")
    except ConfigError:
        return False
    return True


def with_symbols(config: Config, symbols: Collection[str], keep_listed: bool) -> Config:
    """The synthetic market leaves these symbols to the record."""
    listed = config.market.symbols if keep_listed else ()
    names = {identity(symbol_settings(each).symbol) for each in listed}
    played = {identity(each): each for each in symbols}
    new = tuple(each for key, each in played.items() if key not in names)
    synthetic = tuple(
        each
        for each in config.demo.symbols
        if keep_listed and identity(each if isinstance(each, str) else each.symbol) not in played
    )
    market, demo = replace(config.market, symbols=listed + new), config.demo
    config = replace(config, market=market, demo=replace(demo, symbols=synthetic))
    check(config)
    return config
