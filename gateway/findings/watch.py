"""One connection as it is watched for mistakes, whatever it speaks."""

import structlog

from ...protocols.words.endings import Ending
from ..sequencer.clock import Clock
from ..venue.doubts import Doubt
from ..venue.member import Member
from .dossier import Dossier
from .kinds import Kind, Mistake
from .rejects import is_provoked

IN_FLIGHT_S = 1.0  # for how long a report may not yet have reached the member
FRAGMENT_S = 3.0  # for how long the rest of a message may be on its way

_ENDINGS = {
    Ending.PROTOCOL_ERROR: Kind.PROTOCOL_ERROR,
    Ending.NOT_AUTHORIZED: Kind.LOGIN_REFUSED,
    Ending.LOCKED_OUT: Kind.LOGIN_REFUSED,
    Ending.NO_SUCH_SESSION: Kind.LOGIN_REFUSED,
    Ending.ALREADY_LOGGED_IN: Kind.LOGIN_REFUSED,
    Ending.TOO_MANY_CONNECTIONS: Kind.LOGIN_REFUSED,
    Ending.LOGIN_TIMEOUT: Kind.LOGIN_REFUSED,
    Ending.IDLE: Kind.MISSED_HEARTBEATS,
    Ending.STALLED: Kind.SLOW_READER,
    Ending.FLOODING: Kind.FLOODING,
    Ending.DISK_SHARE: Kind.FLOODING,
}

log = structlog.get_logger()


class Watch:
    """It has a dossier once the peer has named a login, whether or not it is let in."""

    def __init__(self, clock: Clock) -> None:
        self.dossier: Dossier | None = None
        self.member: Member | None = None
        self.is_in = False
        self._clock = clock
        self._quiet = (0, clock.elapsed_s())  # the member's released bytes, and since when
        self._told: set[Kind] = set()  # of the present silence

    def named(self) -> str:
        """The login that the peer seems to have meant, if it never got as far as saying."""
        return ""

    def open(self, dossier: Dossier) -> None:
        self.dossier = dossier

    def review(self) -> None:
        """Pass on to the transcript whatever was held back."""

    def admit(self, member: Member | None) -> None:
        self.member, self.is_in = member, True

    def mistakes_in(self, doubt: Doubt) -> None:
        raise NotImplementedError

    def last_heard(self) -> bytes:
        """The message that a protocol error would be about."""
        return b""

    def has_fragment(self) -> bool:
        return False

    def allowed_silence_s(self) -> float:
        raise NotImplementedError

    def examine(self, doubt: Doubt) -> None:
        """The venue calls this in the middle of a record, where an error would stop it."""
        try:
            if not is_provoked(doubt):
                self.mistakes_in(doubt)
        except Exception:
            log.exception("a message could not be examined for findings")

    def find(self, mistake: Mistake | None, message: bytes = b"") -> None:
        if mistake is not None and self.dossier is not None:
            self.dossier.find(mistake, message)

    def knows_all(self, doubt: Doubt) -> bool:
        """Whether the member must have had every report, so that no request can have raced one."""
        size, since_s = self._quiet
        stream = doubt.member.stream
        is_quiet = stream.size == size and len(stream.packets) == len(doubt.answer)
        return is_quiet and self._clock.elapsed_s() - since_s >= IN_FLIGHT_S

    def poll(self, now_s: float, silence_s: float, is_delivering: bool, is_reading: bool) -> None:
        size = 0 if self.member is None else self.member.stream.released_size
        if size != self._quiet[0] or not is_delivering:
            self._quiet = (size, now_s)
        allowed_s = self.allowed_silence_s()
        if silence_s < min(FRAGMENT_S, allowed_s):
            self._told.clear()
        if silence_s >= FRAGMENT_S and self.has_fragment():
            words = "a message was begun and its rest did not come, so its length may be too large"
            self._find_once(Mistake(Kind.BAD_FRAMING, words, "fragment"))
        if silence_s >= allowed_s:
            words = f"nothing came for {allowed_s:g} s, not even a heartbeat"
            self._find_once(Mistake(Kind.MISSED_HEARTBEATS, words))

    def ended(self, ending: Ending, words: str) -> None:
        self.review()
        if ending in _ENDINGS:
            message = (
                self.last_heard() if ending is Ending.PROTOCOL_ERROR or not self.is_in else b""
            )
            self.find(self.mistake_of(ending, f"the venue ended the connection: {words}"), message)
        if self.dossier is not None and self.is_in:
            self.dossier.last_ending, self.dossier.is_from_yesterday = ending, False

    def mistake_of(self, ending: Ending, words: str) -> Mistake | None:
        return Mistake(_ENDINGS[ending], words, ending.value)

    def close(self) -> None:
        """The last byte has been written."""

    def _find_once(self, mistake: Mistake) -> None:
        if mistake.kind not in self._told:
            self._told.add(mistake.kind)
            self.find(mistake)
