"""Building a large answer in a forked copy of the process: members wait only for the fork."""

import asyncio
import os
import tempfile
from collections.abc import Callable
from typing import IO

import msgspec

from ..errors import UnavailableError
from ..fork import Child

WAIT_S = 0.01


class ForkedJson:
    """One copy runs at a time, which bounds the memory that they take."""

    def __init__(self) -> None:
        self._lock = asyncio.Lock()

    async def encode(self, prepare: Callable[[], Callable[[], object]]) -> IO[bytes]:
        """An open, nameless file with the JSON of an answer as of one moment.

        `prepare` runs at that moment, which may be on a later day. It returns what builds the
        answer, or raises to refuse.
        """
        async with self._lock:
            build = prepare()
            try:
                with tempfile.TemporaryFile() as file:
                    child = Child(lambda: _write(build(), file.fileno()), keep=file.fileno())
                    if await _wait(child) != 0:
                        raise OSError("its process failed; memory or disk may be short")
                    file.seek(0)
                    return open(os.dup(file.fileno()), "rb")
            except OSError as error:
                raise UnavailableError(f"the answer could not be built: {error}") from None


def _write(answer: object, descriptor: int) -> None:
    with open(descriptor, "wb") as file:
        file.write(msgspec.json.encode(answer))


async def _wait(child: Child) -> int:
    try:
        while (status := child.poll()) is None:
            await asyncio.sleep(WAIT_S)
    except asyncio.CancelledError:
        child.kill()
        raise
    return status
