"""The client's end of SoupBinTCP."""

from ....protocols.errors import ProtocolError
from ....protocols.soup import packets
from ....protocols.words.endings import ENDING_WORDS, Ending
from ....protocols.words.reasons import LOGIN_REJECT_WORDS
from ..errors import ClientError
from .link import HangUp, Owner, Route, StreamLink

MAX_PACKET_BYTES = 8_192


class SoupLink(StreamLink):
    """`first` is the message to start at, or 0 for the next new one.

    It never names a session, since a refusal would not say whether the day or the venue is gone.
    The session in the answer does.
    """

    def __init__(self, route: Route, owner: Owner, first: int, session: str = "") -> None:
        super().__init__(route, owner)
        if len(route.login) > 6 or len(route.password) > 10:
            raise ClientError("a Soup login has up to 6 characters, and its password up to 10")
        self.next_in = first
        self.session = session

    def send(self, message: bytes, again: bool) -> int:
        self._write(packets.frame(packets.UNSEQUENCED + message))
        self.owner._watcher.sent(message)
        return 0

    def _greet(self) -> None:
        self._splitter = packets.Splitter(False, MAX_PACKET_BYTES)
        login = {"username": self.route.login, "password": self.route.password}
        login["sequence"] = str(self.next_in).rjust(20)
        self._write(packets.frame(packets.LOGIN.encode(login)))

    def _feed(self, data: bytes) -> None:
        self._splitter.feed(data)
        while (packet := self._splitter.next_packet()) is not None:
            letter, payload = packet[:1], packet[1:]
            if letter == packets.SEQUENCED and self.is_up:
                self.next_in += 1
                self.owner._take(payload)
            elif letter == packets.LOGIN_ACCEPTED and not self.is_up:
                self._accepted(packet)
            elif letter == packets.LOGIN_REJECTED:
                words = LOGIN_REJECT_WORDS.get(payload.decode("latin-1"), "the login was rejected")
                raise HangUp(words, is_final=payload == packets.NOT_AUTHORIZED)
            elif letter == packets.END_OF_SESSION:
                raise HangUp(ENDING_WORDS[Ending.END_OF_DAY])
            elif letter == packets.DEBUG:
                self._last_words = payload.decode("latin-1")
                if self._last_words == ENDING_WORDS[Ending.REPLACED]:
                    raise HangUp(self._last_words, is_final=True)  # or the two would take turns

    def _accepted(self, packet: bytes) -> None:
        fields = packets.ACCEPTED.decode(packet)
        if not fields["sequence"].strip().isdecimal():
            raise ProtocolError("the sequence in Login Accepted is not a number")
        session, number = fields["session"].strip(), int(fields["sequence"])
        # A stream that is shorter than what was read is another stream, whatever its name.
        is_new = bool(self.session) and (session != self.session or number < self.next_in)
        self.session, self.next_in = session, 1 if is_new else number
        if is_new:
            self.owner._begin_day()
            if number != 1:
                raise HangUp("the new day must be read from its start")
        self._come_up()

    def _beat(self) -> None:
        self._write(packets.frame(packets.CLIENT_HEARTBEAT))

    def _say_goodbye(self) -> None:
        self._write(packets.frame(packets.LOGOUT))
