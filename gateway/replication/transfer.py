"""Copying a data folder's journals into a stream, and a stream's back into a folder."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, closing
from pathlib import Path
from time import monotonic

from ..config.schema import Config
from ..errors import ConfigError, DataError, UnavailableError
from ..files import sync_path, write_at
from ..store.folder import DataFolder, DayFolder, days_in
from ..store.journal import JournalReader, Position
from ..store.snapshots import read_snapshot
from .connection import NATS_TROUBLE, connect, words
from .messages import FORMAT, Kind, Message, Place
from .provision import Provision
from .reader import GapError, Reader
from .shelf import Shelf
from .stream import MAX_DATA_BYTES, WINDOW, FullError, JournalStream
from .writer import Writer

PATIENCE_S = 15.0  # for NATS to answer
ROSTER = "roster"  # the file's name in a data folder
IMPORT_TERM = "import"
FOR_EVER_S = 1e12  # an import's lease, so that no venue leads on half a journal


async def import_folder(config: Config, path: Path) -> dict[str, int]:
    """Every day of a stopped venue's folder. Returns the records of each."""
    if not days_in(path):
        raise DataError(f"{path} holds no trading day; give a venue's data folder")
    with closing(DataFolder(path)) as folder:
        days = [*days_in(folder.archive), *days_in(path)]
        for day in days:  # so that damage is found before the stream is touched
            with JournalReader(day.journal) as reader:
                if not sum(1 for _ in reader.entries()):
                    raise DataError(f"{day.journal} holds no record")
        async with _opened(config) as stream:
            await Provision(config).ensure(stream)
            writer = await _claim_empty(stream)
            await Shelf(stream).clear()
            sending = asyncio.create_task(writer.run())
            try:
                counts = {day.path.name: await _send_day(writer, day) for day in days}
                if (path / ROSTER).exists():
                    writer.send_roster((path / ROSTER).read_bytes())
                await _send_snapshot(stream, days[-1])
                writer.resign()
                await _drain(writer)
            finally:
                sending.cancel()
                await asyncio.gather(sending, return_exceptions=True)
    return counts


async def export_stream(config: Config, path: Path) -> dict[str, int]:
    """Every day that the stream keeps, up to its last message now. Returns the records of each."""
    if days_in(path):
        raise DataError(f"{path} already holds a trading day; give an empty folder")
    counts: dict[str, int] = {}
    async with _opened(config) as stream:
        first, last = await stream.bounds()
        with closing(DataFolder(path)) as folder:
            async with Reader(stream, max(first, 1)) as reader:
                while reader.sequence < last:
                    if message := await reader.read(0):
                        _write(folder, message, counts)
                    elif monotonic() - reader.heard_s > PATIENCE_S:
                        raise TimeoutError
            if not counts:
                raise DataError(f"the stream {stream.name} holds no trading day")
            for day in days_in(path):
                sync_path(day.journal)
            folder.archive_old_days()
    return counts


@asynccontextmanager
async def _opened(config: Config) -> AsyncIterator[JournalStream]:
    if not config.journal.nats:
        raise ConfigError("journal.nats: list the servers that keep the stream")
    client = None
    try:
        async with asyncio.timeout(PATIENCE_S):
            client = await connect(config.journal.nats, config.nats)
        yield JournalStream(client, config)
    except (*NATS_TROUBLE, GapError, FullError, UnavailableError) as error:
        servers = ", ".join(config.journal.nats)
        raise DataError(f"the stream {config.nats.stream} at {servers}: {words(error)}") from None
    finally:
        if client is not None:
            await client.close()


async def _claim_empty(stream: JournalStream) -> Writer:
    claim = Message(FORMAT, Kind.CLAIM, IMPORT_TERM, FOR_EVER_S, Place())
    if (sequence := await stream.claim(claim, after=0)) is None:
        fix = "give nats.stream another name, or delete the stream"
        raise DataError(f"the stream {stream.name} is not empty; {fix}")
    return Writer(stream, claim, sequence, monotonic())


async def _send_day(writer: Writer, day: DayFolder) -> int:
    with JournalReader(day.journal) as reader, day.journal.open("rb") as file:
        drained = file.seek(reader.position.offset)
        for _ in reader.entries():
            data = file.read(reader.position.offset - file.tell())
            if reader.position.records == 1:
                writer.send(Kind.OPEN, data)
            else:
                writer.add(data)
            if reader.position.offset - drained >= WINDOW * MAX_DATA_BYTES:
                drained = reader.position.offset
                await _drain(writer)
        await _drain(writer)
        return reader.position.records


async def _send_snapshot(stream: JournalStream, day: DayFolder) -> None:
    if day.snapshot.exists():
        saved = await asyncio.to_thread(read_snapshot, day.snapshot)
        sizes = {name: size for name, (_, size, *_) in saved["streams"].items()}
        await Shelf(stream).put(day, Position(*saved["position"]), sizes)


async def _drain(writer: Writer) -> None:
    async with asyncio.timeout(PATIENCE_S):
        await writer.drain()


def _write(folder: DataFolder, message: Message, counts: dict[str, int]) -> None:
    end = message.end()
    if message.kind is Kind.ROSTER:
        (folder.path / ROSTER).unlink(missing_ok=True)
        write_at(folder.path / ROSTER, 0, message.data)
        sync_path(folder.path / ROSTER)
    if message.kind is Kind.OPEN:
        folder.create_day(end.day, message.data)
    elif message.kind is Kind.RECORDS and end.day in counts:
        journal = DayFolder(folder.path / end.day).journal
        write_at(journal, message.place.position.offset, message.data)
    else:
        return
    counts[end.day] = end.position.records
