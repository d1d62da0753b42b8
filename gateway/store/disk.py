"""The journal's calls on the disk."""

import asyncio
import os
from collections.abc import Callable
from queue import SimpleQueue
from threading import Thread

from mypy_extensions import mypyc_attr

from ..files import write_all

Done = Callable[[BaseException | None], None]

_sync_data = getattr(os, "fdatasync", os.fsync)


@mypyc_attr(allow_interpreted_subclasses=True)
class Disk:
    """The calls that can be slow or fail. A simulation puts its own in their place.

    Syncs are made in a thread, so that a slow one holds up only what waits for it. An executor
    would do, but its futures cost an order more than matching does.
    """

    def __init__(self) -> None:
        # A log has one sync under way, and may ask for a last one, so two wait here at most.
        self._jobs: SimpleQueue[tuple[int, Done] | None] = SimpleQueue()
        self._thread: Thread | None = None

    def write(self, descriptor: int, offset: int, data: bytes) -> None:
        write_all(descriptor, offset, data)

    def sync(self, descriptor: int) -> None:
        """Sync now, after any sync that is under way."""
        answers: SimpleQueue[BaseException | None] = SimpleQueue()
        self._ask(descriptor, answers.put)
        error = answers.get()
        if error is not None:
            raise error

    def sync_later(self, descriptor: int, done: Done) -> None:
        loop = asyncio.get_running_loop()

        def tell(error: BaseException | None) -> None:
            if not loop.is_closed():
                loop.call_soon_threadsafe(done, error)

        self._ask(descriptor, tell)

    def close(self) -> None:
        if self._thread is not None:
            self._jobs.put(None)
            self._thread.join()
            self._thread = None

    def _ask(self, descriptor: int, done: Done) -> None:
        if self._thread is None:
            self._thread = Thread(target=self._serve, name="fsync", daemon=True)
            self._thread.start()
        self._jobs.put((descriptor, done))

    def _serve(self) -> None:
        """Linux tells of a lost page only once, so after one failure every sync fails."""
        failure: OSError | None = None
        while (job := self._jobs.get()) is not None:
            descriptor, done = job
            try:
                _sync_data(descriptor)
            except OSError as error:
                failure = error
            done(failure)
