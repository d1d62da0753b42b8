import os
from collections.abc import Callable
from concurrent.futures.process import BrokenProcessPool
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import fill
from typing import Any

import click

from ...engine.rulebook import RULEBOOKS
from ...gateway.errors import InputError
from ...gateway.text_files import printable
from ...markets.reading import Sizes
from ...markets.stock_days import StockDay, stock_days
from ...study import sources
from ...study.findings import findings, standing
from ...study.measures import FILING_HORIZON_S
from ...study.report import write_report
from ...study.results import Results, Settings
from ...study.study import Study
from ..market_options import date_option, sizes_option
from ..options import F

MAX_SHARES = 100_000
MAX_FEE = 0.1
MAX_JOBS = 256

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


def _processors() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return min(len(allowed(0)) if allowed else os.cpu_count() or 1, MAX_JOBS)


@click.command("study")
@click.argument("paths", nargs=-1, type=_FILE, metavar="[PATH]...")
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
    "--jobs",
    type=click.IntRange(1, MAX_JOBS),
    default=_processors,
    metavar="N",
    help="Stock-days to study at once.  [default: one for each processor]",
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
    paths: tuple[Path, ...],
    taq: tuple[Path, Path] | None,
    lobster: Path | None,
    book: Path | None,
    journal: Path | None,
    symbol: str | None,
    day: date | None,
    sizes: Sizes | None,
    seed: int,
    out: Path,
    jobs: int,
    **chosen: Any,
) -> None:
    """Measure what a CMO is worth to the order that rests, and what it costs the other side.

    Each PATH is a file or a folder of market data, and the stock-days in them are pooled. With no
    input it runs on the synthetic market. It writes study.html, study.csv, study.json,
    stock_days.csv and fills.csv in DIR.
    """
    if sum(map(bool, (paths, taq, lobster, journal))) > 1 or (book and not lobster):
        raise click.UsageError(
            "give one of PATH..., --taq, --lobster (with or without --book), --journal"
        )
    chosen["horizons_s"] = tuple(sorted({FILING_HORIZON_S, *chosen["horizons_s"]}))
    symbol = symbol and symbol.upper()
    source, days, unused = None, list[StockDay](), list[str]()
    if paths:
        days, unused = stock_days(paths, [symbol] if symbol else None, day, sizes)
    elif taq:
        source = sources.taq_source(*taq, symbol, day, sizes)
    elif lobster:
        source = sources.lobster_source(lobster, book, symbol, day)
    elif journal:
        source = sources.journal_source(journal, symbol)
    else:
        source = sources.synthetic_source(seed)
    chosen["rulebook"] = chosen["rulebook"] or (source or _DEFAULT).rulebook
    for sentence in source.accounts if source else unused:
        _say(sentence)
    try:
        out.mkdir(parents=True, exist_ok=True)
        # An earlier report in DIR stays whole until this one is ready.
        with TemporaryDirectory(prefix=".study-", dir=out) as folder:
            study = Study(Settings(**chosen), Path(folder, "fills.csv"))
            study.unused += unused
            if source:
                study.add(source)
            else:
                study.add_stock_days(days, jobs, _say)
            results = study.results()
            write_report(results, Path(folder))
            for file in Path(folder).iterdir():
                file.replace(out / file.name)
    except OSError as error:
        where = printable(error.filename or out)
        raise InputError(f"cannot write to {where}: {error.strerror}") from None
    except BrokenProcessPool:
        raise InputError("a worker was killed, perhaps for memory; try fewer --jobs") from None
    _summarise(results, out)
    if study.faults:
        raise InputError(
            f"the report lacks the stock-days whose files are at fault: {study.faults}"
        )


def _say(sentence: str) -> None:
    click.echo(sentence, err=True)


def _summarise(results: Results, out: Path) -> None:
    click.echo("\n".join(filter(None, (results.description, results.warning))))
    click.echo(f"\n{fill(standing(results), 100)}")
    for finding in findings(results):
        click.echo(f"\n{fill(finding.sentence, 100)}")
        click.echo(fill(finding.evidence, 100, initial_indent="  ", subsequent_indent="  "))
    page = printable(out / "study.html")
    click.echo(f"\nRanges are 95% intervals. The rest is in {page} and the files beside it.")
