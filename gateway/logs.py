"""Logging: readable on a terminal, JSON lines anywhere else. Both go to standard error."""

import logging
import os
import re
import sys
import time
import traceback
from collections.abc import Callable
from typing import Any

import structlog
from click import style
from structlog.typing import EventDict, Processor

from .plain_words import in_words

BURST_LINES = 500  # of one event for one login, after which they are thinned out
LINES_PER_S = 1.0
MAX_KINDS_OF_LINE = 10_000
NEVER_THINNED = ("operator action", "surveillance alert")  # each is a record of its own

_COLOURS = {"info": "green", "warning": "yellow"}
_URL_CREDENTIALS = re.compile(r'(?<=://)[^/\s"]*@')


class Thinning(logging.Filter):
    """Keeps a flood from filling the log's disk. The next line of its kind counts the `skipped`."""

    def __init__(self, elapsed_s: Callable[[], float] = time.monotonic) -> None:
        super().__init__()
        self._elapsed_s = elapsed_s
        self._kinds: dict[tuple[object, object], tuple[float, int]] = {}  # paid until, skipped

    def filter(self, record: logging.LogRecord) -> bool:
        facts = record.msg if isinstance(record.msg, dict) else {"event": record.name}
        if facts.get("event") in NEVER_THINNED:
            return True
        kind, now_s = (facts.get("event"), facts.get("login")), self._elapsed_s()
        paid_s, skipped = self._kinds.pop(kind, (now_s, 0))
        if len(self._kinds) >= MAX_KINDS_OF_LINE:
            del self._kinds[next(iter(self._kinds))]
        due_s = max(paid_s, now_s) + 1 / LINES_PER_S
        if due_s > now_s + BURST_LINES / LINES_PER_S:
            self._kinds[kind] = (paid_s, skipped + 1)
            return False
        self._kinds[kind] = (due_s, 0)
        if skipped:
            facts["skipped"] = skipped
        return True


def without_message(error: BaseException) -> str:
    """Its kind, and the system's words for it if there are any."""
    cause = f": {error.strerror}" if isinstance(error, OSError) and error.strerror else ""
    return f"{type(error).__name__}{cause}"


def without_values(error: BaseException) -> str:
    """A traceback with no message but the system's, for an error that may quote someone's input."""
    return "".join(traceback.format_tb(error.__traceback__)) + without_message(error)


def _withhold_values(logger: object, level: str, facts: EventDict) -> EventDict:
    """A library's line. asyncio's show a callback's arguments, which may be a login's bytes."""
    record: logging.LogRecord = facts["_record"]
    if record.name == "asyncio":
        facts["event"] = re.split(r"[\n(<]", facts["event"], maxsplit=1)[0]
    if facts.pop("exc_info", None) and record.exc_info and record.exc_info[1]:
        facts["exception"] = without_values(record.exc_info[1])
    return facts


def _hide_credentials(logger: object, level: str, line: Any) -> str:
    return _URL_CREDENTIALS.sub("***@", line)


def _for_a_terminal(logger: object, level: str, facts: EventDict) -> str:
    """One line of words, and any traceback. No one's text can steer the terminal."""
    time, level, event = facts.pop("timestamp"), facts.pop("level"), in_words(facts.pop("event"))
    trace = facts.pop("exception", None) or ""
    words = "; ".join(
        f"{name.replace('_', ' ')}: {in_words(value)}"
        for name, value in facts.items()
        if value is not None
    )
    if not os.environ.get("NO_COLOR"):
        level, event = style(f"{level:<8}", fg=_COLOURS.get(level, "red")), style(event, bold=True)
    line = f"{time} {level:<8} {event}  {words}".rstrip()
    return "\n".join([line, *map(in_words, trace.splitlines())])


def configure_logs() -> None:
    renderer: list[Processor]
    if sys.stderr.isatty():
        renderer = [structlog.processors.format_exc_info, _for_a_terminal]
    else:
        renderer = [structlog.processors.format_exc_info, structlog.processors.JSONRenderer()]
    stamps: list[Processor] = [
        structlog.processors.add_log_level,
        structlog.processors.TimeStamper(fmt="iso"),
    ]
    structlog.configure(
        processors=[*stamps, structlog.stdlib.ProcessorFormatter.wrap_for_formatter],
        wrapper_class=structlog.make_filtering_bound_logger(logging.INFO),
        logger_factory=structlog.stdlib.LoggerFactory(),
    )
    # Through the standard library, so that libraries' lines look the same and a full disk under
    # the log raises nothing.
    handler = logging.StreamHandler()
    strip = structlog.stdlib.ProcessorFormatter.remove_processors_meta
    handler.setFormatter(
        structlog.stdlib.ProcessorFormatter(
            processors=[strip, *renderer, _hide_credentials],
            foreign_pre_chain=[*stamps, _withhold_values],
        )
    )
    handler.addFilter(Thinning())
    logging.basicConfig(handlers=[handler], level=logging.INFO, force=True)
