"""A reject in words. The wire has one code for several reasons, and a finding has the real one."""

from ...engine.commands import Enter, Refuse
from ...engine.events import Rejected
from ...engine.reasons import REJECT_WORDS, RejectReason
from ...engine.terms import NO_PRICE
from ...protocols.words.prices import format_price
from ..venue.doubts import Doubt
from .kinds import Kind, Mistake

_CHANGES = {
    RejectReason.CLOSED: "Send orders only in their hours.",
    RejectReason.HALTED: "Hold orders back while the feed shows a halt.",
    RejectReason.SYMBOL: "Name a listed symbol; `contramid admin symbols` shows them.",
    RejectReason.DISABLED: "Enable order entry again, or have the operator revive the login.",
    RejectReason.MESSAGE_RATE: "Keep to the login's max_messages_per_s.",
    RejectReason.OPEN_ORDERS: "Cancel some orders first.",
}


def is_provoked(doubt: Doubt) -> bool:
    """Whether a reject was asked for, by the operator or by trading a test symbol that rejects."""
    command = doubt.command
    if isinstance(command, Refuse):
        return command.order is doubt.member.risk.rejected_as_wished
    # The login's own limits have let it by, and after them only such a symbol gives this reason.
    return any(
        isinstance(event, Rejected) and event.reason is RejectReason.RESTRICTED_SYMBOL
        for event in doubt.events
    )


def rejection(title: str, reason: RejectReason, order: Enter | None = None) -> Mistake:
    return rejected(f"{title} was rejected: {cause_of(reason, order)}", reason)


def rejected(words: str, reason: RejectReason) -> Mistake:
    return Mistake(Kind.REJECTED, words, reason.value, _CHANGES.get(reason, ""))


def cause_of(reason: RejectReason, order: Enter | None) -> str:
    value = "" if order is None else _value_at_fault(reason, order)
    return f"{REJECT_WORDS[reason]} ({value})" if value else REJECT_WORDS[reason]


def _value_at_fault(reason: RejectReason, order: Enter) -> str:
    if reason in (RejectReason.SYMBOL, RejectReason.RESTRICTED_SYMBOL, RejectReason.HALTED):
        return repr(order.symbol)
    if reason in (RejectReason.PRICE, RejectReason.PRICE_DISTANCE) and order.limit > NO_PRICE:
        return format_price(order.limit)
    if reason in (RejectReason.SHARES, RejectReason.MAX_SHARES) and order.shares >= 0:
        return f"{order.shares} shares"
    return repr(order.firm) if reason is RejectReason.FIRM else ""
