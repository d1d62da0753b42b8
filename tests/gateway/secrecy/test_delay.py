"""The answer delay on a stopwatch that the test moves. Times are in microseconds."""

import heapq
from itertools import count

import pytest

from contramid.gateway.config.load import parse_config
from contramid.gateway.errors import ConfigError
from contramid.gateway.sequencer import delay as delays
from contramid.gateway.sequencer.clock import Clock
from contramid.gateway.sequencer.days import Days
from contramid.gateway.store.disk import Disk
from contramid.gateway.store.folder import DataFolder
from contramid.gateway.streams import Cursor
from contramid.gateway.venue.records import Inbound
from contramid.protocols.ouch.layouts42 import OUTBOUND
from tests.support.orders import enter
from tests.support.venue import MONDAY_AT_TEN, document

EVERY_WORK = pytest.mark.parametrize("work", [1, 40, 300], ids=lambda work: f"{work}us")


class WorldDisk(Disk):
    def __init__(self, world):
        super().__init__()
        self._world = world

    def write(self, descriptor, offset, data):
        super().write(descriptor, offset, data)
        self._world.spend()

    def sync(self, descriptor):
        pass

    def sync_later(self, descriptor, done):
        self._world.at(self._world.us + self._world.sync_us, lambda: done(None))


class World(delays.Stopwatch, Clock):
    """A venue's time, and its event loop, whose timers are a millisecond late."""

    def __init__(self, sync_us):
        self.us, self.sync_us, self.work = 0, sync_us, 0
        self.left = []  # each answer's token, when it left, and its timestamp
        self._due, self._order = [], count()

    def now_s(self):
        return self.us / 1e6

    elapsed_s = now_s

    def now_ns(self):
        return MONDAY_AT_TEN + self.us * 1_000

    def wait_until(self, time_s):
        self.us = max(self.us, round(time_s * 1e6))

    def at(self, us, callback):
        heapq.heappush(self._due, (us, next(self._order), callback))

    def call_soon(self, callback):
        self.at(0, callback)

    def call_later(self, seconds, callback):
        self.at(self.us + round(seconds * 1e6) + 1_000 if seconds else 0, callback)

    def run(self):
        while self._due:
            us, _, callback = heapq.heappop(self._due)
            self.us = max(self.us, us)
            callback()
        return self.left

    def send(self, us, *tokens):
        """Each token is a record, and all are read in one turn of the loop."""

        def read():
            for token in tokens:
                self.days.sequencer.submit(Inbound("OUCHA", [enter(token)]))

        self.at(us, read)

    def open(self, config, folder):
        self.days = Days(config, folder, self, WorldDisk(self), self.spend)
        venue = self.days.sequencer.venue
        self._cursor = Cursor(venue.members["OUCHA"].stream, 0)
        self._cursor.stream.readers.append(self._hear)
        self.us = 0

    def spend(self, *_):
        """The journal's write stands for a record's work. Surveillance takes a quarter of that."""
        self.us += self.work // 4 if _ else self.work

    def _hear(self):
        for fields in map(OUTBOUND.decode, self._cursor.messages()):
            stamp_us = fields["timestamp"] // 1_000 - 10 * 3_600_000_000
            self.left.append((fields["token"], self.us, stamp_us))


@pytest.fixture
def world(tmp_path, monkeypatch):
    folder = DataFolder(tmp_path)

    def make(delay_s, work, sync_us=None):
        made = World(sync_us or 0)
        monkeypatch.setattr(delays, "Stopwatch", lambda: made)
        journal = {"durability": "fsync" if sync_us else "os"}
        tables = document(market={"answer_delay_s": delay_s}, journal=journal)
        made.open(parse_config(tables, tmp_path), folder)
        made.run()
        made.us, made.work = 0, work
        return made

    yield make
    folder.close()


@EVERY_WORK
@pytest.mark.parametrize("delay_us", [1_000, 7_500, 50_000])
def test_an_answer_leaves_the_delay_after_its_input_came(world, work, delay_us):
    venue = world(delay_us / 1e6, work)
    venue.send(100, 1)
    assert venue.run() == [("1", 100 + delay_us, 100)]


@EVERY_WORK
def test_what_is_read_in_the_same_turn_does_not_show_the_work_before_it(world, work):
    venue = world(0.001, work)
    venue.send(0, 1, 2, 3)
    assert venue.run() == [("1", 1_000, 0), ("2", 2_250, 0), ("3", 2_250, 0)]


@EVERY_WORK
@pytest.mark.parametrize(("delay_us", "read_us"), [(1_000, 1_250), (50_000, 5_000)])
def test_nor_does_what_comes_just_behind(world, work, delay_us, read_us):
    venue = world(delay_us / 1e6, work)
    venue.send(0, 1)
    venue.send(10, 2)
    first, second = venue.run()
    assert first == ("1", delay_us, 0)
    assert (second[0], second[2]) == ("2", read_us)
    assert second[1] == read_us + delay_us


@EVERY_WORK
def test_nor_does_a_sync_that_outlasts_the_delay(world, work):
    venue = world(0.001, work, sync_us=3_000)
    venue.send(0, 1)
    assert venue.run() == [("1", 4_000, 0)]


def test_work_that_does_not_fit_is_counted(world):
    venue = world(0.001, 1_500)
    venue.send(0, 1)
    assert venue.run() == [("1", 1_500, 0)]
    assert venue.days.sequencer.delay.overruns == 1


def test_delays_overlap_and_keep_order(world):
    venue = world(0.1, 40)
    for token in range(20):
        venue.send(token * 7_000, token)
    left = venue.run()
    assert [token for token, _, _ in left] == [str(token) for token in range(20)]
    assert all(100_000 <= us - int(token) * 7_000 < 115_000 for token, us, _ in left)


@pytest.mark.parametrize("sync_us", [None, 500])
def test_a_stop_waits_for_what_is_held(world, sync_us):
    venue = world(0.05, 40, sync_us)
    venue.days.sequencer.submit(Inbound("OUCHA", [enter(1)]))
    venue.days.close()
    assert venue.left == [("1", 50_000, 0)]


def test_with_no_delay_there_is_no_mechanism(world):
    venue = world(0, 40)
    venue.send(0, 1)
    assert venue.run() == [("1", 40, 0)]
    assert venue.days.sequencer.delay is None


def test_a_standby_holds_a_bounded_number_of_outputs(monkeypatch):
    class Output:
        def release(self):
            left.append(stopwatch.us)

    monkeypatch.setattr(delays, "MAX_RELAYED", 2)
    stopwatch, left = World(0), []
    delay = delays.AnswerDelay(0.05, stopwatch)
    for _ in range(3):
        delay.relay(Output())
    assert left == [50_000, 50_000]
    stopwatch.run()
    assert left == [50_000, 50_000, 100_000]


@pytest.mark.parametrize("value", [-0.001, 1.001, float("nan"), float("inf"), "1ms", True])
def test_a_delay_out_of_range_is_refused_by_name(tmp_path, value):
    with pytest.raises(ConfigError, match=r"market\.answer_delay_s"):
        parse_config(document(market={"answer_delay_s": value}), tmp_path)
