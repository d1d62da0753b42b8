"""Reports as OUCH 5.0 messages.

An order's memo is its ORDER_KEY, then the memo of its instructions.
"""

from typing import Final

from librt.strings import read_u32_be

from ...engine.events import (
    Accepted,
    Amended,
    Broken,
    Cancelled,
    CancelRefused,
    Executed,
    Prevented,
    Replaced,
    Replenished,
    Report,
    Repriced,
    Resubmitted,
)
from ...engine.terms import NO_PRICE, Peg, Pool
from ..layout import Layout, binary, text
from ..letters import BREAKS, CANCELS, LIQUIDITY, SIDE_LETTERS
from ..outbox import Outbox
from ..writer import Writer
from . import layouts50 as wire
from .appendage import encode_options

ORDER_KEY: Final = Layout(
    "Order Key", [binary("user_ref", 4), text("cl_ord_id", 14), binary("price", 8)]
)
CHANNEL_AT: Final = ORDER_KEY.size
ECHO_AT: Final = CHANNEL_AT + 2
_CL_ORD_ID_AT: Final = ORDER_KEY.offset("cl_ord_id")
_PRICE_AT: Final = ORDER_KEY.offset("price")
_STRATEGY_AT: Final = CHANNEL_AT + 1
_OPTIONS_AT: Final = ECHO_AT + wire.INSTRUCTIONS.size

# The appendage that names a channel. Channel 0 has none.
CHANNELS: Final = [encode_options({"user_ref_idx": n}) if n else b"" for n in range(256)]
NO_OPTIONS: Final = encode_options({})


def user_ref_of(memo: bytes) -> int:
    return int(read_u32_be(memo, 0))


def cl_ord_id_of(memo: bytes) -> bytes:
    return memo[_CL_ORD_ID_AT:_PRICE_AT]


def begin(out: Outbox, layout: Layout, time: int, number: int, appendage: bytes) -> Writer:
    """Every message but a System Event starts so, and its writer must end with the appendage."""
    return out.begin(layout, len(appendage)).text(layout.letter).binary(time).binary(number)


def send_acceptance(out: Outbox, event: Accepted, time: int, stock: bytes) -> None:
    memo = event.order.memo
    options = memo[_OPTIONS_AT:]
    begin(out, wire.ACCEPTED, time, user_ref_of(memo), options)
    _echo(out, event, stock).text(options)


def send_replacement(out: Outbox, event: Replaced, time: int, stock: bytes, options: bytes) -> None:
    begin(out, wire.REPLACED, time, user_ref_of(event.previous.memo), options)
    _echo(out.binary(user_ref_of(event.order.memo)), event, stock).text(options)


def _echo(out: Writer, event: Accepted, stock: bytes) -> Writer:
    order, memo = event.order, event.order.memo
    before, after = memo[ECHO_AT : ECHO_AT + 2], memo[ECHO_AT + 2 : _OPTIONS_AT]
    if event.complying:
        before = before[:1] + b"Z"
    elif (
        order.limit == NO_PRICE
        and order.terms.peg is Peg.NONE
        and order.terms.pool is Pool.CONTINUOUS
    ):
        before = b"3" + before[1:]  # a market order is an IOC
    out.text(SIDE_LETTERS[order.side]).binary(event.leaves).text(stock)
    if event.price == NO_PRICE:
        out.text(memo[_PRICE_AT:CHANNEL_AT])  # as it was entered, which may take all 64 bits
    else:
        out.binary(event.price)
    return out.text(before).binary(event.ref).text(after).text(b"L").text(cl_ord_id_of(memo))


def send_report(out: Outbox, event: Report, time: int) -> None:
    """News of an order that was accepted before."""
    memo = event.order.memo
    number, channel = user_ref_of(memo), CHANNELS[memo[CHANNEL_AT]]
    if isinstance(event, Executed):
        options = channel or NO_OPTIONS
        begin(out, wire.EXECUTED, time, number, options).binary(event.shares).binary(event.price)
        out.text(LIQUIDITY[event.liquidity]).binary(event.match).text(options)
    elif isinstance(event, Prevented) and memo[_STRATEGY_AT:ECHO_AT] != b"Y":
        begin(out, wire.AIQ_CANCELED, time, number, channel).binary(event.shares)
        out.text(CANCELS[event.reason]).binary(event.traded).binary(event.price)
        out.text(LIQUIDITY[event.liquidity]).text(memo[_STRATEGY_AT:ECHO_AT]).text(channel)
    elif isinstance(event, Cancelled):
        begin(out, wire.CANCELED, time, number, channel).binary(event.shares)
        out.text(CANCELS[event.reason]).text(channel)
    elif isinstance(event, Amended):
        begin(out, wire.MODIFIED, time, number, channel).text(SIDE_LETTERS[event.order.side])
        out.binary(event.leaves).text(channel)
    elif isinstance(event, Repriced):
        begin(out, wire.PRIORITY_UPDATE, time, number, channel).binary(event.price)
        out.text(b"Y").binary(event.shown_ref).text(channel)
        if event.shown_price != event.price:
            shown = {"secondary_ref": event.shown_ref, "display_price": event.shown_price}
            _restate(out, memo, time, b"P", shown)
    elif isinstance(event, Replenished):
        shown = {"secondary_ref": event.shown_ref, "display_shares": event.shares}
        _restate(out, memo, time, b"R", shown)
    elif isinstance(event, Broken):
        begin(out, wire.BROKEN_TRADE, time, number, channel).binary(event.match)
        out.text(BREAKS[event.reason]).text(cl_ord_id_of(memo)).text(channel)
    elif isinstance(event, Resubmitted):
        begin(out, wire.PRIORITY_UPDATE, time, number, channel).binary(event.price)
        out.text(b"N").binary(event.ref).text(channel)
    elif isinstance(event, CancelRefused):
        layout = wire.CANCEL_REJECT if event.wanted else wire.CANCEL_PENDING
        begin(out, layout, time, number, channel).text(channel)


def _restate(out: Outbox, memo: bytes, time: int, reason: bytes, shown: dict[str, int]) -> None:
    if memo[CHANNEL_AT] != 0:
        shown["user_ref_idx"] = memo[CHANNEL_AT]
    options = encode_options(shown)
    begin(out, wire.RESTATED, time, user_ref_of(memo), options).text(reason).text(options)
