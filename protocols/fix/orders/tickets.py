"""From the fields of a New Order Single, or of an order as replaced, to an `Enter`.

An order's memo is FIX fields in two parts, and then the length of the second (u16). The first goes
on every report. The second tells the order's type, so it goes on acknowledgements alone.
"""

from typing import Final

from librt.strings import read_u16_be

from ....engine.commands import Enter
from ....engine.editions import Correction
from ....engine.reasons import RejectReason
from ....engine.terms import NO_PRICE, Pool, Side, Terms, TimeInForce
from ...entry import Day, Profile
from ...letters import POOLS
from ...tokens import is_printable
from .. import tags
from ..message import Message, TagSet, parse
from ..symbols import symbol_of
from ..values import INVALID, PRICE_PLACES, Fields, Timestamps, read_number
from ..wire import FIX42
from .causes import Refusal
from .instructions import SIDES, Instructions

MAX_TEXT_BYTES: Final = 32  # account, symbol and firm
MAX_SHAPES: Final = 1024
MAX_SHAPE_BYTES: Final = 512

_TYPE_TAGS: Final = [
    tags.ORD_TYPE,
    tags.EXEC_INST,
    tags.TIME_IN_FORCE,
    tags.EXPIRE_TIME,
    tags.MIN_QTY,
    tags.MAX_FLOOR,
    tags.PEG_DIFFERENCE,
    tags.DISCRETION_INST,
    tags.DISCRETION_OFFSET,
    tags.DISPLAY_RANGE,
    tags.DISPLAY_INST,
    tags.DISPLAY_EXEC_INST,
    tags.DISPLAY_PRICE,
    tags.DISPLAY_PEG_DIFFERENCE,
]
_SHAPE_TAGS: Final = frozenset(
    [
        *_TYPE_TAGS,
        tags.ACCOUNT,
        tags.RULE_80A,
        tags.SIDE,
        tags.EXEC_BROKER,
        tags.CLIENT_ID,
        tags.LOCATE_REQD,
        tags.DELIVER_TO_SUB_ID,
        tags.ORDER_CAPACITY,
        tags.CROSS_TRADE_FLAG,
        tags.MARKETABILITY,
        tags.CUSTOMER_TYPE,
        tags.GROUP_ID,
    ]
)
READ_TAGS: Final = _SHAPE_TAGS | {tags.SYMBOL, tags.ORDER_QTY, tags.PRICE}
_SHAPE: Final = TagSet(_SHAPE_TAGS)

# With any of these the terms depend on the price or on the time.
_VARYING_TAGS: Final = [
    tags.EXPIRE_TIME,
    tags.DISCRETION_INST,
    tags.DISPLAY_EXEC_INST,
    tags.DISPLAY_PRICE,
]
# A replace cannot change these, whatever it says.
FIXED_TAGS: Final = [
    tags.ACCOUNT,
    tags.RULE_80A,
    tags.TIME_IN_FORCE,
    tags.CLIENT_ID,
    tags.MIN_QTY,
    tags.EXPIRE_TIME,
    tags.ORDER_CAPACITY,
    tags.CROSS_TRADE_FLAG,
    tags.GROUP_ID,
]
_CAPACITIES_42: Final = b"ABCDEFHIJKLMNOPRSTUWXYZ"
_CAPACITIES_44: Final = b"AGIPRW"
_STANDARD_SIDES: Final = b"123456789"
_UNDISCLOSED_SIDE: Final = b"7"
_MILLISECONDS_WIDTH: Final = 21
_TEXT_RULE: Final = f"must be 1 to {MAX_TEXT_BYTES} printable characters"
_CROSS_TYPES: Final = {pool: key[0].encode() for key, pool in POOLS.items() if key[0] != "N"}
_NO_TERMS: Final = Terms()


class _Shape:
    """All of an order but its name, symbol, size and price. A member uses few, so they are kept."""

    def __init__(self, firm: str, side: Side, terms: Terms, limit: int, memo: bytes) -> None:
        self.firm = firm
        self.side = side
        self.terms = terms
        self.limit = limit  # only if it is not tag 44
        self.memo = memo


