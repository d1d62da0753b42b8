import logging
import sys
from collections import Counter
from pathlib import Path

import click
import structlog

from ...gateway.errors import InputError
from ...gateway.text_files import printable
from ...members import scenarios
from ...members.clients.dialects import PROTOCOLS
from ...members.scenarios.junit import junit_xml
from ...members.scenarios.outside import Hosting
from ...members.scenarios.play import Outcome, Verdict, play
from ...members.scenarios.script import Script

_USUAL = tuple(protocol for protocol in PROTOCOLS if protocol != "rash10")
_COLOURS = {Verdict.PASSED: "green", Verdict.FAILED: "red", Verdict.SKIPPED: "yellow"}


@click.command("scenario")
@click.argument("paths", metavar="[FILE]...", nargs=-1, type=click.Path(path_type=Path))
@click.option(
    "--protocol",
    "protocols",
    type=click.Choice(PROTOCOLS, case_sensitive=False),
    multiple=True,
    help="May be repeated.  [default: all but rash10]",
)
@click.option("--junit", type=click.Path(path_type=Path), metavar="FILE", help="Write JUnit XML.")
@click.option(
    "--port",
    type=click.IntRange(0, 65_533),
    default=15100,
    show_default=True,
    help="Where an outside member connects.",
)
@click.option(
    "--timeout",
    "timeout_s",
    type=click.IntRange(1, 86_400),
    default=300,
    show_default=True,
    help="Seconds to wait for each step of an outside member.",
)
def command(
    paths: tuple[Path, ...],
    protocols: tuple[str, ...],
    junit: Path | None,
    port: int,
    timeout_s: int,
) -> None:
    """Play scripts of quotes, orders and expectations on a private venue.

    A folder stands for the .scenario files in it. With no FILE, the worked CMO cases are played.
    """
    scripts = [Script(file) for path in paths or [_shipped()] for file in _files(path)]
    structlog.configure(wrapper_class=structlog.make_filtering_bound_logger(logging.ERROR))
    outcomes: list[Outcome] = []
    hosting = Hosting(port, timeout_s, click.echo)
    for script, chosen in [(script, script.protocols(protocols, _USUAL)) for script in scripts]:
        played = [play(script, protocol, hosting) for protocol in chosen]
        _show(played)
        outcomes += played
    if junit is not None:
        try:
            junit.parent.mkdir(parents=True, exist_ok=True)
            junit.write_bytes(junit_xml(outcomes))
        except OSError as error:
            raise InputError(f"cannot write {junit}: {error.strerror}") from None
    counts = Counter(outcome.verdict for outcome in outcomes)
    click.echo(", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict if counts[verdict]))
    sys.exit(1 if counts[Verdict.FAILED] or not counts[Verdict.PASSED] else 0)


def _shipped() -> Path:
    return Path(scenarios.__file__).parent


def _files(path: Path) -> list[Path]:
    files = sorted(path.rglob("*.scenario")) if path.is_dir() else [path]
    if not files:
        raise InputError(f"{path} holds no .scenario file")
    return files


def _show(outcomes: list[Outcome]) -> None:
    """Protocols that fared alike share a line."""
    alike: dict[tuple[Verdict, tuple[str, ...]], list[str]] = {}
    for outcome in outcomes:
        alike.setdefault((outcome.verdict, tuple(outcome.lines)), []).append(outcome.protocol)
    for (verdict, lines), protocols in alike.items():
        label = click.style(f"{verdict:<8}", fg=_COLOURS[verdict])
        click.echo(f"{label}{outcomes[0].script.path.stem}  ({' '.join(protocols)})")
        for line in lines:
            click.echo(f"  {printable(line)}")
