import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import NamedTemporaryFile

import click

from ...gateway.errors import InputError
from ...members.captures.files import read_file, read_lines
from ...members.captures.hex import read_bytes
from ...protocols.words.entry import Entry
from ...protocols.words.messages import CATALOGS


@click.command("decode")
@click.argument("inputs", metavar="[FILE|HEX|FIX]...", nargs=-1)
@click.option(
    "--protocol",
    type=click.Choice(list(CATALOGS), case_sensitive=False),
    help="What the binary messages are.  [default: whichever each one fits]",
)
def command(inputs: tuple[str, ...], protocol: str | None) -> None:
    """Explain messages field by field.

    A FILE holds hex, a FIX log, a pcap or pcapng capture, or a BinaryFILE, and may be gzipped.
    With no argument, standard input is read. Passwords are hidden.
    """
    count = faults = 0
    for entry in _entries(inputs, protocol):
        click.echo(f"\n{entry}" if count else entry)
        count, faults = count + 1, faults + entry.is_fault
    if faults or not count:
        raise InputError(f"{faults} of {count} could not be decoded" if count else "no messages")


def _entries(inputs: tuple[str, ...], protocol: str | None) -> Iterator[Entry]:
    typed = " ".join(inputs)
    is_typed = "8=FIX" in typed or all(read_bytes(word) for word in inputs or [""])
    if is_typed and not any(map(os.path.exists, inputs)):
        yield from read_lines(typed.splitlines(), protocol)
        return
    for name in inputs or ["-"]:
        if name != "-":
            entries = read_file(Path(name), protocol)
            yield from (entry.at(name if len(inputs) > 1 else "") for entry in entries)
            continue
        if sys.stdin.isatty():
            click.echo("paste hex or FIX messages, and end with Ctrl-D", err=True)
        with NamedTemporaryFile() as copy:
            shutil.copyfileobj(sys.stdin.buffer, copy)
            copy.flush()
            yield from read_file(Path(copy.name), protocol)
