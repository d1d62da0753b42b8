"""NYSE's Daily TAQ, the same from WRDS, and plain tables with such columns."""

import re
from collections.abc import Iterator
from datetime import date

from .. import tape
from ..events import Kind, Quote
from ..files import numbers
from ..files.tables import Column, Table
from ..files.times import date_in_name
from ..format import Format
from ..reading import Reading
from ..rows import table_of

_TIME = Column(("time", "time_m", "dt", "timestamp"))
_EXCHANGE = Column(("exchange", "ex", "venue"), tape.exchange)
_QUOTE = tape.quote_columns(
    ("bid", "bid_price"),
    ("bid_lots", "bid_size", "bidsiz", "bid_shares"),
    ("ask", "ask_price", "offer", "offer_price", "ofr"),
    ("ask_lots", "ask_size", "asksiz", "offer_size", "ofrsiz", "ask_shares"),
)
_BEST = tape.quote_columns(
    ("best_bid", "best_bid_price"),
    ("best_bid_size", "best_bidsiz", "best_bidsizeshares"),
    ("best_ask", "best_offer_price"),
    ("best_ask_size", "best_offer_size", "best_asksiz", "best_asksizeshares"),
)
_TRADE = (
    Column(("price", "trade_price"), numbers.traded_price),
    Column(("shares", "size", "trade_volume", "volume"), numbers.traded_shares),
    Column(("conditions", "sale_condition", "tr_scond", "cond"), tape.conditions),
    Column(
        ("correction", "trade_correction_indicator", "tr_corr", "corr"), numbers.count_or_zero, 0
    ),
)


def _date_at_end(table: Table) -> date | None:
    """Daily TAQ's only date is in its last line: END|20240301|..."""
    if table.has("date") or not (
        table.sheet.delimiter == "|" or table.has("offer_price", "best_offer_price", "trade_volume")
    ):
        return None
    match = re.match(r"[\W\d]*END\W+(\d{8})", table.sheet.last_line())
    return date_in_name(match[1]) if match else None


def _read_best(reading: Reading) -> Iterator[Quote]:
    table = table_of(reading)
    if table.has("national_bbo_ind", "natbbo_ind") and not table.has("best_bidsizeshares"):
        gap = "this file lacks the NBBOs that one exchange's quote makes alone"
        reading.notes.add(f"{gap}, so prefer the quotes file or WRDS's complete_nbbo")
    return tape.read_quotes(reading)


_UNITS = "prices in dollars; times US Eastern"
FORMATS = [
    Format("TAQ NBBO", Kind.QUOTES, _read_best, _UNITS, (_TIME, *_BEST), date_of=_date_at_end),
    Format(
        "TAQ quotes",
        Kind.QUOTES,
        tape.read_quotes,
        _UNITS,
        (_TIME, *_QUOTE, _EXCHANGE),
        date_of=_date_at_end,
        last_resort=True,
    ),
    Format(
        "TAQ trades",
        Kind.TRADES,
        tape.read_trades,
        f"{_UNITS}; sizes in shares",
        (_TIME, _EXCHANGE, *_TRADE),
        date_of=_date_at_end,
        last_resort=True,
    ),
]
