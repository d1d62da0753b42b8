"""An alert's evidence in words. It is stored as facts, and put in words when someone reads it."""

from collections.abc import Callable

from ...protocols.words.entry import printable
from ..plain_words import eastern_clock, in_words, many
from .alert import Alert, Facts, Kind


def evidence_words(alert: Alert) -> list[str]:
    """A sentence or a few for each piece."""
    words = _WORDS.get(alert.kind, in_words)
    return [printable(words(facts)) for facts in alert.evidence]


def _manipulation(facts: Facts) -> str:
    effect = "made a CMO step aside at" if facts["stepped_aside"] else "moved the midpoint from"
    sentences = [
        f"At {eastern_clock(facts['moved'])} {_order(facts['contra_order'])} {effect} "
        f"{facts['midpoint_before']}.",
        *(f"{_fill(fill)} for the CMO, {_order(fill['cmo'])}." for fill in facts["fills"]),
        f"At {eastern_clock(facts['pulled'])} the firm pulled "
        f"{many(facts['pulled_shares'], 'share')} of the contra order, "
        f"having gained ${facts['gain']}.",
    ]
    return " ".join(sentences)


def _probing(facts: Facts) -> str:
    return (
        f"{_span(facts)} small CMOs stepped aside {many(facts['stepped_aside'], 'time')}, and "
        f"were cancelled unfilled {many(facts['cancelled'], 'time')}. "
        f"Order references: {', '.join(map(str, facts['refs']))}."
    )


def _pinging(facts: Facts) -> str:
    return (
        f"{_span(facts)} the firm sent {many(facts['pings'], 'order')} that made CMOs of "
        f"{', '.join(facts['owners'])} step aside {many(facts['stepped_aside'], 'time')}, and took "
        f"each back at once with little or nothing filled. The last was "
        f"{_order(facts['last_order'])}. Order references: {', '.join(map(str, facts['refs']))}."
    )


def _wash_trade(facts: Facts) -> str:
    return f"{_fill(facts)} between {' and '.join(map(_order, facts['orders']))}."


def _order_to_trade(facts: Facts) -> str:
    orders, trades = many(facts["orders"], "order"), many(facts["trades"], "trade")
    return f"{_span(facts)} the firm entered {orders} and had {trades}."


def _order(facts: Facts) -> str:
    limit = f" limit {facts['limit']}" if facts["limit"] else ""
    terms = f"{facts['side'].replace('_', ' ')} {facts['shares']:,}{limit}"
    return f'{facts["login"]}\'s order {facts["ref"]} ("{facts["token"]}", {terms})'


def _fill(facts: Facts) -> str:
    trade = f"{many(facts['shares'], 'share')} at {facts['price']}"
    return f"At {eastern_clock(facts['time'])} match {facts['match']} traded {trade}"


def _span(facts: Facts) -> str:
    return f"From {eastern_clock(facts['from'])} to {eastern_clock(facts['to'])}"


_WORDS: dict[Kind, Callable[[Facts], str]] = {
    Kind.CMO_MANIPULATION: _manipulation,
    Kind.CMO_PROBING: _probing,
    Kind.CMO_PINGING: _pinging,
    Kind.WASH_TRADE: _wash_trade,
    Kind.ORDER_TO_TRADE: _order_to_trade,
}
