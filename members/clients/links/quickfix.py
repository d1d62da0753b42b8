"""A FIX link that runs on QuickFIX, which calls back from a thread of its own."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from importlib.resources import files
from typing import Any

import quickfix  # type: ignore[import-untyped, import-not-found, unused-ignore]

from ....gateway.config.addresses import Endpoint
from ....protocols.fix import tags
from ....protocols.fix.message import parse
from ....protocols.fix.wire import FIX42
from ..errors import ClientError
from .fix import HEARTBEAT_S, TOO_LOW
from .link import HangUp, Link, Owner, Route

_OURS = "QuickFIX logged out: "


class QuickFixLink(Link):
    """Each connection has an initiator of its own, which is handed the numbers of the last.

    QuickFIX keeps no messages, so it answers a Resend Request as `FixLink` does.
    """

    def __init__(
        self, route: Route, owner: Owner, version: str, comp_id: str, is_standard: bool
    ) -> None:
        super().__init__(route, owner)
        if route.tls is not None:
            raise ClientError("the QuickFIX client has no TLS; use the built-in one")
        self._id = quickfix.SessionID(version, route.login, comp_id)
        self._version = version
        self._dictionary = f"{version.replace('.', '')}{'-standard' * is_standard}.xml"
        self._next_out = self.next_in = 1

    def send(self, message: bytes, again: bool) -> int:
        out, body = quickfix.Message(), parse(message)
        assert body is not None
        for tag, value in body.fields.items():
            (out.getHeader() if tag == tags.MSG_TYPE else out).setField(tag, value.decode())
        if again:
            out.getHeader().setField(tags.POSS_RESEND, "Y")
        self._session.send(out)
        self.owner._watcher.sent(_wire(out))
        return int(out.getHeader().getField(tags.MSG_SEQ_NUM))

    async def visit(self, address: Endpoint) -> None:
        self._ended, self._last_words = asyncio.Event(), ""
        try:
            initiator = quickfix.SocketInitiator(
                _Application(self), quickfix.MemoryStoreFactory(), self._settings(address)
            )
        except quickfix.ConfigError as error:
            raise ClientError(f"QuickFIX cannot start: {error}") from None
        self._session: Any = quickfix.Session.lookupSession(self._id)
        self._session.setNextSenderMsgSeqNum(self._next_out)
        self._session.setNextTargetMsgSeqNum(self.next_in)
        initiator.start()
        try:
            await self._await_end()
        finally:
            self.is_up, was_up = False, self.is_up
            await asyncio.to_thread(initiator.stop, self._ended.is_set() or not was_up)
            self.is_up = was_up
            self._next_out = self._session.getExpectedSenderNum()
            self.next_in = self._session.getExpectedTargetNum()
            self._session = initiator = None  # QuickFIX allows one session of a name
        raise self._hang_up()

    async def _await_end(self) -> None:
        with suppress(TimeoutError):
            await asyncio.wait_for(self._ended.wait(), self.route.timeout_s)
        if self.is_up:
            await self._ended.wait()

    def _hang_up(self) -> HangUp:
        words = self._last_words
        if expected := TOO_LOW.match(words.removeprefix(_OURS)):
            if words.startswith(_OURS):
                self.next_in = 1
                self.owner._begin_day()
            else:
                self._next_out = int(expected[1])
        unanswered = "no Logon came back; check the address, login, password and protocol"
        return HangUp(words or ("the connection was cut" if self.is_up else unanswered))

    def _settings(self, address: Endpoint) -> Any:
        dictionary = files("contramid.protocols.fix") / "dictionaries" / self._dictionary
        values = quickfix.Dictionary()
        for key, value in {
            "ConnectionType": "initiator",
            "SocketConnectHost": address.host,
            "SocketConnectPort": str(address.port),
            "SocketNodelay": "Y",
            "HeartBtInt": str(HEARTBEAT_S),
            "NonStopSession": "Y",
            "PersistMessages": "N",
            "DataDictionary": str(dictionary),
        }.items():
            values.setString(key, value)
        settings = quickfix.SessionSettings()
        settings.set(self._id, values)
        return settings

    def _log_on(self) -> None:
        self._come_up()
        self.owner._wake()

    def _receive(self, message: bytes) -> None:
        self.owner._take(message)
        self.owner._wake()

    def _note_logout(self, words: str) -> None:
        self._last_words = self._last_words or words

    def _fill_gap(self) -> None:
        if self.is_up:
            self.owner._send_again()


class _Application(quickfix.Application):  # type: ignore[misc]
    def __init__(self, link: QuickFixLink) -> None:
        super().__init__()
        self._link = link
        self._tell: Callable[..., object] = asyncio.get_running_loop().call_soon_threadsafe

    def onLogon(self, session_id: Any) -> None:
        self._tell(self._link._log_on)

    def onLogout(self, session_id: Any) -> None:
        self._link._session.logout()  # or QuickFIX would connect again by itself
        self._tell(self._link._ended.set)

    def toAdmin(self, message: Any, session_id: Any) -> None:
        kind, password = message.getHeader().getField(tags.MSG_TYPE), self._link.route.password
        if kind == "A" and not self._link._logins:
            message.setField(tags.RESET_SEQ_NUM_FLAG, "Y")
        if kind == "A" and password and self._link._version == FIX42:
            message.setField(tags.RAW_DATA_LENGTH, str(len(password)))
            message.setField(tags.RAW_DATA, password)
        elif kind == "A" and password:
            message.setField(tags.PASSWORD, password)
        elif kind == "4":
            self._tell(self._link._fill_gap)
        elif kind == "5" and message.isSetField(tags.TEXT):
            self._tell(self._link._note_logout, _OURS + message.getField(tags.TEXT))

    def fromAdmin(self, message: Any, session_id: Any) -> None:
        kind = message.getHeader().getField(tags.MSG_TYPE)
        if kind == "3":
            self.fromApp(message, session_id)
        elif kind == "5" and message.isSetField(tags.TEXT):
            self._tell(self._link._note_logout, message.getField(tags.TEXT))

    def fromApp(self, message: Any, session_id: Any) -> None:
        self._tell(self._link._receive, _wire(message))

    def _ignore(self, *_: Any) -> None:
        pass

    onCreate = toApp = _ignore


def _wire(message: Any) -> bytes:
    text: str = message.toString()
    return text.encode(errors="surrogateescape")
