import sys
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any, TypeVar

import click

from ...engine.rulebook import RULEBOOKS
from ...gateway.errors import InputError
from ...gateway.text_files import printable
from ...markets.reading import Sizes
from ...study import sources
from ...study.findings import findings
from ...study.report import write_report
from ...study.study import FILING_HORIZON_S, Settings, Study
from ..market_options import date_option, sizes_option

MAX_SHARES = 100_000
MAX_FEE = 0.1

F = TypeVar("F", bound=Callable[..., Any])

_DEFAULT = Settings()
_FILE = click.Path(path_type=Path)


class _Between(click.FloatRange):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        number = super().convert(value, param, ctx)
        if number != number:  # NaN passes every test of range
            self.fail(f"{value} is not a number", param, ctx)
        return number


_SECONDS = _Between(0.001, 86_400)
_FEE = _Between(-MAX_FEE, MAX_FEE)


def _setting(
    flag: str, name: str, kind: "click.ParamType[Any]", words: str, **more: Any
) -> Callable[[F], F]:
    default = getattr(_DEFAULT, name)
    return click.option(
        flag, name, type=kind, default=default, show_default=True, help=words, **more
    )


def _default_folder() -> str:
    """In a checkout, `study` is source, and a report written there would be installed with it."""
    return "study-report" if Path("study/__init__.py").exists() else "study"


@click.command("study")
@click.option("--taq", nargs=2, type=_FILE, metavar="QUOTES TRADES", help="In any format.")
@click.option("--lobster", type=_FILE, metavar="MESSAGES", help="Any order-level file.")
@click.option("--book", type=_FILE, metavar="FILE", help="The LOBSTER order book file beside it.")
@click.option("--journal", type=_FILE, metavar="PATH", help="A data folder, day or journal.")
@click.option("--symbol", help="The one to study, of several in a file or a journal.")
@date_option
@sizes_option
@click.option("--seed", default=1, show_default=True, help="Of the synthetic market.")
@click.option(
    "--out",
    type=_FILE,
    default=_default_folder,
    metavar="DIR",
    help="[default: study, or study-report where study is a Python package]",
)
@click.option(
    "--rulebook", type=click.Choice(list(RULEBOOKS)), help="[default: psx, or a journal's]"
)
@_setting("--shares", "shares", click.IntRange(1, MAX_SHARES), "The resting order's size.")
@_setting("--patience", "patience_s", _Between(0.1, 86_400), "Seconds that it rests.", metavar="S")
@_setting(
    "--horizon", "horizons_s", _SECONDS, "Of a markout; repeat it.", metavar="S", multiple=True
)
@_setting("--block", "block_s", _SECONDS, "Seconds in a cluster, for the intervals.", metavar="S")
@_setting("--add-fee", "add_fee", _FEE, "A share, to add; a rebate is negative.", metavar="$")
@_setting("--take-fee", "take_fee", _FEE, "A share, to take.", metavar="$")
def command(
    taq: tuple[Path, Path] | None,
    lobster: Path | None,
    book: Path | None,
    journal: Path | None,
    symbol: str | None,
    day: date | None,
    sizes: Sizes | None,
    seed: int,
    out: Path,
    **chosen: Any,
) -> None:
    """Measure what a CMO is worth to the order that rests, and what it costs the other side.

    With no input it runs on the synthetic market. It writes study.html, .csv and .json in DIR.
    """
    if sum(map(bool, (taq, lobster, journal))) > 1 or (book and not lobster):
        raise click.UsageError("give one of --taq, --lobster (with or without --book), --journal")
    chosen["horizons_s"] = tuple(sorted({FILING_HORIZON_S, *chosen["horizons_s"]}))
    symbol = symbol and symbol.upper()
    if taq:
        source = sources.taq_source(*taq, symbol, day, sizes)
    elif lobster:
        source = sources.lobster_source(lobster, book, symbol, day)
    else:
        source = (
            sources.journal_source(journal, symbol) if journal else sources.synthetic_source(seed)
        )
    chosen["rulebook"] = chosen["rulebook"] or source.rulebook
    for account in source.accounts:
        click.echo(account, err=True)
    click.echo("\n".join(filter(None, (source.description, source.warning))))
    _run(Study(source, Settings(**chosen)), out)


def _run(study: Study, out: Path) -> None:
    try:
        out.mkdir(parents=True, exist_ok=True)
        with click.progressbar(
            length=study.runs, label="Runs", file=sys.stderr, hidden=not sys.stderr.isatty()
        ) as bar:
            results = study.run(lambda: bar.update(1))
        write_report(results, out)
    except OSError as error:
        raise InputError(f"cannot write to {out}: {error.strerror}") from None
    for question, answer in findings(results):
        click.echo(f"\n{question}\n  {answer}")
    page = printable(out / "study.html")
    click.echo(f"\nRanges are 95% intervals. The rest is in {page}, .csv and .json.")
