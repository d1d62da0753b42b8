"""A disk that fails and loses what was not synced, laid over a real folder.

It stands in for the calls of `os` that change files, so it sees the journal, the streams, the
snapshots and the folders alike. Once it is `dead` every such call fails, which leaves the folder
as it was at that instant, whatever the venue goes on to do.
"""

import errno
import os
import pickle
import shutil
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from unittest import mock

from contramid.gateway.store.disk import Disk

CHANGES = ("pwrite", "fsync", "rename", "replace", "truncate", "unlink", "mkdir", "rmdir")
REAL = {name: getattr(os, name) for name in (*CHANGES, "open", "fork")}


def _written_size(contents):
    """Without the zeros at the end, over which a journal's next records are written."""
    return len(contents.rstrip(b"\0"))


class FakeDisk(Disk):
    def __init__(self, root, rng):
        self.root = root
        self.rng = rng
        self.dead = False
        self.fuse = None  # so many changes from now, `on_fuse` is called and that change fails
        self.on_fuse = None
        self.syncs = []  # under way: the path, what it held at the start, and whom to tell
        self._paths = {}  # by descriptor
        self._synced = {}  # each file's contents that a power cut would keep
        self._named = set()  # the paths whose entries in their folders it would keep
        self._displaced = {}  # what a path held before a rename that it might undo
        self._dropped = {}  # the span of a file that a failed sync left in memory alone
        self._process = os.getpid()
        self._child_syncs = root.with_name("child-syncs")

    @contextmanager
    def installed(self):
        calls = {name: partial(self._change, name) for name in CHANGES}
        with mock.patch.multiple(os, open=self._open, fork=self._fork, nice=int, **calls):
            yield

    def sync(self, descriptor):
        os.fsync(descriptor)

    def sync_later(self, descriptor, done):
        path = self._paths[descriptor]
        self.syncs.append((path, path.read_bytes(), done))

    def close(self):
        self.syncs.clear()

    def finish_sync(self):
        path, contents, done = self.syncs.pop(0)
        if self.dead or self._blows():
            if not self.dead:  # Linux marks the pages clean, so no later sync writes them
                self._dropped[path] = range(_written_size(self._synced[path]), path.stat().st_size)
            done(OSError(errno.EIO, "the sync failed"))
            return
        if _written_size(contents) > _written_size(self._synced.get(path, b"")) and path.exists():
            self._keep(path, contents)
        done(None)

    def lose_power(self):
        rng = self.rng
        for path in sorted(self.root.glob("2*")):
            if path not in self._named and rng.random() < 0.5:
                shutil.rmtree(path)
        for path in sorted(self.root.glob("2*/**/*")) + sorted(self.root.glob("archive/**/*")):
            if not path.is_file():
                continue
            if path in self._named or rng.random() < 0.5:
                path.write_bytes(self._what_survives(path))
            elif path in self._displaced:
                path.write_bytes(self._displaced[path])
            else:
                path.unlink()
        self._named, self._displaced, self._dropped = set(self.root.rglob("*")), {}, {}
        self._synced = {path: path.read_bytes() for path in self._named if path.is_file()}

    def _what_survives(self, path):
        """What was synced, some of what followed, and then zeros or noise."""
        rng, synced, written = self.rng, self._synced.get(path, b""), path.read_bytes()
        start = _written_size(synced) if path.name == "journal" else len(synced)
        if not written.startswith(synced[:start]) or rng.random() < 0.3:
            return synced
        end = rng.randint(start, max(start, _written_size(written)))
        lost = max(0, _written_size(written) - end)
        noise = rng.randbytes(lost)
        if end < len(synced):  # the journal's padding, in which a sector is written or left alone
            kept = written[:end] + synced[end:]
            return rng.choice([kept, kept.ljust(len(written), b"\0")])
        return written[:end] + rng.choice([b"", bytes(len(written) - end), noise])

    def _blows(self):
        if self.fuse is not None:
            self.fuse -= 1
            if self.fuse < 0:
                self.fuse = None
                self.on_fuse()
                return True
        return False

    def _open(self, path, flags, *rest, **options):
        if self.dead and flags & os.O_CREAT:
            raise OSError(errno.EIO, "the machine is down")
        descriptor = REAL["open"](path, flags, *rest, **options)
        self._paths[descriptor] = Path(path)
        return descriptor

    def _change(self, name, first, *rest, **options):
        if self.dead:
            raise OSError(errno.EIO, "the machine is down")
        if self._blows():
            if name == "pwrite":
                REAL[name](first, rest[0][: self.rng.randrange(len(rest[0]) + 1)], rest[1])
            raise OSError(errno.ENOSPC, "the disk is full")
        if name == "fsync":
            return self._fsync(self._paths[first])
        result = REAL[name](first, *rest, **options)
        if name in ("rename", "replace"):
            self._move(Path(first), Path(rest[0]))
        elif name == "pwrite":
            self._written(self._paths[first], rest[1], rest[1] + result)
        return result

    def _written(self, path, start, end):
        span = self._dropped.get(path)
        if span and start <= span.start < end:
            self._dropped[path] = range(end, span.stop)

    def _fsync(self, path):
        held = set(path.iterdir()) if path.is_dir() else path.read_bytes()
        if os.getpid() != self._process:
            with self._child_syncs.open("ab") as file:
                pickle.dump((path, held), file)
        self._keep(path, held)

    def _keep(self, path, held):
        if isinstance(held, set):
            self._named |= held
        else:
            span = self._dropped.get(path) or range(0)
            hole = bytes(len(held[span.start : span.stop]))
            self._synced[path] = held[: span.start] + hole + held[span.stop :]

    def _move(self, source, target):
        if target in self._named:
            self._displaced[target] = self._synced.get(target, b"")
        self._synced.pop(target, None)
        self._named -= {source, target}

        def moved(path):
            return target / path.relative_to(source) if path.is_relative_to(source) else path

        self._named = set(map(moved, self._named))
        self._synced = {moved(path): held for path, held in self._synced.items()}
        self._displaced = {moved(path): held for path, held in self._displaced.items()}

    def _fork(self):
        """A snapshot's process runs to its end at once, so that no run depends on its timing."""
        self._child_syncs.write_bytes(b"")
        child = REAL["fork"]()
        if child:
            os.waitid(os.P_PID, child, os.WEXITED | os.WNOWAIT)
            with self._child_syncs.open("rb") as file:
                while file.peek(1):
                    self._keep(*pickle.load(file))
        return child
