"""A QuickFIX initiator as the member, which checks all that it gets against a dictionary."""

import asyncio
import queue
import threading
from importlib.resources import files

from tests.support.fix import HEADER_TAGS, body_fields, need_quickfix, pairs
from tests.support.fix_client import PATIENCE_S


class Initiator:
    def __init__(self, name, version, port):
        quickfix = self._quickfix = need_quickfix()
        self.rejects = []  # that it sent, on finding a message invalid
        self._inbox, self._logged_on = queue.Queue(), threading.Event()
        self._id = quickfix.SessionID(version, name, "NQPX")
        dictionary = (
            files("contramid.protocols.fix") / "dictionaries" / f"{version.replace('.', '')}.xml"
        )
        settings, section = quickfix.SessionSettings(), quickfix.Dictionary()
        for key, value in {
            "ConnectionType": "initiator",
            "SocketConnectHost": "127.0.0.1",
            "SocketConnectPort": str(port),
            "HeartBtInt": "30",
            "NonStopSession": "Y",
            "DataDictionary": str(dictionary),
        }.items():
            section.setString(key, value)
        settings.set(self._id, section)
        self._initiator = quickfix.SocketInitiator(
            self._application(), quickfix.MemoryStoreFactory(), settings
        )

    def _application(outer):
        class Application(outer._quickfix.Application):
            def onLogon(self, _):
                outer._logged_on.set()

            def toAdmin(self, message, _):
                kind = message.getHeader().getField(35)
                if kind == "A":
                    message.setField(95, "6")
                    message.setField(96, "secret")
                elif kind == "3":
                    outer.rejects.append(message.toString())

            def fromApp(self, message, _):
                outer._inbox.put(body_fields(message.toString().encode()))

            onCreate = onLogout = toApp = fromAdmin = lambda *_: None

        return Application()

    async def __aenter__(self):
        self._initiator.start()
        if not await asyncio.to_thread(self._logged_on.wait, PATIENCE_S):
            await self.__aexit__()
            raise TimeoutError("QuickFIX did not log on")
        return self

    async def __aexit__(self, *_):
        await asyncio.to_thread(self._initiator.stop, True)
        del self._initiator
        assert self.rejects == []

    async def ask(self, text, count=1):
        message = self._quickfix.Message()
        for tag, value in pairs(text):
            (message.getHeader() if tag in {35, *HEADER_TAGS} else message).setField(tag, value)
        self._quickfix.Session.sendToTarget(message, self._id)
        return await self.messages(count)

    async def messages(self, count):
        return [await asyncio.to_thread(self._inbox.get, timeout=PATIENCE_S) for _ in range(count)]
