"""A Soup client that only reads. PORT NAME HOW, where HOW is one of:

follow   new messages, as they come
replay   the whole day, over and over
stall    the whole day asked for, and nothing read
"""

import socket
import sys
import time
from contextlib import suppress

from contramid.gateway.config.addresses import Endpoint
from contramid.gateway.config.schema import Login
from contramid.members.load.dialects import Soup
from contramid.members.load.line import log_in

port, name, how = sys.argv[1:]
dialect = Soup(Login(name=name, protocol="itch"), sequence=0 if how == "follow" else 1)
buffer = bytearray(1 << 20)


def read(connection: socket.socket) -> None:
    """Until a replay has run dry, or for ever."""
    connection.settimeout(0.02)
    spoke_s = time.monotonic()
    while True:
        if how == "follow":
            time.sleep(0.02)  # in large gulps, to leave the processors to what is being measured
        try:
            if not connection.recv_into(buffer):
                raise SystemExit("the venue dropped the reader")
        except TimeoutError:
            if how == "replay":
                return
        if time.monotonic() - spoke_s > 1:
            connection.sendall(dialect.heartbeat)
            spoke_s = time.monotonic()


while True:
    with log_in(Endpoint("127.0.0.1", int(port)), dialect)[0] as connection:
        with suppress(BrokenPipeError):
            print("ready", flush=True)
        if how == "stall":
            time.sleep(12)  # the venue cuts it off meanwhile
        else:
            read(connection)
