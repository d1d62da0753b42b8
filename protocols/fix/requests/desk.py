"""Which request is which, what each must have, and how each is refused."""

from typing import Final

from ....engine.commands import Command
from ....engine.terms import SECOND_NS
from ...tokens import is_printable
from .. import rejects
from .. import tags as order_tags
from ..message import Message
from ..orders.standard import StandardEntry
from ..rejects import Fault
from ..session.routing import Addressed
from ..values import read_number
from ..wire import FIX42
from . import lookups, market_data, scope, tags
from .audience import Audience
from .orders import OrderRequests
from .refusal import RefusalError
from .subscriptions import NO_BANDWIDTH, Subscriptions

MAX_ID_BYTES: Final = 64
MAX_ANSWER_BYTES_PER_S: Final = 2 << 20  # a short request can have a long answer

# The tags that each request needs. The first names it.
_REQUIRED_42: Final = {
    b"H": [order_tags.CL_ORD_ID],
    b"V": [tags.MD_REQ_ID, tags.SUBSCRIPTION_TYPE],
    b"g": [tags.TRAD_SES_REQ_ID],
}
_REQUIRED_44: Final = _REQUIRED_42 | {
    b"AF": [tags.MASS_STATUS_REQ_ID, tags.MASS_STATUS_TYPE],
    b"q": [order_tags.CL_ORD_ID, tags.MASS_CANCEL_TYPE],
    b"x": [tags.SECURITY_REQ_ID, tags.LIST_REQUEST_TYPE],
}
_COSTLY: Final = (b"V", b"AF", b"x")
_UNAVAILABLE: Final = b"4"  # in tags 380 and 560


class Desk:
    def __init__(self, entry: StandardEntry, out: Addressed, audience: Audience) -> None:
        self.subscriptions = Subscriptions(entry.profile.name, out, audience)
        self._entry = entry
        self._out = out
        self._orders = OrderRequests(entry, audience.window)
        self._required = _REQUIRED_42 if entry.version == FIX42 else _REQUIRED_44
        self._second = 0
        self._answered = 0  # bytes, in that second

    def answer(self, request: Message, now_ns: int) -> Command | None:
        out, required = self._out, self._required.get(request.kind)
        if required is None:
            kinds = b" ".join([b"D F G", *self._required])
            out.send(rejects.unsupported(request, b"send " + kinds))
        elif (fault := _fault_in(request, required)) is not None:
            out.send(rejects.reject(self._entry.version, request, fault))
        else:
            if now_ns // SECOND_NS != self._second:
                self._second, self._answered = now_ns // SECOND_NS, 0
            route, size = out.route, out.size
            try:
                self._check_pace(request)
                return self._serve(request, now_ns)
            except RefusalError as refusal:
                out.route = route
                out.send(self._refusal(request, request.value(required[0]), refusal, now_ns))
            finally:
                self._answered += out.size - size
        return None

    def _check_pace(self, request: Message) -> None:
        is_over = self._answered > MAX_ANSWER_BYTES_PER_S and request.kind in _COSTLY
        if is_over and not request.holds(tags.SUBSCRIPTION_TYPE, scope.UNSUBSCRIBE):
            code = NO_BANDWIDTH if request.kind == b"V" else _UNAVAILABLE
            megabytes = MAX_ANSWER_BYTES_PER_S >> 20
            raise RefusalError(code, f"over {megabytes} MiB of answers in a second; ask again")

    def _serve(self, request: Message, now_ns: int) -> Command | None:
        kind, entry = request.kind, self._entry
        if kind == b"q":
            return self._orders.cancel(request, now_ns)
        if kind == b"H":
            self._orders.tell_status(request, now_ns)
        elif kind == b"AF":
            self._orders.tell_statuses(request, now_ns)
        else:
            route, self._out.route = self._out.route, b""  # a subscription keeps its own
            if kind == b"V":
                own, listings = self.subscriptions, entry.day.listings
                market_data.answer(request, route, own, listings, entry.version)
            elif kind == b"x":
                lookups.answer_list(request, route, self.subscriptions, entry.day.listings)
            else:
                lookups.answer_session(request, route, self.subscriptions)
        return None

    def _refusal(self, request: Message, name: bytes, refusal: RefusalError, now_ns: int) -> bytes:
        kind = request.kind
        if kind == b"V":
            return b"35=Y\x01262=%b\x01%b" % (name, refusal.fields(tags.MD_REJECT_REASON))
        if kind == b"x":  # which has no place for words
            number = self._out.count + 1
            return b"35=y\x01320=%b\x01322=%d\x01560=%b\x01" % (name, number, refusal.code)
        if kind == b"q" and self._orders.can_report(request):
            return self._orders.refused_cancel(request, refusal, now_ns)
        if kind == b"g" and self._entry.version != FIX42:
            head = b"35=h\x01335=%b\x01336=%b\x01340=6\x01" % (name, scope.SESSION_IDS[0])
            return head + refusal.fields(tags.TRAD_SES_REJECT_REASON)
        reason = RefusalError(refusal.code if kind == b"AF" else b"0", refusal.words.decode())
        number = read_number(request.value(order_tags.MSG_SEQ_NUM))
        head = b"35=j\x0145=%d\x01372=%b\x01379=%b\x01" % (number, kind, name)
        return head + reason.fields(tags.BUSINESS_REJECT_REASON)

    def save(self) -> list[int]:
        return [self._second, self._answered]

    def restore(self, saved: list[int]) -> None:
        self._second, self._answered = saved


def _fault_in(request: Message, required: list[int]) -> Fault | None:
    if request.kind == b"H" and request.has(order_tags.ORDER_ID):
        required = []
    for tag in required:
        if not request.has(tag):
            return rejects.missing(request, tag)
    for tag in (*required[:1], order_tags.CL_ORD_ID, tags.ORD_STATUS_REQ_ID):
        name = request.value(tag)
        if len(name) > MAX_ID_BYTES or not is_printable(name):
            return Fault(rejects.BAD_VALUE, tag, f"tag {tag} takes 64 printable ASCII bytes")
    return None
