"""Rejects in the log: one line for each reason, however often it came up, so no flood fills it."""

import structlog

from ...engine.reasons import RejectReason
from ...protocols.words.causes import reject_words
from ..venue.tally import Tally

log = structlog.get_logger()


class RejectLog:
    def __init__(self) -> None:
        self._logged: dict[RejectReason, int] = {}

    def catch_up(self, tally: Tally) -> None:
        for reason, count in tally.rejects.items():
            if count > (logged := self._logged.get(reason, 0)):
                self._logged[reason] = count
                recent = (event for _, event in reversed(tally.recent_rejects))
                last = next((each for each in recent if each.reason is reason), None)
                log.info(
                    "orders rejected",
                    reason=reason.value,
                    count=count - logged,
                    login=last and last.order.owner,
                    cause=last and reject_words(last.cause, last.order),
                )
