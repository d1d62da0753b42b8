"""Stock QuickFIX going through `contramid certify --protocol fix44 --dialect standard`.

The engine keeps its own dictionary and its default settings, and does all the recovery by itself.
"""

import os
import queue
import sys
from datetime import UTC, datetime
from itertools import count

import quickfix

PATIENCE_S = 60
CLOSED = ("2", "4", "8", "C")  # OrdStatus: filled, cancelled, rejected, expired
BUY = {21: 1, 55: "XYZ", 54: 1, 38: 100, 40: 2, 44: "10.00"}
MIDPOINT = {40: "P", 18: "M", 44: "10.05"}
SETTINGS = {
    "ConnectionType": "initiator",
    "SocketConnectHost": os.environ.get("CONTRAMID_HOST", "127.0.0.1"),
    "SocketConnectPort": os.environ.get("CONTRAMID_PORT", "15100"),
    "NonStopSession": "Y",
    "HeartBtInt": "4",
    "ReconnectInterval": "1",
    "DataDictionary": f"{sys.prefix}/share/quickfix/FIX44.xml",
}


class Client(quickfix.Application):
    def __init__(self):
        super().__init__()
        self.session = quickfix.SessionID(
            "FIX.4.4", os.environ.get("CONTRAMID_LOGIN", "CERT"), "NQPX"
        )
        self.names = (f"C{number}" for number in count(1))
        self.logons, self.reports = queue.Queue(), queue.Queue()
        self.latest = {}  # reports by ClOrdID

    def onLogon(self, session):
        self.logons.put(True)

    def toAdmin(self, message, session):
        if message.getHeader().getField(35) == "A":
            message.setField(554, os.environ.get("CONTRAMID_PASSWORD", "secret"))

    def fromApp(self, message, session):
        self.reports.put(
            dict(field.split("=", 1) for field in message.toString().split("\x01")[:-1])
        )

    onCreate = onLogout = toApp = fromAdmin = lambda *_: None

    def request(self, kind, fields):
        """Send it, wait for its answer, and return its ClOrdID."""
        message, name = quickfix.Message(), next(self.names)
        message.getHeader().setField(35, kind)
        now = f"{datetime.now(UTC):%Y%m%d-%H:%M:%S}"
        for tag, value in (fields | {11: name, 60: now}).items():
            if value is not None:
                message.setField(tag, str(value))
        quickfix.Session.sendToTarget(message, self.session)
        while name not in self.latest:
            self.take_report()
        return name

    def take_report(self):
        report = self.reports.get(timeout=PATIENCE_S)
        self.latest[report["11"]] = report
        if report["35"] == "8" and "41" in report:
            self.latest[report["41"]] = report

    def enter(self, changes=None):
        return self.request("D", BUY | (changes or {}))

    def cancel(self, name):
        self.request("F", {41: name, 55: "XYZ", 54: 1})
        return name

    def bought(self, name):
        """Wait until the order is closed. Its CumQty leaves out any trade that was broken."""
        while self.latest[name]["39"] not in CLOSED:
            self.take_report()
        return int(self.latest[name]["14"])


def trade(changes=None):
    return lambda client: client.bought(client.enter(changes))


def buy_and_sell(cancels=False):
    def act(client):
        name = client.enter({38: 1000})
        shares = client.bought(client.cancel(name) if cancels else name)
        trade({54: 2, 38: shares, 44: "10.05"})(client)

    return act


def replace(client):
    client.cancel(client.request("G", BUY | {41: client.enter(), 38: 200, 44: "10.01"}))


def reject(client):
    client.enter()
    trade()(client)


def halt(client):
    resting = client.enter()
    client.enter()
    client.cancel(resting)
    trade()(client)


# What to do for each line of `contramid certify --list`.
SCRIPT = {
    "heartbeats": trade(),
    "test-request": trade(),
    "limit": trade(),
    "short": trade({54: 5, 44: "10.05"}),
    "ioc": trade({38: 200, 44: "10.05", 59: 3}),
    "market": trade({40: 1, 44: None}),
    "hidden": trade({111: 0}),
    "post-only": trade({18: 6}),
    "reserve": trade({38: 300, 111: 100}),
    "midpoint": trade(MIDPOINT),
    "cmo": trade(MIDPOINT | {9140: "C"}),
    "cancel": lambda client: client.cancel(client.enter()),
    "replace": replace,
    "reject": reject,
    "fills": buy_and_sell(),
    "late-cancel": buy_and_sell(cancels=True),
    "too-late": buy_and_sell(cancels=True),
    "halt": halt,
    "break": buy_and_sell(),
    "split": buy_and_sell(),
    "gap": buy_and_sell(),
    "lost-answer": buy_and_sell(),
    "lost-order": trade(),
}


def main():
    client, section, settings = Client(), quickfix.Dictionary(), quickfix.SessionSettings()
    for key, value in SETTINGS.items():
        section.setString(key, value)
    settings.set(section)
    settings.set(client.session, section)
    engine = quickfix.SocketInitiator(client, quickfix.MemoryStoreFactory(), settings)
    engine.start()
    try:
        client.logons.get(timeout=PATIENCE_S)
        for line in os.environ.get("CONTRAMID_LINES", " ".join(SCRIPT)).split():
            if line not in ("login", "logout"):
                SCRIPT[line](client)
    finally:
        engine.stop()  # which logs out


if __name__ == "__main__":
    main()