class Tickets:
    def __init__(self, profile: Profile, day: Day, version: str) -> None:
        self._profile = profile
        self._day = day
        self._version = version
        self._timestamps = Timestamps()
        self._shapes: dict[bytes, _Shape] = {}
        self._fields = Fields()
        self._last_symbol = b""
        self._last_name = ""

    def read(self, message: Message, token: bytes, now_ns: int) -> Enter:
        """Raises Refusal if the fields make no order."""
        symbol = self.symbol(message)
        name = self._name(symbol)
        shares, price = int(message.decimal(tags.ORDER_QTY, 0)), NO_PRICE
        if message.has(tags.PRICE) and not message.holds(tags.ORD_TYPE, b"1"):
            price = int(message.decimal(tags.PRICE, PRICE_PLACES))
        if shares <= 0:
            raise Refusal(RejectReason.SHARES, "tag 38 must be a whole number from 1 to 999,999")
        if price < 0:
            fault = "not a price with up to 4 decimals" if price == INVALID else "negative"
            raise Refusal(RejectReason.PRICE, f"tag 44 is {fault}")
        shape = self._shape(message, price, now_ns)
        if shape.terms.min_shares:
            self._check_round_lot(name, shape.terms.min_shares)
        details = self._fields.begin(b"").text(b"55=", symbol)
        if price != NO_PRICE:
            details.price(b"44=", price)
        memo = details.add(shape.memo).written()
        owner, limit = self._profile.name, shape.limit or price
        return Enter(owner, token, shape.firm, name, shape.side, shares, limit, shape.terms, memo)

    def symbol(self, message: Message) -> bytes:
        if message.has(tags.SYMBOL_SFX) and not self._day.edition.lacks(Correction.FIX_SUFFIX):
            return symbol_of(message, self._day.listings).encode("latin-1")
        return message.value(tags.SYMBOL)

    def _name(self, symbol: bytes) -> str:
        """The listing's own string if there is one, so that its orders share it."""
        if not is_text(symbol):
            raise Refusal(RejectReason.SYMBOL, f"tag 55 {_TEXT_RULE}")
        if symbol != self._last_symbol:
            name = symbol.decode()
            listing = self._day.listings.get(name)
            self._last_symbol, self._last_name = symbol, name if listing is None else listing.symbol
        return self._last_name

    def _shape(self, message: Message, price: int, now_ns: int) -> _Shape:
        key = message.pick(_SHAPE, b"priced" if price else b"")
        shape = self._shapes.get(key)
        if shape is None:
            if len(key) > MAX_SHAPE_BYTES:
                raise Refusal(
                    RejectReason.UNSUPPORTED,
                    f"the order's attributes are over {MAX_SHAPE_BYTES} bytes",
                )
            shape = self._new_shape(message.fields, price, now_ns)
            if len(self._shapes) >= MAX_SHAPES:
                self._shapes.clear()
            if not any(message.has(tag) for tag in _VARYING_TAGS):
                self._shapes[key] = shape
        return shape

    def _new_shape(self, fields: dict[int, bytes], price: int, now_ns: int) -> _Shape:
        side = SIDES.get(fields.get(tags.SIDE, b""))
        if side is None:
            raise Refusal(RejectReason.SIDE, "tag 54 must be 1, 2, 5 or 6")
        is_short = side is Side.SHORT or side is Side.SHORT_EXEMPT
        if is_short and fields.get(tags.LOCATE_REQD, b"") != b"N":
            raise Refusal(
                RejectReason.LOCATE, "a short sale (tag 54) needs 114=N, its shares located"
            )
        firm = firm_of(fields, self._profile)
        if not is_text(firm):
            raise Refusal(RejectReason.FIRM, f"tag 109 {_TEXT_RULE}")
        expires_ns = self._timestamps.read(fields.get(tags.EXPIRE_TIME, b""))
        lifetime_ns = expires_ns - now_ns if expires_ns <= self._day.end_ns else 0
        instructions = Instructions(fields, side is Side.BUY, price, lifetime_ns, self._day.edition)
        terms = instructions.terms(self._profile.self_match, self._profile.trade_now)
        memo = memo_of(self._details(fields, firm, terms), _type_echo(self._version, fields, terms))
        limit = NO_PRICE if instructions.limit == price else instructions.limit
        return _Shape(firm.decode(), side, terms, limit, memo)

    def _details(self, fields: dict[int, bytes], firm: bytes, terms: Terms) -> bytes:
        route = fields[tags.EXEC_BROKER] if terms.routable else b"INET"
        parts = [b"54=%b\x01" % fields[tags.SIDE], firm_fields(self._version, firm, route)]
        account = fields.get(tags.ACCOUNT)
        if account is not None:
            if not is_text(account):
                raise Refusal(RejectReason.UNSUPPORTED, f"tag 1 {_TEXT_RULE}")
            parts.append(b"1=%b\x01" % account)
        capacity = fields.get(tags.ORDER_CAPACITY) or fields.get(tags.RULE_80A, b"A")
        is_42 = self._version == FIX42
        if len(capacity) != 1 or capacity not in (_CAPACITIES_42 if is_42 else _CAPACITIES_44):
            tag = tags.ORDER_CAPACITY if tags.ORDER_CAPACITY in fields else tags.RULE_80A
            raise Refusal(
                RejectReason.UNSUPPORTED, f"tag {tag} is not a capacity in {self._version}"
            )
        parts.append(b"%d=%b\x01" % (tags.RULE_80A if is_42 else tags.ORDER_CAPACITY, capacity))
        if terms.group:
            parts.append(b"20107=%d\x01" % terms.group)
        return b"".join(parts)

    def _check_round_lot(self, symbol: str, min_shares: int) -> None:
        listing = self._day.listings.get(symbol)
        if listing is not None and min_shares % listing.round_lot:
            raise Refusal(RejectReason.MIN_SHARES, "tag 110 is not a whole number of round lots")

    def stand_in(self, fields: dict[int, bytes], token: bytes) -> Enter:
        """For an order that was refused: just enough for a valid report."""
        shares: int = read_number(fields.get(tags.ORDER_QTY, b""))
        symbol, side = fields.get(tags.SYMBOL, b""), fields.get(tags.SIDE, b"")
        symbol = symbol if is_text(symbol) else b"[N/A]"
        side = side if len(side) == 1 and side in _STANDARD_SIDES else _UNDISCLOSED_SIDE
        firm = firm_of(fields, self._profile)
        firm = firm if is_text(firm) else self._profile.firm.encode()
        details = b"55=%b\x0154=%b\x01%b" % (symbol, side, firm_fields(self._version, firm))
        return Enter(
            self._profile.name,
            token,
            firm.decode(),
            symbol.decode(),
            SIDES.get(side, Side.BUY),
            max(shares, 0),
            NO_PRICE,
            _NO_TERMS,
            memo_of(details, b""),
        )


