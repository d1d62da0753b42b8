"""The routes that show a login's findings and its transcript."""

import asyncio
import re

from aiohttp import web

from ..errors import DataError, InputError
from ..transcripts.lines import read_lines
from .routing import Routes, json_response, read_count

DEFAULT_LINES = 100
MAX_LINES = 5_000


class FindingRoutes(Routes):
    """They answer when the venue has stopped too, since that is when they are most wanted."""

    def routes(self) -> list[web.RouteDef]:
        return [
            web.get("/api/logins/{login}/findings", self.findings),
            web.get("/api/logins/{login}/messages", self.messages),
        ]

    async def findings(self, request: web.Request) -> web.Response:
        findings = self._hub.dossiers.of(self._login(request)).findings
        return json_response([finding.view() for finding in findings.all()])

    async def messages(self, request: web.Request) -> web.Response:
        limit = read_count(request, "limit", DEFAULT_LINES, MAX_LINES)
        after, order = request.query.get("after"), request.query.get("order")
        if after is not None and not re.fullmatch(r"[0-9]{1,18}", after):
            raise InputError("after must be the id of a message, or 0")
        transcript = self._hub.dossiers.of(self._login(request)).transcript

        def decode(payloads: list[bytes]) -> list[object]:
            lines = read_lines(payloads, limit, None if after is None else int(after), order)
            return [line.view() for line in lines]

        try:  # in a thread, so that members have their turns meanwhile
            return json_response(await asyncio.to_thread(decode, transcript.payloads()))
        except DataError as error:
            raise web.HTTPConflict(text=str(error)) from None
