"""The journal's calls on the disk."""

import asyncio
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from ..files import write_all

_sync_data = getattr(os, "fdatasync", os.fsync)


class Disk:
    """The calls that can be slow or fail. A simulation puts its own in their place."""

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1, "fsync")

    def write(self, descriptor: int, offset: int, data: bytes) -> None:
        write_all(descriptor, offset, data)

    def sync(self, descriptor: int) -> None:
        """Sync now, after any sync that is under way."""
        self._thread.submit(_sync_data, descriptor).result()

    def sync_later(self, descriptor: int, done: Callable[[BaseException | None], None]) -> None:
        future = asyncio.get_running_loop().run_in_executor(self._thread, _sync_data, descriptor)
        future.add_done_callback(lambda finished: done(finished.exception()))

    def close(self) -> None:
        self._thread.shutdown()
