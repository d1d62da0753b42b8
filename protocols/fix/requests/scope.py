"""What a request is about: a symbol, a kind of security, or a trading session."""

from typing import Final

from ....engine.terms import Listing
from .. import tags as order_tags
from ..message import Message
from ..symbols import symbol_of
from . import tags
from .refusal import RefusalError

SNAPSHOT: Final = b"0"
SUBSCRIBE: Final = b"1"
UNSUBSCRIBE: Final = b"2"

SESSION_IDS: Final = (b"DAY", b"1")  # the one session; FIX 5.0 numbers it 1

# The values that take in all that the venue lists.
_STOCKS: Final = {
    tags.PRODUCT: (b"5",),
    tags.SECURITY_TYPE: (b"CS",),
    tags.CFI_CODE: (b"E", b"ES", b"EXXXXX", b"ESXXXX"),
    tags.TRADING_SESSION_ID: SESSION_IDS,
}


def listed_symbol(message: Message, listings: dict[str, Listing], code: bytes) -> str:
    if not message.has(order_tags.SYMBOL):
        raise RefusalError(code, "Symbol (55) is missing")
    symbol = symbol_of(message, listings)
    if symbol not in listings:
        raise RefusalError(code, f"Symbol (55) is not listed: {symbol!a}")
    return symbol


def check_all_stocks(message: Message, tag: int, code: bytes) -> None:
    """Refuse unless the tag names the whole market, one kind of security in one session."""
    if message.value(tag) not in _STOCKS[tag]:
        allowed = " or ".join(value.decode() for value in _STOCKS[tag])
        raise RefusalError(code, f"tag {tag} must be {allowed}")


def check_session(message: Message, code: bytes) -> None:
    if message.has(tags.TRADING_SESSION_ID):
        check_all_stocks(message, tags.TRADING_SESSION_ID, code)


def subscription_type(message: Message, code: bytes) -> bytes:
    wanted = message.value(tags.SUBSCRIPTION_TYPE) or SNAPSHOT
    if wanted not in (SNAPSHOT, SUBSCRIBE, UNSUBSCRIBE):
        raise RefusalError(code, "SubscriptionRequestType (263) must be 0, 1 or 2")
    return wanted
