"""A Soup connection, watched. A Login Request is written anew from its fields, with no password."""

import re
from collections import deque

from ...protocols.soup import packets, server
from ...protocols.words.endings import Ending
from ..sequencer.clock import Clock
from ..streams import Stream
from ..transcripts.passages import Form
from ..venue.doubts import Doubt
from .dossier import Dossier
from .kinds import Kind, Mistake
from .tokened import TokenedRequests, cancels_a_closed_order
from .watch import Watch

SILENCE_S = 5.0  # Soup asks for a heartbeat each second
RECENT_TURNS = 4  # in which a cancel is seen to be sent twice
RESEND_LINES = 10_000  # how far back in the transcript a resent message's first copy may be

_SESSION = re.compile(r"(CM\d{8})?")


class SoupWatch(Watch):
    def __init__(self, clock: Clock, soup: server.SoupServer) -> None:
        super().__init__(clock)
        self._soup = soup
        self._is_soup = False  # the login that the peer named is not a FIX one
        self._request: server.Login | None = None
        self._recent: deque[list[bytes]] = deque(maxlen=RECENT_TURNS)
        self._requests = TokenedRequests()
        self._last = b""
        self._first = 0  # where the replay began, if the login asked for one
        self._answered = 0  # the member's requests at the login
        self._earlier: set[bytes] | None = None

    def heard_messages(self, messages: list[bytes]) -> None:
        if self.dossier is not None:
            self.dossier.transcript.add(Form.MESSAGES_IN, messages)
            self._recent.append(messages)

    def heard_packet(self) -> None:
        """Anything but data. A packet that is out of place may hold a misframed Login Request."""
        packet = self._soup.packet
        if packet and self.dossier is not None:
            is_secret = not (self.is_in and packet.startswith(packets.DEBUG))
            self._note(packet[:1] + b"*" * (len(packet) - 1) if is_secret else packet)
            if packet[:1] in (packets.LOGOUT, packets.CLIENT_HEARTBEAT) and len(packet) > 1:
                what = "Logout Request" if packet[:1] == packets.LOGOUT else "heartbeat"
                words = f"a packet of {len(packet)} bytes was taken for a {what} by its first"
                change = "Put the packet type U between the length and each message."
                self.find(Mistake(Kind.BAD_FRAMING, words, "type", change), self._last)

    def heard_login(self, request: server.Login) -> None:
        self._request = request

    def open(self, dossier: Dossier) -> None:
        """A session that is not of the venue's form may be the spilt end of a password."""
        super().open(dossier)
        self._is_soup = not dossier.transcript.protocol.startswith("fix")
        if (request := self._request) is not None:
            session = request.session if _SESSION.fullmatch(request.session) else "*"
            fields = {"username": dossier.name[:6], "session": session}
            self._note(packets.LOGIN.encode(fields | {"sequence": str(request.sequence)}))

    def said(self, data: bytes, number: int = 0) -> None:
        if self.dossier is not None and self._is_soup:
            form = Form.LINES_OUT if self._soup.lines else Form.BYTES_OUT
            self.dossier.transcript.add(form, [data], number)

    def started(self, asked: int, stream: Stream) -> None:
        """The login asked for that message of the stream."""
        assert self.dossier is not None
        following, unsent = stream.released + 1, self.dossier.next_unsent
        if self.dossier.last_ending is Ending.LOGOUT:
            unsent = 0  # it chose to be away
        if asked > following and not self.dossier.is_from_yesterday:
            words = f"the Login Request asked for message {asked}, but the next is {following}"
            self.find(Mistake(Kind.LOGIN_SEQUENCE, words), self._last)
        elif self.member is not None and 0 < unsent < (asked or following) <= following:
            words = (
                f"the Login Request asked for sequence {asked}, so messages {unsent} to "
                f"{(asked or following) - 1}, which came while it was away, were never read"
            )
            self.find(Mistake(Kind.GAP_NOT_REQUESTED, words), self._last)
        if self.member is not None and 0 < asked <= stream.count:
            self._first, self._answered = asked, self.member.answered

    def delivered(self, data: bytes, number: int, following: int) -> None:
        """A feed is the same for all and is kept whole elsewhere, so it is left out."""
        if self.dossier is not None and self.member is not None:
            self.said(data, number)
            if following > self.dossier.next_unsent:
                self.dossier.next_unsent = following

    def mistakes_in(self, doubt: Doubt) -> None:
        packet = packets.UNSEQUENCED + doubt.message
        if doubt.is_fatal:
            self._last = packet
            return
        is_repeated = sum(turn.count(doubt.message) for turn in self._recent) > 1
        may_race = not (is_repeated or self.knows_all(doubt))
        if may_race and cancels_a_closed_order(doubt):
            return  # which a correct client does often, so it is not even decoded
        for mistake in self._requests.mistakes(doubt):
            if mistake.kind is Kind.TOO_LATE and may_race:
                continue
            is_repeat = mistake.kind in (Kind.REUSED_TOKEN, Kind.TOO_LATE, Kind.NO_EFFECT)
            if not (is_repeat and self._may_be_resent(doubt, packet)):
                self.find(mistake, packet)

    def named(self) -> str:
        return self._request.username if self._request else self._soup.claimed_name()

    def last_heard(self) -> bytes:
        return self._last

    def has_fragment(self) -> bool:
        return self._soup.has_fragment()

    def allowed_silence_s(self) -> float:
        return SILENCE_S

    def ended(self, ending: Ending, words: str) -> None:
        if ending is Ending.PROTOCOL_ERROR and self._soup.is_at_fault:
            self._last = b""
            self.heard_packet()
        super().ended(ending, words)

    def mistake_of(self, ending: Ending, words: str) -> Mistake | None:
        if ending is Ending.PROTOCOL_ERROR and self._soup.is_at_fault and not self._soup.packet:
            change = "Begin each packet with its length, big-endian, without those two bytes."
            return Mistake(Kind.BAD_FRAMING, words, "length", change)
        return super().mistake_of(ending, words)

    def _note(self, packet: bytes) -> None:
        if self.dossier is not None and self._is_soup:
            self._last = packet
            self.dossier.transcript.add(Form.PACKETS_IN, [packet])

    def _may_be_resent(self, doubt: Doubt, packet: bytes) -> bool:
        """After a broken link a client rightly sends again, first of all, what had no answer."""
        assert self.dossier is not None
        is_first = self._first > 0 and doubt.member.answered == self._answered
        if not is_first or self.dossier.last_ending is Ending.LOGOUT:
            return False
        if self._first > 1:
            return True
        # One that reads the whole day again may as well have forgotten which tokens it used.
        if self._earlier is None:
            lines = [line.raw for line in self.dossier.transcript.lines(RESEND_LINES)]
            logins = (i for i, raw in enumerate(lines) if raw.startswith(packets.LOGIN_REQUEST))
            self._earlier = set(lines[: max(logins, default=0)])
        return not self._earlier or packet in self._earlier
