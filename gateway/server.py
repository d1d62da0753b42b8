"""A running venue: the data folder, the sequencer, the listeners and the admin port, joined up."""

import asyncio
from collections.abc import Callable
from contextlib import AsyncExitStack
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from time import perf_counter
from typing import TYPE_CHECKING

import structlog
from msgspec.structs import replace

from ..protocols.words.endings import Ending
from .admin.app import AdminApp
from .admin.metrics import Metrics
from .admin.reject_log import RejectLog
from .admin.roster import Roster
from .build import is_compiled
from .config.addresses import Endpoint, endpoints
from .config.schema import Config
from .errors import ConfigError, DataError, UnavailableError
from .feeds.glimpse import Glimpse, GlimpseConnection
from .feeds.mold import MoldFeed
from .listeners.connection import Connection
from .listeners.door import Door
from .listeners.fix import FixConnection
from .listeners.hub import Hub
from .listeners.lobby import Lobby
from .listeners.soup import FeedConnection, OrderConnection
from .listeners.tls import tls_context
from .sequencer.clock import Clock
from .sequencer.days import Days
from .sequencer.spin import Spin
from .store.disk import Disk
from .store.folder import DataFolder
from .surveillance.watch import Surveillance

if TYPE_CHECKING:
    from .replication.node import Node

POLL_S = 0.005  # how late a timer can fire
POLLS_PER_SWEEP = 20  # connections are looked over less often
GOODBYE_S = 1.0  # how long a stop waits for members to take their last messages

CONNECTIONS: dict[str, Callable[[Hub, str], Connection]] = {
    "ouch": OrderConnection,
    "rash": OrderConnection,
    "fix": FixConnection,
    "feed": FeedConnection,
    "tape": FeedConnection,
}

log = structlog.get_logger()


