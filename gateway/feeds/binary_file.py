"""A stored day's ITCH feed as a BinaryFILE: each message after its length in two bytes.

The feed's stream file can lag the journal, or hold bytes that a crash undid. So only the part that
a snapshot vouches for is taken from it, and the rest is replayed in a scratch folder.
"""

import gzip
import os
import shutil
from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory

from ..errors import DataError, InputError
from ..store.folder import DayFolder
from ..store.journal import JournalReader, Position
from ..store.recovery import begin, replay
from ..store.snapshots import is_outdated, read_snapshot
from ..streams import Cursor, Streams
from ..venue import state
from ..venue.venue import Venue

_READ_BACK = ("feed", "trades")  # a replay looks a trade up to break it


def write_binary_file(day: DayFolder, out: Path) -> int:
    """Returns the number of messages. `out` appears whole or not at all."""
    if out.resolve().is_relative_to(day.path.resolve()):
        raise InputError(f"{out} is in the day's own folder; write it somewhere else")
    if out.exists() and not out.is_file():
        raise InputError(f"{out} is not an ordinary file; give the name of one")
    draft, count = out.parent / f".{out.name}.{os.getpid()}.draft", 0
    try:
        with (
            draft.open("wb") as stored,
            gzip.GzipFile("", "wb", 6, stored, 0)
            if out.suffix == ".gz"
            else nullcontext(stored) as file,
        ):
            for messages in _feed(day):
                file.write(b"".join([len(each).to_bytes(2, "big") + each for each in messages]))
                count += len(messages)
        draft.replace(out)
    except OSError as error:
        raise InputError(f"cannot write {out} from {day.path}: {error.strerror}") from None
    finally:
        if draft.exists():
            draft.unlink()
    return count


def _feed(day: DayFolder) -> Iterator[list[bytes]]:
    journal = day.journal
    with TemporaryDirectory(prefix="contramid-") as scratch:
        # The snapshot first: a running venue may write one that is ahead of an opened journal.
        venue, position = _restore(day, Path(scratch))
        with JournalReader(journal) as reader:
            reader.skip_to(position)
            for entry in reader.entries():
                venue = venue or begin(journal, entry, Streams(Path(scratch)))
                replay(journal, venue, entry)
        if venue is None:
            raise DataError(f"{journal} is damaged: it has no whole record")
        cursor = Cursor(venue.publisher.feed_stream, 1)
        while cursor.is_behind():
            yield cursor.messages()


def _restore(day: DayFolder, scratch: Path) -> tuple[Venue | None, Position]:
    """No venue if the snapshot is missing, outdated or unsound, and the journal will do."""
    streams = Streams(None)
    try:
        saved = read_snapshot(day.snapshot)
        if is_outdated(saved):
            return None, Position()
        streams.restore(saved["streams"])
        for name in _READ_BACK:
            if streams.open(name).size > 0:
                shutil.copyfile(day.streams / name, scratch / name)
                streams.open(name).verify(scratch / name)
    except (DataError, FileNotFoundError):
        return None, Position()
    streams.folder = scratch
    return state.restore(saved["venue"], streams), Position(*saved["position"])
