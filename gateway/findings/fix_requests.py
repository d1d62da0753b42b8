"""Why a FIX request did not do what it asked, read from the answer that it had or lacked."""

from collections.abc import Iterator

from ...engine.events import CancelRefused, Rejected
from ...engine.reasons import RejectReason
from ...protocols.fix import tags
from ...protocols.fix.message import Message, parse
from ...protocols.soup.packets import Splitter
from ..venue.doubts import Doubt
from .fix_session import text
from .kinds import Kind, Mistake
from .rejects import rejected

_EXEC_TYPE, _CANCEL_REJECT_REASON, _BUSINESS_REJECT_REASON = 150, 102, 380
_TITLES = {b"D": "New Order Single", b"F": "Order Cancel Request", b"G": "Cancel/Replace Request"}
_CANCEL_REJECTS = {b"0": Kind.TOO_LATE, b"1": Kind.UNKNOWN_ORDER, b"6": Kind.REUSED_TOKEN}
_STANDARD = 'Leave the instruction out, or give the login dialect = "standard".'


def mistakes_in_request(doubt: Doubt) -> Iterator[Mistake]:
    """A Reject (35=3) is left to the session's watch, which sees those of QuickFIX too."""
    request, splitter = parse(doubt.message), Splitter(False, 0xFFFF)
    assert request is not None
    splitter.feed(doubt.answer)
    answer = parse((splitter.next_packet() or b"")[1:]) if doubt.answer else None
    title = _title(request)
    is_resent = request.flag(tags.POSS_DUP_FLAG) or request.flag(tags.POSS_RESEND)
    if answer is None:
        if request.kind == b"D" and not is_resent:
            yield Mistake(Kind.REUSED_TOKEN, f"{title} was ignored: it was already used today")
    elif _is_refusal(answer):
        if not (is_resent and doubt.command is None and request.kind == b"D"):
            yield _refused(doubt, request, answer, title)
    elif answer.kind != b"3":
        for tag, words in doubt.unapplied:
            yield Mistake(Kind.NOT_APPLIED, f"{title}: {words}", tag, _STANDARD)


def _title(request: Message) -> str:
    kind = f"35={text(request, tags.MSG_TYPE)}"
    title = f"{_TITLES[request.kind]} ({kind})" if request.kind in _TITLES else f"message {kind}"
    if request.has(tags.CL_ORD_ID):
        title += f" with ClOrdID 11={text(request, tags.CL_ORD_ID)}"
    if request.has(tags.ORIG_CL_ORD_ID):
        title += f" and 41={text(request, tags.ORIG_CL_ORD_ID)}"
    return title


def _is_refusal(answer: Message) -> bool:
    if answer.kind == b"8":  # the status of an order that the venue does not know has 39=8 too
        is_unknown = answer.holds(39, b"8") and answer.holds(103, b"5")
        return (answer.holds(_EXEC_TYPE, b"8") and not answer.holds(20, b"3")) or is_unknown
    if answer.kind in (b"r", b"y", b"h", b"PR"):
        is_refused = answer.holds(531, b"0") or answer.holds(340, b"6")
        is_purge = answer.kind == b"PR" and answer.has(tags.TEXT)
        return is_refused or is_purge or answer.value(560) not in (b"", b"0", b"2")
    return answer.kind in (b"9", b"j", b"Y")


def _refused(doubt: Doubt, request: Message, answer: Message, title: str) -> Mistake:
    said = text(answer, tags.TEXT)
    words = f"{title} was rejected (35={text(answer, tags.MSG_TYPE)}): {said}".removesuffix(": ")
    for event in doubt.events:
        if isinstance(event, Rejected):
            return rejected(words, event.reason)
        if isinstance(event, CancelRefused):
            return rejected(words, RejectReason.CROSS_CUT_OFF)
    if answer.kind == b"j" and answer.holds(_BUSINESS_REJECT_REASON, b"3"):
        return Mistake(Kind.UNSUPPORTED_MESSAGE, words, text(request, tags.MSG_TYPE)[:8])
    if request.kind == b"D" and answer.kind == b"8":
        return Mistake(Kind.REUSED_TOKEN, words)
    if answer.kind == b"9":
        return Mistake(_CANCEL_REJECTS.get(answer.value(_CANCEL_REJECT_REASON), _kind(said)), words)
    return Mistake(Kind.REJECTED, words, text(request, tags.MSG_TYPE)[:8])


def _kind(said: str) -> Kind:
    """FIX 4.2 has no code for a used ClOrdID."""
    return Kind.REUSED_TOKEN if "been used" in said else Kind.REJECTED
