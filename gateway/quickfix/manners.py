"""What the default acceptor does in the session layer, and QuickFIX must be brought to do."""

import time
from typing import Any

from ...protocols.fix import tags
from ...protocols.fix.dictionary import STANDARD
from ...protocols.fix.message import Message, parse
from ...protocols.fix.rejects import clipped
from ...protocols.fix.session.logon import NEXT_EXPECTED, says_next_expected
from ...protocols.fix.session.routing import return_route
from ...protocols.fix.session.validation import HeaderCheck
from ...protocols.fix.values import read_number
from .frames import LoginPlan


class Manners:
    def __init__(self, login: LoginPlan) -> None:
        self.last_heard = b""
        self._login = login
        self._route = b""  # the Logon's
        self._logon_number = 0  # if the Logon has tag 789, which its answer then has too

    def hear_logon(self, logon: Message) -> str:
        """Returns what QuickFIX would close the socket for without a word, if anything."""
        login = self._login
        self._route, self.last_heard = return_route(logon), b""
        says_next = says_next_expected(logon, login.version, login.dialect)
        self._logon_number = read_number(logon.value(tags.MSG_SEQ_NUM)) if says_next else 0
        if not login.is_told_why:
            return ""
        if not logon.holds(tags.BEGIN_STRING, login.version.encode()):
            return f"BeginString (8) must be {login.version}"
        check = HeaderCheck(logon.value(tags.TARGET_COMP_ID), login.name.encode())
        check.utc_ns = time.time_ns()
        fault = check.breach(logon) or check.fault(logon)
        return "" if fault is None else fault.text

    def finish(self, message: Any, session: Any) -> None:
        """Complete an administrative message that QuickFIX is about to send."""
        header = message.getHeader()
        if message.isSetField(tags.TEXT):
            words = clipped(message.getField(tags.TEXT).encode("ascii", "replace"))
            message.setField(tags.TEXT, words.decode())
        if self._login.dialect != STANDARD:
            return
        kind, route = header.getField(tags.MSG_TYPE), self._route
        if kind == "A" and self._logon_number:
            expected = session.getExpectedTargetNum()  # it has yet to count the Logon
            message.setField(NEXT_EXPECTED, str(expected + (self._logon_number == expected)))
        is_answer = kind == "3" or (kind == "0" and message.isSetField(tags.TEST_REQ_ID))
        if is_answer and (heard := parse(self.last_heard)):
            route = return_route(heard) or route
        for field in route.decode().split("\x01")[:-1]:
            tag, _, name = field.partition("=")
            header.setField(int(tag), name)
