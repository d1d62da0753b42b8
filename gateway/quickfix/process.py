"""The QuickFIX process. Its plan is on standard input, and its argument is the venue's socket."""

import fcntl
import itertools
import os
import shutil
import signal
import socket
import sys
import threading
import time
from pathlib import Path
from string import ascii_letters, ascii_uppercase, digits
from typing import Any

import quickfix  # type: ignore[import-untyped, import-not-found, unused-ignore]
from msgspec import json

from ...protocols.fix.dictionary import STANDARD, Dictionary, Layout
from ...protocols.fix.dictionary_xml import dictionary_xml
from ...protocols.fix.wire import FIX42, FIX44
from ..logs import without_values
from . import frames
from .doors import Application, Door, Doors, Porch
from .screen import Screen
from .strangers import Strangers
from .visit import SessionSetup

WATCH_S = 0.02
WATCHES_PER_SWEEP = 25
GOODBYE_S = 1.0


def main() -> None:
    plan = json.decode(sys.stdin.buffer.read(), type=frames.Plan)
    control = socket.socket(fileno=int(sys.argv[1]))
    os.umask(0o077)  # the store holds members' reports
    sys.excepthook = threading.excepthook = _die
    stopping = threading.Event()
    signal.signal(signal.SIGTERM, lambda *_: stopping.set())
    strangers = Strangers(plan.port, plan.login_timeout_s)
    try:
        store = _take_folder(Path(plan.folder), plan.day)
        doors, screen, _acceptor = _start(plan, store, control, strangers)
    except (OSError, quickfix.FIXException) as error:
        control.send(str(error).encode("ascii", "replace")[: frames.MAX_ANSWER_BYTES])
        os._exit(1)
    control.send(frames.READY)
    for count in itertools.count():
        if os.getppid() != plan.parent_pid or stopping.is_set():
            break
        if count % WATCHES_PER_SWEEP == 0:
            strangers.sweep()
        screen.poll()
        time.sleep(WATCH_S)
    deadline_s = time.monotonic() + GOODBYE_S
    while stopping.is_set() and time.monotonic() < deadline_s and any(map(Door.is_busy, doors)):
        time.sleep(WATCH_S)
    os._exit(0)  # the store is flushed at each message, and QuickFIX's own stop takes seconds


def _die(*_: object) -> None:
    """Python would hang trying to exit from one of QuickFIX's threads. The venue starts us anew."""
    if error := sys.exception() or sys.last_value:
        print(without_values(error), file=sys.stderr, flush=True)
    os._exit(1)


def _take_folder(folder: Path, day: str) -> Path:
    """Wait for the process of a killed venue to go, and clear away other days' stores."""
    os.umask(0o077)  # QuickFIX makes its own files, and they hold members' messages
    folder.mkdir(parents=True, exist_ok=True)
    fcntl.flock(os.open(folder, os.O_RDONLY), fcntl.LOCK_EX)
    for other in folder.glob("????-??-??"):
        if other.name != day:
            shutil.rmtree(other)
    (folder / day).mkdir(exist_ok=True)
    return folder / day


def _start(
    plan: frames.Plan, store: Path, control: socket.socket, strangers: Strangers
) -> tuple[list[Door], Screen, Any]:
    settings = quickfix.SessionSettings()
    doors, dictionaries = {}, {}
    for login in plan.logins:
        manner = "strict" if login.strict else "lenient"
        path = store / f"{login.version}-{login.dialect}-{manner}.xml"
        if path not in dictionaries:
            dictionary = Dictionary(login.version, login.dialect)
            if login.dialect == STANDARD:
                _add_other_types(dictionary)
            path.write_text(dictionary_xml(dictionary, lenient=not login.strict))
            dictionaries[path] = quickfix.DataDictionary(str(path))
        # QuickFIX shows us only a Logon that names one of its sessions, version and all.
        for version in (FIX42, FIX44) if login.is_told_why else (login.version,):
            session_id = quickfix.SessionID(version, plan.comp_id, login.name)
            settings.set(session_id, _settings(plan, login, path))
            setup = SessionSetup(login, session_id, dictionaries[path], str(store))
            doors[session_id.toString()] = Door(setup, control)
    screen = Screen(strangers, control, lambda name: name in doors and doors[name].is_busy())
    logs = Doors(doors, Porch(strangers, screen, control))
    acceptor = quickfix.ThreadedSocketAcceptor(
        Application(doors), quickfix.FileStoreFactory(str(store)), settings, logs
    )
    acceptor.start()
    return list(doors.values()), screen, acceptor


def _add_other_types(dictionary: Dictionary) -> None:
    """QuickFIX would call a type that the venue lacks invalid. The venue says that it lacks it."""
    pairs = [first + second for first in "AB" for second in ascii_uppercase]
    for kind in [*digits, *ascii_letters, *pairs]:
        dictionary.messages.setdefault(kind.encode(), Layout(f"Other{kind}", "58"))


def _settings(plan: frames.Plan, login: frames.LoginPlan, dictionary: Path) -> Any:
    if_strict, unless_strict = ("Y", "N") if login.strict else ("N", "Y")
    settings = quickfix.Dictionary()
    for key, value in {
        "ConnectionType": "acceptor",
        "SocketAcceptPort": str(plan.port),
        "SocketReuseAddress": "Y",
        "SocketNodelay": "Y",
        "NonStopSession": "Y",  # the venue ends the day
        "DataDictionary": str(dictionary),
        "AllowUnknownMsgFields": unless_strict,
        "ValidateUserDefinedFields": if_strict,
        "ValidateFieldsOutOfOrder": if_strict,
        "ValidateFieldsHaveValues": if_strict,
    }.items():
        settings.setString(key, value)
    return settings


if __name__ == "__main__":
    main()
