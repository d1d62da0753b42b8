"""Expectations about the venue as it stands, each written in one way only so that texts compare."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from ...engine.events import Imbalance
from ...gateway.errors import InputError
from ...protocols.fees import AMOUNT_DECIMALS, decimal_text
from ...protocols.words.prices import optional_price
from ..clients.syntax import read_count, unknown_word
from .operator import price_or_none

PARTS = ("nbbo", "bids", "asks", "bands", "state", "imbalance", "fees")
STATES = ["trading", "halted", "paused", "quoting"]


@dataclass(frozen=True)
class View:
    """`subject` is a symbol, or for `fees` a member."""

    part: str
    subject: str
    text: str

    def __str__(self) -> str:
        return f"{self.part} {self.subject} {self.text}"


def parse_view(words: list[str], order: Callable[[str], str], login: Callable[[str], str]) -> View:
    part, subject, rest = words[0].lower(), words[1].upper(), words[2:]
    if part in ("bids", "asks"):
        return View(part, subject, _queue(rest, order))
    if part in ("nbbo", "bands"):
        return View(part, subject, _two_prices(part, rest))
    text = " ".join(rest).lower()
    if part == "imbalance":
        return View(part, subject, _imbalance(text))
    if part == "fees":
        login(subject)
        return View(part, subject, _dollars(text))
    if text not in STATES:
        raise unknown_word(text, STATES, "a state")
    return View(part, subject, text)


def imbalance_text(event: Imbalance | None) -> str:
    if event is None:
        return "none"
    side = "buy" if event.imbalance > 0 else "sell"
    return _imbalance_text(
        event.paired, side, abs(event.imbalance), optional_price(event.reference)
    )


def _imbalance_text(paired: int, side: str, shares: int, price: str | None) -> str:
    return f"{paired} paired at {price or '-'}" + (f", {shares} to {side}" if shares else "")


def _imbalance(text: str) -> str:
    if text == "none":
        return text
    found = re.fullmatch(r"(\S+) paired at ([^\s,]+)(?:,? (\S+) to (buy|sell))?", text)
    if found is None:
        form = "expect imbalance XYZ 100 paired at 10.50, 200 to buy"
        raise InputError(f"write it as: {form}; or: none")
    left = read_count(found[3] or "0")
    return _imbalance_text(read_count(found[1]), found[4], left, price_or_none(found[2]))


def _dollars(text: str) -> str:
    if not re.fullmatch(rf"-?[0-9]{{1,15}}(\.[0-9]{{1,{AMOUNT_DECIMALS}}})?", text):
        raise InputError("write it as: expect fees A 0.30, in dollars; a net rebate is negative")
    return decimal_text(int(Decimal(text).scaleb(AMOUNT_DECIMALS)))


def _two_prices(part: str, words: list[str]) -> str:
    prices = [word for word in words if word.lower() != "x"]
    if len(prices) != 2:
        raise InputError(f"write it as: expect {part} XYZ 10.00 11.00, with - for a missing side")
    return " ".join(price_or_none(price) or "-" for price in prices)


def _queue(words: list[str], order: Callable[[str], str]) -> str:
    if [word.lower() for word in words] == ["empty"]:
        return "empty"
    rows = [row.split() for row in " ".join(words).split(", ")]
    if any(len(row) != 4 or row[2].lower() != "at" for row in rows):
        raise InputError("write it as: expect bids XYZ A 100 at 10.50, B 200 at 10.40; or: empty")
    return ", ".join(
        f"{order(name)} {read_count(shares)} at {price_or_none(price)}"
        for name, shares, _, price in rows
    )
