"""Options of the commands that play market data into a venue."""

import math
from collections.abc import Callable

import click

from ..gateway.errors import InputError
from ..markets.files.times import time_of_day
from .options import F


def _speed(text: str) -> float:
    speed = math.inf if text == "max" else float(text.removesuffix("x"))
    if not speed > 0:
        raise ValueError("give a multiple of real time above 0, or max")
    return speed


def pace_options(command: F) -> F:
    """Give a command a `speed`, and the `start` and `until` that `span_of` takes."""
    speed = click.option(
        "--speed",
        type=_speed,
        default="1",
        metavar="N|max",
        show_default=True,
        help="A multiple of real time, or max for flat out.",
    )
    start = click.option(
        "--from", "start", default="00:00", metavar="TIME", help="Start here, e.g. 09:30."
    )
    until = click.option(
        "--until", default="24:00", metavar="TIME", help="Stop just before this time."
    )
    return speed(start(until(command)))


def span_of(start: str, until: str) -> tuple[int, int]:
    from_ns, until_ns = time_of_day(start), time_of_day(until)
    if from_ns >= until_ns:
        raise InputError("--from must be before --until")
    return from_ns, until_ns


def symbols_option(default: str) -> Callable[[F], F]:
    words = f"The symbols to play. It may be repeated.  [default: {default}]"
    return click.option("--symbol", "symbols", multiple=True, metavar="S,...", help=words)


def symbols_of(given: tuple[str, ...]) -> list[str]:
    names = (name.strip().upper() for each in given for name in each.split(","))
    return list(dict.fromkeys(filter(None, names)))
