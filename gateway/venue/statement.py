"""The day's fees as the operator reads them, from a running venue or a replayed journal."""

from collections.abc import Iterable
from typing import TypedDict

from ...engine.events import Liquidity
from ...protocols.fees import PER_SHARE_DECIMALS, PERCENT_DECIMALS, FeeTable, decimal_text
from ...protocols.letters import LIQUIDITY
from ...protocols.words.prices import format_price
from ..errors import InputError
from .fees import Total
from .venue import Venue


class FeeRate(TypedDict):
    flag: str
    liquidity: str
    per_share: str
    sub_dollar_percent: str | None


class FeeSums(TypedDict):
    fills: int
    shares: int
    value: str
    fees: str
    rebates: str
    net: str


class FirmFees(FeeSums):
    firm: str


class FlagFees(FirmFees):
    flag: str
    liquidity: str


class FeeStatement(TypedDict):
    """Money is in exact dollars. `net` is fees less rebates, and so what the firm owes."""

    date: str
    on: bool
    table: list[FeeRate]
    firms: list[FirmFees]
    flags: list[FlagFees]


def statement(venue: Venue, only_firm: str | None = None) -> FeeStatement:
    by_firm: dict[str, dict[Liquidity, Total]] = {}
    for (firm, liquidity), total in sorted(venue.fees.totals.items()) if venue.fees else ():
        if only_firm in (None, firm) and total.fills > 0:
            by_firm.setdefault(firm, {})[liquidity] = total
    logins = [member.settings for member in venue.members.values()]
    known = {firm for login in logins for firm in (login.firm, *login.firms)}
    if only_firm is not None and only_firm not in known and not by_firm:
        raise InputError(f"no login of {venue.date} trades for the firm {only_firm!r}")
    table = venue.day.fees
    return {
        "date": venue.date,
        "on": table is not None,
        "table": [] if table is None else _rates(table),
        "firms": [{"firm": firm, **_sums(flags.values())} for firm, flags in by_firm.items()],
        "flags": [
            {"firm": firm, "flag": LIQUIDITY[name].decode(), "liquidity": name, **_sums([total])}
            for firm, flags in by_firm.items()
            for name, total in flags.items()
        ],
    }


def _rates(table: FeeTable) -> list[FeeRate]:
    below = table.sub_dollar
    return [
        {
            "flag": letter.decode(),
            "liquidity": liquidity,
            "per_share": decimal_text(table.per_share.get(liquidity, 0), PER_SHARE_DECIMALS),
            "sub_dollar_percent": (
                None if below is None else decimal_text(below.get(liquidity, 0), PERCENT_DECIMALS)
            ),
        }
        for liquidity, letter in LIQUIDITY.items()
        if liquidity in table.per_share or liquidity in (below or ())
    ]


def _sums(totals: Iterable[Total]) -> FeeSums:
    fills, shares, value, fees, rebates = map(sum, zip(*map(Total.sums, totals), strict=True))
    return {
        "fills": fills,
        "shares": shares,
        "value": format_price(value),
        "fees": decimal_text(fees),
        "rebates": decimal_text(rebates),
        "net": decimal_text(fees - rebates),
    }
