"""The route that shows the day's fees."""

from aiohttp import web

from ...errors import InputError
from ...venue.statement import FeeStatement, statement
from ..declaring import get
from .base import Answer, Routes


class FeeRoutes(Routes):
    @get("/api/fees", refuses=[404])
    async def fees(self, request: web.Request, *, firm: str | None = None) -> Answer[FeeStatement]:
        """Show the fee table, and what each firm, or the one named, owes for today's fills."""
        try:
            shown = statement(self._venue, firm)
        except InputError as error:
            raise web.HTTPNotFound(text=str(error)) from None
        return await self._show(shown)
