"""The settings that all venues on one stream must share."""

from ...engine.terms import SECOND_NS
from ..config.settings import Settings
from ..errors import ConfigError


def check_same_rules(ours: Settings, leaders: Settings) -> None:
    """Symbols, logins and limits may differ, so that they can be changed one venue at a time."""
    here, there = _rules(ours), _rules(leaders)
    for key, value in here.items():
        if there.get(key, value) != value:
            raise ConfigError(
                f"{key} is {value} here and {there[key]} on the leader; "
                "give every venue the same rules, and stop them all to change one"
            )


def _rules(settings: Settings) -> dict[str, object]:
    hidden_ioc = settings.choices.displayed_ioc_is_hidden
    rules: dict[str, object] = {
        "market.rulebook": settings.rulebook,
        "market.peg_wait_s": settings.peg_wait_ns / SECOND_NS,
        "market.melo_holding_s": settings.melo_holding_ns / SECOND_NS,
        "market.displayed_ioc": "non-displayed" if hidden_ioc else "displayed",
    }
    for each in settings.symbols:
        rules[f"market.symbols: the tick of {each.symbol}, in 1/10,000 dollar,"] = each.tick
        rules[f"market.symbols: the round lot of {each.symbol}"] = each.round_lot
        rules[f"market.symbols: the allocation of {each.symbol}"] = each.allocation
        rules[f"market.symbols: the luld_tier of {each.symbol}"] = each.luld_tier or "none"
    for login in settings.logins:
        rules[f"login {login.name}: protocol"] = login.protocol
        rules[f"login {login.name}: drop_copy"] = login.drop_copy
        rules[f"login {login.name}: dialect"] = login.dialect
    return rules
