"""Security List Request (x) and Trading Session Status Request (g)."""

from typing import Final

from ....engine.terms import Listing
from ...saved import SavedFollower
from .. import tags as order_tags
from ..message import Message
from . import scope, tags
from .reference import Follower
from .refusal import RefusalError
from .subscriptions import MAX_FOLLOWERS, Subscriptions

# Values of tag 560.
_UNSUPPORTED: Final = b"1"
_NONE_FOUND: Final = b"2"
# Values of tag 567.
_UNKNOWN_SESSION: Final = b"1"
_OTHER: Final = b"99"

_CRITERIA: Final = {  # by tag 559
    b"0": (),
    b"1": (tags.SECURITY_TYPE, tags.CFI_CODE),
    b"2": (tags.PRODUCT,),
    b"3": (tags.TRADING_SESSION_ID,),
    b"4": (),
}


def answer_list(
    request: Message, route: bytes, own: Subscriptions, listings: dict[str, Listing]
) -> None:
    name, by = request.value(tags.SECURITY_REQ_ID), request.value(tags.LIST_REQUEST_TYPE)
    if _unsubscribes(request, name, own, _UNSUPPORTED):
        return
    if by not in _CRITERIA:
        raise RefusalError(_UNSUPPORTED, "SecurityListRequestType (559) must be 0 to 4")
    for tag in _CRITERIA[by]:
        if request.has(tag):
            scope.check_all_stocks(request, tag, _NONE_FOUND)
    is_one = by == b"0" and request.value(order_tags.SYMBOL) not in (b"", b"[N/A]")
    symbol = scope.listed_symbol(request, listings, _NONE_FOUND) if is_one else ""
    if not listings:
        raise RefusalError(_NONE_FOUND, "no symbol is listed")
    follower = _follower(request, name, route, symbol.encode(), own)
    follower.send_list([listings[symbol]] if is_one else list(listings.values()))


def answer_session(request: Message, route: bytes, own: Subscriptions) -> None:
    name = request.value(tags.TRAD_SES_REQ_ID)
    if not _unsubscribes(request, name, own, _OTHER):
        scope.check_session(request, _UNKNOWN_SESSION)
        follower = _follower(request, name, route, request.value(tags.TRADING_SESSION_ID), own)
        follower.send_status(own.audience.window.phase())


def _unsubscribes(request: Message, name: bytes, own: Subscriptions, code: bytes) -> bool:
    """End the subscription if that is asked, and otherwise see that one could begin."""
    wanted, key = scope.subscription_type(request, code), (request.kind, name)
    if wanted == scope.UNSUBSCRIBE:
        if key not in own.followers:
            raise RefusalError(code, "no subscription has that ID")
        own.unfollow(key)
    elif wanted == scope.SUBSCRIBE and key in own.followers:
        raise RefusalError(code, "a subscription has that ID already")
    elif wanted == scope.SUBSCRIBE and len(own.followers) >= MAX_FOLLOWERS:
        raise RefusalError(code, f"a login may have {MAX_FOLLOWERS} subscriptions by x and g")
    return wanted == scope.UNSUBSCRIBE


def _follower(
    request: Message, name: bytes, route: bytes, about: bytes, own: Subscriptions
) -> Follower:
    asked = SavedFollower(kind=request.kind, name=name, route=route, scope=about)
    follower = Follower(own.login, own.out, asked)
    if request.holds(tags.SUBSCRIPTION_TYPE, scope.SUBSCRIBE):
        own.follow(follower)
    return follower
