"""Ports for a venue whose configuration must name them before it starts."""

import random
import socket
from contextlib import ExitStack, suppress


def free_port_base():
    """Below the range that the system gives out, so that no other test is handed one of them."""
    while True:
        base = random.SystemRandom().randrange(20_000, 32_000, 100)
        with suppress(OSError), ExitStack() as stack:
            for offset in (*range(1, 9), 80):
                stack.enter_context(socket.socket()).bind(("127.0.0.1", base + offset))
            return base
