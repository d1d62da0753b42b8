"""Snapshots in the object store, from which a venue with an empty folder starts.

A snapshot stands on the day's journal and streams. Those files only grow, and are the same on every
venue, so each upload adds just their new ends.

    DAY             the manifest, which is written last
    DAY/N.snapshot  the snapshot after N records
    DAY/N.ID.ends   what the files gained up to there, one after another
"""

import asyncio
import io
import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from secrets import token_hex
from tempfile import TemporaryFile
from typing import IO, cast

import msgspec
import structlog
from msgspec import Struct
from nats.js import api
from nats.js.errors import NotFoundError
from nats.js.object_store import ObjectStore

from .. import streams
from ..errors import DataError
from ..store.folder import DataFolder, DayFolder
from ..store.journal import Position
from ..store.snapshots import read_snapshot
from .stream import JournalStream

FORMAT = 1
REQUEST_TIMEOUT_S = 5.0
MIN_BYTES_PER_S = 1 << 20  # a slower download is taken for one that has stalled
COPY_BYTES = 1 << 20

log = structlog.get_logger()


class _Part(Struct):
    name: str
    ends: dict[str, int]  # the size that each file has with this part


class _Manifest(Struct):
    format: int = FORMAT
    records: int = 0
    snapshot: str = ""
    parts: list[_Part] = []


class Shelf:
    def __init__(self, stream: JournalStream) -> None:
        self._stream = stream
        self._bucket = stream.bucket
        self._js = stream.client.jetstream(timeout=REQUEST_TIMEOUT_S)

    async def put(self, day: DayFolder, position: Position, sizes: Mapping[str, int]) -> None:
        """Upload the day's snapshot, which was taken with the journal and streams at these ends."""
        date, ends = day.path.name, {day.journal.name: position.offset}
        for name, size in sizes.items():
            if size > 0:
                ends[f"{day.streams.name}/{name}"] = len(streams.HEADER) + size
        with day.snapshot.open("rb") as snapshot, TemporaryFile(dir=day.path) as gained:
            store = await self._store()
            old = await self._manifest(store, date) or _Manifest()
            if old.records >= position.records:
                return
            starts = {name: end for part in old.parts for name, end in part.ends.items()}
            ends = {name: end for name, end in ends.items() if end > starts.get(name, 0)}
            await asyncio.to_thread(_gather, day.path, starts, ends, gained)
            stem = f"{date}/{position.records}"
            part = _Part(f"{stem}.{token_hex(4)}.ends", ends)
            new = _Manifest(FORMAT, position.records, f"{stem}.snapshot", [*old.parts, part])
            await self._upload(store, part.name, gained)
            await self._upload(store, new.snapshot, snapshot)
        await self._upload(store, date, io.BytesIO(msgspec.json.encode(new)))
        if old.snapshot:
            await store.delete(old.snapshot)

    async def get(self, date: str, folder: DataFolder) -> DayFolder | None:
        """Put the day into the folder as of its latest snapshot, if it has one."""
        try:
            store = await self._js.object_store(self._bucket)
        except NotFoundError:
            return None
        if (manifest := await self._manifest(store, date)) is None:
            return None
        draft = folder.draft_day()
        with _append_to(draft.snapshot) as snapshot:  # first, since a newer one deletes it
            await _download(store, manifest.snapshot, snapshot)
        for part in manifest.parts:
            with TemporaryFile(dir=draft.path) as gained:
                await _download(store, part.name, gained)
                await asyncio.to_thread(_scatter, draft, part.ends, gained)
        await asyncio.to_thread(_drop_if_damaged, draft)
        return folder.publish_day(draft, date)

    async def clear(self) -> None:
        """For a new stream, since one that was deleted may have left its snapshots."""
        await self.forget_before("9999")

    async def forget_before(self, date: str) -> None:
        with suppress(NotFoundError):
            store = await self._js.object_store(self._bucket)
            for info in await store.list(ignore_deletes=True):
                if info.name < date:
                    await self._delete(store, info)

    async def _delete(self, store: ObjectStore, info: api.ObjectInfo) -> None:
        """Its chunks go first, since the note that it is deleted needs room."""
        chunks = f"$O.{self._bucket}.C.{info.nuid}"
        await self._js.purge_stream(self._stream.bucket_stream, subject=chunks)
        await store.delete(info.name)

    async def _store(self) -> ObjectStore:
        try:
            return await self._js.object_store(self._bucket)
        except NotFoundError:
            return await self._js.create_object_store(
                self._bucket,
                replicas=self._stream.replicas,
                max_bytes=self._stream.bucket_bytes or -1,
            )

    async def _manifest(self, store: ObjectStore, date: str) -> _Manifest | None:
        data = io.BytesIO()
        try:
            await _download(store, date, data)
        except NotFoundError:
            return None
        with suppress(msgspec.DecodeError):
            if (manifest := msgspec.json.decode(data.getvalue(), type=_Manifest)).format == FORMAT:
                return manifest
        raise DataError(f"the object {date} in {self._bucket} is not a manifest of format {FORMAT}")

    async def _upload(self, store: ObjectStore, name: str, file: IO[bytes]) -> None:
        options = api.ObjectMetaOptions(max_chunk_size=self._stream.max_data_bytes)
        file.seek(0)
        await store.put(name, cast(io.BufferedIOBase, file), api.ObjectMeta(options=options))


async def _download(store: ObjectStore, name: str, file: IO[bytes]) -> None:
    size = (await store.get_info(name)).size or 0
    async with asyncio.timeout(REQUEST_TIMEOUT_S + size / MIN_BYTES_PER_S):
        await store.get(name, cast(io.BufferedIOBase, file))
    if file.tell() != size:
        raise ConnectionError(f"the download of {name} was cut short")


def _gather(day: Path, starts: dict[str, int], ends: dict[str, int], out: IO[bytes]) -> None:
    for name, end in ends.items():
        with (day / name).open("rb") as file:
            _copy(file, out, end - file.seek(starts.get(name, 0)))


def _scatter(day: DayFolder, ends: dict[str, int], gained: IO[bytes]) -> None:
    gained.seek(0)
    for name, end in ends.items():
        path = day.path / name
        if path != day.journal and path.parent != day.streams:
            raise DataError(f"a snapshot in the object store names the file {name!r}")
        with _append_to(path) as file:
            _copy(gained, file, end - file.tell())


def _append_to(path: Path) -> IO[bytes]:
    """Only the owner may read it, since it holds hidden orders."""
    return open(path, "ab", opener=lambda name, flags: os.open(name, flags, 0o600))


def _drop_if_damaged(day: DayFolder) -> None:
    """The uploader's disk may have spoilt a stream. With no snapshot, the journal rebuilds it."""
    try:
        streams.Streams(day.streams).restore(read_snapshot(day.snapshot)["streams"])
    except DataError as error:
        log.warning("a fetched snapshot is damaged; replaying the day", cause=str(error))
        day.snapshot.unlink()


def _copy(source: IO[bytes], out: IO[bytes], size: int) -> None:
    while size > 0:
        if not (data := source.read(min(size, COPY_BYTES))):
            raise DataError("a snapshot's file is shorter than the snapshot says")
        size -= out.write(data)
