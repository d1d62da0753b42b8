"""What all connections share, and the list of them."""

import time
from collections import Counter, deque
from pathlib import Path

from ...protocols.words.endings import Ending
from ..config.schema import Config, Login
from ..errors import UnavailableError
from ..findings.dossier import Dossiers
from ..sequencer.sequencer import Sequencer
from .access import Access
from .allowance import Allowances, Space
from .descriptors import allowed_sockets
from .disconnect import Disconnect
from .faults import Faults
from .peer import Peer
from .turns import Turns

MAX_DISCONNECTS_PER_LOGIN = 20
DEAF_S = 1.0

_FEEDS = ("itch", "tape")


class Hub:
    def __init__(self, config: Config, sequencer: Sequencer, folder: Path | None = None) -> None:
        self.config = config
        self.limits = config.limits
        self.sequencer = sequencer
        self.clock = sequencer.clock
        self.access = Access(config, self.clock)
        self.sockets = allowed_sockets(config)
        self.space = Space(folder or Path())
        self.allowances = Allowances(self.limits, sequencer, self.space)
        self.dossiers = Dossiers(sequencer, folder, self.limits.transcript_bytes)
        self.connections: set[Peer] = set()
        self.by_login: dict[str, list[Peer]] = {}
        self.faults = Faults(config, sequencer, self.access, self.by_login)
        self.turns = Turns()
        self.endings: Counter[tuple[str, Ending]] = Counter()  # by listener
        self.disconnects: dict[str | None, deque[Disconnect]] = {}  # the latest, by login
        self.was_deaf = False  # just before this poll, so what members sent may be unread
        self._polled_s = time.monotonic()
        self._anonymous: dict[Peer, None] = {}  # not yet logged in, oldest first

    def admit(self, connection: Peer) -> bool:
        """When full, make room at the cost of whoever has taken longest to log in."""
        if len(self.connections) >= self.sockets.members:
            if not self._anonymous:
                return False
            next(iter(self._anonymous)).abort(Ending.TOO_MANY_CONNECTIONS)
        self.connections.add(connection)
        self._anonymous[connection] = None
        return True

    def refusal(self, login: Login) -> Ending | None:
        """Why a login that has shown who it is may not come in now, if it may not."""
        member = self.sequencer.venue.members.get(login.name)
        if not self._can_serve(login) or (member is None and login.protocol not in _FEEDS):
            return Ending.UNAVAILABLE
        return None if member is None else self.allowances.refusal(member)

    def _can_serve(self, login: Login) -> bool:
        """A venue that follows another serves the logins that only read."""
        if not self.sequencer.is_following:
            return self.sequencer.failure is None
        if login.drop_copy:
            return login.acceptor == "asyncio"
        return login.protocol in _FEEDS

    def attach(self, connection: Peer, login: Login) -> None:
        self._anonymous.pop(connection, None)
        self.by_login.setdefault(login.name, []).append(connection)
        if enters_orders(login):
            self.turns.traders += 1

    def detach(self, connection: Peer) -> None:
        """The connection no longer speaks for its login."""
        login = connection.login
        if login is not None and connection in self.by_login.get(login.name, ()):
            self.by_login[login.name].remove(connection)
            if enters_orders(login):
                self.turns.traders -= 1
            self.left(login.name)

    def forget(self, connection: Peer) -> None:
        self.connections.discard(connection)
        self._anonymous.pop(connection, None)

    def note_ending(self, disconnect: Disconnect) -> None:
        self.endings[disconnect.listener, disconnect.ending] += 1
        if disconnect.login not in self.disconnects:
            self.disconnects[disconnect.login] = deque(maxlen=MAX_DISCONNECTS_PER_LOGIN)
        self.disconnects[disconnect.login].append(disconnect)

    def left(self, name: str) -> None:
        """End its subscriptions, and cancel on disconnect."""
        member = self.sequencer.venue.members.get(name)
        for record in member.parting() if member else []:
            try:  # noqa: SIM105 - the comment needs a place
                self.sequencer.submit(record)
            except UnavailableError:
                pass  # the next start sees to it

    def poll(self) -> None:
        now_s = self.clock.elapsed_s()
        self.space.measure()
        polled_s, self._polled_s = self._polled_s, time.monotonic()
        self.was_deaf = self._polled_s - polled_s > DEAF_S
        for connection in list(self.connections):
            connection.poll(now_s)
        self.dossiers.poll()

    def end_all(self, ending: Ending) -> None:
        for connection in list(self.connections):
            if ending is not Ending.END_OF_DAY or connection.login is not None:
                connection.end(ending)


def enters_orders(login: Login) -> bool:
    return login.protocol not in _FEEDS and not login.drop_copy
