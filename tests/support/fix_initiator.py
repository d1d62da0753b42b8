"""A QuickFIX initiator as the member, which checks all that it gets against a dictionary."""

import asyncio
import queue
import threading
from importlib.resources import files

from tests.support.fix import (
    HEADER_TAGS,
    body_fields,
    encode,
    need_quickfix,
    pairs,
    stock_dictionary,
)
from tests.support.fix_client import PATIENCE_S


class Initiator:
    password = "secret"

    def __init__(self, name, version, port, store=None):
        quickfix = self._quickfix = need_quickfix()
        self.rejects = []  # that it sent, on finding a message invalid
        self.administrative = []  # the types that it was sent
        self._inbox, self._logged_on = queue.Queue(), threading.Event()
        self._id = quickfix.SessionID(version, name, "NQPX")
        self.dictionary = self._dictionary(version)
        self._version = version
        settings, section = quickfix.SessionSettings(), quickfix.Dictionary()
        for key, value in {
            "ConnectionType": "initiator",
            "SocketConnectHost": "127.0.0.1",
            "SocketConnectPort": str(port),
            "HeartBtInt": "30",
            "NonStopSession": "Y",
            "DataDictionary": str(self.dictionary),
        }.items():
            section.setString(key, value)
        settings.set(self._id, section)
        stores = quickfix.FileStoreFactory(str(store)) if store else quickfix.MemoryStoreFactory()
        self._initiator = quickfix.SocketInitiator(self._application(), stores, settings)

    def _dictionary(self, version):
        return files("contramid.protocols.fix") / "dictionaries" / f"{version.replace('.', '')}.xml"

    def _application(outer):
        class Application(outer._quickfix.Application):
            def onLogon(self, _):
                outer._logged_on.set()

            def toAdmin(self, message, _):
                kind = message.getHeader().getField(35)
                if kind == "A" and outer.password:
                    message.setField(95, str(len(outer.password)))
                    message.setField(96, outer.password)
                elif kind == "3":
                    outer.rejects.append(message.toString())

            def fromApp(self, message, _):
                outer._inbox.put(body_fields(message.toString().encode()))

            def fromAdmin(self, message, _):
                outer.administrative.append(message.getHeader().getField(35))

            onCreate = onLogout = toApp = lambda *_: None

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
        self._quickfix.Session.sendToTarget(self._message(text), self._id)
        return await self.messages(count)

    def _message(self, text):
        message = self._quickfix.Message()
        for tag, value in pairs(text):
            (message.getHeader() if tag in {35, *HEADER_TAGS} else message).setField(tag, value)
        return message

    async def messages(self, count):
        return [await asyncio.to_thread(self._inbox.get, timeout=PATIENCE_S) for _ in range(count)]


class StockInitiator(Initiator):
    """It has the dictionary that comes with QuickFIX, and adds nothing to its Logon."""

    password = None

    def _dictionary(self, version):
        return stock_dictionary(version)

    def _message(self, text):
        """The dictionary tells which fields make up a group."""
        dictionary = self._quickfix.DataDictionary(str(self.dictionary))
        whole = encode(text, 1, 0, version=self._version).decode()
        return self._quickfix.Message(whole, dictionary, False)
