"""Orders over FIX: D, F, G and PQ in; 8, 9 and PR out. Both acceptors use this one mapping."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Final

from msgspec import convert

from ....engine.causes import CUT_OFF
from ....engine.commands import Amend, Cancel, Command, Enter, Refuse, Replace, Standing
from ....engine.events import (
    Accepted,
    Amended,
    Cancelled,
    CancelRefused,
    Executed,
    OpenOrders,
    Rejected,
    Replaced,
    Report,
)
from ....engine.reasons import CancelReason, RejectReason
from ....engine.terms import Terms
from ...entry import NOTHING, Day, Profile, Unapplied
from ...outbox import Outbox
from ...saved import SavedFixOrders
from .. import rejects, tags
from ..dictionary import STANDARD
from ..message import Message
from ..rejects import Fault
from ..session.numbers import NumberedEntry
from ..wire import FIX42
from .causes import Refusal
from .dropped import dropped_instructions
from .history import History
from .purge import Purges
from .reports import CANCELLED, FILLED, REJECTED, Reports, status_of
from .requests import REQUIRED, Request, form_fault
from .tickets import Tickets, as_replaced, details_of, echo_of, parsed

_FILLED_ALREADY: Final = b"the fills already reach the replace's size (tag 38)"
_PURGED: Final = "a Purge Request has disabled entry for the firm"

# Values of tag 102.
_TOO_LATE: Final = 0
_UNKNOWN_ORDER: Final = 1
_VENUE_OPTION: Final = 2
_DUPLICATE: Final = 6


class FixEntry(NumberedEntry):
    """Nasdaq's dialect. The standard one overrides the methods that have no underscore."""

    def __init__(
        self, profile: Profile, day: Day, orders: OpenOrders, out: Outbox, version: str
    ) -> None:
        super().__init__(profile, day, orders, out, version)
        self.tickets = Tickets(profile, day, version)
        self.reports = Reports(version, profile.name, out, day.edition)
        self.history = History(orders)
        self.required = REQUIRED
        self.no_order_id = b"Unknown"
        self.self_trade = b""  # the last order to trade with another of the login's, for findings
        self._last_match = -1
        self._purges = Purges(out)
        self._disabled = self._purges.disabled
        self._request: Request | None = None
        self._message: Message | None = None
        self._refusal: Refusal | None = None

    def receive(self, message: bytes, now_ns: int) -> Command | None:
        sent = self._message = self.take(message)
        self._request = None
        required = self.required.get(sent.kind)
        if required is None:
            return self.answer(sent, now_ns)
        fault = self.fault_in(sent, required)
        if fault is not None:
            self.out.send(rejects.reject(self.version, sent, fault))
            return None
        token = sent.value(tags.CL_ORD_ID)
        is_new = not self.history.is_used(token)
        if sent.kind == b"D":
            if is_new:
                return self._order(sent, token, now_ns)
            self.answer_repeat(sent, token, now_ns)
            return None
        if not is_new and (sent.flag(tags.POSS_DUP_FLAG) or sent.flag(tags.POSS_RESEND)):
            return None
        if sent.kind == b"PQ":
            if is_new:
                self.history.spend(token)
            symbol = self.tickets.symbol(sent)
            return self._purges.receive(sent.fields, symbol, is_new, self.profile)
        request = Request(token, sent.value(tags.ORIG_CL_ORD_ID), sent.kind == b"G")
        if not is_new:
            code = _VENUE_OPTION if self.version == FIX42 else _DUPLICATE
            text = self._text(b"U", b"the ClOrdID has been used today", tags.CL_ORD_ID)
            self._cancel_reject(request, code, text, now_ns)
            return None
        return self._change(sent, request, now_ns)

    def unapplied(self, command: Command) -> Unapplied:
        sent, request = self._message, self._request
        if sent is None or self.profile.dialect == STANDARD:
            return NOTHING
        is_replace = request is not None and request.is_replace
        old = self.orders.find(request.target) if request is not None and is_replace else None
        dropped = dropped_instructions(sent, None if old is None else old.entry, self.profile.firm)
        if is_replace and isinstance(command, Cancel):
            dropped.append((tags.ORDER_QTY, "the fills reach tag 38, so it had 150=4, not 150=5"))
        return [(str(tag), words) for tag, words in dropped] if dropped else NOTHING

    def answer(self, message: Message, now_ns: int) -> Command | None:
        """Deal with a message that is none of D, F, G and PQ."""
        self.out.send(rejects.unsupported(message, b"send D, F, G or PQ"))
        return None

    def answer_repeat(self, message: Message, token: bytes, now_ns: int) -> None:
        """An order under a used ClOrdID is taken for a resend, and the first had its answer."""

    def fault_in(self, message: Message, required: list[int]) -> Fault | None:
        return form_fault(message, required, self.reports.causes)

    def read_order(self, message: Message, token: bytes, now_ns: int) -> Enter:
        """Raises Refusal, as do the next two."""
        return self.tickets.read(message, token, now_ns)

    def read_replacement(self, old: Standing, message: Message, token: bytes, now_ns: int) -> Enter:
        """Its shares count the chain's fills."""
        return self.tickets.read(as_replaced(old.entry, message), token, now_ns)

    def check_cancel(self, standing: Standing, message: Message) -> None:
        """Nasdaq goes by tag 41 alone."""

    def stand_in(self, message: Message, token: bytes) -> Enter:
        return self.tickets.stand_in(message.fields, token)

    def keeps_terms(self, old: Enter, new: Enter) -> bool:
        """Whether they agree, leaving out those that are spent or changed as an order rests."""
        was = old.terms
        return new.terms is was or was == replace(
            new.terms, iso=was.iso, lifetime_ns=was.lifetime_ns, min_shares=was.min_shares
        )

    def filled(self, standing: Standing) -> int:
        """The shares in tag 38 that are no longer open."""
        return standing.filled

    def spend(self, request: Request) -> None:
        """Remember the ClOrdID of a cancel or replace that was rejected."""
        self.history.spend(request.token)

    def look_up(self, token: bytes) -> tuple[int, bytes]:
        """The OrderID and status of the order that had this name, or 0 if none was accepted."""
        chain, status = self.history.look_up(token)
        if not self.reports.tells_breaks(chain):
            return chain, status
        standing = self.orders.find(self.history.head(chain, token))
        if standing is None:
            return chain, CANCELLED
        return chain, status_of(
            standing.leaves, standing.filled - self.reports.totals.broken_shares(chain)
        )

    def tell(
        self, event: Report, names: bytes, answers: Request | None, why: bytes, now_ns: int
    ) -> None:
        order = event.order
        details = echo_of(order) if isinstance(event, (Accepted, Amended)) else details_of(order)
        self.reports.send(event, names, details, why, now_ns)

    def _order(self, message: Message, token: bytes, now_ns: int) -> Enter | Refuse:
        try:
            order = self.read_order(message, token, now_ns)
        except Refusal as refusal:
            return self._refuse(self.stand_in(message, token), refusal)
        if order.firm in self._disabled:
            return self._refuse(order, Refusal(RejectReason.DISABLED, _PURGED))
        return order

    def _refuse(self, order: Enter, refusal: Refusal) -> Refuse:
        self._refusal = refusal
        return Refuse(order, refusal.cause)

    def _change(self, message: Message, request: Request, now_ns: int) -> Command | None:
        standing = self.orders.find(request.target)
        if standing is None:
            self._reject_not_open(request, now_ns)
            return None
        self._request = request
        try:
            if not request.is_replace:
                self.check_cancel(standing, message)
                return Cancel(self.profile.name, request.target)
            order = self.read_replacement(standing, message, request.token, now_ns)
        except Refusal as refusal:
            known = parsed(details_of(standing.entry)).fields
            return self._refuse(
                self.tickets.stand_in(known | message.fields, request.token), refusal
            )
        return self._replacement(standing, order)

    def _reject_not_open(self, request: Request, now_ns: int) -> None:
        chain, status = self.history.look_up(request.target)
        if chain == 0:
            words = b"no order has that ClOrdID"
        elif status in (FILLED, CANCELLED):
            words = b"the order is no longer open"
        elif self.history.was_replaced(request.target):
            words = b"the order has been replaced"
        else:
            words = b"the request of that name was rejected"
        text = self._text(b"O", words, tags.ORIG_CL_ORD_ID)
        self.spend(request)
        self._cancel_reject(request, _TOO_LATE if chain else _UNKNOWN_ORDER, text, now_ns)

    def _replacement(self, standing: Standing, new: Enter) -> Command:
        old = standing.entry
        if new.side is not old.side:
            return self._refuse(new, Refusal(RejectReason.SIDE, "a replace cannot change tag 54"))
        if new.symbol != old.symbol:
            return self._refuse(new, Refusal(RejectReason.SYMBOL, "a replace cannot change tag 55"))
        leaves = new.shares - self.filled(standing)
        if leaves <= 0:
            return Cancel(old.owner, old.token)
        if leaves <= standing.leaves and new.limit == old.limit and self.keeps_terms(old, new):
            return Amend(old.token, _resized(new, leaves, old.terms))
        if new.firm in self._disabled:
            return self._refuse(new, Refusal(RejectReason.DISABLED, _PURGED))
        terms = new.terms
        if terms.min_shares > leaves:
            terms = replace(terms, min_shares=leaves)
        return Replace(old.token, _resized(new, leaves, terms))

    def report(self, event: Report, now_ns: int) -> None:
        order, request = event.order, self._request
        if isinstance(event, Executed):
            if event.match == self._last_match:
                self.self_trade = order.token
            self._last_match = event.match
        names, why = b"11=%b\x01" % order.token, b""
        answers: Request | None = None  # the request that a cancel is the answer to
        if isinstance(event, (Replaced, Amended)):
            self._request = None
            self.history.rename(event.chain, event.previous.token, order.token)
            names += b"41=%b\x01" % event.previous.token
        elif isinstance(event, Rejected):
            why = self._cause(event)
            if request is not None and request.token == order.token:
                self._reject(request, _VENUE_OPTION, why, now_ns)
                return
            self.history.spend(order.token)
        elif isinstance(event, Executed) and event.leaves == 0:
            self.history.close(event.chain, order.token, FILLED)
        elif isinstance(event, Cancelled) and event.leaves == 0:
            self.history.close(event.chain, order.token, CANCELLED)
            is_answer = event.reason is CancelReason.REQUESTED
            if is_answer and request is not None and request.target == order.token:
                self._request, answers = None, request
                self.history.close(event.chain, request.token, CANCELLED)
                names = b"11=%b\x0141=%b\x01" % (request.token, order.token)
                why = _FILLED_ALREADY if request.is_replace else b"the member asked"
            elif is_answer:
                why = b"the member asked for a mass cancel"
        elif isinstance(event, CancelRefused) and request is not None:
            text = self.reports.causes.rejected(CUT_OFF, None)
            self._reject(request, _TOO_LATE, text, now_ns)
        self.tell(event, names, answers, why, now_ns)

    def _cause(self, event: Rejected) -> bytes:
        refusal, self._refusal = self._refusal, None
        if refusal is not None:
            return self.reports.causes.refused(refusal)
        return self.reports.causes.rejected(event.cause, self._message)

    def _text(self, letter: bytes, words: bytes, tag: int) -> bytes:
        causes = self.reports.causes
        return causes.text(letter, words, b"" if causes.are_release_1s() else b" (tag %d)" % tag)

    def _reject(self, request: Request, code: int, text: bytes, now_ns: int) -> None:
        self._request = None
        self.spend(request)
        self._cancel_reject(request, code, text, now_ns)

    def _cancel_reject(self, request: Request, code: int, text: bytes, now_ns: int) -> None:
        chain, status = self.look_up(request.target)
        self.out.send(
            b"35=9\x0111=%b\x0141=%b\x0137=%b\x0139=%b\x01434=%d\x01102=%d\x0158=%b\x0160=%b\x01"
            % (
                request.token,
                self.history.accepted_name(request.target),
                b"%d" % chain if chain else self.no_order_id,
                status if chain else REJECTED,
                2 if request.is_replace else 1,
                code,
                text,
                self.reports.time(now_ns),
            )
        )

    def reconfigure(self, profile: Profile) -> None:
        self.profile = profile
        self.tickets = Tickets(profile, self.day, self.version)

    def save(self) -> Mapping[str, object]:
        return SavedFixOrders(
            numbers=self.numbers.save(),
            history=self.history.save(),
            disabled=self._purges.save(),
            totals=self.reports.totals.save(),
        )

    def restore(self, state: Mapping[str, object]) -> None:
        saved = convert(state, SavedFixOrders)
        self.numbers.restore(saved["numbers"])
        self.history.restore(saved["history"])
        self._purges.restore(saved["disabled"])
        if "totals" in saved:
            self.reports.totals.restore(saved["totals"])


def _resized(order: Enter, shares: int, terms: Terms) -> Enter:
    return Enter(
        order.owner,
        order.token,
        order.firm,
        order.symbol,
        order.side,
        shares,
        order.limit,
        terms,
        order.memo,
    )
