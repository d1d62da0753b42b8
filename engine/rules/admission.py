"""Whether the core takes an order at all."""

from .. import causes
from ..books.book import Book
from ..books.market import Market
from ..books.order import Order
from ..books.ranks import ABSENT, UNLIMITED, price_of, rank_of
from ..causes import Cause
from ..commands import Enter
from ..crosses import scheduled
from ..ranges import MAX_SPAN_NS
from ..rulebook import Rulebook
from ..terms import (
    DOLLAR,
    MAX_PRICE,
    MAX_SHARES,
    NO_PRICE,
    Cross,
    Display,
    Listing,
    Peg,
    Phase,
    Pool,
    Side,
    Terms,
    TimeInForce,
    cross_of,
    only_offsets,
)
from . import pricing


def refusal(market: Market, book: Book, order: Enter) -> Cause | None:
    terms, phase = order.terms, market.phase
    if phase is Phase.CLOSED:
        return causes.CLOSED
    if book.halted and (book.refuses_orders() or terms.peg is Peg.MIDPOINT):
        return causes.HALTED
    if not 0 < order.shares <= MAX_SHARES:
        return causes.SHARES
    if not _is_limit(order.limit, book.listing):
        return _price_cause(order.limit)
    if terms.time_in_force is TimeInForce.TIMED and not 0 < terms.lifetime_ns <= MAX_SPAN_NS:
        return causes.EXPIRED if terms.lifetime_ns <= 0 else causes.LIVES_TOO_LONG
    if terms.routable and (reason := _route_refusal(book.rulebook, terms)) is not None:
        return reason
    if terms.pool is Pool.CONTINUOUS:
        return _terms_refusal(order, book) or _timing_refusal(phase, book, order)
    cross = cross_of(terms.pool)
    if cross is None:
        reason = _melo_refusal(book.rulebook, terms) or _terms_refusal(order, book)
        return reason or _timing_refusal(phase, book, order)
    reason = _cross_refusal(book.rulebook, order) or _terms_refusal(order, book)
    if cross is Cross.HALT:
        return reason or (None if book.halted else causes.NOT_HALTED)
    return reason or scheduled.timing_refusal(market, book, order, cross)


def _terms_refusal(order: Enter, book: Book) -> Cause | None:
    return (
        _type_refusal(order)
        or _size_refusal(order, book.listing.round_lot)
        or _discretion_refusal(order, book.listing)
    )


def _price_cause(price: int) -> Cause:
    if price < 0:
        return causes.NOT_A_PRICE
    return causes.PRICE_TOO_HIGH if price > MAX_PRICE else causes.OFF_TICK


def _route_refusal(rules: Rulebook, terms: Terms) -> Cause | None:
    if terms.pool is not Pool.CONTINUOUS:
        return causes.ROUTED_POOL
    if terms.post_only:
        return causes.ROUTED_POST_ONLY
    if terms.iso:
        return causes.ROUTED_ISO
    if terms.min_shares != 0:
        return causes.ROUTED_MINIMUM
    if terms.time_in_force is TimeInForce.FILL_OR_KILL:
        return causes.ROUTED_FILL_OR_KILL
    if terms.fixed and rules.fixed_pegs:
        return causes.ROUTED_FIXED
    return causes.ROUTED_CMO if terms.cmo and not rules.routes_cmo else None


def _melo_refusal(rules: Rulebook, terms: Terms) -> Cause | None:
    if not rules.melo:
        return causes.NO_MELO_CB if terms.pool is Pool.MELO_CB else causes.NO_MELO
    if terms.peg is not Peg.MIDPOINT:
        return causes.MELO_PEG
    if terms.fixed:
        return causes.MELO_FIXED
    if terms.time_in_force is TimeInForce.IOC or terms.time_in_force is TimeInForce.FILL_OR_KILL:
        return causes.MELO_IMMEDIATE
    if terms.cmo:
        return causes.MELO_CMO
    if terms.post_only:
        return causes.MELO_POST_ONLY
    return causes.MELO_DISCRETION if _has_range(terms) else None


def _cross_refusal(rules: Rulebook, order: Enter) -> Cause | None:
    terms = order.terms
    offsets = only_offsets(terms.pool)
    if not rules.closing_cross:
        return causes.NO_IMBALANCE_ONLY if offsets else causes.NO_CROSS
    if terms.peg is not Peg.NONE:
        return causes.CROSS_PEG
    if _has_range(terms):
        return causes.CROSS_DISCRETION
    if terms.post_only:
        return causes.CROSS_POST_ONLY
    if terms.iso:
        return causes.CROSS_ISO
    if terms.min_shares != 0:
        return causes.CROSS_MINIMUM
    return causes.IMBALANCE_PRICE if offsets and order.limit == NO_PRICE else None


