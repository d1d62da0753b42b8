"""Forgetting old days, which is all that ever frees room in JetStream."""

from datetime import date

from ..store.archive import first_kept
from .shelf import Shelf
from .stream import JournalStream


async def forget_old_days(stream: JournalStream, keep_days: int | None, needs_room: bool) -> None:
    """Any venue may do this, since a full stream has no leader.

    The stream keeps what the archive does. Unless room is needed it also keeps yesterday, for a
    follower that lags.
    """
    if (await stream.bounds())[1] == 0 or not (today := (await stream.last())[1].place.day):
        return
    if keep_days is not None:
        kept = keep_days if needs_room else max(keep_days, 1)
        dates = [date.fromisoformat(today)]
        while first_kept(dates, kept) == dates[0] and (day := await _day_before(stream, dates[0])):
            dates.insert(0, date.fromisoformat(day))
        await stream.forget_before(first_kept(dates, kept).isoformat())
    await Shelf(stream).forget_before(today)


async def _day_before(stream: JournalStream, day: date) -> str:
    """A day's opening has the place at which the one before ended. Empty if none is kept."""
    opening = await stream.find((day.isoformat(), 0))
    return (await stream.get(opening)).place.day if opening else ""
