"""Whether the core takes an order at all."""

from ..books.book import Book
from ..books.market import Market
from ..books.order import Order
from ..books.ranks import ABSENT, UNLIMITED, price_of, rank_of
from ..commands import Enter
from ..crosses import scheduled
from ..ranges import MAX_SPAN_NS
from ..reasons import RejectReason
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


def refusal(market: Market, book: Book, order: Enter) -> RejectReason | None:
    terms, phase = order.terms, market.phase
    if phase is Phase.CLOSED:
        return RejectReason.CLOSED
    if book.halted and (book.refuses_orders() or terms.peg is Peg.MIDPOINT):
        return RejectReason.HALTED
    if not 0 < order.shares <= MAX_SHARES:
        return RejectReason.SHARES
    if not _is_limit(order.limit, book.listing):
        return RejectReason.PRICE
    if terms.time_in_force is TimeInForce.TIMED and not 0 < terms.lifetime_ns <= MAX_SPAN_NS:
        return RejectReason.TIME_IN_FORCE
    if terms.routable and not _may_route(book.rulebook, terms):
        return RejectReason.ROUTING
    if terms.pool is Pool.CONTINUOUS:
        return _terms_refusal(order, book) or _timing_refusal(phase, book, order)
    cross = cross_of(terms.pool)
    if cross is None:
        reason = _melo_refusal(book.rulebook, terms) or _terms_refusal(order, book)
        return reason or _timing_refusal(phase, book, order)
    reason = _cross_refusal(book.rulebook, order) or _terms_refusal(order, book)
    if cross is Cross.HALT:
        return reason or (None if book.halted else RejectReason.CROSS)
    return reason or scheduled.timing_refusal(market, book, order, cross)


def _terms_refusal(order: Enter, book: Book) -> RejectReason | None:
    return (
        _type_refusal(order)
        or _size_refusal(order, book.listing.round_lot)
        or _discretion_refusal(order, book.listing)
    )


def _may_route(rules: Rulebook, terms: Terms) -> bool:
    return terms.pool is Pool.CONTINUOUS and not (
        terms.post_only
        or terms.iso
        or terms.min_shares != 0
        or terms.time_in_force is TimeInForce.FILL_OR_KILL
        or (terms.fixed and rules.fixed_pegs)
        or (terms.cmo and not rules.routes_cmo)
    )


def _melo_refusal(rules: Rulebook, terms: Terms) -> RejectReason | None:
    if not rules.melo:
        return RejectReason.MELO_CB if terms.pool is Pool.MELO_CB else RejectReason.CROSS
    if terms.peg is not Peg.MIDPOINT or terms.fixed:
        return RejectReason.PEG
    if terms.time_in_force is TimeInForce.IOC or terms.time_in_force is TimeInForce.FILL_OR_KILL:
        return RejectReason.TIME_IN_FORCE
    if terms.cmo or terms.post_only or _has_range(terms):
        return RejectReason.ORDER_TYPE
    return None


def _cross_refusal(rules: Rulebook, order: Enter) -> RejectReason | None:
    terms = order.terms
    offsets = only_offsets(terms.pool)
    if not rules.closing_cross:
        return RejectReason.IMBALANCE_ONLY if offsets else RejectReason.CROSS
    if terms.peg is not Peg.NONE or _has_range(terms):
        return RejectReason.CROSS
    if terms.post_only or terms.iso or terms.min_shares != 0:
        return RejectReason.CROSS
    return RejectReason.PRICE if offsets and order.limit == NO_PRICE else None


def _has_range(terms: Terms) -> bool:
    return terms.discretion != NO_PRICE or terms.discretion_peg is not Peg.NONE


def _is_limit(price: int, listing: Listing) -> bool:
    return 0 <= price <= MAX_PRICE and (price <= DOLLAR or price % listing.tick == 0)


def _is_offset(offset: int, peg: Peg) -> bool:
    return offset == 0 or (peg is not Peg.NONE and abs(offset) <= MAX_PRICE)


def _type_refusal(order: Enter) -> RejectReason | None:
    terms = order.terms
    midpoint, hidden = terms.peg is Peg.MIDPOINT, terms.display is Display.HIDDEN
    if midpoint and not hidden:
        return RejectReason.DISPLAY
    if not _is_offset(terms.peg_offset, Peg.NONE if midpoint else terms.peg):
        return RejectReason.PEG
    if (terms.cmo or terms.fixed) and not midpoint:
        return RejectReason.PEG
    if terms.post_only and hidden and not midpoint:
        return RejectReason.DISPLAY
    if terms.post_only and order.limit == NO_PRICE and terms.peg is Peg.NONE:
        return RejectReason.ORDER_TYPE
    if terms.iso and (order.limit == NO_PRICE or terms.peg is not Peg.NONE):
        return RejectReason.ISO
    return None


def _size_refusal(order: Enter, round_lot: int) -> RejectReason | None:
    terms = order.terms
    if not 0 <= terms.min_shares <= order.shares:
        return RejectReason.MIN_SHARES
    if terms.max_floor == 0 and terms.floor_range == 0:
        return None
    if terms.display is Display.HIDDEN or not 0 <= terms.floor_range < terms.max_floor:
        return RejectReason.MAX_FLOOR
    if terms.max_floor > MAX_SHARES:
        return RejectReason.MAX_FLOOR
    if terms.max_floor < order.shares and terms.max_floor % round_lot != 0:
        return RejectReason.MAX_FLOOR
    return None


def _discretion_refusal(order: Enter, listing: Listing) -> RejectReason | None:
    terms = order.terms
    if not _is_offset(terms.discretion_offset, terms.discretion_peg):
        return RejectReason.DISCRETION
    if not _has_range(terms):
        return None
    if terms.post_only or not _is_limit(terms.discretion, listing):
        return RejectReason.DISCRETION
    if terms.peg is Peg.NONE:
        buy = order.side is Side.BUY
        end = rank_of(terms.discretion, buy, UNLIMITED)
        if order.limit == NO_PRICE or end < rank_of(order.limit, buy, UNLIMITED):
            return RejectReason.DISCRETION
    return None


def _timing_refusal(phase: Phase, book: Book, order: Enter) -> RejectReason | None:
    terms = order.terms
    if phase is not Phase.MARKET:
        if terms.peg is not Peg.NONE or terms.discretion_peg is not Peg.NONE:
            return RejectReason.PEG_HOURS
        if phase is Phase.POST and terms.time_in_force is TimeInForce.MARKET_HOURS:
            return RejectReason.CLOSED
    if terms.post_only and terms.peg is Peg.MIDPOINT:
        buy, nbbo = order.side is Side.BUY, book.nbbo()
        rank = rank_of(order.limit, buy, UNLIMITED)
        if nbbo.valid:
            rank = min(rank, nbbo.midpoint(buy))
        if (nbbo.valid or buy) and 0 < price_of(rank) <= DOLLAR:
            return RejectReason.MIDPOINT_POST_ONLY_PRICE
    cannot_wait = terms.routable or (terms.fixed and book.rulebook.fixed_pegs)
    if (
        cannot_wait
        and terms.peg is not Peg.NONE
        and pricing.wanted(book, Order(order, 0)) == ABSENT
    ):
        return RejectReason.NO_PEG_PRICE
    return None
