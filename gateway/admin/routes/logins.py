"""The routes that look at, add and act on logins."""

import msgspec
from aiohttp import web

from ....protocols.fix.session.numbers import set_numbers_note
from ....protocols.words.endings import Ending
from ...config.schema import Login
from ...listeners.faults import Fault
from ...listeners.hub import Hub
from ...surveillance.watch import Surveillance
from ...venue import records
from ..declaring import delete, get, post
from ..roster import Roster
from ..views import activity, state
from . import bodies
from .base import Answer, ConflictError, Done, Routes, log


class LoginHistory(state.LoginState):
    rejects: list[activity.RejectRow]
    disconnects: list[activity.DisconnectRow]


class LoginRoutes(Routes):
    def __init__(self, hub: Hub, roster: Roster, surveillance: Surveillance) -> None:
        super().__init__(hub)
        self._roster = roster
        self._surveillance = surveillance

    @get("/api/logins")
    async def logins(self, request: web.Request) -> Answer[list[state.LoginState]]:
        """List each login's connections, open orders and sequence numbers."""
        hub = self._hub
        return await self._show([state.login_view(hub, x) for x in hub.access.logins.values()])

    @get("/api/logins/{login}")
    async def login(self, request: web.Request) -> Answer[LoginHistory]:
        """Show one login, with its latest rejects and disconnects."""
        login = self._login(request)
        self._surveillance.poll()
        rejects = self._surveillance.recent.rejects_by_login.get(login.name, ())
        disconnects = self._hub.disconnects.get(login.name, ())
        history: LoginHistory = {
            **state.login_view(self._hub, login),
            "rejects": [activity.reject_view(each) for each in reversed(rejects)],
            "disconnects": [activity.disconnect_view(each) for each in reversed(disconnects)],
        }
        return await self._show(history)

    @post("/api/logins", refuses=[409])
    async def add_login(self, request: web.Request, body: Login) -> Answer[Done]:
        """Add a login."""
        bodies.check_allowed_symbols(body.symbols)
        await self._roster.add_login(body, self._hub.access)
        return await self._act(records.OperatorAction("add the login", body.name))

    @delete("/api/logins/{login}", refuses=[409])
    async def remove_login(self, request: web.Request) -> Answer[Done]:
        """Remove an added login, and end its connections. Its orders stay."""
        name = self._login(request).name
        await self._roster.remove_login(name, self._hub.access)
        self._journal(records.OperatorAction("remove the login", name))
        self._end_connections(name)
        return await self._done()

    @post("/api/logins/{login}/kill")
    async def kill(self, request: web.Request) -> Answer[Done]:
        """Cancel the login's orders, and reject its new ones."""
        name = self._member(request.match_info["login"]).settings.name
        return await self._act(records.KillSwitch(name, True))

    @post("/api/logins/{login}/revive")
    async def revive(self, request: web.Request) -> Answer[Done]:
        """Take a killed login's orders again."""
        name = self._member(request.match_info["login"]).settings.name
        return await self._act(records.KillSwitch(name, False))

    @post("/api/logins/{login}/disconnect")
    async def disconnect(self, request: web.Request) -> Answer[Done]:
        """End the login's connections. It may log in again."""
        name = self._login(request).name
        self._journal(records.OperatorAction("disconnect", name))
        self._end_connections(name)
        return await self._done()

    @post("/api/logins/{login}/numbers", refuses=[409])
    async def fix_numbers(self, request: web.Request, body: bodies.FixNumbers) -> Answer[Done]:
        """Set the sequence numbers of a FIX login that is not connected."""
        settings = self._member(request.match_info["login"]).settings
        if not settings.protocol.startswith("fix"):
            raise ConflictError(f"{settings.name} is not a FIX login")
        if self._hub.by_login.get(settings.name):
            raise ConflictError(f"{settings.name} is connected; disconnect it first")
        note = set_numbers_note(body.next_in, body.next_out)
        return await self._act(records.Note(settings.name, note))

    @post("/api/faults")
    async def fault(self, request: web.Request, body: Fault) -> Answer[Done]:
        """Cause a fault, to test a client's recovery."""
        self._hub.faults.inject(body)
        log.info("operator action", action=msgspec.to_builtins(body))
        return await self._done()

    def _end_connections(self, name: str) -> None:
        for connection in list(self._hub.by_login.get(name, ())):
            connection.end(Ending.OPERATOR)
