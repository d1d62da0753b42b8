"""The trading day and its phases, in US Eastern time."""

from datetime import date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from ...engine.terms import SECOND_NS, Phase

EASTERN = ZoneInfo("America/New_York")

SYSTEM_OPEN = time(8)
MARKET_OPEN = time(9, 30)
MARKET_CLOSE = time(16)
EARLY_CLOSE = time(13)
POST_MARKET = timedelta(hours=1)


def date_of(time_ns: int) -> date:
    return datetime.fromtimestamp(time_ns // SECOND_NS, EASTERN).date()


def instant_ns(day: date, at: time) -> int:
    return int(datetime.combine(day, at, EASTERN).timestamp()) * SECOND_NS


def day_bounds_ns(day: date) -> tuple[int, int]:
    return instant_ns(day, time()), instant_ns(day + timedelta(days=1), time())


def scheduled_phase(schedule: str, day: date, now_ns: int) -> Phase | None:
    """None where the operator decides."""
    if schedule == "manual":
        return None
    if schedule == "always-open":
        return Phase.MARKET
    phase = Phase.CLOSED
    for start_ns, starting in _exchange_hours(day):
        if now_ns >= start_ns:
            phase = starting
    return phase


def market_close_ns(schedule: str, day: date) -> int:
    """When Market Hours will end. 0 if that is not known ahead."""
    hours = _exchange_hours(day) if schedule == "exchange" else ()
    return next((start_ns for start_ns, phase in hours if phase is Phase.POST), 0)


@lru_cache(maxsize=4)
def _exchange_hours(day: date) -> tuple[tuple[int, Phase], ...]:
    import holidays  # slow to import, and only this schedule needs it

    # The US equity exchanges all keep the same calendar.
    if day.weekday() >= 5 or day in holidays.financial_holidays("NYSE", years=day.year):
        return ()
    early = day in holidays.financial_holidays("NYSE", years=day.year, categories=("half_day",))
    close_ns = instant_ns(day, EARLY_CLOSE if early else MARKET_CLOSE)
    return (
        (instant_ns(day, SYSTEM_OPEN), Phase.PRE),
        (instant_ns(day, MARKET_OPEN), Phase.MARKET),
        (close_ns, Phase.POST),
        (close_ns + POST_MARKET.seconds * SECOND_NS, Phase.CLOSED),
    )
