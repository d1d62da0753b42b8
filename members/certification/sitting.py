"""One certification from start to end: a venue of its own, the relay before it, and the steps."""

import asyncio
from collections.abc import Callable, Collection
from contextlib import AsyncExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic
from typing import Any, Self

from ...gateway.config.addresses import Endpoint, listener_of
from ...gateway.config.load import parse_config
from ...gateway.config.schema import Config
from ...gateway.errors import InputError
from ...gateway.server import Server
from ..clients.syntax import unknown_word
from . import desk
from .checklist import FEEDS, SYMBOL, Line, Plan, Step, Verdict
from .exam import Exam, Stop
from .feed_steps import feed_steps
from .mold_relay import MoldRelay
from .order_steps import order_steps
from .recovery_steps import recovery_steps
from .session_steps import HEARTBEATS, LOGIN, LOGOUT, TEST_REQUEST

FIRM = "CERT"
LAST_WORD_S = (
    0.1  # for the venue to take in the message that stopped the list, and say what is wrong
)


def steps_for(plan: Plan) -> list[Step]:
    if plan.protocol in FEEDS:
        return feed_steps(plan)
    alive = [HEARTBEATS, TEST_REQUEST] if plan.is_fix else [HEARTBEATS]
    return [LOGIN, *alive, *order_steps(plan), *recovery_steps(plan), LOGOUT]


def lines_for(plan: Plan, skip: Collection[str] = (), only: Collection[str] = ()) -> list[Line]:
    """The first line is never skipped, since nothing can be judged without it."""
    first, *rest = steps_for(plan)
    names = [step.name for step in (first, *rest)]
    for name in (*skip, *only):
        if name not in names:
            raise unknown_word(name, names, f"a line of the checklist for {plan.protocol}")
    if first.name in skip:
        raise InputError(f"{first.name} cannot be skipped")
    skipped = {*skip, *(set(names) - set(only) if only else ())}
    return [Line(first)] + [
        Line(step, Verdict.SKIPPED if step.name in skipped else Verdict.NOT_REACHED)
        for step in rest
    ]


class Sitting:
    """`async with` listens at `address`. The first line's evidence is gathered from then on."""

    def __init__(self, plan: Plan, lines: list[Line]) -> None:
        self.plan = plan
        self.lines = lines
        self._counts: dict[tuple[str, str, str], int] = {}  # of the findings so far

    async def __aenter__(self) -> Self:
        async with AsyncExitStack() as stack:
            self.exam = exam = Exam(self.plan)
            stack.push_async_callback(exam.relay.close)
            exam.begin(self.lines[0])
            folder = Path(stack.enter_context(TemporaryDirectory(prefix="contramid-")))
            config = self._config(folder)
            exam.attend(await stack.enter_async_context(Server(config, folder)))
            stack.push_async_callback(exam.relay.close)  # before the venue says goodbye, too
            desk.quote(exam)
            listener = "mold" if self.plan.mold_to else listener_of(config.logins[0])
            try:
                port = await exam.relay.open(self.plan.address, exam.server.addresses[listener])
            except OSError as error:
                cause = f"cannot listen on {self.plan.address} ({error.strerror})"
                raise InputError(f"{cause}; choose another --host or --port") from None
            self.address = Endpoint(self.plan.address.host, port)
            self._stack = stack.pop_all()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._stack.aclose()

    async def run(self, tell: Callable[[Line], None] = lambda line: None) -> None:
        """`tell` hears of each line as it begins, while it is not reached yet, and as it ends."""
        for line in self.lines:
            if line.verdict is Verdict.SKIPPED:
                continue
            if line is not self.lines[0]:
                self.exam.begin(line)
            tell(line)
            goes_on = await self._play(line)
            tell(line)
            if not goes_on:
                return

    async def _play(self, line: Line) -> bool:
        """A line ends once its last report has gone to the client, which is its cue to go on."""
        began_s, exam, goes_on = monotonic(), self.exam, True
        try:
            await line.step.play(exam)
            if line.step.name != "logout":
                await exam.flush()
        except Stop as stop:
            goes_on = False
            line.faults.append(str(stop))
            await asyncio.sleep(LAST_WORD_S)
        line.notes = self._new_findings(line.step)
        line.duration_s = monotonic() - began_s
        line.verdict = Verdict.FAILED if line.faults else Verdict.PASSED
        return goes_on

    def _new_findings(self, step: Step) -> list[str]:
        server, notes = self.exam.server, []
        for finding in server.hub.dossiers.of(server.config.logins[0]).findings.all():
            key = (finding.kind, finding.cause, finding.words)
            if self._counts.get(key) != finding.count and finding.kind != step.provokes:
                notes.append(f"{finding.words}. {finding.change}")
            self._counts[key] = finding.count
        return notes

    def _config(self, folder: Path) -> Config:
        plan, relay = self.plan, self.exam.relay
        login: dict[str, Any] = {"name": plan.login, "password": plan.password}
        if plan.protocol in FEEDS:
            login["protocol"] = "itch"
        else:
            login |= {"protocol": plan.protocol, "firm": FIRM, "dialect": plan.dialect}
        document = {
            "market": {"symbols": [SYMBOL]},
            "journal": {"durability": "os"},
            "listen": dict.fromkeys(["ouch", "rash", "fix", "feed", "mold"], 0),
            "mold": {"destination": str(relay.inlet)} if isinstance(relay, MoldRelay) else {},
            "login": [login],
        }
        return parse_config(document, folder)
