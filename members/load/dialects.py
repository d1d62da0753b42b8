"""Just enough of each protocol to send a load and to count what comes back."""

import re
from collections.abc import Iterator
from datetime import UTC, datetime
from functools import cache

from ...gateway.config.schema import Login
from ...gateway.errors import UserError
from ...protocols.fix.wire import FIX42, Envelope
from ...protocols.layout import Layout
from ...protocols.ouch import layouts42
from ...protocols.rash.layouts import V11
from ...protocols.soup import packets
from ...protocols.tokened import IOC, SYSTEM_HOURS
from ...protocols.words.prices import format_price
from .flow import SHARES, LoadOrder

TOKEN_BYTES = 14
Answers = Iterator[tuple[int, str, bytes]]  # where each ends in the stream, its kind, its token


class Dialect:
    welcome = b""  # found in the answer to a good login
    heartbeat = b""

    def login(self) -> bytes:
        raise NotImplementedError

    def order(self, token: bytes, order: LoadOrder) -> bytes:
        raise NotImplementedError

    def answers(self, data: bytes) -> Answers:
        raise NotImplementedError


class Soup(Dialect):
    welcome = (packets.ACCEPTED.size).to_bytes(2, "big") + packets.LOGIN_ACCEPTED
    heartbeat = packets.frame(packets.CLIENT_HEARTBEAT)

    def __init__(self, login: Login, sequence: int = 0) -> None:
        self._login = login
        self._sequence = sequence

    def login(self) -> bytes:
        fields = {"username": self._login.name, "password": self._login.password or ""}
        return packets.frame(packets.LOGIN.encode(fields | {"sequence": str(self._sequence)}))


class SoupOrders(Soup):
    """OUCH 4.2 and RASH both have the token first in an order, and at offset 9 in a report."""

    KINDS = (("A", "accepted"), ("J", "rejected"), ("E", "executed"), ("C", "cancelled"))

    def __init__(self, login: Login, enter: Layout, type_offset: int) -> None:
        super().__init__(login)
        self._enter = enter
        self._type_offset = type_offset

    def order(self, token: bytes, order: LoadOrder) -> bytes:
        template = _template(self._enter, order)
        return template[:4] + token + template[4 + TOKEN_BYTES :]

    def answers(self, data: bytes) -> Answers:
        kinds = {ord(letter): kind for letter, kind in self.KINDS}
        start = 0
        while (end := start + 2 + int.from_bytes(data[start : start + 2], "big")) <= len(data):
            message = start + 3
            sequenced = data[start + 2 : message] == packets.SEQUENCED
            if sequenced and (kind := kinds.get(data[message + self._type_offset])):
                yield end, kind, data[message + 9 : message + 9 + TOKEN_BYTES]
            start = end


class Fix(Dialect):
    welcome = b"\x0135=A\x01"
    KINDS = ((b"0", "accepted"), (b"8", "rejected"), (b"4", "cancelled"))

    def __init__(self, login: Login, comp_id: str) -> None:
        self._password = b"554=%b\x01" % login.password.encode() if login.password else b""
        self._envelope = Envelope(FIX42, login.name.encode(), comp_id.encode())
        self._time = datetime.now(UTC).strftime("%Y%m%d-%H:%M:%S").encode()
        self._number = 1

    def login(self) -> bytes:
        body = b"35=A\x0198=0\x01108=600\x01141=Y\x01" + self._password
        return self._envelope.seal(body, 1, self._time)

    def order(self, token: bytes, order: LoadOrder) -> bytes:
        self._number += 1
        body = b"35=D\x0111=%b\x01%b60=%b\x01" % (token, _fix_fields(order), self._time)
        return self._envelope.seal(body, self._number, self._time)

    def answers(self, data: bytes) -> Answers:
        kinds = dict(self.KINDS)
        for found in re.finditer(rb"\x0111=([^\x01]*).*?\x01150=(.).*?\x0110=\d{3}\x01", data):
            yield found.end(), kinds.get(found[2], "executed"), found[1]


def dialect_of(login: Login, comp_id: str) -> Dialect:
    if login.protocol == "ouch42":
        return SoupOrders(login, layouts42.ENTER, layouts42.OUTBOUND.type_offset)
    if login.protocol == "rash":
        return SoupOrders(login, V11.enter, V11.outbound.type_offset)
    if login.protocol == "fix42" and not login.drop_copy:
        return Fix(login, comp_id)
    raise UserError(f"{login.name} cannot carry a load; choose an ouch42, rash or fix42 login")


@cache
def _template(enter: Layout, order: LoadOrder) -> bytes:
    fields = {
        "side": "B" if order.buy else "S",
        "shares": SHARES,
        "stock": order.symbol,
        "price": order.price,
        "time_in_force": IOC if order.immediate else SYSTEM_HOURS,
    }
    return packets.frame(packets.UNSEQUENCED + enter.encode(fields))


@cache
def _fix_fields(order: LoadOrder) -> bytes:
    side, time_in_force = 1 if order.buy else 2, 3 if order.immediate else 0
    fields = f"21=1|55={order.symbol}|54={side}|38={SHARES}|40=2|44={format_price(order.price)}|"
    return f"{fields}59={time_in_force}|".replace("|", "\x01").encode()
