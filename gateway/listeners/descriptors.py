"""How the process's descriptors are shared out, so that sockets never take those that files need.

A venue that cannot open a stream, a snapshot or the next day's journal has to stop.
"""

import resource
from typing import NamedTuple

from ..config.schema import Config

RESERVED = 128  # for files, listening sockets, NATS, the event loop, and sockets being closed
MAX_ADMIN_SOCKETS = 200
MIN_SPARE = 16  # for sockets, however low the limit


class SocketLimits(NamedTuple):
    members: int
    handshakes: int  # of TLS, on the members' ports
    admin: int

    def descriptors(self) -> int:
        """Each admin socket may also hold the file of a large answer."""
        return RESERVED + self.members + self.handshakes + 2 * self.admin


def wanted_sockets(config: Config) -> SocketLimits:
    members = config.limits.connections
    return SocketLimits(members, members if config.tls else 0, MAX_ADMIN_SOCKETS)


def allowed_sockets(config: Config) -> SocketLimits:
    """What is wanted, cut down to what the process's limit has room for."""
    wanted, limit = wanted_sockets(config), resource.getrlimit(resource.RLIMIT_NOFILE)[0]
    if limit == resource.RLIM_INFINITY or limit >= wanted.descriptors():
        return wanted
    spare = max(limit - RESERVED, MIN_SPARE)
    admin = min(wanted.admin, spare // 8)
    handshakes = min(wanted.handshakes, spare // 8)
    return SocketLimits(min(wanted.members, spare - 2 * admin - handshakes), handshakes, admin)
