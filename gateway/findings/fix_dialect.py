"""Where Nasdaq's dialect answers otherwise than a stock FIX engine's owner would expect."""

import re
from collections.abc import Iterator

from ...engine.reasons import CANCEL_WORDS, CancelReason
from ...protocols.fix import tags
from ...protocols.fix.message import Message, parse
from ..transcripts.lines import FIX_END
from .fix_session import text
from .kinds import Kind, Mistake

_RETURNED_AS = {50: 57, 115: 128, 116: 129}
_EXPIRED = CANCEL_WORDS[CancelReason.EXPIRED].encode()
_FILLS = (b"1", b"2", b"F")
_EXEC_IDS = re.compile(rb"\x0117=([^\x01]*)")
_EXEC_ID, _EXEC_TYPE = 17, 150


class NasdaqDialect:
    """One connection's. Each method takes a run of messages, and reads them only if it must."""

    def __init__(self) -> None:
        self._unseen = dict(_RETURNED_AS)

    def heard(self, data: bytes) -> Iterator[Mistake]:
        """An engine puts these tags on every message, so each is told of once."""
        for tag in [tag for tag in self._unseen if b"\x01%d=" % tag in data]:
            words = f"the header's tag {tag} is not returned as tag {self._unseen.pop(tag)}"
            yield Mistake(Kind.DIALECT, words, str(tag))

    def said(self, data: bytes) -> Iterator[Mistake]:
        ids = _EXEC_IDS.findall(data)
        if _EXPIRED not in data and len(set(ids)) == len(ids):
            return
        fills: set[bytes] = set()
        for report in filter(None, map(parse, FIX_END.split(data))):
            if report.kind != b"8" or report.flag(tags.POSS_DUP_FLAG):
                continue
            if report.holds(_EXEC_TYPE, b"4") and _EXPIRED in report.value(tags.TEXT):
                words = f"{_order(report)} expired, which is told as 150=4 and not 150=C"
                yield Mistake(Kind.DIALECT, words, "150")
            elif report.value(_EXEC_TYPE) in _FILLS:
                if report.value(_EXEC_ID) in fills:
                    words = f"{_order(report)} traded with another of the login's, and both fills"
                    yield Mistake(Kind.DIALECT, f"{words} have ExecID 17={text(report, 17)}", "17")
                fills.add(report.value(_EXEC_ID))


def _order(report: Message) -> str:
    return f"the order 11={text(report, tags.CL_ORD_ID)}"
