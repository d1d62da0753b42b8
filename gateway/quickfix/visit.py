"""The QuickFIX process's end of a link: one member, from its Logon until its socket closes."""

import select
import socket
import threading
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import quickfix  # type: ignore[import-untyped, import-not-found, unused-ignore]

from . import frames

LOGON_WAIT_S = 5.0  # for QuickFIX to accept a Logon that the venue has
LOGOUT_WAIT_S = 2.0
LULL_S = 0.002
PROGRESS_S = 0.5
REPORTS_PER_PROGRESS = 4_096
STORE_PAGE = 1_000
READ_BYTES = 1 << 16
MAX_OVERHEARD = 64
MAX_UNTOLD_BYTES = 1 << 14  # of administrative messages in the store


@dataclass(frozen=True)
class SessionSetup:
    """A login, with its QuickFIX SessionID and DataDictionary and the folder of its store."""

    login: frames.LoginPlan
    id: Any
    dictionary: Any
    folder: str


class Visit:
    """QuickFIX's thread for the socket brings requests, and a thread of our own sends reports."""

    def __init__(self, setup: SessionSetup, link: socket.socket, turn: threading.Lock) -> None:
        self.is_logged_on = threading.Event()
        self.thread = threading.Thread(target=self._run, daemon=True)
        self._setup = setup
        self._session = quickfix.Session.lookupSession(setup.id)
        self._opening = f"8={setup.login.version}\x019=0\x01"
        self._link = link
        self._turn = turn
        self._frames = frames.FrameReader()
        self._writing = threading.Lock()
        self._overheard: list[tuple[bool, bytes]] = []
        self._over = threading.Event()
        self._position = 0  # of the last report that the store has
        self._mark = (0, 0)  # the next number as it was at some position
        self._stored = self._untold = 0
        self._counted: int | None = None  # by the venue, once it has said goodbye
        self._told: frames.Progress | None = None

    def begin(self, hello: frames.Hello) -> bool:
        """Ask the venue to admit the member, and if it does, bring the store into line."""
        self.write(hello)
        welcome = self._read()
        if isinstance(welcome, frames.Welcome):
            self.write(self._align(welcome))
            progress = self._read()
            if isinstance(progress, frames.Progress):
                self._told, self._position = progress, progress.delivered
                self._mark = (progress.next_out, progress.delivered)
                self.thread.start()
                return True
        elif isinstance(welcome, frames.Goodbye) and welcome.is_logout:
            self._refuse(welcome.words)
        self._link.close()
        return False

    def _refuse(self, words: str) -> None:
        logout = quickfix.Message()
        logout.getHeader().setField(35, "5")
        logout.setField(58, words)
        self._session.send(logout)

    def _align(self, welcome: frames.Welcome) -> frames.Aligned:
        session = self._session
        stored = self._count_stored(welcome.next_out)
        next_out = welcome.new_next_out or max(session.getExpectedSenderNum(), welcome.next_out)
        session.setResetOnLogon(next_out == welcome.next_in == 1)  # which empties the store
        session.setNextSenderMsgSeqNum(next_out)
        # Whatever QuickFIX counted and the journal lacks, the member is asked for again.
        session.setNextTargetMsgSeqNum(welcome.next_in)
        return frames.Aligned(stored, next_out)

    def end(self, words: str, is_logout: bool) -> None:
        """The member's socket is closing."""
        self._over.set()
        self.is_logged_on.set()
        self._tell_progress()
        self.write(frames.Stored(self._untold))
        self.write(frames.Goodbye(words, is_logout))

    def note_stored(self, size: int) -> None:
        self._stored += size
        self._untold += size
        if self._untold >= MAX_UNTOLD_BYTES and self._link.fileno() >= 0:
            self.write(frames.Stored(self._untold))
            self._untold = 0

    def uncounted(self) -> int:
        """What was stored too late for the venue to count, which the next visit answers for."""
        return 0 if self._counted is None else self._stored - self._counted

    def has_overstayed(self) -> bool:
        """Whether the member goes on filling the store after the venue let it go."""
        return self._untold >= MAX_UNTOLD_BYTES

    def write(self, frame: frames.Frame) -> None:
        with self._writing, suppress(OSError):  # `_run` sees that the link has closed
            overheard, self._overheard = self._overheard, []
            first = frames.encode(frames.Wire(overheard)) if overheard else b""
            self._link.sendall(first + frames.encode(frame))

    def overhear(self, is_inbound: bool, raw: bytes, can_wait: bool) -> None:
        """A request or a report `can_wait`, since a frame of its own follows it soon."""
        with self._writing:
            self._overheard.append((is_inbound, raw))
        if not can_wait or len(self._overheard) >= MAX_OVERHEARD:
            self.write(frames.Wire([]))

    def _count_stored(self, first: int) -> int:
        """The application messages that were numbered after the journal last heard."""
        count, end = 0, self._session.getExpectedSenderNum()
        if first >= end:
            return 0
        # The binding gives no use of the session's own store, which is idle now.
        store = quickfix.FileStore(quickfix.UtcTimeStamp.now(), self._setup.folder, self._setup.id)
        for start in range(first, end, STORE_PAGE):
            page = quickfix.VectorString()
            store.get(start, min(start + STORE_PAGE, end) - 1, page)
            count += sum(not frames.is_administrative(t.split("\x01")[2].encode()) for t in page)
        return count

    def _run(self) -> None:
        with self._turn:
            words = self._send_reports()
            with self._writing:
                self._link.close()
            if not self._over.is_set():
                self._session.logout(words)
                self._session.next(quickfix.UtcTimeStamp.now())
        if not self._over.wait(LOGOUT_WAIT_S):
            with self._turn:
                self._session.disconnect()

    def _send_reports(self) -> str:
        """Until the venue lets the member go. Returns its words."""
        words = "the venue has gone"
        if not self.is_logged_on.wait(LOGON_WAIT_S):
            self._session.disconnect()
        unmarked = 0
        while True:
            frame = self._frames.next()
            if frame is None or unmarked >= REPORTS_PER_PROGRESS:
                unmarked = self._mark_if_due(unmarked)
            frame = frame or self._read()
            if not isinstance(frame, frames.Reports):
                if isinstance(frame, frames.Goodbye):
                    words, self._counted = frame.words, frame.counted
                return words
            for body in frame.bodies:
                self._send(body)
            unmarked += len(frame.bodies)

    def _mark_if_due(self, unmarked: int) -> int:
        """Tell the journal where the store stands, in each lull and now and then in a flood."""
        if unmarked >= REPORTS_PER_PROGRESS:
            self._mark_now()
            return 0
        wait_s, link = LULL_S, select.poll()
        link.register(self._link, select.POLLIN)
        while not link.poll(wait_s * 1_000):
            self._mark_now()
            unmarked, wait_s = 0, PROGRESS_S
        return unmarked

    def _mark_now(self) -> None:
        if not self._over.is_set():
            self._mark = (self._session.getExpectedSenderNum(), self._position)
            self._tell_progress()

    def _tell_progress(self) -> None:
        # A request is written before QuickFIX counts it, so this never runs ahead of one.
        progress = frames.Progress(self._session.getExpectedTargetNum(), *self._mark)
        if progress != self._told:
            self._told = progress
            self.write(progress)

    def _send(self, body: bytes) -> None:
        if self._over.is_set():
            return
        text = f"{self._opening}{body.decode(errors='replace')}10=000\x01"
        if self._session.send(quickfix.Message(text, self._setup.dictionary, False)):
            self._position += 1
        else:
            self._session.disconnect()  # the store cannot be written

    def _read(self) -> frames.Frame | None:
        """The next frame, or None if the link has closed."""
        with suppress(OSError):
            while (frame := self._frames.next()) is None:
                data = self._link.recv(READ_BYTES)
                if not data:
                    break
                self._frames.feed(data)
            return frame
        return None
