"""A small OUCH 4.2 client that goes through `contramid certify`. It needs only Python."""

import os
import socket
import struct
import time

# Type, token, side, shares, stock, price, time in force, firm, display, capacity, ISO, minimum and
# cross type. Prices are in 1/10,000 dollar.
ENTER = struct.Struct(">c14scI8sII4scccIc")
REPLACE = struct.Struct(">c14s14sIIIccI")
CANCEL = struct.Struct(">c14sI")
IOC, ALL_DAY = 0, 99_999


class Session:
    """SoupBinTCP: framing, heartbeats, and logging in again at the right message."""

    def __init__(self, address, login, password):
        self.address = address
        self.credentials = login.ljust(6) + password.ljust(10) + " " * 10
        self.next_number = 1
        self.log_in()

    def log_in(self):
        self.link = socket.create_connection(self.address, timeout=0.25)
        self.unread = b""
        self.send(f"L{self.credentials}{self.next_number:>20}".encode())

    def send(self, packet):
        self.link.sendall(struct.pack(">H", len(packet)) + packet)
        self.sent_at = time.monotonic()

    def next_packet(self):
        """TCP may cut a packet anywhere, so bytes are gathered until one is whole."""
        while len(self.unread) < (end := 2 + int.from_bytes(self.unread[:2], "big")):
            self.unread += self.read()
        packet, self.unread = self.unread[2:end], self.unread[end:]
        return packet

    def read(self):
        while True:
            self.keep_alive()
            try:
                data = self.link.recv(4096)
            except TimeoutError:
                continue
            if not data:
                raise ConnectionError("the link is down")
            return data

    def keep_alive(self):
        if time.monotonic() - self.sent_at > 0.75:
            self.send(b"R")

    def next_message(self):
        while (packet := self.next_packet())[:1] != b"S":
            if packet[:1] in (b"J", b"Z", b"+"):
                raise SystemExit(f"the venue ended the session: {packet!r}")
        self.next_number += 1
        return packet[1:]

    def log_out(self):
        self.send(b"O")
        self.link.close()


class Client:
    """Orders and their reports."""

    def __init__(self, session):
        self.session = session
        self.count = 0
        self.unanswered = {}  # messages by token
        self.open = {}  # shares by token
        self.fills = {}  # shares by match number

    def new_token(self):
        self.count += 1
        return f"T{self.count}".ljust(14).encode()

    def enter(self, side, shares, dollars, display=b"Y", lifetime=ALL_DAY):
        token, price = self.new_token(), round(dollars * 10_000)
        order = (side, shares, b"XYZ".ljust(8), price, lifetime, b"    ", display)
        return self.request(token, ENTER.pack(b"O", token, *order, b"A", b"N", 0, b"N"))

    def replace(self, old, shares, dollars):
        token, price = self.new_token(), round(dollars * 10_000)
        message = REPLACE.pack(b"U", old, token, shares, price, ALL_DAY, b"Y", b"N", 0)
        return self.request(token, message)

    def cancel(self, token):
        self.session.send(b"U" + CANCEL.pack(b"X", token, 0))
        self.wait_until_closed(token)

    def request(self, token, message):
        self.unanswered[token] = message
        self.session.send(b"U" + message)
        while self.unanswered:
            self.take_report()
        return token

    def wait_until_closed(self, token):
        while self.open.get(token):
            self.take_report()

    def take_report(self):
        try:
            report = self.session.next_message()
        except ConnectionError:
            self.session.link.close()
            self.session.log_in()
            self.send_again()
        else:
            self.apply(report[:1], report[9:23], report[23:])

    def send_again(self):
        """An order that did arrive is ignored the second time, because its token is the same."""
        for message in self.unanswered.values():
            self.session.send(b"U" + message)

    def apply(self, kind, token, rest):
        if kind in b"AUJ":  # accepted, replaced, rejected
            self.unanswered.pop(token, None)
        if kind in b"AU":
            (self.open[token],) = struct.unpack_from(">xI", rest)
        elif kind == b"E":
            shares, _price, _liquidity, match = struct.unpack(">IIcQ", rest)
            self.open[token] -= shares
            self.fills[match] = shares
        elif kind == b"C":
            self.open[token] -= struct.unpack_from(">I", rest)[0]
        elif kind == b"B":
            del self.fills[struct.unpack_from(">Q", rest)[0]]


def trade(client, side=b"B", shares=100, dollars=10.00, **instructions):
    client.wait_until_closed(client.enter(side, shares, dollars, **instructions))


def reject(client):
    trade(client)
    trade(client)


def halt(client):
    resting = client.enter(b"B", 100, 10.00)
    trade(client)
    client.cancel(resting)
    trade(client)


def buy_and_sell(client, cancels=False, dollars=10.00):
    client.fills.clear()
    token = client.enter(b"B", 1000, dollars)
    (client.cancel if cancels else client.wait_until_closed)(token)
    trade(client, b"S", sum(client.fills.values()), 10.05)


# What to do for each line of `contramid certify --list`.
SCRIPT = {
    "heartbeats": trade,
    "limit": trade,
    "short": lambda client: trade(client, b"T", 100, 10.05),
    "ioc": lambda client: trade(client, b"B", 200, 10.05, lifetime=IOC),
    "hidden": lambda client: trade(client, display=b"N"),
    "post-only": lambda client: trade(client, display=b"P"),
    "midpoint": lambda client: trade(client, dollars=10.05, display=b"M"),
    "cmo": lambda client: trade(client, dollars=10.05, display=b"C"),
    "cancel": lambda client: client.cancel(client.enter(b"B", 100, 10.00)),
    "replace": lambda c: c.cancel(c.replace(c.enter(b"B", 100, 10.00), 200, 10.01)),
    "reject": reject,
    "fills": buy_and_sell,
    "restated": lambda client: buy_and_sell(client, dollars=10.20),
    "late-cancel": lambda client: buy_and_sell(client, cancels=True),
    "too-late": lambda client: buy_and_sell(client, cancels=True),
    "halt": halt,
    "break": buy_and_sell,
    "split": buy_and_sell,
    "gap": buy_and_sell,
    "lost-answer": buy_and_sell,
    "lost-order": trade,
    "logout": lambda client: client.session.log_out(),
}


def main():
    setting = os.environ.get
    address = setting("CONTRAMID_HOST", "127.0.0.1"), int(setting("CONTRAMID_PORT", "15100"))
    login, password = setting("CONTRAMID_LOGIN", "CERT"), setting("CONTRAMID_PASSWORD", "secret")
    client = Client(Session(address, login, password))
    for line in setting("CONTRAMID_LINES", " ".join(SCRIPT)).split():
        if line != "login":
            SCRIPT[line](client)


if __name__ == "__main__":
    main()
