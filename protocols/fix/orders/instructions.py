"""From the fields of an order to its terms."""

from typing import Final

from ....engine.editions import Correction, Edition
from ....engine.reasons import RejectReason
from ....engine.terms import NO_PRICE, Display, Peg, Pool, SelfMatch, Side, Terms, TimeInForce
from ... import routes
from ...letters import known_cross, pool_of
from .. import tags
from ..values import INVALID, Timestamps, read_number, read_price
from . import superseded
from .causes import Refusal

MAX_GROUP: Final = 32_767

SIDES: Final = {b"1": Side.BUY, b"2": Side.SELL, b"5": Side.SHORT, b"6": Side.SHORT_EXEMPT}
PEGS: Final = {b"N": Peg.NONE, b"M": Peg.MIDPOINT, b"P": Peg.MARKET, b"R": Peg.PRIMARY}
TIMES_IN_FORCE: Final = {
    b"0": TimeInForce.MARKET_HOURS,
    b"1": TimeInForce.SYSTEM_HOURS,
    b"3": TimeInForce.IOC,
    b"4": TimeInForce.FILL_OR_KILL,
    b"5": TimeInForce.SYSTEM_HOURS,
    b"6": TimeInForce.TIMED,
    b"7": TimeInForce.MARKET_HOURS,  # on close
    b"2": TimeInForce.MARKET_HOURS,  # on open
    b"A": TimeInForce.SYSTEM_HOURS,
}
_CROSS_TIMES: Final = {b"2": b"O", b"7": b"C"}
_DISCRETION_PEGS: Final = {b"1": Peg.MARKET, b"2": Peg.PRIMARY, b"4": Peg.MIDPOINT}


class _Style:
    """What a value of tag 9140 says."""

    def __init__(
        self,
        display: Display,
        midpoint: bool = False,
        cmo: bool = False,
        post_only: bool = False,
        trade_now: bool = False,
    ) -> None:
        self.display = display
        self.midpoint = midpoint
        self.cmo = cmo
        self.post_only = post_only
        self.trade_now = trade_now


_STYLES: Final = {
    b"Y": _Style(Display.ANONYMOUS),
    b"A": _Style(Display.ATTRIBUTED),
    b"P": _Style(Display.ANONYMOUS, post_only=True),
    b"L": _Style(Display.ATTRIBUTED, post_only=True),
    b"N": _Style(Display.HIDDEN),
    b"n": _Style(Display.HIDDEN, trade_now=True),
    b"M": _Style(Display.HIDDEN, midpoint=True),
    b"m": _Style(Display.HIDDEN, midpoint=True, trade_now=True),
    b"W": _Style(Display.HIDDEN, midpoint=True, post_only=True),
    b"C": _Style(Display.HIDDEN, midpoint=True, cmo=True),
    b"c": _Style(Display.HIDDEN, midpoint=True, cmo=True, post_only=True),
    b"B": _Style(Display.HIDDEN, midpoint=True),
    b"I": _Style(Display.HIDDEN),
}

# What the dialect has and the venue lacks.
_LACKING_VALUES: Final = {
    (tags.DELIVER_TO_SUB_ID, b"NX"): RejectReason.ROUTING,
    (tags.TIME_IN_FORCE, b"E"): RejectReason.CROSS,
    (tags.DISPLAY_INST, b"d"): RejectReason.CROSS,
    (tags.DISPLAY_INST, b"O"): RejectReason.RETAIL,
    (tags.DISPLAY_INST, b"T"): RejectReason.RETAIL,
    (tags.DISPLAY_INST, b"Q"): RejectReason.RETAIL,
    (tags.EXEC_INST, b"Q"): RejectReason.PEG,
    (tags.EXEC_INST, b"I"): RejectReason.PEG,
    (tags.EXEC_INST, b"y"): RejectReason.ISO,
}


