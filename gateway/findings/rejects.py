"""A reject in words. The wire has one code for several reasons, and a finding has the real one."""

from ...engine.causes import Cause
from ...engine.commands import Enter, Refuse
from ...engine.events import Rejected
from ...engine.reasons import RejectReason
from ...protocols.words.causes import reject_words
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


def rejection(title: str, cause: Cause, order: Enter | None = None) -> Mistake:
    return rejected(f"{title} was rejected: {reject_words(cause, order)}", cause.reason)


def rejected(words: str, reason: RejectReason) -> Mistake:
    return Mistake(Kind.REJECTED, words, reason.value, _CHANGES.get(reason, ""))
