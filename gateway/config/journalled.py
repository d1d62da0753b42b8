"""From the configuration to the settings that go into the journal."""

from ...engine.rulebook import Choices
from ...engine.terms import SECOND_NS
from ..prices import parse_price
from .fees import fee_table
from .schema import Config, Login, Symbol
from .settings import LoginSettings, Settings, SymbolSettings


def settings_of(config: Config) -> Settings:
    fees = fee_table(config.fees)
    taking_cost = (0, 0) if fees is None else fees.taking_cost()
    return Settings(
        rulebook=config.market.rulebook,
        peg_wait_ns=max(1, round(config.market.peg_wait_s * SECOND_NS)),
        melo_holding_ns=max(1, round(config.market.melo_holding_s * SECOND_NS)),
        max_open_orders=config.limits.open_orders,
        tape=config.listen.tape is not None,
        symbols=tuple(symbol_settings(symbol) for symbol in config.market.symbols),
        logins=tuple(login_settings(login) for login in config.logins),
        choices=Choices(config.market.displayed_ioc == "non-displayed", *taking_cost),
        fees=fees,
    )


def symbol_settings(symbol: str | Symbol) -> SymbolSettings:
    if isinstance(symbol, str):
        symbol = Symbol(symbol=symbol)
    return SymbolSettings(
        symbol.symbol,
        parse_price(symbol.tick),
        symbol.round_lot,
        answers=symbol.answers,
        allocation=symbol.allocation,
        luld_tier=symbol.luld_tier or 0,
    )


def login_settings(login: Login) -> LoginSettings:
    return LoginSettings(**{key: getattr(login, key) for key in LoginSettings.__struct_fields__})
