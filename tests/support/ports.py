"""Ports for a venue whose configuration must name them before it starts."""

import random
import socket
from collections import deque
from contextlib import ExitStack, suppress

MAX_HELD = 64
_held = deque()


def free_ports(count):
    """Each stays bound for a while, but not listening, so that no other test is handed it."""
    holders = [socket.socket() for _ in range(count)]
    for holder in holders:
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
    _held.extend(holders)
    while len(_held) > MAX_HELD:
        _held.popleft().close()
    return [holder.getsockname()[1] for holder in holders]


def free_port_base():
    """Below the range that the system gives out, so that no other test is handed one of them."""
    while True:
        base = random.SystemRandom().randrange(20_000, 32_000, 100)
        with suppress(OSError), ExitStack() as stack:
            for offset in (*range(1, 9), 80):
                stack.enter_context(socket.socket()).bind(("127.0.0.1", base + offset))
            return base
