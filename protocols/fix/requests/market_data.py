"""Market Data Request (V). It is served whole or refused whole, with a Y."""

from typing import Final

from ....engine.terms import Listing
from ...saved import SavedBookView
from ...tokens import is_printable
from .. import tags as order_tags
from ..message import Message, parse
from ..values import read_number
from ..wire import FIX42
from . import scope, tags
from .book_view import BID, MAX_LEVELS, OFFER, TRADE, BookView
from .refusal import RefusalError
from .subscriptions import Subscriptions

# Values of tag 281.
_UNKNOWN_SYMBOL: Final = b"0"
_DUPLICATE: Final = b"1"
_BAD_SUBSCRIPTION_TYPE: Final = b"4"
_BAD_DEPTH: Final = b"5"
_BAD_UPDATE_TYPE: Final = b"6"
_BAD_AGGREGATION: Final = b"7"
_BAD_ENTRY_TYPE: Final = b"8"
_BAD_SESSION: Final = b"9"  # these two came with FIX 4.3
_BAD_SCOPE: Final = b"A"

_NAMING: Final = (order_tags.SYMBOL, order_tags.SYMBOL_SFX)
_MAX_NAMING_BYTES: Final = 16


def answer(
    request: Message, route: bytes, own: Subscriptions, listings: dict[str, Listing], version: str
) -> None:
    name = request.value(tags.MD_REQ_ID)
    wanted = scope.subscription_type(request, _BAD_SUBSCRIPTION_TYPE)
    if wanted == scope.UNSUBSCRIBE:
        if name not in own.views:
            raise RefusalError(b"", "no subscription has that MDReqID (262)")
        own.unwatch(name)
        return
    if name in own.views:
        raise RefusalError(_DUPLICATE, "a subscription has that MDReqID (262) already")
    _check_options(request, version)
    kinds, levels = _kinds(request), _levels(request)
    is_incremental = wanted == scope.SNAPSHOT or not request.holds(tags.MD_UPDATE_TYPE, b"0")
    instruments = _instruments(request, listings)
    if wanted == scope.SUBSCRIBE:
        own.check_room(list(instruments))
    for symbol, instrument in instruments.items():
        asked = SavedBookView(
            name=name,
            route=route,
            symbol=symbol,
            instrument=instrument,
            kinds=kinds,
            levels=levels,
            is_incremental=is_incremental,
        )
        view = BookView(own.login, own.out, asked)
        view.send_snapshot(own.audience.depth(symbol))
        if wanted == scope.SUBSCRIBE:
            own.watch(view)


def _check_options(request: Message, version: str) -> None:
    if request.value(tags.MD_UPDATE_TYPE) not in (b"", b"0", b"1"):
        raise RefusalError(_BAD_UPDATE_TYPE, "MDUpdateType (265) must be 0 or 1")
    if request.value(tags.AGGREGATED_BOOK) not in (b"", b"Y"):
        raise RefusalError(_BAD_AGGREGATION, "AggregatedBook (266) must be Y; ITCH has each order")
    if request.value(tags.SCOPE) not in (b"", b"1"):
        code = b"" if version == FIX42 else _BAD_SCOPE
        raise RefusalError(code, "Scope (546) must be 1: only this venue's book is shown")
    scope.check_session(request, b"" if version == FIX42 else _BAD_SESSION)


def _kinds(request: Message) -> bytes:
    kinds = {value for _, value in _fields(request, (tags.MD_ENTRY_TYPE,))}
    if not kinds or not kinds <= {BID, OFFER, TRADE}:
        raise RefusalError(_BAD_ENTRY_TYPE, "MDEntryType (269) must be 0 bid, 1 offer or 2 trade")
    return b"".join(sorted(kinds))


def _levels(request: Message) -> int:
    levels = read_number(request.value(tags.MARKET_DEPTH))
    if not 0 <= levels <= MAX_LEVELS:
        raise RefusalError(_BAD_DEPTH, f"MarketDepth (264) must be 0 for all, or 1 to {MAX_LEVELS}")
    return levels


def _instruments(request: Message, listings: dict[str, Listing]) -> dict[str, bytes]:
    """Each symbol, and the fields that named it, by which the member will know it again."""
    named: list[dict[int, bytes]] = []
    for tag, value in _fields(request, _NAMING):
        if tag == order_tags.SYMBOL or not named:
            named.append({})
        named[-1][tag] = value
    instruments: dict[str, bytes] = {}
    for each in named or [{}]:
        fields = b"".join(b"%d=%b\x01" % (tag, value) for tag, value in each.items() if value)
        instrument = parse(fields)
        if instrument is None or not all(map(_can_be_echoed, each.values())):
            tag = next((t for t, value in each.items() if not _can_be_echoed(value)), 55)
            raise RefusalError(_UNKNOWN_SYMBOL, f"tag {tag} cannot be part of a listed symbol")
        instruments.setdefault(scope.listed_symbol(instrument, listings, _UNKNOWN_SYMBOL), fields)
    return instruments


def _can_be_echoed(value: bytes) -> bool:
    return len(value) <= _MAX_NAMING_BYTES and is_printable(value)


def _fields(request: Message, wanted: tuple[int, ...]) -> list[tuple[int, bytes]]:
    places = [at for at in range(request.field_count()) if request.tag_at(at) in wanted]
    return [(request.tag_at(at), request.value_at(at)) for at in places]
