"""Why an OUCH or RASH message did not do what it asked, worked out after the venue has had it."""

from collections import deque
from collections.abc import Iterator
from typing import Any

from ...engine.causes import CUT_OFF, FILLED_ALREADY, Cause
from ...engine.commands import Cancel, Replace, Standing
from ...engine.events import Cancelled, CancelRefused, Rejected
from ...engine.reasons import RejectReason
from ...protocols.ouch.entry50 import Ouch50Entry
from ...protocols.tokened import InstructedEntry, TokenedEntry
from ...protocols.words.causes import reject_words
from ...protocols.words.messages import CATALOGS
from ..venue.doubts import Doubt
from .kinds import Kind, Mistake
from .rejects import rejection

MAX_UNBORN = 1_024

_NAMES_ANEW = "OQUCDE"  # message types that use a name up; the rest name an open order
_WRONG_OPTION = "carries an option that it may not have, so it was refused"


class TokenedRequests:
    """One connection's. A request's `name` is its token or UserRefNum, as the core has it."""

    def __init__(self) -> None:
        # Replacements that never came to be, which a client may name before it can know that.
        self._unborn: deque[str] = deque(maxlen=MAX_UNBORN)

    def mistakes(self, doubt: Doubt) -> Iterator[Mistake]:
        catalog = CATALOGS[doubt.member.settings.protocol][0]
        assert catalog is not None
        layout = catalog.layout_of(doubt.message)
        fields = layout.decode(doubt.message)
        name = _name(fields, "")
        if name is None:
            return
        title = f"{layout.name} with {_quoted(fields, name)}"
        rejected = next((e for e in doubt.events if isinstance(e, Rejected)), None)
        previous = _name(fields, "previous_")
        if rejected is not None:
            yield rejection(title, rejected.cause, rejected.order)
        elif any(isinstance(event, CancelRefused) for event in doubt.events):
            yield rejection(title, CUT_OFF)
        elif doubt.command is None and doubt.answer:
            yield from _refused_control(doubt, title)
        elif previous is not None and (cause := _replace_fault(doubt)):
            self._unborn.append(name)
            yield _invalid_replace(doubt, title, _quoted(fields, previous), cause, fields["shares"])
        elif doubt.answer:
            for field, words in doubt.unapplied:
                yield Mistake(Kind.NOT_APPLIED, f"{title}: {words}", field)
        elif fields["type"] in _NAMES_ANEW and _is_used(doubt, name):
            yield _reused(doubt, title, name)
        elif previous is not None:
            self._unborn.append(name)
            yield self._not_open(doubt, title, _quoted(fields, previous), previous)
        elif (order := doubt.member.account.find(name.encode("latin-1"))) is None:
            yield self._not_open(doubt, title, "that name", name)
        else:
            yield _no_effect(title, fields, order)

    def _not_open(self, doubt: Doubt, title: str, quoted: str, name: str) -> Mistake:
        if _is_used(doubt, name) or name in self._unborn:
            return Mistake(
                Kind.TOO_LATE, f"{title} was ignored: no order of {quoted} is still open"
            )
        return Mistake(Kind.UNKNOWN_ORDER, f"{title} was ignored: no order has {quoted} today")


def cancels_a_closed_order(doubt: Doubt) -> bool:
    cancel = doubt.command
    if doubt.answer or not isinstance(cancel, Cancel) or cancel.leaves:
        return False
    return not doubt.events and _is_used(doubt, cancel.token.decode("latin-1"))


def _name(fields: dict[str, Any], prefix: str) -> str | None:
    if f"{prefix}token" in fields:
        return str(fields[f"{prefix}token"]).ljust(14)
    number, channel = fields.get(f"{prefix}user_ref"), fields.get("user_ref_idx")
    return None if number is None else f"{channel}:{number}" if channel else str(number)


def _quoted(fields: dict[str, Any], name: str) -> str:
    return f"token {name.rstrip(' ')!r}" if "token" in fields else f"UserRefNum {name}"


def _last_number(entry: Ouch50Entry, name: str) -> int:
    return entry.last_numbers[int(name.rpartition(":")[0] or 0)]


def _is_used(doubt: Doubt, name: str) -> bool:
    entry = doubt.member.entry
    if isinstance(entry, Ouch50Entry):
        return int(name.rpartition(":")[2]) <= _last_number(entry, name)
    assert isinstance(entry, TokenedEntry)
    return entry.used.note(name.encode("latin-1")) is not None


def _replace_fault(doubt: Doubt) -> Cause | None:
    return next((e.cause for e in doubt.events if isinstance(e, Cancelled)), None)


def _reused(doubt: Doubt, title: str, name: str) -> Mistake:
    entry = doubt.member.entry
    if isinstance(entry, Ouch50Entry):
        words = f"{title} was ignored: it is not above {_last_number(entry, name)}, the last used"
        change = "Raise UserRefNum with each request. An Account Query gives the next one."
        return Mistake(Kind.REUSED_TOKEN, words, change=change)
    return Mistake(Kind.REUSED_TOKEN, f"{title} was ignored: the token was already used today")


def _invalid_replace(doubt: Doubt, title: str, previous: str, cause: Cause, total: int) -> Mistake:
    words = f"{title} was invalid, so the order of {previous} was cancelled"
    if cause is FILLED_ALREADY and total > 0:
        words += f": its {total} shares count the whole chain, whose fills reach that"
        return Mistake(Kind.TOO_LATE, words)
    order = doubt.command.order if isinstance(doubt.command, Replace) else None
    words += f": {reject_words(cause, order)}"
    return Mistake(Kind.INVALID_REPLACE, words, cause.reason.value)


def _no_effect(title: str, fields: dict[str, Any], order: Standing) -> Mistake:
    shares, side = fields.get("shares", 0), fields.get("side")
    if side is None:
        words = f"{title} was ignored: it leaves {shares} shares, and {order.leaves} are open"
        is_race = shares < order.leaves + order.filled + order.prevented
        return Mistake(Kind.TOO_LATE if is_race else Kind.NO_EFFECT, words)
    words = (
        f"{title} was ignored: side {side!r} and {shares} shares are no change that it can make "
        f"to an order to {order.entry.side.replace('_', ' ')} with {order.leaves} open"
    )
    return Mistake(Kind.NO_EFFECT, words)


def _refused_control(doubt: Doubt, title: str) -> Iterator[Mistake]:
    """OUCH 5.0 answers some requests without the core."""
    entry, letter = doubt.member.entry, doubt.answer[3:4]
    assert isinstance(entry, InstructedEntry)
    if letter == b"I":
        yield Mistake(Kind.REJECTED, f"{title} {_WRONG_OPTION}", RejectReason.UNSUPPORTED.value)
    elif letter == b"J":
        yield rejection(title, entry.refusal)
