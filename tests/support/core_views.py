"""The core's events and books as plain tuples, in the form that the reference venue uses."""

import msgspec

from contramid.engine import state
from contramid.engine.commands import Enter
from contramid.engine.events import Report

STANDING = ("order", "ref", "chain", "leaves", "filled", "value")
FIELDS = {
    "Accepted": "price complying",
    "Replaced": "price complying previous",
    "Amended": "previous",
    "Rejected": "reason",
    "Executed": "shares price liquidity match",
    "Cancelled": "shares reason",
    "Prevented": "shares reason traded price liquidity",
    "Repriced": "price shown_price shown_ref",
    "Resubmitted": "price",
    "CancelRefused": "wanted",
    "Replenished": "shares shown_ref",
    "Broken": "shares price match reason",
    "Shown": "symbol shown_ref buy shares price firm replaces",
    "Withdrawn": "symbol shown_ref shares left",
    "Printed": "symbol match shares price shown_ref shown_price",
    "Paired": "symbol match shares price shown_ref shown_price cross_match",
    "Crossed": "symbol match shares price pairs cross",
    "Imbalance": "symbol paired imbalance reference near far cross",
    "PrintBroken": "symbol match",
    "Listed": "listing",
    "PhaseChanged": "previous phase",
    "HaltChanged": "symbol halted reason quoting",
    "BandsChanged": "symbol lower upper",
    "CollarSet": "symbol reference lower upper extensions",
    "BreakerLevels": "levels",
    "BreakerTripped": "level",
    "PriceTestChanged": "symbol active",
    "SteppedAside": "order ref leaves price incoming incoming_ref",
    "Routed": "symbol venue",
}


def as_tuple(event):
    """The event's class name, then its fields. An order is given by its token."""
    kind = type(event).__name__
    names = (*(STANDING if isinstance(event, Report) else ()), *FIELDS[kind].split())
    values = [getattr(event, name) for name in names]
    return (kind, *[value.token if isinstance(value, Enter) else value for value in values])


def slots(engine, symbol, buy):
    """One side of a book, in priority."""
    ladder = engine.market.books[symbol].side(buy)
    return [slot for queue in reversed(ladder.queues) for slot in queue.slots()]


def queue(engine, symbol, buy):
    """One side as (token, shares, ranked price, feed reference, shown price), in priority."""
    return [
        (
            slot.order.entry.token,
            slot.shares,
            abs(slot.queue.rank),
            slot.shown_ref,
            slot.shown_ref and abs(slot.queue.shown_rank),
        )
        for slot in slots(engine, symbol, buy)
    ]


def packed(engine):
    return msgspec.msgpack.encode(state.save(engine))


def restarted(engine):
    return state.restore(msgspec.msgpack.decode(packed(engine)))
