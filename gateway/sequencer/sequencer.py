"""The one line that all inputs pass through.

A record is stamped, applied and appended to the journal at once. What it put on the streams is
released only when the journal says that it is durable, so no one ever learns of something that a
crash could undo.
"""

import asyncio
from collections.abc import Callable
from typing import Final

import structlog

from ..errors import UnavailableError
from ..store.journal import encode_entry
from ..store.log import Log
from ..streams import Output, UnreadableError
from ..venue.ledger import break_commands
from ..venue.records import BreakTrade, Record
from ..venue.trail import Watcher, unwatched
from ..venue.venue import Venue
from .clock import Clock, perf_counter
from .delay import AnswerDelay
from .latency import Latency
from .spin import Spin
from .trading_time import TradingTime

MAX_BACKLOG: Final = 256  # records not yet durable, above which listeners stop reading

log = structlog.get_logger()


class _Batch:
    def __init__(self, number: int, venue: Venue, output: Output, began_s: float) -> None:
        self.number = number
        self.time_ns = venue.now_ns
        self.events = venue.trail.events
        self.output = output
        self.began_s = began_s
        self.applied_s = perf_counter()
        self.due_s = 0.0  # with an answer delay
        self.callbacks: list[Callable[[], None]] = []


class Sequencer:
    def __init__(self, venue: Venue, journal: Log, clock: Clock) -> None:
        self.clock = clock
        self.time = TradingTime(clock)
        self.failure: str | None = None  # why nothing can be submitted
        self.error: BaseException | None = None  # that `failure` quotes, if any
        self.is_following = False  # another venue's records are applied here, and may be read
        self.on_failure: Callable[[], None] = lambda: None
        self.entry_bytes = 0  # of all that was submitted since the start
        self.answer_latency = Latency()
        self.journal_latency = Latency()
        self.watch: Watcher = unwatched
        self.spin: Spin | None = None
        self.delay: AnswerDelay | None = None
        self._batches: list[_Batch] = []
        self._waiters: set[asyncio.Future[None]] = set()
        self._releasing = False
        self.attach(venue, journal)

    def attach(self, venue: Venue, journal: Log) -> None:
        """Go on with another day. Nothing may be waiting on the last."""
        self.venue = venue
        self.journal = journal
        self._durable = journal.records
        journal.on_durable = self._release
        journal.on_failure = self.fail

    def delay_answers(self, delay: AnswerDelay) -> None:
        self.delay, self.watch = delay, delay.in_tail(self.watch)
        delay.release = lambda: self._release(self._durable)

    def backlog(self) -> int:
        return len(self._batches)

    def now_ns(self) -> int:
        """Trading time, which may have passed the day's end."""
        return self.time.now_ns(self.venue.now_ns)

    def submit(self, record: Record) -> str | None:
        """Returns what `Venue.apply` does. Raises UnavailableError once the journal has failed."""
        self._check()
        venue, began_s = self.venue, perf_counter()
        if type(record) is BreakTrade:  # `isinstance` is slow to say no of a Struct
            _check_ledger(venue, record)
        now_ns = min(self.now_ns(), venue.day.end_ns - 1)
        if self.delay is not None:
            now_ns = max(self.delay.admit(record, now_ns), venue.now_ns)
        try:
            fault = venue.apply(now_ns, record)
        except Exception as error:
            # The state is now in doubt, but the record is not journalled: a restart is clean.
            log.exception("a record could not be applied")
            self.fail(error)
            raise UnavailableError(str(error)) from error
        output = venue.streams.seal()
        self._batches.append(_Batch(self.journal.records + 1, venue, output, began_s))
        if self.delay is not None:
            self._batches[-1].due_s = self.delay.due_s
        entry = encode_entry((now_ns, output.digest, record))
        self.entry_bytes += len(entry)
        self.journal.append(entry)
        if self.spin is not None:
            self.spin.renew()
        self._check()
        return fault

    def when_durable(self, callback: Callable[[], None]) -> None:
        """Call back, in the order asked, once all that was submitted is durable and released.

        After a failure no callback comes.
        """
        if self._batches:
            self._batches[-1].callbacks.append(callback)
        elif self.failure is None or self.is_following:
            callback()

    async def durable(self) -> None:
        """Wait for the same, or raise UnavailableError."""
        if self._batches:
            waiter = asyncio.get_running_loop().create_future()
            self._waiters.add(waiter)
            self.when_durable(lambda: _wake(waiter))
            try:
                await waiter
            finally:
                self._waiters.discard(waiter)
        if self.failure is not None and not self.is_following:
            raise UnavailableError(self.failure)

    def fail(self, error: BaseException) -> None:
        """Stop, with a state that can no longer be trusted."""
        if self.failure is None:
            cause = f"{type(error).__name__}: {error}"
            log.critical("the venue has stopped taking orders; restart it", cause=cause)
            self.stop(cause, error)

    def stop(self, cause: str, error: BaseException | None = None) -> None:
        """Take no more records. What was not yet released never will be."""
        was_running, self.failure, self.error = self.failure is None, cause, error
        if was_running:
            self._batches.clear()
            for waiter in self._waiters:
                _wake(waiter)
            self.on_failure()

    def resume(self) -> None:
        """Take records again. The venue must hold exactly what the journal does."""
        self.failure, self.is_following = None, False

    def _check(self) -> None:
        # Not inline: compiled code would take a second test's answer from the first.
        if self.failure is not None:
            raise UnavailableError(self.failure)

    def _release(self, durable: int) -> None:
        self._durable = durable
        if self._releasing:
            return  # a callback submitted a record, which the loop below will come to
        self._releasing = True
        try:
            while self._batches and self._batches[0].number <= self._durable:
                if self.delay is not None and not self.delay.allows(self._batches[0].due_s):
                    break
                self._release_first()
        except OSError as error:
            self.fail(error)
        finally:
            self._releasing = False

    def _release_first(self) -> None:
        batch, durable_s = self._batches[0], perf_counter()
        batch.output.release()
        self.answer_latency.observe(perf_counter() - batch.began_s)
        self.journal_latency.observe(durable_s - batch.applied_s)
        self.watch(self.venue.date, batch.number, batch.time_ns, batch.events)
        for callback in batch.callbacks:  # the batch stays queued, so a new one joins this list
            callback()
        if self._batches:
            self._batches.pop(0)


def _check_ledger(venue: Venue, record: BreakTrade) -> None:
    """Damage that was found in the middle of a record would stop the venue."""
    try:
        break_commands(venue.publisher.ledger, record.match, record.reason)
    except UnreadableError as error:
        raise UnavailableError(str(error)) from None


def _wake(waiter: asyncio.Future[None]) -> None:
    if not waiter.done():
        waiter.set_result(None)
