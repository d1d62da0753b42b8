"""Forgetting old days, which is all that ever frees room in JetStream."""

from datetime import date, timedelta

from .shelf import Shelf
from .stream import JournalStream

MAX_KEEP_DAYS = 36_500  # more would reach back before the calendar begins


async def forget_old_days(stream: JournalStream, keep_days: int | None, needs_room: bool) -> None:
    """Any venue may do this, since a full stream has no leader.

    The stream keeps what the archive does. Unless room is needed it also keeps yesterday, for a
    follower that lags.
    """
    if (await stream.bounds())[1] == 0 or not (today := (await stream.last())[1].place.day):
        return
    if keep_days is not None:
        kept = timedelta(min(keep_days if needs_room else max(keep_days, 1), MAX_KEEP_DAYS))
        await stream.forget_before((date.fromisoformat(today) - kept).isoformat())
    await Shelf(stream).forget_before(today)
