"""The routes that look at, add and act on logins."""

import msgspec
from aiohttp import web

from ...protocols.fix.session.numbers import set_numbers_note
from ...protocols.words.endings import Ending
from ..config.schema import Login
from ..listeners.faults import Fault
from ..listeners.hub import Hub
from ..surveillance.watch import Surveillance
from ..venue import records
from . import activity, bodies, views
from .roster import Roster
from .routing import ConflictError, Routes, log, read_body


class LoginRoutes(Routes):
    def __init__(self, hub: Hub, roster: Roster, surveillance: Surveillance) -> None:
        super().__init__(hub)
        self._roster = roster
        self._surveillance = surveillance

    def routes(self) -> list[web.RouteDef]:
        return [
            web.get("/api/logins", self.logins),
            web.post("/api/logins", self.add),
            web.get("/api/logins/{login}", self.login),
            web.delete("/api/logins/{login}", self.remove),
            web.post("/api/logins/{login}/{action:kill|revive}", self.kill_switch),
            web.post("/api/logins/{login}/disconnect", self.disconnect),
            web.post("/api/logins/{login}/numbers", self.fix_numbers),
            web.post("/api/faults", self.fault),
        ]

    async def logins(self, request: web.Request) -> web.Response:
        hub = self._hub
        return await self._show([views.login_view(hub, x) for x in hub.access.logins.values()])

    async def login(self, request: web.Request) -> web.Response:
        login = self._login(request)
        self._surveillance.poll()
        rejects = self._surveillance.recent.rejects_by_login.get(login.name, ())
        disconnects = self._hub.disconnects.get(login.name, ())
        history = {
            "rejects": [activity.reject_view(each) for each in reversed(rejects)],
            "disconnects": [activity.disconnect_view(each) for each in reversed(disconnects)],
        }
        return await self._show(views.login_view(self._hub, login) | history)

    async def add(self, request: web.Request) -> web.Response:
        login = await read_body(request, Login)
        bodies.check_allowed_symbols(login.symbols)
        await self._roster.add_login(login, self._hub.access)
        return await self._act(records.OperatorAction("add the login", login.name))

    async def remove(self, request: web.Request) -> web.Response:
        name = self._login(request).name
        await self._roster.remove_login(name, self._hub.access)
        self._journal(records.OperatorAction("remove the login", name))
        self._end_connections(name)
        return await self._done()

    async def kill_switch(self, request: web.Request) -> web.Response:
        name = self._member(request.match_info["login"]).settings.name
        return await self._act(records.KillSwitch(name, request.match_info["action"] == "kill"))

    async def disconnect(self, request: web.Request) -> web.Response:
        name = self._login(request).name
        self._journal(records.OperatorAction("disconnect", name))
        self._end_connections(name)
        return await self._done()

    async def fix_numbers(self, request: web.Request) -> web.Response:
        body = await read_body(request, bodies.FixNumbers)
        settings = self._member(request.match_info["login"]).settings
        if not settings.protocol.startswith("fix"):
            raise ConflictError(f"{settings.name} is not a FIX login")
        if self._hub.by_login.get(settings.name):
            raise ConflictError(f"{settings.name} is connected; disconnect it first")
        note = set_numbers_note(body.next_in, body.next_out)
        return await self._act(records.Note(settings.name, note))

    async def fault(self, request: web.Request) -> web.Response:
        fault: Fault = await read_body(request, Fault)  # type: ignore[arg-type]
        self._hub.faults.inject(fault)
        log.info("operator action", action=msgspec.to_builtins(fault))
        return await self._done()

    def _end_connections(self, name: str) -> None:
        for connection in list(self._hub.by_login.get(name, ())):
            connection.end(Ending.OPERATOR)
