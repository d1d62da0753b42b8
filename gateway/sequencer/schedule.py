"""The trading day and its phases, in US Eastern time."""

from datetime import date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from msgspec.structs import astuple

from ...engine.terms import SECOND_NS, Phase
from ..config.schema import Hours

EASTERN = ZoneInfo("America/New_York")
USUAL_HOURS = Hours()
EARLY_CLOSE = time(13)


def date_of(time_ns: int) -> date:
    return datetime.fromtimestamp(time_ns // SECOND_NS, EASTERN).date()


def instant_ns(day: date, at: time) -> int:
    return int(datetime.combine(day, at, EASTERN).timestamp()) * SECOND_NS


def day_bounds_ns(day: date) -> tuple[int, int]:
    return instant_ns(day, time()), instant_ns(day + timedelta(days=1), time())


def scheduled_phase(
    schedule: str, day: date, now_ns: int, hours: Hours = USUAL_HOURS
) -> Phase | None:
    """None where the operator decides."""
    if schedule == "manual":
        return None
    if schedule == "always-open":
        return Phase.MARKET
    phase = Phase.CLOSED
    for start_ns, starting in exchange_hours(day, hours):
        if now_ns >= start_ns:
            phase = starting
    return phase


def market_hours_ns(schedule: str, day: date, hours: Hours) -> tuple[int, int]:
    """When Market Hours will begin and end. 0 if that is not known ahead."""
    phases = exchange_hours(day, hours) if schedule == "exchange" else ()
    starts_ns = {phase: start_ns for start_ns, phase in phases}
    return starts_ns.get(Phase.MARKET, 0), starts_ns.get(Phase.POST, 0)


@lru_cache(maxsize=4)
def exchange_hours(day: date, hours: Hours) -> tuple[tuple[int, Phase], ...]:
    import holidays  # slow to import, and only this schedule needs it

    # The US equity exchanges all keep the same calendar.
    if day.weekday() >= 5 or day in holidays.financial_holidays("NYSE", years=day.year):
        return ()
    early = day in holidays.financial_holidays("NYSE", years=day.year, categories=("half_day",))
    start_ns, open_ns, close_ns, end_ns = (
        instant_ns(day, time.fromisoformat(text)) for text in astuple(hours)
    )
    early_ns = instant_ns(day, EARLY_CLOSE)
    sooner_ns = close_ns - early_ns if early and open_ns < early_ns < close_ns else 0
    return (
        (start_ns, Phase.PRE),
        (open_ns, Phase.MARKET),
        (close_ns - sooner_ns, Phase.POST),
        (end_ns - sooner_ns, Phase.CLOSED),
    )
