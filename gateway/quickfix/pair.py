"""A socket pair for a link, out of QuickFIX's reach.

A QuickFIX thread that has closed its member's socket reads that descriptor's number again, and goes
on reading whatever has taken the number since. New descriptors get the lowest number that is free,
so a link moves far above those before anything is sent on it.
"""

import fcntl
import os
import resource
import socket

MAX_FIRST_NUMBER = 4_096


def distant_pair() -> tuple[socket.socket, socket.socket]:
    """The end to keep, and the end to hand over and close before anything is written."""
    near, theirs = socket.socketpair()
    with near:
        return distant_copy(near.fileno()), theirs


def distant_copy(descriptor: int) -> socket.socket:
    first = min(MAX_FIRST_NUMBER, resource.getrlimit(resource.RLIMIT_NOFILE)[0] // 2)
    copy = fcntl.fcntl(descriptor, fcntl.F_DUPFD_CLOEXEC, first)
    try:
        return socket.socket(fileno=copy)
    except OSError:  # the number has passed to a file
        os.close(copy)
        raise
