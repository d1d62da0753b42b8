import os
import socket

import pytest

from contramid.gateway.quickfix.pair import distant_pair


def test_a_link_does_not_keep_the_number_of_a_socket_just_closed():
    with socket.socket() as member:
        number = member.fileno()
    ours, theirs = distant_pair()
    with ours, theirs:
        theirs.sendall(b"welcome")
        with pytest.raises(OSError, match="Bad file descriptor"):
            os.read(number, 7)
        assert ours.recv(7) == b"welcome"
