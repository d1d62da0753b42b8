"""The server's end of a Soup connection.

    state       client sends        the caller gets
    logging in  Login Request       a `Login`, and must `accept` or `reject` it
    open        Unsequenced Data    the messages
    open        Logout Request      a `Logout`
    any         Debug, Heartbeat    nothing

Anything else raises ProtocolError, but only after the messages before it were handed over.
"""

from typing import Final

from ..errors import ProtocolError, quoted
from . import packets
from .packets import Splitter

_UNSEQUENCED: Final = ord("U")
_NAME_END: Final = 11  # of a Login Request, behind a length of up to four bytes
_PADDING: Final = " \x00"


class Login:
    def __init__(self, username: str, password: str, session: str, sequence: int) -> None:
        self.username = username
        self.password = password
        self.session = session  # blank for the current one
        self.sequence = sequence  # 0 for new messages only


class Logout:
    pass


class SoupServer:
    """With `allow_lines`, the client's first byte chooses between SoupBinTCP and SoupTCP."""

    def __init__(self, allow_lines: bool, max_packet_bytes: int = packets.MAX_PACKET_BYTES) -> None:
        self.lines = False
        self.packet = b""  # the last that was not data, or nothing if the framing broke
        self.is_at_fault = False  # it has raised ProtocolError
        self._opening = b""
        self._undecided = allow_lines
        self._splitter = Splitter(False, max_packet_bytes)
        self._sequence_width = 20
        self._open = False
        self._held: bytes | None = None

    def feed(self, data: bytes) -> None:
        if self._undecided and data:
            self._undecided = False
            # As a length, either byte would be far above the packet limit.
            self.lines = self._splitter.lines = data[:1] in (packets.LOGIN_REQUEST, packets.DEBUG)
        if len(self._opening) < _NAME_END:
            self._opening += data[:_NAME_END]
        self._splitter.feed(data)

    def has_fragment(self) -> bool:
        return self._splitter.has_fragment()

    def claimed_name(self) -> str:
        """What stands where a name would in a Login Request, however badly that is framed."""
        at = self._opening.find(packets.LOGIN_REQUEST, 0, 5)
        return "" if at < 0 else self._opening[at + 1 : at + 7].decode("latin-1").strip(_PADDING)

    def next_event(self, max_messages: int) -> Login | Logout | list[bytes] | None:
        """None when more bytes are needed. The list is empty for a packet that asks nothing."""
        try:
            return self._next_event(max_messages)
        except ProtocolError:
            self.is_at_fault = True
            raise

    def _next_event(self, max_messages: int) -> Login | Logout | list[bytes] | None:
        self.packet = b""
        packet, self._held = self._held or self._splitter.next_packet(), None
        if packet is None:
            return None
        if packet[0] == _UNSEQUENCED and self._open:
            return self._messages(packet, max_messages)
        self.packet, letter = packet, packet[:1]
        if letter in (packets.DEBUG, packets.CLIENT_HEARTBEAT):
            return []
        if letter == packets.LOGOUT:
            return Logout()
        if letter == packets.LOGIN_REQUEST and not self._open:
            return self._login(packet)
        when = "after" if self._open else "before"
        kind = quoted(letter)
        raise ProtocolError(f"a client may not send a Soup packet of type {kind} {when} login")

    def accept(self, session: str, sequence: int) -> bytes:
        self._open = True
        fields = session.rjust(10) + str(sequence).rjust(self._sequence_width)
        return self.frame(packets.LOGIN_ACCEPTED + fields.encode())

    def reject(self, reason: bytes) -> bytes:
        return self.frame(packets.LOGIN_REJECTED + reason)

    def heartbeat(self) -> bytes:
        return self.frame(packets.SERVER_HEARTBEAT)

    def debug(self, words: str) -> bytes:
        return self.frame(packets.DEBUG + words.encode("unicode_escape")[:500])

    def end_of_session(self) -> bytes:
        return self.frame(packets.SEQUENCED if self.lines else packets.END_OF_SESSION)

    def frame(self, packet: bytes) -> bytes:
        return packet + b"\n" if self.lines else packets.frame(packet)

    def _messages(self, first: bytes, max_messages: int) -> list[bytes]:
        messages = [first[1:]]
        while len(messages) < max_messages:
            try:
                packet = self._splitter.next_packet()
            except ProtocolError:
                break  # the splitter raises it again on the next call
            if packet is None or packet[0] != _UNSEQUENCED:
                self._held = packet
                break
            messages.append(packet[1:])
        return messages

    def _login(self, packet: bytes) -> Login:
        layout = packets.LOGIN
        if self.lines and len(packet) <= packets.SHORT_LOGIN.size:
            layout, self._sequence_width = packets.SHORT_LOGIN, 10
        if self.lines:
            packet = packet.ljust(layout.size)  # someone typing leaves out the last spaces
        fields = {name: value.strip(_PADDING) for name, value in layout.decode(packet).items()}
        sequence: str = fields["sequence"] or "0"
        if not (sequence.isascii() and sequence.isdigit()):
            raise ProtocolError("the sequence in the Login Request is not a number")
        return Login(fields["username"], fields["password"], fields["session"], int(sequence))
