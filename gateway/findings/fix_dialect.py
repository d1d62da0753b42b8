"""Where Nasdaq's dialect answers otherwise than the owner of a stock FIX engine would expect.

A client that meets one of these may meet it with every order, so each is told once a connection.
"""

from collections.abc import Iterator

from ...engine.reasons import CANCEL_WORDS, CancelReason
from ...protocols.fix import tags
from ...protocols.fix.message import parse
from ...protocols.fix.orders.entry import FixEntry
from ..transcripts.lines import FIX_END
from .fix_session import text
from .kinds import Kind, Mistake

_RETURNED_AS = {50: 57, 115: 128, 116: 129}
_EXPIRED = CANCEL_WORDS[CancelReason.EXPIRED].encode()
_EXEC_TYPE = 150


class NasdaqDialect:
    def __init__(self, entry: FixEntry) -> None:
        self.unseen_tags = list(_RETURNED_AS)
        self._entry = entry
        self._self_trade = entry.self_trade
        self._has_told_self_trade = self._has_told_expiry = False

    def heard(self, raw: bytes) -> Iterator[Mistake]:
        for tag in [tag for tag in self.unseen_tags if b"\x01%d=" % tag in raw]:
            self.unseen_tags.remove(tag)
            words = f"the header's tag {tag} is not returned as tag {_RETURNED_AS[tag]}"
            yield Mistake(Kind.DIALECT, words, str(tag))

    def said(self, data: bytes) -> Iterator[Mistake]:
        if not self._has_told_self_trade and self._entry.self_trade is not self._self_trade:
            self._has_told_self_trade = True
            words = f"the order 11={self._entry.self_trade.decode()} traded with another of the"
            yield Mistake(Kind.DIALECT, f"{words} login's, and both fills had one tag 17", "17")
        if self._has_told_expiry or _EXPIRED not in data:
            return
        for report in filter(None, map(parse, FIX_END.split(data))):
            if report.holds(_EXEC_TYPE, b"4") and _EXPIRED in report.value(tags.TEXT):
                self._has_told_expiry = True
                words = f"the order 11={text(report, tags.CL_ORD_ID)} expired"
                yield Mistake(Kind.DIALECT, f"{words}, which is told as 150=4, not 150=C", "150")
                return
