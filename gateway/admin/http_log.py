"""What aiohttp logs. Its errors quote the request, whose headers hold the token."""

import logging
import sys

import structlog
from aiohttp.http import HttpProcessingError
from aiohttp.web import RequestPayloadError

from ..logs import without_values

log = structlog.get_logger()


class HttpLog(logging.Logger):
    """A logger of the venue's own, so that it holds however the process has set up logging."""

    def __init__(self) -> None:
        super().__init__("admin", logging.WARNING)

    def handle(self, record: logging.LogRecord) -> None:
        error = record.exc_info[1] if record.exc_info else sys.exception()
        if isinstance(error, HttpProcessingError | RequestPayloadError):
            log.warning("admin request is not HTTP", fault=type(error).__name__)
        else:
            log.error("admin request failed", exception=error and without_values(error))
