"""Playing one scenario over one protocol."""

import asyncio
from contextlib import AsyncExitStack
from dataclasses import dataclass, replace
from enum import StrEnum
from time import perf_counter
from typing import Any
from urllib.parse import quote

from ...engine.terms import Stop
from ...gateway.errors import ConfigError, UserError
from ...protocols.fees import AMOUNT_DECIMALS, decimal_text
from ...protocols.fix.dictionary import STANDARD
from ..clients import InexpressibleError, OrderClient
from .expectations import News, contrast, differences
from .outside import Hosting, HostVenue
from .script import Action, Cancel, Enter, Replace, Script, Step, Wait, member_of
from .views import View, imbalance_text

STEP_TIMEOUT_S = 20.0


class Verdict(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    SKIPPED = "skipped"  # the protocol cannot express a step


@dataclass(frozen=True)
class Outcome:
    script: Script
    protocol: str
    verdict: Verdict
    lines: list[str]  # the step at which it stopped, and why
    duration_s: float


def play(script: Script, protocol: str, hosting: Hosting | None = None) -> Outcome:
    began_s = perf_counter()
    logins = [
        {"protocol": protocol, "firm": f"M{number:03}"} | settings | {"name": script.login_of(name)}
        for number, (name, settings) in enumerate(script.members.items(), 1)
    ]
    try:
        config = {"market": script.market, "fees": script.fees, "login": logins}
        venue = HostVenue(config, script.outside, hosting or Hosting())
    except ConfigError as error:
        raise ConfigError(f"{script.path}: {error}") from None
    with venue:
        verdict, lines = asyncio.run(_Play(script, venue).run())
    return Outcome(script, protocol, verdict, lines, perf_counter() - began_s)


class _Play:
    def __init__(self, script: Script, venue: HostVenue) -> None:
        self._script = script
        self._venue = venue
        self._backstage = venue.backstage
        self._logins = {login.name: login for login in venue.config.logins}
        self._clients: dict[str, OrderClient] = {}  # by member
        self._tokens: dict[str, str] = {}  # each order's latest
        self._names: dict[tuple[str, str], str] = {}  # by login and token

    async def run(self) -> tuple[Verdict, list[str]]:
        async with AsyncExitStack() as stack:
            for member in self._script.members:
                if member not in self._script.outside:
                    client = self._venue.client(self._script.login_of(member))
                    self._clients[member] = await stack.enter_async_context(client)
            self._venue.invite()
            for step in self._script.steps:
                verdict, lines = await self._step(step)
                if verdict is not Verdict.PASSED:
                    place = f"{self._script.path}:{step.line}: {step.text}"
                    return verdict, [place, *(f"  {line}" for line in lines)]
        return Verdict.PASSED, []

    async def _step(self, step: Step) -> tuple[Verdict, list[str]]:
        try:
            self._backstage.begin_step()
            is_done = await self._await_outsider(step.action)
            async with asyncio.timeout(STEP_TIMEOUT_S):
                if not is_done:
                    await self._act(step.action)
                await self._settle()
            news = [each for each in step.expected if isinstance(each, News)]
            lines = differences(news, self._news())
            for view in step.expected:
                if isinstance(view, View) and (seen := self._look(view)) != view.text:
                    lines += contrast([view], [replace(view, text=seen)])
        except InexpressibleError as error:
            return Verdict.SKIPPED, [str(error)]
        except UserError as error:
            return Verdict.FAILED, [str(error)]
        except TimeoutError:
            return Verdict.FAILED, [f"no answer came in {STEP_TIMEOUT_S:g} s"]
        return Verdict.FAILED if lines else Verdict.PASSED, lines

    async def _settle(self) -> None:
        await self._venue.settle()
        if self._backstage.unanswered.difference(self._script.outside):
            raise InexpressibleError(
                "the protocol does not answer this cancel, which is too near the cross"
            )

    async def _await_outsider(self, action: Action) -> bool:
        """False if the step is the play's own to take."""
        if not isinstance(action, Enter | Cancel | Replace) or (
            member_of(action.name) in self._clients
        ):
            self._venue.check_quiet()
            return False
        name, login = action.name, self._script.login_of(action.name)
        token = await self._venue.await_step(login, action, self._tokens.get(name, ""))
        self._names[login, token] = name
        if isinstance(action, Enter) or self._venue.has_replaced():
            self._tokens[name] = token
        return True

    async def _act(self, action: Action) -> None:
        if isinstance(action, Wait):
            self._venue.advance(action.seconds)
        elif not isinstance(action, Enter | Cancel | Replace):
            self._venue.post(action.path, action.body)
        else:
            name, client = action.name, self._clients[member_of(action.name)]
            if isinstance(action, Cancel):
                await client.cancel(self._tokens[name], action.leaves)
                return
            if isinstance(action, Enter):
                token = self._tokens[name] = await client.enter(action.order)
            else:
                token = await client.replace(self._tokens[name], action.shares, action.limit)
            self._names[self._script.login_of(name), token] = name

    def _news(self) -> list[News]:
        news = self._venue.take_news(lambda login, token: self._names.get((login, token), login))
        for member, client in self._clients.items():
            login = self._script.login_of(member)
            for report in client.take_reports():
                name = self._names.get((login, report.token), member)
                if report.previous:
                    self._tokens[name] = report.token
                heard = News.of(name, report, self._logins[login].protocol)
                if self._logins[login].dialect == STANDARD:
                    heard = replace(heard, reasons=self._backstage.next_reason(login, report.kind))
                news.append(heard)
        return news

    def _look(self, view: View) -> str:
        if view.part == "fees":
            firm = self._logins[self._script.login_of(view.subject)].firm
            return decimal_text(int(self._venue.fees(firm).scaleb(AMOUNT_DECIMALS)))
        book = self._venue.get(f"/api/symbols/{quote(view.subject, safe='')}")
        if view.part == "imbalance":
            return imbalance_text(self._backstage.imbalances.get(view.subject))
        part = book[view.part]
        if view.part == "state":
            return _state(book["halt"])
        if view.part == "nbbo":
            return f"{part['bid'] or '-'} {part['ask'] or '-'}"
        if view.part == "bands":
            return f"{part['lower'] or '-'} {part['upper'] or '-'}"
        return ", ".join(map(self._row, part)) or "empty"

    def _row(self, row: dict[str, Any]) -> str:
        name = self._names.get((row["login"], row["token"]), row["login"])
        return f"{name} {row['shares']} at {row['price']}"


def _state(halt: dict[str, Any] | None) -> str:
    if halt is None:
        return "trading"
    return "quoting" if halt["quoting"] else "paused" if halt["reason"] == Stop.LULD else "halted"
