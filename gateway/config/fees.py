"""The `[fees]` table, as people write it."""

from decimal import Decimal, InvalidOperation

from ...engine.events import Liquidity
from ...protocols.fees import PER_SHARE_DECIMALS, PERCENT_DECIMALS, FeeTable
from ...protocols.letters import LIQUIDITY
from ..errors import ConfigError
from .schema import Fees

MAX_PER_SHARE = Decimal("0.10")  # Rule 610 allows 0.003, so more than this is a slip of the unit
MAX_PERCENT = Decimal(10)

_FLAGS = {letter.decode(): liquidity for liquidity, letter in LIQUIDITY.items()}


def fee_table(fees: Fees) -> FeeTable | None:
    if fees == Fees():
        return None
    per_share = _rates(fees.per_share or {}, "per_share", MAX_PER_SHARE, PER_SHARE_DECIMALS)
    if fees.sub_dollar_percent is None:
        return FeeTable(per_share)
    percents = _rates(fees.sub_dollar_percent, "sub_dollar_percent", MAX_PERCENT, PERCENT_DECIMALS)
    return FeeTable(per_share, percents)


def _rates(row: dict[str, object], name: str, most: Decimal, decimals: int) -> dict[Liquidity, int]:
    return {
        _liquidity(flag, f"fees.{name}"): _rate(value, f"fees.{name}.{flag}", most, decimals)
        for flag, value in row.items()
    }


def _liquidity(flag: str, key: str) -> Liquidity:
    if flag == "o":
        raise ConfigError(
            f"{key}: the flag 'o' is never sent; a CMO adds as k, like any midpoint peg"
        )
    if flag not in _FLAGS:
        known = ", ".join(f"{letter} ({liquidity})" for letter, liquidity in _FLAGS.items())
        raise ConfigError(f"{key}: {flag!r} is not a liquidity flag; use {known}")
    return _FLAGS[flag]


def _rate(value: object, key: str, most: Decimal, decimals: int) -> int:
    try:
        rate = Decimal(str(value))
    except InvalidOperation:
        rate = Decimal("NaN")
    if not rate.is_finite():
        raise ConfigError(f'{key}: {value!r} is not a rate; write it like "0.003" or "-0.002"')
    if not -most <= rate <= most:
        raise ConfigError(f"{key}: {value} is out of range; use a rate from -{most} to {most}")
    if rate != round(rate, decimals):
        raise ConfigError(f"{key}: {value} has more than {decimals} decimals; round it")
    return int(rate.scaleb(decimals))
