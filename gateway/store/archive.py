"""Ended days: when they are deleted, and how to leave those that a wrong clock began."""

import shlex
import shutil
from datetime import date
from itertools import pairwise
from pathlib import Path

from .folder import DataFolder, DayFolder, days_in

LONGEST_BREAK_DAYS = 4  # from a Friday to the Tuesday after a holiday


def expired_days(folder: DataFolder, keep_days: int | None) -> list[DayFolder]:
    current = folder.current()
    if keep_days is None or current is None:
        return []
    days = [day for day in days_in(folder.archive) if day.date < current.date]
    first = first_kept([day.date for day in [*days, current]], keep_days)
    return [day for day in days if day.date < first]


def first_kept(dates: list[date], keep_days: int) -> date:
    """Of the dates that were traded, which end with today's, the oldest within `keep_days`.

    A long break between two days may be a wrong clock's doing, and must erase nothing. It counts
    for no time on the day after it, and for one day from then on.
    """
    age = 0
    for later, earlier in pairwise(reversed(dates)):
        gap = (later - earlier).days
        age += gap if gap <= LONGEST_BREAK_DAYS else int(later != dates[-1])
        if age > keep_days:
            return later
    return dates[0]


def delete_day(day: DayFolder) -> None:
    """It loses its name first, so that a crash leaves no part of a day to be taken for one."""
    doomed = day.path.with_name("deleting")
    shutil.rmtree(doomed, ignore_errors=True)
    day.path.rename(doomed)
    shutil.rmtree(doomed)


def way_back(folder: DataFolder, today: date) -> str:
    """The shell command that sets the days after `today` aside, and resumes from the one before.

    The alerts go too, since their file says that all up to the wrong time has been looked at.
    """
    days = [*days_in(folder.archive), *days_in(folder.path)]
    wrong = [day.path for day in days if day.date > today]
    right = [day.path for day in days if day.date <= today]
    aside = _quoted(folder.path / "wrong-clock-XXXXXX")
    alerts = _quoted(folder.path / "alerts")
    steps = [
        f"aside=$(mktemp -d {aside})",
        f'mv {" ".join(map(_quoted, wrong))} "$aside"',
        f'if [ -e {alerts} ]; then mv {alerts} "$aside"; fi',
    ]
    if right:
        steps.append(f"mv {_quoted(right[-1])} {_quoted(folder.path / right[-1].name)}")
    return " && ".join(steps)


def _quoted(path: Path) -> str:
    return shlex.quote(str(path.absolute()))
