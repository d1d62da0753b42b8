"""One venue among several on a stream: it follows, leads when it can, and steps down."""

import asyncio
from collections.abc import Callable, Coroutine, Iterator
from contextlib import suppress
from time import monotonic

import structlog
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from ..errors import DataError, UnavailableError, UserError
from ..listeners.hub import Hub
from ..store.folder import DataFolder, DayFolder
from ..store.snapshots import BackgroundSnapshot
from .connection import NATS_TROUBLE, RETRY_S, connect, words
from .days import ReplicatedDays
from .follower import FULL_RETRY_S, NO_QUORUM, Follower
from .messages import Kind
from .provision import Provision
from .pulse import Pulse
from .reader import GapError
from .retention import forget_old_days
from .roster import Roster, SharedRoster
from .shelf import Shelf
from .stream import FULL, JournalStream
from .writer import Writer

TEND_S = 0.02
START_WAIT_S = 8.0  # for a role; the venue goes on trying after that
RESIGN_WAIT_S = 1.0

log = structlog.get_logger()


class Node(Collector):
    def __init__(self, days: ReplicatedDays, folder: DataFolder, roster: Roster, hub: Hub) -> None:
        self.on_role: Callable[[bool], None] = lambda is_new_day: None
        self.on_fatal: Callable[[], None] = lambda: None
        self.fatal: UserError | None = None
        self._days = days
        self._sequencer = days.sequencer
        self._provision = Provision(days.config)
        self._pulse = Pulse(days.config)
        self._roster = SharedRoster(roster, hub, days)
        self._follower = Follower(days, folder, self._roster)
        self._follower.on_level = lambda: self.on_role(False)
        self._stream: JournalStream | None = None
        self._writer: Writer | None = None
        self._terms = 0
        self._task: asyncio.Task[None] | None = None
        self._chores: dict[str, asyncio.Task[None]] = {}
        days.on_snapshot = self._upload

    async def start(self) -> None:
        """Returns once this venue leads or follows a leader, or after a few seconds."""
        self._pulse.start()
        self._task = asyncio.create_task(self._run())
        deadline_s = monotonic() + START_WAIT_S
        while not (self._has_role() or self._task.done() or monotonic() > deadline_s):
            await asyncio.sleep(TEND_S)
        if self.fatal is not None:
            raise self.fatal

    async def stop(self) -> None:
        """A leader hands over at once. Raises whatever stopped the venue earlier."""
        if self._writer is not None:
            with suppress(UnavailableError, TimeoutError):
                async with asyncio.timeout(RESIGN_WAIT_S):
                    await self._writer.drain()
                    self._days.wait_out_delay()
                    await self._resign()
        await _cancel(self._task, *self._chores.values())
        self._pulse.stop()
        if self._stream is not None:
            with suppress(*NATS_TROUBLE):
                async with asyncio.timeout(RESIGN_WAIT_S):
                    await self._stream.client.close()
        if self.fatal is not None:
            raise self.fatal

    def collect(self) -> Iterator[Metric]:
        gauges = {
            "leader": ("1 if this venue leads", self._writer is not None),
            "quorum": ("1 if JetStream stored something within the lease", self._has_quorum()),
            "store_full": ("1 if JetStream has no room", FULL in (self._sequencer.failure or "")),
            "journal_records": ("Confirmed records of the day", self._days.place().position[0]),
        }
        for name, (meaning, value) in gauges.items():
            yield GaugeMetricFamily(f"contramid_{name}", meaning, value=value)
        yield CounterMetricFamily("contramid_takeovers", "Times that it took the lead", self._terms)
        agreed = self._days.hashes.agreed
        yield CounterMetricFamily("contramid_state_checks", "Hashes equal to the leader's", agreed)

    def _has_role(self) -> bool:
        return self._sequencer.failure is None or self._follower.is_standby()

    def _has_quorum(self) -> bool:
        return self._writer is not None or self._follower.hears_leader()

    async def _run(self) -> None:
        try:
            while True:
                await self._serve_term()
        except Exception as error:
            if not isinstance(error, UserError | OSError):
                log.exception("replication failed")
            self.fatal = error if isinstance(error, UserError) else DataError(repr(error))
            log.critical("this venue has stopped", cause=str(self.fatal))
            self._days.is_sound = False
            self._sequencer.is_following = False
            self._sequencer.stop(str(self.fatal))
            self.on_fatal()

    async def _serve_term(self) -> None:
        try:
            if self._stream is None or self._stream.client.is_closed:
                config = self._days.config
                client = await connect(config.journal.nats, config.nats)
                self._stream = JournalStream(client, config)
            await self._provision.ensure(self._stream)
            writer = await self._follower.follow(self._stream)
        except (*NATS_TROUBLE, GapError) as error:
            self._follower.say(NO_QUORUM, words(error))
            await asyncio.sleep(RETRY_S)
            return
        sending = asyncio.create_task(writer.run())
        cause = "the venue is stopping"
        try:
            await self._lead(writer)
        except UnavailableError as error:
            cause = f"stepped down: {error}"
            log.error("stepped down", cause=str(error))
        finally:
            writer.lapse = writer.lapse or cause
            self._step_down(cause)
            await _cancel(sending, *self._chores.values())
        if self._days.place().day:
            self._days.rebuild()
        if writer.is_full:
            await self._follower.make_room(self._stream)
            await asyncio.sleep(FULL_RETRY_S)

    async def _lead(self, writer: Writer) -> None:
        days, sequencer = self._days, self._sequencer
        self._writer = writer
        self._terms += 1
        writer.on_renewed = self._pulse.renewed
        self._pulse.renewed(writer.term)
        self._roster.lead(writer)
        days.lead(writer)
        is_new_day = not days.place().day or days.is_over()
        if is_new_day:
            await self._roll(writer)
        else:
            sequencer.resume()
            self._keep_house(writer)
        days.take_charge()
        self.on_role(is_new_day)
        log.info("leading", day=sequencer.venue.date, records=days.journal.records)
        while self._writer is writer:
            writer.check()
            if sequencer.failure is not None:
                raise UnavailableError(sequencer.failure)
            if days.is_over():
                await self._roll(writer)
            days.tend()
            self._pulse.start()
            await asyncio.sleep(TEND_S)
        await asyncio.Event().wait()  # it has resigned, and is about to be cancelled

    async def _roll(self, writer: Writer) -> None:
        is_first = not self._days.place().day
        await self._days.roll()
        if is_first:
            self._begin_chore("forget old days", _clear_shelf)
        self._keep_house(writer)

    def _keep_house(self, writer: Writer) -> None:
        """At the start of a term or a day."""

        async def forget(stream: JournalStream) -> None:
            await writer.stored()  # so that the stream's last message is of this day
            await forget_old_days(stream, self._days.config.journal.keep_days, needs_room=False)

        self._roster.repeat(writer)
        writer.send(Kind.BEAT)
        self._begin_chore("forget old days", forget)

    async def _resign(self) -> None:
        if (writer := self._writer) is not None:
            is_sound = self._sequencer.failure is None  # and all that it applied is confirmed
            self._step_down("the venue is stopping")
            self._days.is_sound = is_sound
            writer.resign()
            await writer.drain()

    def _step_down(self, cause: str) -> None:
        if self._writer is not None:
            self._writer = None
            self._pulse.renewed("")
            self._days.step_down(cause)
            self.on_role(False)

    def _upload(self, day: DayFolder, snapshot: BackgroundSnapshot) -> None:
        position, sizes = snapshot.position, snapshot.stream_sizes
        self._begin_chore("upload a snapshot", lambda at: Shelf(at).put(day, position, sizes))

    def _begin_chore(
        self, name: str, work: Callable[[JournalStream], Coroutine[None, None, None]]
    ) -> None:
        """Unless the last of its kind is still under way. The next makes up for one that fails."""

        async def run(stream: JournalStream) -> None:
            try:
                await work(stream)
            except (*NATS_TROUBLE, OSError, DataError, UnavailableError) as error:
                log.warning(f"could not {name}", cause=words(error))

        if self._stream is not None and (name not in self._chores or self._chores[name].done()):
            self._chores[name] = asyncio.create_task(run(self._stream))


async def _clear_shelf(stream: JournalStream) -> None:
    await Shelf(stream).clear()


async def _cancel(*tasks: asyncio.Task[None] | None) -> None:
    """Again until it takes, since nats-py swallows a cancellation in some places."""
    for task in filter(None, tasks):
        while not task.done():
            task.cancel()
            await asyncio.wait([task], timeout=RETRY_S)
        if not task.cancelled():
            task.exception()  # its cause has been told
