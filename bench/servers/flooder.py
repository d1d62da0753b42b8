"""An OUCH client that sends orders as fast as the venue reads them. PORT NAME SYMBOL"""

import sys
from threading import Thread

from contramid.gateway.config.addresses import Endpoint
from contramid.gateway.config.schema import Login
from contramid.members.load import flow
from contramid.members.load.dialects import dialect_of
from contramid.members.load.line import Line

MAX_ROUNDS = 10_000

port, name, symbol = sys.argv[1:]
line = Line(
    dialect_of(Login(name=name, protocol="ouch42"), ""), flow.orders(20_000, [symbol], 1, 0)
)
line.connect(Endpoint("127.0.0.1", int(port)))


def discard() -> None:
    buffer = bytearray(1 << 20)
    while line.socket.recv_into(buffer):
        pass


Thread(target=discard, daemon=True).start()
print("ready", flush=True)
data, run = bytes(line.data), line.tokens[0][:6]
for number in range(MAX_ROUNDS):
    line.socket.sendall(data.replace(run, run[:2] + b"%04x" % number))
