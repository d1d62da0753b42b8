"""What a Logon asks for, and the Logon that answers it."""

from typing import Final

from ...errors import ProtocolError
from .. import tags
from ..dictionary import STANDARD
from ..message import Message
from ..values import read_number
from ..wire import FIX44

NEXT_EXPECTED: Final = 789


class Logon:
    """Raises ProtocolError for a field that no session could start from."""

    def __init__(self, message: Message, version: str, dialect: str) -> None:
        self.number: int = read_number(message.value(tags.MSG_SEQ_NUM))
        self.interval_s: int = read_number(message.value(tags.HEART_BT_INT))
        self.asks_reset = message.flag(tags.RESET_SEQ_NUM_FLAG)
        self.wanted = 0  # the number that the member expects next, if it says
        if message.value(tags.ENCRYPT_METHOD) not in (b"", b"0"):
            raise ProtocolError("EncryptMethod (98) must be 0")
        if self.interval_s < 0:
            raise ProtocolError("HeartBtInt (108) must be a number of seconds")
        if self.number < 1:
            raise ProtocolError("MsgSeqNum (34) must be 1 or more")
        if self.asks_reset and self.number != 1:
            raise ProtocolError("MsgSeqNum (34) must be 1 with ResetSeqNumFlag (141)")
        if says_next_expected(message, version, dialect):
            self.wanted = read_number(message.value(NEXT_EXPECTED))
            if self.wanted < 1:
                raise ProtocolError("NextExpectedMsgSeqNum (789) must be 1 or more")

    def answer(self, resets: bool, next_in: int) -> bytes:
        body = b"35=A\x0198=0\x01108=%d\x01%b" % (self.interval_s, b"141=Y\x01" if resets else b"")
        return body + b"789=%d\x01" % next_in if self.wanted else body


def says_next_expected(logon: Message, version: str, dialect: str) -> bool:
    return dialect == STANDARD and version == FIX44 and logon.has(NEXT_EXPECTED)
