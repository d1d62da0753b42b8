"""QuickFIX's callbacks.

QuickFIX would reset its store for a Logon with 141=Y before any password check of the
application's. It shows the log each message first, so that is where a Logon is judged.

A log's callback holds the lock of the session's state. Sending and disconnecting take the session's
own lock first, so a callback may do neither while a visit's thread might: each would wait for ever.
"""

import re
import socket
import threading
import time
from typing import Any

import quickfix  # type: ignore[import-untyped, import-not-found, unused-ignore]

from ...protocols.fix import tags
from ...protocols.fix.message import parse
from ...protocols.fix.values import read_number
from . import frames
from .knocks import keep_waiting, new_link, tell_of_knock
from .manners import Manners
from .screen import Screen
from .strangers import Strangers
from .visit import SessionSetup, Visit

LAST_VISIT_WAIT_S = 5.0
MAX_WORDS = 200

_CONNECTED = re.compile(r"Allows connections to the acceptor from (\S+)")
_OWN_ANSWER = re.compile(r"8=[^\x01]*\x019=\d+\x0135=[0-5A]\x01")
_QUOTED = re.compile(r":|\d+=|\x01")  # where an event starts to quote a message, password and all
_LOGOUT_EVENTS = ("Sending logout response", "Received logout response")


class Door(quickfix.Log):  # type: ignore[misc]
    """One login's log, which keeps nothing: a Logon's text holds the password."""

    def __init__(self, setup: SessionSetup, control: socket.socket) -> None:
        super().__init__()
        self.visit: Visit | None = None
        self._last_visit: Visit | None = None
        self._setup = setup
        self._control = control
        self._turn = threading.Lock()  # a visit's thread holds it while it may use the session
        self._address: str | None = None  # of a connection that has yet to speak
        self._last_event = ""
        self._manners = Manners(setup.login)

    def is_busy(self) -> bool:
        return self.visit is not None

    def finish(self, message: Any) -> None:
        self._manners.finish(message, quickfix.Session.lookupSession(self._setup.id))

    def onEvent(self, text: str) -> None:
        if connected := _CONNECTED.fullmatch(text):
            self._address = connected[1]
        elif text == "Disconnecting":
            visit, self.visit = self.visit, None
            if visit is not None:
                words = _QUOTED.split(self._last_event, maxsplit=1)[0].strip()
                words = words.encode(errors="replace").decode()[:MAX_WORDS]
                visit.end(words, self._last_event in _LOGOUT_EVENTS)
        self._last_event = text

    def onIncoming(self, text: str) -> None:
        if self.visit is not None:
            self.visit.overhear(True, wire_bytes(text), False)
            self._manners.last_heard = wire_bytes(text)
            if self.visit.has_overstayed():
                self._hang_up()
            return
        address, self._address = self._address, None
        session, heard_s = quickfix.Session.lookupSession(self._setup.id), time.monotonic()
        if address is not None and self._admit(wire_bytes(text), address):
            session.logon()
        else:
            keep_waiting(heard_s)
            session.logout()  # a disabled session takes no Logon
            self._hang_up()

    def onOutgoing(self, text: str) -> None:
        """The venue counts its own reports, and what is sent again is not stored again."""
        if visit := self.visit:
            visit.overhear(False, wire_bytes(text), "\x0135=8\x01" in text)
        if visit and _OWN_ANSWER.match(text) and "\x0143=Y\x01" not in text:
            visit.note_stored(len(text))

    def clear(self) -> None:
        pass

    def backup(self) -> None:
        pass

    def _hang_up(self) -> None:
        """If it is not our turn, the next message tries again, or QuickFIX hangs up by itself."""
        if self._turn.acquire(blocking=False):
            quickfix.Session.lookupSession(self._setup.id).disconnect()
            self._turn.release()

    def _admit(self, raw: bytes, address: str) -> bool:
        logon = parse(raw)
        if logon is None or logon.kind != b"A":
            tell_of_knock(self._control, raw, address)
            return False
        if not self._has_last_visit_ended():
            return False
        login, password = self._setup.login, logon.password().decode("latin-1")
        asks_reset = logon.flag(tags.RESET_SEQ_NUM_FLAG)
        is_first = read_number(logon.value(tags.MSG_SEQ_NUM)) == 1
        objection = self._manners.hear_logon(logon)
        visit = Visit(self._setup, new_link(self._control), self._turn)
        visit.overhear(True, raw, True)
        if visit.begin(
            frames.Hello(
                login.name, password, login.version, address, asks_reset, is_first, objection
            )
        ):
            visit.note_stored(0 if self._last_visit is None else self._last_visit.uncounted())
            self.visit = self._last_visit = visit
        return self.visit is not None

    def _has_last_visit_ended(self) -> bool:
        if self._last_visit is None:
            return True
        self._last_visit.thread.join(LAST_VISIT_WAIT_S)
        return not self._last_visit.thread.is_alive()


class Porch(quickfix.Log):  # type: ignore[misc]
    """The acceptor's own log, which the accepting thread tells of each socket."""

    def __init__(self, strangers: Strangers, screen: Screen, control: socket.socket) -> None:
        super().__init__()
        self._screen = screen
        self._control = control
        self._strangers = strangers

    def onEvent(self, text: str) -> None:
        if text.startswith("Accepted connection from "):
            self._screen.on_accept()
            self._strangers.on_accept()

    def onIncoming(self, text: str) -> None:
        """A socket's own thread shows a message here if it names no session."""
        heard_s, raw = time.monotonic(), wire_bytes(text)
        tell_of_knock(self._control, raw, self._strangers.sender_of(len(raw)))
        keep_waiting(heard_s)

    def _ignore(self, *_: Any) -> None:
        pass

    onOutgoing = clear = backup = _ignore


class Doors(quickfix.LogFactory):  # type: ignore[misc]
    def __init__(self, doors: dict[str, Door], porch: Porch) -> None:
        super().__init__()
        self._doors = doors
        self._porch = porch

    def create(self, session_id: Any = None) -> Any:
        log = self._porch if session_id is None else self._doors[session_id.toString()]
        # Handing over ownership takes a lock that the 1.16.0 binding frees after its first use.
        log.thisown = False
        return log

    def destroy(self, log: Any) -> None:
        pass


class Application(quickfix.Application):  # type: ignore[misc]
    def __init__(self, doors: dict[str, Door]) -> None:
        super().__init__()
        self._doors = doors

    def onLogon(self, session_id: Any) -> None:
        if visit := self._doors[session_id.toString()].visit:
            visit.is_logged_on.set()

    def toAdmin(self, message: Any, session_id: Any) -> None:
        self._doors[session_id.toString()].finish(message)

    def fromApp(self, message: Any, session_id: Any) -> None:
        visit, raw = self._doors[session_id.toString()].visit, wire_bytes(message.toString())
        if visit is not None and raw.split(b"\x01", 3)[2] != b"35=j":
            visit.write(frames.Request(raw))

    def _ignore(self, *_: Any) -> None:
        pass

    onCreate = onLogout = toApp = fromAdmin = _ignore


def wire_bytes(text: str) -> bytes:
    return text.encode(errors="surrogateescape")