class Instructions:
    """Reads an order's type and attributes, raising Refusal if they make no order.

    `price` is tag 44 and `lifetime_ns` the time until tag 126.
    """

    def __init__(
        self,
        fields: dict[int, bytes],
        buy: bool,
        price: int,
        lifetime_ns: int,
        edition: Edition,
    ) -> None:
        self._fields = fields
        self._lifetime_ns = lifetime_ns
        self.limit = price
        self._peg = Peg.NONE
        self._peg_offset = self._price(tags.PEG_DIFFERENCE, RejectReason.PEG)
        self._iso = False
        self._trade_now: bool | None = None
        self._discretion = NO_PRICE
        self._discretion_peg = Peg.NONE
        self._discretion_offset = 0
        self._routable = self._read_route(edition)
        is_old = edition.lacks(Correction.MORE_CROSSES)
        self._pool = self._read_pool(superseded.CROSS_TIMES if is_old else _CROSS_TIMES, edition)
        self._refuse_what_is_lacking(superseded.LACKING_VALUES if is_old else {})
        self._read_exec_inst()
        self._read_shown_price()
        self._style = self._read_style()
        self._check_order_type()
        self._read_discretion(buy)

    def terms(self, self_match: SelfMatch, default_trade_now: bool) -> Terms:
        time_in_force = TIMES_IN_FORCE.get(self._fields.get(tags.TIME_IN_FORCE, b"0"))
        if time_in_force is None:
            raise Refusal(RejectReason.TIME_IN_FORCE, "tag 59 is not a known time in force")
        if time_in_force is TimeInForce.TIMED and self._lifetime_ns <= 0:
            raise Refusal(RejectReason.TIME_IN_FORCE, self._expiry_fault())
        style, stated = self._style, self._trade_now
        group = self._count(tags.GROUP_ID, RejectReason.UNSUPPORTED)
        if group > MAX_GROUP:
            raise Refusal(RejectReason.UNSUPPORTED, "tag 20107 is above 32767")
        return Terms(
            time_in_force=time_in_force,
            lifetime_ns=self._lifetime_ns if time_in_force is TimeInForce.TIMED else 0,
            display=style.display,
            peg=self._peg,
            peg_offset=self._peg_offset,
            cmo=style.cmo,
            post_only=style.post_only,
            iso=self._iso,
            trade_now=(style.trade_now or default_trade_now) if stated is None else stated,
            min_shares=self._count(tags.MIN_QTY, RejectReason.MIN_SHARES),
            max_floor=self._count(tags.MAX_FLOOR, RejectReason.MAX_FLOOR),
            floor_range=self._count(tags.DISPLAY_RANGE, RejectReason.MAX_FLOOR),
            discretion=self._discretion,
            discretion_peg=self._discretion_peg,
            discretion_offset=self._discretion_offset,
            self_match=self_match,
            group=group,
            pool=self._pool,
            routable=self._routable,
        )

    def _expiry_fault(self) -> str:
        text = self._fields.get(tags.EXPIRE_TIME)
        if text is None:
            return "tag 126 is missing, and 59=6 needs it"
        if Timestamps().read(text) == INVALID:
            return "tag 126 is not a time such as 20240102-15:30:00"
        return "tag 126 must be later in this trading day, in UTC"

    def _read_route(self, edition: Edition) -> bool:
        route = self._fields.get(tags.EXEC_BROKER, b"")
        if not routes.is_known(route, edition):
            raise Refusal(RejectReason.ROUTING, "tag 76 is not a known route")
        return route in routes.AWAY

    def _read_pool(self, cross_times: dict[bytes, bytes], edition: Edition) -> Pool:
        implied = cross_times.get(self._fields.get(tags.TIME_IN_FORCE, b""))
        cross = self._fields.get(tags.CROSS_TRADE_FLAG, implied or b"N")
        letter = known_cross(cross.decode("latin-1"), edition)
        style = self._fields.get(tags.DISPLAY_INST, b"")
        if implied is not None and cross != implied:
            raise Refusal(RejectReason.CROSS, "tag 9355 names another cross than tag 59")
        if pool_of(letter, "") is None:
            raise Refusal(RejectReason.CROSS, "the venue does not run the cross in tag 9355")
        pool = pool_of(letter, style.decode("latin-1"))
        if pool is None:
            words = (
                "needs an on-open or on-close order" if style == b"I" else "does not suit a cross"
            )
            raise Refusal(RejectReason.CROSS, f"9140={style.decode()} {words}")
        return pool

    def _refuse_what_is_lacking(self, first: dict[tuple[int, bytes], RejectReason]) -> None:
        if self._fields.get(tags.CUSTOMER_TYPE, b"N") != b"N":
            raise Refusal(RejectReason.RETAIL, "tag 20006 must be N: there is no retail program")
        if self._fields.get(tags.MARKETABILITY, b"0") != b"0":
            raise Refusal(RejectReason.UNSUPPORTED, "tag 9395 must be 0", b"F")
        for (tag, value), reason in (first | _LACKING_VALUES).items():
            if value in self._fields.get(tag, b"").split():
                raise Refusal(reason, f"the venue does not support {tag}={value.decode()}")

    def _read_exec_inst(self) -> None:
        words = self._fields.get(tags.EXEC_INST, b"").split()
        if len({word for word in words if word in PEGS}) > 1:
            raise Refusal(RejectReason.PEG, "tag 18 has more than one peg")
        if b"B" in words and b"b" in words:
            raise Refusal(RejectReason.ORDER_TYPE, "tag 18 has both B and b")
        for word in words:
            if word in PEGS:
                self._peg = PEGS[word]
            elif word == b"f":
                self._iso = True
            elif word in (b"B", b"b"):
                self._trade_now = word == b"B"
            else:
                raise Refusal(RejectReason.UNSUPPORTED, "tag 18 has an unsupported value")

    def _read_shown_price(self) -> None:
        """Given a price to rest at, tags 44, 18 and 211 say where discretion ends."""
        shown = self._price(tags.DISPLAY_PRICE, RejectReason.DISCRETION)
        peg = PEGS.get(self._fields.get(tags.DISPLAY_EXEC_INST, b"N"))
        offset = self._price(tags.DISPLAY_PEG_DIFFERENCE, RejectReason.DISCRETION)
        if peg is None:
            raise Refusal(RejectReason.PEG, "tag 9391 must be M, R, P or N")
        if offset and peg is Peg.NONE:
            raise Refusal(RejectReason.PEG, "tag 9396 needs a peg in tag 9391")
        if shown == NO_PRICE and peg is Peg.NONE:
            return
        if shown < 0:
            raise Refusal(RejectReason.DISCRETION, "tag 9392 is negative")
        if tags.DISCRETION_INST in self._fields:
            raise Refusal(RejectReason.DISCRETION, "tag 388 cannot go with tags 9391 and 9392")
        limit = shown or self.limit
        if (limit, peg, offset) != (self.limit, self._peg, self._peg_offset):
            if self.limit == NO_PRICE and self._peg is Peg.NONE:
                raise Refusal(RejectReason.DISCRETION, "a shown price needs a limit in tag 44")
            self._discretion, self._discretion_peg = self.limit, self._peg
            self._discretion_offset = self._peg_offset
            self.limit, self._peg, self._peg_offset = limit, peg, offset

    def _read_style(self) -> _Style:
        default = b"N" if self._peg is Peg.MIDPOINT else b"Y"
        if self._pool is Pool.MELO:
            default = b"M"
        style = _STYLES.get(self._fields.get(tags.DISPLAY_INST, default))
        if style is None:
            raise Refusal(RejectReason.DISPLAY, "tag 9140 is not a known display instruction")
        if style.midpoint:
            if self._peg is not Peg.NONE and self._peg is not Peg.MIDPOINT:
                raise Refusal(RejectReason.PEG, "tag 9140 makes a midpoint peg, and tag 18 another")
            self._peg = Peg.MIDPOINT
        return style

    def _check_order_type(self) -> None:
        order_type = self._fields.get(tags.ORD_TYPE, b"")
        if order_type not in (b"1", b"2", b"P"):
            raise Refusal(RejectReason.ORDER_TYPE, "tag 40 is not an order type that the venue has")
        if order_type == b"P" and self._peg is Peg.NONE and self._discretion_peg is Peg.NONE:
            raise Refusal(RejectReason.PEG, "40=P needs a peg in tag 18")
        if order_type == b"2" and self._peg is Peg.NONE and self.limit == NO_PRICE:
            raise Refusal(RejectReason.PRICE, self._limit_fault())

    def _limit_fault(self) -> str:
        if tags.PRICE in self._fields:
            return "tag 44 of a limit order must be above 0"
        return "tag 44 is missing, and a limit order needs it"

    def _read_discretion(self, buy: bool) -> None:
        basis = self._fields.get(tags.DISCRETION_INST)
        offset = self._price(tags.DISCRETION_OFFSET, RejectReason.DISCRETION)
        if basis is None and offset == 0:
            return
        if basis is not None and basis in _DISCRETION_PEGS:
            self._discretion_peg, self._discretion_offset = _DISCRETION_PEGS[basis], offset
            return
        if basis is None:
            raise Refusal(RejectReason.DISCRETION, "tag 388 is missing, and tag 389 needs it")
        if basis != b"0":
            raise Refusal(RejectReason.DISCRETION, "tag 388 must be 0, 1, 2 or 4")
        if offset == 0:
            raise Refusal(RejectReason.DISCRETION, "388=0 needs an offset in tag 389")
        if buy and offset < 0:
            raise Refusal(RejectReason.DISCRETION, "tag 389 of a buy must be above 0")
        # Standard FIX signs a sell's offset and Nasdaq does not. Either can only mean lower.
        offset = offset if buy else -abs(offset)
        if self._peg is not Peg.NONE:
            self._discretion_peg, self._discretion_offset = self._peg, self._peg_offset + offset
        if self.limit != NO_PRICE or self._peg is Peg.NONE:
            self._discretion = self.limit + offset
            if self._discretion <= 0:
                raise Refusal(RejectReason.DISCRETION, "tag 389 takes the price to 0 or below")

    def _price(self, tag: int, reason: RejectReason) -> int:
        price = read_price(self._fields.get(tag, b"0"))
        if price == INVALID:
            raise Refusal(reason, f"tag {tag} is not a price with up to 4 decimals")
        return price

    def _count(self, tag: int, reason: RejectReason) -> int:
        count = read_number(self._fields.get(tag, b"0"))
        if count < 0:
            raise Refusal(reason, f"tag {tag} is not a whole number")
        return count
