"""The body of ITCH's Net Order Imbalance message."""

from typing import Final

from ...engine.events import Imbalance
from ...engine.terms import NO_PRICE, Cross
from ..writer import Writer

CROSS_TYPES: Final = {Cross.OPENING: b"O", Cross.HALT: b"H", Cross.CLOSING: b"C"}


def write_imbalance(out: Writer, event: Imbalance, stock: bytes) -> None:
    out.binary(event.paired).binary(abs(event.imbalance)).text(_direction(event)).text(stock)
    out.binary(event.far).binary(event.near).binary(event.reference)
    out.text(CROSS_TYPES[event.cross]).text(_variation(event))


def _direction(event: Imbalance) -> bytes:
    if event.reference == NO_PRICE:
        return b"O"
    if event.imbalance == 0:
        return b"N"
    return b"B" if event.imbalance > 0 else b"S"


def _variation(event: Imbalance) -> bytes:
    """How far the near price is from the reference price."""
    if NO_PRICE in (event.near, event.reference):
        return b" "
    percent = abs(event.near - event.reference) * 100 // event.reference
    return ("L123456789"[percent] if percent < 10 else "ABC"[min(percent // 10, 3) - 1]).encode()
