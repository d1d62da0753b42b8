"""Reading a scenario. docs/scenarios.md describes the language."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from msgspec import convert

from ...engine.terms import Allocation
from ...gateway.config.fees import fee_table
from ...gateway.config.schema import Fees
from ...gateway.errors import ConfigError, InputError
from ...gateway.text_files import parse_toml, read_text
from ..clients import Order
from ..clients.dialects import PROTOCOLS
from ..clients.syntax import (
    SIDES,
    parse_change,
    parse_order,
    read_count,
    read_seconds,
    unknown_word,
)
from .expectations import Expectation, parse_expectation
from .operator import ACTIONS, Post, parse_action

MAX_MEMBERS = 200
MAX_WAIT_S = 14 * 3_600  # from the start to midnight

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_-]*(\.[A-Za-z0-9_-]+)?")
_SETTINGS = (
    "symbols",
    "allocation",
    "luld",
    "rulebook",
    "schedule",
    "hours",
    "displayed_ioc",
    "fee",
)
_KEYWORDS = [*_SETTINGS, "member", "wait", "expect", *ACTIONS]


@dataclass(frozen=True)
class Enter:
    name: str
    order: Order


@dataclass(frozen=True)
class Cancel:
    name: str
    leaves: int


@dataclass(frozen=True)
class Replace:
    name: str
    shares: int | None
    limit: int | None


@dataclass(frozen=True)
class Wait:
    seconds: float


Action = Enter | Cancel | Replace | Wait | Post


@dataclass
class Step:
    """An action, and all that must follow from it."""

    line: int
    text: str
    action: Action
    expected: list[Expectation] = field(default_factory=list)


def member_of(name: str) -> str:
    return name.partition(".")[0]


class Script:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.market: dict[str, Any] = {}
        self.fees: dict[str, dict[str, str]] = {}
        self.members: dict[str, dict[str, Any]] = {}  # the settings of each one's login
        self.outside: list[str] = []  # the members that bring their own clients
        self.steps: list[Step] = []
        self._allocations: dict[str, str] = {}
        self._tiers: dict[str, int] = {}
        self._orders: list[str] = []
        self._waited_s = 0.0
        for number, line in enumerate(read_text(path).split("\n"), 1):
            words = re.sub(r"(^|\s)#.*", "", line.replace("\ufeff", "")).split()
            try:
                if words:
                    self._read(number, words)
            except InputError as error:
                raise InputError(f"{path}:{number}: {error}") from None
        if not self.steps:
            raise InputError(f"{path} has no steps")
        if self._allocations or self._tiers:
            self.market["symbols"] = [
                {
                    "symbol": name,
                    "allocation": self._allocations.get(name, Allocation.PRICE_TIME.value),
                    "luld_tier": self._tiers.get(name),
                }
                for name in self._symbols()
            ]

    def _read(self, number: int, words: list[str]) -> None:
        keyword, rest = words[0].lower(), words[1:]
        if keyword == "expect":
            if not self.steps:
                raise InputError("an expectation comes after the step that causes it")
            self.steps[-1].expected.append(parse_expectation(rest, self._order, self._member))
        elif keyword in (*_SETTINGS, "member") and not self._is_members_step(words):
            if self.steps or not rest:
                raise InputError(f"{keyword} takes a value, and comes before the first step")
            self._set(keyword, rest)
        else:
            self.steps.append(Step(number, " ".join(words), self._action(words)))

    def _is_members_step(self, words: list[str]) -> bool:
        """A member may be named like a keyword that came later, as in: fee buy 100 XYZ 10.00."""
        name, verb = words[0].upper(), words[1].lower() if words[1:] else ""
        if verb in ("cancel", "replace"):
            return name in self._orders
        return verb in SIDES and len(words) > 4 and words[2][0].isdigit() and name != "QUOTE"

    def _set(self, keyword: str, words: list[str]) -> None:
        if keyword == "symbols":
            if self._allocations or self._tiers:
                raise InputError("symbols comes before allocation and luld")
            self.market[keyword] = " ".join(words).replace(",", " ").upper().split()
        elif keyword == "allocation":
            self._allocate(words[0].lower(), " ".join(words[1:]).replace(",", " ").upper().split())
        elif keyword == "luld":
            self._set_tier(words[0].upper(), words[1:])
        elif keyword == "hours":
            self.market.setdefault(keyword, {}).update(map(_hour, words))
        elif keyword == "fee":
            self._set_fee(words[0], words[1:])
        elif keyword != "member":
            self.market[keyword] = " ".join(words).lower()
        else:
            settings = [word for word in words[1:] if word.lower() != "outside"]
            self._add_member(words[0]).update(map(_login_setting, settings))
            if len(settings) < len(words) - 1:
                self.outside.append(member_of(words[0]).upper())

    def _symbols(self) -> list[str]:
        return list(self.market.get("symbols", ["XYZ"]))

    def _allocate(self, allocation: str, symbols: list[str]) -> None:
        allocations = [each.value for each in Allocation]
        if allocation not in allocations:
            raise unknown_word(allocation, allocations, "an allocation")
        for symbol in symbols or self._symbols():
            if symbol not in self._symbols():
                raise unknown_word(symbol, self._symbols(), "a listed symbol")
            self._allocations[symbol] = allocation

    def _set_tier(self, symbol: str, words: list[str]) -> None:
        if words not in (["1"], ["2"]):
            raise InputError("write it as: luld SYMBOL 1|2")
        if symbol not in self._symbols():
            raise unknown_word(symbol, self._symbols(), "a listed symbol")
        self._tiers[symbol] = int(words[0])

    def _set_fee(self, flag: str, rates: list[str]) -> None:
        keys = ["sub_dollar_percent" if rate.endswith("%") else "per_share" for rate in rates]
        if not rates or len(set(keys)) < len(keys):
            raise InputError("write it as: fee FLAG DOLLARS [PERCENT%], as in: fee R 0.003 0.30%")
        for key, rate in zip(keys, rates, strict=True):
            self.fees.setdefault(key, {})[flag] = rate.removesuffix("%")
        try:
            fee_table(convert(self.fees, Fees))
        except ConfigError as error:
            raise InputError(str(error)) from None

    def _action(self, words: list[str]) -> Action:
        keyword, rest = words[0].lower(), words[1:]
        if keyword == "wait":
            seconds = read_seconds(" ".join(rest))
            self._waited_s += seconds
            if self._waited_s >= MAX_WAIT_S:
                raise InputError("a scenario starts at 10:00, and must end before midnight")
            return Wait(seconds)
        if keyword in ACTIONS and not self._is_members_step(words):
            return parse_action(keyword, rest, self._member)
        verb = rest[0].lower() if rest else ""
        name = words[0].removesuffix(":")
        if verb == "cancel" and len(rest) <= 2:
            leaves = rest[1].lower().removeprefix("leaves=") if rest[1:] else "0"
            return Cancel(self._order(name), read_count(leaves))
        if verb == "replace":
            return Replace(self._order(name), *parse_change(rest[1:]))
        if verb in SIDES:
            return Enter(self._new_order(name), parse_order(" ".join(rest)))
        if keyword in SIDES:
            raise InputError(f"give the order a name first, as in: A {' '.join(words)}")
        if member_of(name).upper() in self.members or len(name) == 1:
            raise unknown_word(verb, [*SIDES, "cancel", "replace"], "what a member can do")
        raise unknown_word(words[0], _KEYWORDS, "a step")

    def _new_order(self, name: str) -> str:
        self._add_member(name)
        if name.upper() in self._orders:
            raise InputError(f"{name} is taken; name the member's next order {member_of(name)}.2")
        self._orders.append(name.upper())
        return name.upper()

    def _add_member(self, name: str) -> dict[str, Any]:
        if not _NAME.fullmatch(name):
            raise InputError(f"{name!r} is not a name, such as A, or A.2 for another order of A's")
        settings = self.members.setdefault(member_of(name).upper(), {})
        if len(self.members) > MAX_MEMBERS:
            raise InputError(f"a scenario has {MAX_MEMBERS} members at most")
        return settings

    def _order(self, name: str) -> str:
        if name.upper() not in self._orders:
            raise InputError(f"no order above is named {name!r}")
        return name.upper()

    def _member(self, name: str) -> str:
        if name.upper() not in self.members:
            raise InputError(f"no member above is named {name!r}")
        return self.login_of(name.upper())

    def protocols(self, given: tuple[str, ...], usual: tuple[str, ...]) -> tuple[str, ...]:
        """An outside client comes once, so its scenario is played once."""
        if not self.outside:
            return given or usual
        if len(given) == 1:
            return given
        for name in self.outside:
            if given or "protocol" not in self.members[name]:
                fix = f"give one --protocol, or none and write: member {name} outside fix44"
                raise InputError(f"{self.path} has an outside member, so it is played once; {fix}")
        return (self.members[self.outside[0]]["protocol"],)

    def login_of(self, name: str) -> str:
        if member_of(name) in self.outside:
            return member_of(name)
        return f"M{list(self.members).index(member_of(name)) + 1:03}"


def _hour(word: str) -> tuple[str, str]:
    key, equals, value = word.lower().partition("=")
    if not equals:
        raise InputError("write it as: hours market_open=10:05 market_close=10:30")
    return key, value


def _login_setting(word: str) -> tuple[str, Any]:
    """A protocol, or a key of a login with a value as TOML has it, though text needs no quotes."""
    key, equals, value = word.partition("=")
    if not equals:
        if word.lower() not in PROTOCOLS:
            raise unknown_word(word, list(PROTOCOLS), "a protocol or a key=value")
        return "protocol", word.lower()
    try:
        return key, parse_toml(f"value = {value}")["value"]
    except InputError:
        return key, value
