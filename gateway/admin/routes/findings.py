"""The routes that show a login's findings and its transcript."""

import asyncio
from typing import Annotated

from aiohttp import web
from msgspec import Meta

from ...errors import DataError
from ...findings.findings import FindingRow
from ...transcripts.lines import MessageRow, read_lines
from ..declaring import get
from .base import Answer, Routes, json_response

DEFAULT_LINES = 100
MAX_LINES = 5_000

Lines = Annotated[int, Meta(ge=1, le=MAX_LINES)]
MessageId = Annotated[int, Meta(ge=0, le=10**18 - 1)]


class FindingRoutes(Routes):
    """They answer when the venue has stopped too, since that is when they are most wanted."""

    @get("/api/logins/{login}/findings")
    async def findings(self, request: web.Request) -> Answer[list[FindingRow]]:
        """List what the login's client did wrong today."""
        findings = self._hub.dossiers.of(self._login(request)).findings
        return json_response([finding.view() for finding in findings.all()])

    @get("/api/logins/{login}/messages", refuses=[409])
    async def messages(
        self,
        request: web.Request,
        *,
        limit: Lines = DEFAULT_LINES,
        after: MessageId | None = None,
        order: str | None = None,
    ) -> Answer[list[MessageRow]]:
        """Show the end of the login's transcript, oldest first.

        With `after`, it shows the first messages that follow that id. With `order`, it shows those
        about that token or ClOrdID and its replacements.
        """
        transcript = self._hub.dossiers.of(self._login(request)).transcript

        def decode(payloads: list[bytes]) -> list[MessageRow]:
            return [line.view() for line in read_lines(payloads, limit, after, order)]

        try:  # in a thread, so that members have their turns meanwhile
            return json_response(await asyncio.to_thread(decode, transcript.payloads()))
        except DataError as error:
            raise web.HTTPConflict(text=str(error)) from None