def _has_range(terms: Terms) -> bool:
    return terms.discretion != NO_PRICE or terms.discretion_peg is not Peg.NONE


def _is_limit(price: int, listing: Listing) -> bool:
    return 0 <= price <= MAX_PRICE and (price <= DOLLAR or price % listing.tick == 0)


def _is_offset(offset: int, peg: Peg) -> bool:
    return offset == 0 or (peg is not Peg.NONE and abs(offset) <= MAX_PRICE)


def _type_refusal(order: Enter) -> Cause | None:
    terms = order.terms
    midpoint, hidden = terms.peg is Peg.MIDPOINT, terms.display is Display.HIDDEN
    if midpoint and not hidden:
        return causes.SHOWN_MIDPOINT
    if not _is_offset(terms.peg_offset, Peg.NONE if midpoint else terms.peg):
        if midpoint:
            return causes.MIDPOINT_OFFSET
        return causes.UNPEGGED_OFFSET if terms.peg is Peg.NONE else causes.OFFSET_TOO_LARGE
    if (terms.cmo or terms.fixed) and not midpoint:
        return causes.CMO_PEG if terms.cmo else causes.FIXED_PEG
    if terms.post_only and hidden and not midpoint:
        return causes.HIDDEN_POST_ONLY
    if terms.post_only and order.limit == NO_PRICE and terms.peg is Peg.NONE:
        return causes.MARKET_POST_ONLY
    if terms.iso and (order.limit == NO_PRICE or terms.peg is not Peg.NONE):
        return causes.MARKET_ISO if terms.peg is Peg.NONE else causes.PEGGED_ISO
    return None


def _size_refusal(order: Enter, round_lot: int) -> Cause | None:
    terms = order.terms
    if not 0 <= terms.min_shares <= order.shares:
        return causes.MINIMUM_NEGATIVE if terms.min_shares < 0 else causes.MINIMUM_TOO_LARGE
    if terms.max_floor == 0 and terms.floor_range == 0:
        return None
    if terms.display is Display.HIDDEN:
        return causes.HIDDEN_RESERVE
    if not 0 <= terms.floor_range < terms.max_floor:
        return causes.FLOOR_RANGE
    if terms.max_floor > MAX_SHARES:
        return causes.FLOOR_TOO_LARGE
    if terms.max_floor < order.shares and terms.max_floor % round_lot != 0:
        return causes.FLOOR_ODD
    return None


def _discretion_refusal(order: Enter, listing: Listing) -> Cause | None:
    terms = order.terms
    if not _is_offset(terms.discretion_offset, terms.discretion_peg):
        return causes.RANGE_UNPEGGED if terms.discretion_peg is Peg.NONE else causes.RANGE_TOO_LARGE
    if not _has_range(terms):
        return None
    if terms.post_only:
        return causes.RANGE_POST_ONLY
    if not _is_limit(terms.discretion, listing):
        return causes.RANGE_OFF_TICK if 0 < terms.discretion < MAX_PRICE else causes.RANGE_TOO_LARGE
    if terms.peg is Peg.NONE:
        buy = order.side is Side.BUY
        end = rank_of(terms.discretion, buy, UNLIMITED)
        if order.limit == NO_PRICE or end < rank_of(order.limit, buy, UNLIMITED):
            return causes.RANGE_MARKET if order.limit == NO_PRICE else causes.RANGE_INSIDE
    return None


def _timing_refusal(phase: Phase, book: Book, order: Enter) -> Cause | None:
    terms = order.terms
    if phase is not Phase.MARKET:
        if terms.peg is not Peg.NONE or terms.discretion_peg is not Peg.NONE:
            return causes.PEG_HOURS
        if phase is Phase.POST and terms.time_in_force is TimeInForce.MARKET_HOURS:
            return causes.HOURS_OVER
    if terms.post_only and terms.peg is Peg.MIDPOINT:
        buy, nbbo = order.side is Side.BUY, book.nbbo()
        rank = rank_of(order.limit, buy, UNLIMITED)
        if nbbo.valid:
            rank = min(rank, nbbo.midpoint(buy))
        if (nbbo.valid or buy) and 0 < price_of(rank) <= DOLLAR:
            return causes.MIDPOINT_POST_ONLY_PRICE
    cannot_wait = terms.routable or (terms.fixed and book.rulebook.fixed_pegs)
    if (
        cannot_wait
        and terms.peg is not Peg.NONE
        and pricing.wanted(book, Order(order, 0)) == ABSENT
    ):
        return causes.NO_PEG_PRICE
    return None