class Server:
    """`async with Server(...)` recovers and listens, and stops cleanly on the way out."""

    def __init__(
        self, config: Config, data_dir: Path, clock: Clock | None = None, disk: Disk | None = None
    ) -> None:
        self.config = config
        self.addresses: dict[str, Endpoint] = {}  # as bound, so with real ports for port 0
        self.mold: MoldFeed | None = None
        self.node: Node | None = None  # with the journal in JetStream
        self.on_fatal: Callable[[], None] = lambda: None  # leaving the block will then say why
        self._connections = CONNECTIONS | {"glimpse": partial(GlimpseConnection, Glimpse())}
        self._data_dir = data_dir
        self._clock = clock or Clock()
        self._disk = disk or Disk()
        self._reject_log = RejectLog()

    async def __aenter__(self) -> "Server":
        async with AsyncExitStack() as stack:
            self._recover(stack)
            stack.push_async_callback(self._say_goodbye)
            for name, address in endpoints(self.config).items():
                try:
                    await self._listen(stack, name, address)
                except OSError as error:
                    cause = f"cannot listen on {address} ({error.strerror}); choose another address"
                    raise ConfigError(f"listen.{name}: {cause}") from None
            stack.callback(asyncio.create_task(self._keep_time()).cancel)
            if self.node is not None:
                await self.node.start()
            self._stack = stack.pop_all()
        log.info(
            "ready" if self.hub.sequencer.failure is None else "listening, but not leading",
            core="compiled" if is_compiled() else "interpreted",
            durability="jetstream" if self.node else self.config.journal.durability,
            listen={name: str(address) for name, address in self.addresses.items()},
        )
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._stack.aclose()
        log.info("stopped")

    def poll(self, connections: bool = True) -> None:
        """Do what the clock calls for. Whoever moves a manual clock calls this next."""
        sequencer = self.hub.sequencer
        try:
            if sequencer.failure is None:
                self.days.poll()
        except (OSError, DataError, UnavailableError) as error:
            sequencer.fail(error)
        if self.mold is not None:
            self.mold.poll()
        self.surveillance.poll()
        if connections:
            self.hub.poll()
            self._reject_log.catch_up(self.days.tally)

    def _recover(self, stack: AsyncExitStack) -> None:
        stack.callback(self._disk.close)
        folder = DataFolder(self._data_dir)
        stack.callback(folder.close)
        before = folder.current()
        try:
            self.roster = Roster(self.config, folder.path)
            config = self.roster.config  # with the symbols and logins that the operator added
            self.surveillance = Surveillance(config.surveillance, folder.path)
            stack.callback(self.surveillance.close)
            self.days = self._open_days(config, folder)
        except (OSError, UnavailableError) as error:
            raise DataError(f"cannot use the data folder {self._data_dir}: {error}") from None
        stack.callback(self.days.close)
        sequencer = self.days.sequencer
        sequencer.spin = Spin(config.tuning.spin_s) if config.tuning.spin_s else None
        self._new_day = before is None or before.path.name != sequencer.venue.date
        self.hub = Hub(config, sequencer, folder.path)
        stack.callback(self.hub.dossiers.save)
        self._handshakes = Lobby(self.hub.sockets.handshakes)
        self.metrics = Metrics(self.hub, self.surveillance)
        self.roster.on_change = self.days.reconfigure
        self.days.on_day_end = partial(self.hub.end_all, Ending.END_OF_DAY)
        sequencer.on_failure = partial(self.hub.end_all, Ending.UNAVAILABLE)
        if config.journal.nats:
            self.node = self._make_node(folder)
            self.node.on_role = self._change_role
            self.node.on_fatal = lambda: self.on_fatal()
            self.metrics.add(self.node)
            stack.push_async_callback(self.node.stop)

    def _open_days(self, config: Config, folder: DataFolder) -> Days:
        watch = self.surveillance.watch
        if not config.journal.nats:
            return Days(config, folder, self._clock, self._disk, watch)
        from .replication.days import ReplicatedDays

        return ReplicatedDays(config, folder, self._clock, self._disk, watch)

    def _make_node(self, folder: DataFolder) -> "Node":
        from .replication.days import ReplicatedDays
        from .replication.node import Node

        assert isinstance(self.days, ReplicatedDays)
        return Node(self.days, folder, self.roster, self.hub)

    def _change_role(self, is_new_day: bool) -> None:
        self.hub.poll()  # closes what waited on records that will never be released
        if self.mold is not None:
            self._start_mold(self.addresses["mold"], is_new_day)

    def _start_mold(self, address: Endpoint, is_new_day: bool) -> None:
        """Every venue answers re-requests, and only the leader sends live packets."""
        self._stop_mold()
        sequencer, config = self.hub.sequencer, self.config.mold
        if sequencer.failure is not None:
            config = replace(config, destination=None)
        self.mold = self.hub.faults.mold = MoldFeed(sequencer, config)
        self.addresses["mold"] = self.mold.start(address, is_new_day)

    def _stop_mold(self) -> None:
        if self.mold is not None:
            self.mold.close()
            self.mold = None

    async def _listen(self, stack: AsyncExitStack, name: str, address: Endpoint) -> None:
        if name == "quickfix":
            await self._listen_with_quickfix(stack, address)
            return
        if name == "mold":
            stack.callback(self._stop_mold)
            self._start_mold(address, self._new_day)
            return
        tls, timeout_s = tls_context(self.config, name), self.config.limits.login_timeout_s
        if name == "admin":
            admin = AdminApp(self.hub, self.metrics, self.roster, self.surveillance)
            runner = admin.runner(GOODBYE_S)
            await runner.setup()
            stack.push_async_callback(runner.cleanup)
            assert runner.server is not None
            count = self.metrics.admin_refusals.labels(503).inc
            door = Door(name, runner.server, tls, timeout_s, admin.lobby, count)
        else:
            protocol = partial(self._connect, name)
            count = partial(self.hub.endings.update, [(name, Ending.TOO_MANY_CONNECTIONS)])
            door = Door(name, protocol, tls, timeout_s, self._handshakes, count)
        self.addresses[name] = Endpoint(address.host, door.open(address))
        stack.callback(door.close)

    def _connect(self, listener: str) -> asyncio.Protocol:
        return self._connections[listener](self.hub, listener).as_protocol()

    async def _listen_with_quickfix(self, stack: AsyncExitStack, address: Endpoint) -> None:
        if find_spec("quickfix") is None:
            raise ConfigError("listen.quickfix: install the quickfix extra, with `make quickfix`")
        from .quickfix.acceptor import QuickFixAcceptor

        acceptor = QuickFixAcceptor(self.hub, address, self._data_dir / "quickfix")
        await acceptor.start()
        stack.push_async_callback(acceptor.stop)
        self.addresses["quickfix"] = acceptor.address

    async def _keep_time(self) -> None:
        while True:
            for count in range(POLLS_PER_SWEEP):
                due_s = perf_counter() + POLL_S
                await asyncio.sleep(POLL_S)
                self.metrics.loop_lag.observe(max(0.0, perf_counter() - due_s))
                try:
                    self.poll(connections=count == 0)
                except Exception as error:
                    log.exception("timers can no longer be trusted")
                    self.hub.sequencer.fail(error)

    async def _say_goodbye(self) -> None:
        self.hub.end_all(Ending.SHUTDOWN)
        if not self.hub.sequencer.journal.closed:
            self.hub.sequencer.journal.sync()
        deadline_s = perf_counter() + GOODBYE_S
        while self.hub.connections and perf_counter() < deadline_s:
            await asyncio.sleep(POLL_S)
        for connection in list(self.hub.connections):
            connection.abort(Ending.SHUTDOWN)
