"""A sequence that lives in a temporary file, so that memory does not grow with it."""

import os
import weakref
from collections.abc import Iterable, Iterator
from tempfile import TemporaryFile
from typing import Generic, TypeVar

from msgspec import msgpack

BATCH = 4_096  # items held in memory

T = TypeVar("T")


class Spool(Generic[T]):
    """Append to it, then read it any number of times."""

    def __init__(self, kind: type[T], items: Iterable[T] = (), batch: int = BATCH) -> None:
        self._decoder = msgpack.Decoder(list[kind])  # type: ignore[valid-type]
        self._batch = batch
        self._latest: list[T] = []
        self._sizes: list[int] = []
        self._file = TemporaryFile()  # noqa: SIM115 - it is open for as long as the spool lives
        weakref.finalize(self, self._file.close)
        for item in items:
            self.append(item)

    def append(self, item: T) -> None:
        self._latest.append(item)
        if len(self._latest) == self._batch:
            self._sizes.append(self._file.write(msgpack.encode(self._latest)))
            self._file.flush()
            self._latest = []

    def __len__(self) -> int:
        return len(self._sizes) * self._batch + len(self._latest)

    def __iter__(self) -> Iterator[T]:
        offset = 0
        for size in self._sizes:
            yield from self._decoder.decode(os.pread(self._file.fileno(), size, offset))
            offset += size
        yield from self._latest
