"""A FIX connection, watched from its wire alone, so that both acceptors are judged alike.

Messages are only put aside as they pass. A review looks them over in bulk, and reads them one by
one only if there is a session message, a password or a gap among them.
"""

import re

from ...protocols.fix import tags
from ...protocols.fix.orders.entry import FixEntry
from ...protocols.fix.wire import Framer
from ...protocols.words.endings import Ending
from ..sequencer.clock import Clock
from ..transcripts.passages import Form
from ..venue.doubts import Doubt
from ..venue.member import Member
from .dossier import Dossier
from .fix_dialect import NasdaqDialect
from .fix_frames import hidden, hidden_scrap, mistake_in_scrap
from .fix_requests import mistakes_in_request
from .fix_session import TOO_LOW, FixSession
from .kinds import Kind, Mistake
from .watch import Watch

MAX_HELD = 256  # reads and writes that wait for a review
MAX_HELD_BYTES = 1 << 17  # of the writes
MAX_STRANGER_READS = 4  # that are kept from a peer that has named no login

_NOTABLE = re.compile(rb"35=[1-5Aj]\x01")  # it is found sooner with no SOH before it
_WATCHED = [tags.POSS_DUP_FLAG, tags.PASSWORD, tags.NEW_PASSWORD, tags.RAW_DATA]
_SENDER = re.compile(rb"[\x01|]49=([^\x01|]{1,32})")


class FixWatch(Watch):
    def __init__(self, clock: Clock, framer: Framer) -> None:
        super().__init__(clock)
        self._framer = framer
        self._session: FixSession | None = None
        self._dialect: NasdaqDialect | None = None
        self._is_notable = False  # some inbound message among the held is
        self._held: list[tuple[int, Form, list[bytes]]] = []
        self._held_bytes = 0
        self._scraps: set[bytes] = set()  # those of the held that the framer dropped
        self._last = b""
        self._heard_s = clock.elapsed_s()
        framer.watched_tags = _WATCHED
        framer.listen()

    def heard(self) -> None:
        """Take what the framer has cut since the last call."""
        framer = self._framer
        if framer.seen:
            self._held.append((self._clock.now_ns(), Form.PACKETS_IN, framer.seen))
            self._heard_s = self._clock.elapsed_s()
            if framer.scraps or framer.is_notable:
                self._is_notable = True
                self._scraps.update(framer.scraps)
            framer.listen()
            if len(self._held) >= MAX_HELD or self._scraps:
                self.review()

    def said(self, data: bytes) -> None:
        self._held.append((self._clock.now_ns(), Form.BYTES_OUT, [data]))
        self._held_bytes += len(data)
        if len(self._held) >= MAX_HELD or self._held_bytes >= MAX_HELD_BYTES:
            self.review()

    def open(self, dossier: Dossier) -> None:
        super().open(dossier)
        if dossier.transcript.protocol.startswith("fix"):  # or the peer has the wrong port
            self._session = FixSession(dossier, self._clock)
            dossier.reviews.add(self.review)

    def admit(self, member: Member | None) -> None:
        super().admit(member)
        entry = None if member is None else member.entry
        if self.dossier and self.dossier.has_nasdaq_orders and isinstance(entry, FixEntry):
            self._dialect = NasdaqDialect(entry)
            self._framer.watched_tags = _WATCHED + self._dialect.unseen_tags

    def review(self) -> None:
        if self._framer.seen:
            self.heard()
        session, dossier = self._session, self.dossier
        if session is None or dossier is None:
            del self._held[:-MAX_STRANGER_READS]
            self._scraps &= {part for _, _, parts in self._held for part in parts}
            return
        if not self._held:
            return
        held, self._held, self._held_bytes = self._held, [], 0
        outbound = b"".join([parts[0] for _, form, parts in held if form is Form.BYTES_OUT])
        is_plain = not (self._is_notable or _NOTABLE.search(outbound))
        is_plain, self._is_notable = is_plain and session.said_in_order(outbound), False
        for time_ns, form, parts in held:
            if is_plain or form is Form.BYTES_OUT:
                dossier.transcript.add(form, parts, 0, time_ns)
                if form is Form.PACKETS_IN:
                    self._last = parts[-1]
                    session.heard_plainly(parts)
                elif not is_plain:
                    session.said(parts[0])
            else:
                self._review_inbound(time_ns, parts, session, dossier)
        self._scraps.clear()
        for mistake in self._dialect.said(outbound) if self._dialect else ():
            self.find(mistake)

    def mistakes_in(self, doubt: Doubt) -> None:
        for mistake in () if doubt.is_fatal else mistakes_in_request(doubt):
            self.review()
            is_repeated = self._session is not None and self._session.cancels_twice(doubt.message)
            if mistake.kind is not Kind.TOO_LATE or is_repeated or self.knows_all(doubt):
                self.find(mistake, doubt.message)

    def named(self) -> str:
        self.heard()
        sender = _SENDER.search(b"".join([part for _, _, parts in self._held for part in parts]))
        return sender[1].decode("latin-1") if sender else ""

    def last_heard(self) -> bytes:
        return self._last

    def has_fragment(self) -> bool:
        return self._framer.has_fragment()

    def allowed_silence_s(self) -> float:
        """Just short of the Test Request, but a stock engine's timer may be a second late."""
        interval_s = self._session.heartbeat_s if self._session else 0
        return max(interval_s * 1.15, interval_s + 1.2) if interval_s else float("inf")

    def poll(self, now_s: float, silence_s: float, is_delivering: bool, is_reading: bool) -> None:
        self.review()
        # Not the connection's own silence, since the QuickFIX process says more than the member.
        super().poll(now_s, now_s - self._heard_s if is_reading else 0, is_delivering, is_reading)
        if self._session is not None:
            self._session.poll(now_s, is_delivering and is_reading)

    def mistake_of(self, ending: Ending, words: str) -> Mistake | None:
        if TOO_LOW in words:
            return None  # the session's watch reads it in the Logout
        if ending is Ending.PROTOCOL_ERROR and not self.is_in:
            return None if self._framer.garbled else Mistake(Kind.LOGIN_REFUSED, words, "logon")
        return super().mistake_of(ending, words)

    def close(self) -> None:
        self.review()
        if self.dossier is not None:
            self.dossier.reviews.discard(self.review)

    def _review_inbound(
        self, time_ns: int, parts: list[bytes], session: FixSession, dossier: Dossier
    ) -> None:
        shown = [hidden_scrap(raw) if raw in self._scraps else hidden(raw) for raw in parts]
        dossier.transcript.add(Form.PACKETS_IN, shown, 0, time_ns)
        self._last = shown[-1]
        for raw, message in zip(parts, shown, strict=True):
            if raw in self._scraps:
                session.excuse_gap()
                self.find(mistake_in_scrap(raw), message)
            else:
                session.heard(message)
                if self._dialect is not None and self._dialect.unseen_tags:
                    for mistake in self._dialect.heard(raw):
                        self.find(mistake, message)
                        self._framer.watched_tags = _WATCHED + self._dialect.unseen_tags