def as_replaced(old: Enter, request: Message) -> Message:
    """The order `old` with the changes that a Cancel/Replace Request asks for."""
    fields = parsed(echo_of(old)).fields
    fields[tags.CLIENT_ID], fields[tags.LOCATE_REQD] = old.firm.encode(), b"N"
    if old.terms.routable:
        fields.setdefault(tags.EXEC_BROKER, b"SCAN")  # a FIX 4.4 memo has no place for the route
    for tag, value in request.fields.items():
        if (tag in READ_TAGS or tag == tags.SYMBOL_SFX) and tag not in FIXED_TAGS:
            fields[tag] = value
    words = fields.get(tags.EXEC_INST, b"").split()
    style = request.value(tags.DISPLAY_INST)
    says_trade_now = b"B" in words or b"b" in words or style in (b"m", b"n")
    if not says_trade_now and not old.terms.trade_now:  # the memo cannot hold an opt-out
        fields[tags.EXEC_INST] = b" ".join([*words, b"b"])
    return parsed(joined(fields))


def details_of(order: Enter) -> bytes:
    end = len(order.memo) - 2
    return order.memo[: end - int(read_u16_be(order.memo, end))]


def echo_of(order: Enter) -> bytes:
    """Its details and its type."""
    return order.memo[:-2]


def firm_of(fields: dict[int, bytes], profile: Profile) -> bytes:
    return fields.get(tags.CLIENT_ID, b"").strip() or profile.firm.encode()


def firm_fields(version: str, firm: bytes, route: bytes = b"INET") -> bytes:
    """FIX 4.4 dropped ExecBroker and ClientID for the Parties group."""
    if version == FIX42:
        return b"76=%b\x01109=%b\x01" % (route, firm)
    return b"453=1\x01448=%b\x01447=C\x01452=1\x01" % firm


def is_text(value: bytes) -> bool:
    return 0 < len(value) <= MAX_TEXT_BYTES and is_printable(value)


def _type_echo(version: str, fields: dict[int, bytes], terms: Terms) -> bytes:
    """The order's type as it was sent, less the values that standard FIX does not have."""
    echo = {tag: fields.get(tag, b"") for tag in _TYPE_TAGS}
    words = [word for word in echo[tags.EXEC_INST].split() if word not in (b"f", b"b")]
    echo[tags.EXEC_INST] = b" ".join(words)
    time_in_force = echo[tags.TIME_IN_FORCE] or b"0"
    echo[tags.TIME_IN_FORCE] = b"5" if time_in_force == b"A" else time_in_force
    if time_in_force == b"7" and version == FIX42:
        echo[tags.TIME_IN_FORCE] = b"0"
    if terms.pool is not Pool.CONTINUOUS:
        echo[tags.CROSS_TRADE_FLAG] = _CROSS_TYPES[terms.pool]
    is_timed = terms.time_in_force is TimeInForce.TIMED
    echo[tags.EXPIRE_TIME] = echo[tags.EXPIRE_TIME][:_MILLISECONDS_WIDTH] if is_timed else b""
    return joined(echo)


def memo_of(details: bytes, type_echo: bytes) -> bytes:
    return details + type_echo + len(type_echo).to_bytes(2, "big")


def joined(fields: dict[int, bytes]) -> bytes:
    return b"".join([b"%d=%b\x01" % (tag, value) for tag, value in fields.items() if value])


def parsed(own_fields: bytes) -> Message:
    message = parse(own_fields)
    assert message is not None
    return message
