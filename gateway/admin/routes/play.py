"""The routes of recorded markets: a player sends steps, and the operator paces the players.

A player keeps its own clock and place in its file, and learns its speed from each answer. Only
the steps are journalled.
"""

import asyncio
from dataclasses import dataclass, field
from typing import Annotated, Literal, TypedDict

import msgspec
import structlog
from aiohttp import web
from msgspec import Meta

from ....engine.terms import Phase
from ...errors import InputError
from ...listeners.hub import Hub
from ...venue import records
from ...venue.steps import Clear, Step
from ..declaring import delete, get, post
from .base import Answer, ConflictError, Done, Routes, json_response
from .bodies import Body

MAX_PLAYS = 64
MAX_STEPS = 5_000  # in one request
MAX_SPEED = 1_000_000
STEPS_PER_TURN = 250
SILENT_S = 10.0  # after which a player is taken for lost

Speed = Annotated[float, Meta(gt=0, le=MAX_SPEED)] | Literal["max"]
log = structlog.get_logger()


class Batch(Body):
    play: Annotated[str, Meta(pattern=r"\A[A-Za-z0-9_-]{1,32}\Z")]  # the player's choice
    steps: Annotated[list[Step], Meta(max_length=MAX_STEPS)]
    file: Annotated[str, Meta(max_length=200)] | None = None  # begins the play
    speed: Speed = 1.0  # at which it begins
    paused: bool = False
    time: Annotated[str, Meta(max_length=20)] = ""  # the record's, to show
    progress: Annotated[float, Meta(ge=0, le=1)] = 0.0
    end: Literal["ended", "stopped"] | None = None


class Pace(Body):
    paused: bool | None = None
    speed: Speed | None = None


class Playing(TypedDict):
    file: str
    state: Annotated[str, Meta(description="playing, paused, lost, ended or stopped")]
    speed: Speed
    time: str
    progress: float
    steps: int
    symbols: int


class Taken(TypedDict):
    taken: bool
    paused: bool
    speed: Speed


@dataclass
class _Play:
    file: str
    speed: Speed
    paused: bool
    date: str
    heard_s: float
    time: str = ""
    progress: float = 0.0
    steps: int = 0
    end: str | None = None
    cause: str = "it has ended"
    symbols: set[str] = field(default_factory=set)

    def state(self, now_s: float) -> str:
        is_lost = now_s - self.heard_s > SILENT_S
        return self.end or ("lost" if is_lost else "paused" if self.paused else "playing")

    def stop(self, cause: str) -> None:
        if self.end is None:
            self.end, self.cause = "stopped", cause


class PlayRoutes(Routes):
    def __init__(self, hub: Hub) -> None:
        super().__init__(hub)
        self._plays: dict[str, _Play] = {}
        self._turn = asyncio.Lock()  # so that no step follows the answer to a pause

    @get("/api/play")
    async def plays(self, request: web.Request) -> Answer[list[Playing]]:
        """List the recorded markets that are playing, or were last.

        Like the status, it answers when the venue has stopped too.
        """
        return json_response(self._view())

    @post("/api/play", refuses=[409])
    async def pace(self, request: web.Request, body: Pace) -> Answer[list[Playing]]:
        """Pause the players, let them go on, or set their speed."""
        if body.paused is None and body.speed is None:
            raise InputError('give "paused", "speed" or both')
        async with self._turn:
            running = [play for play in self._plays.values() if play.end is None]
            if not running:
                raise ConflictError("nothing is playing; start `contramid play FILE`")
            for play in running:
                play.paused = play.paused if body.paused is None else body.paused
                play.speed = body.speed or play.speed
        log.info("operator action", action="pace the play", **msgspec.to_builtins(body))
        return await self._show(self._view())

    @delete("/api/play")
    async def withdraw(self, request: web.Request) -> Answer[Done]:
        """Stop every player, and withdraw the recorded orders."""
        async with self._turn:
            for play in self._plays.values():
                play.stop("the operator stopped it, and withdrew its orders")
            self._journal(records.OperatorAction("withdraw the recorded orders"))
            await self._submit([Clear(symbol) for symbol in self._venue.market.books])
        return await self._done()

    @post("/api/play/steps", refuses=[409])
    async def steps(self, request: web.Request, body: Batch) -> Answer[Taken]:
        """Take a player's steps.

        While the play is paused, no step is taken, and the player must send them again.
        """
        async with self._turn:
            play = self._find(body)
            play.heard_s = self._hub.clock.elapsed_s()
            is_taken = not (play.paused and body.steps and body.file is None)
            if is_taken:
                self._admit(play, body.steps)
                await self._submit(body.steps)
                play.steps += len(body.steps)
                play.time, play.progress, play.end = body.time, body.progress, body.end
        return await self._show({"taken": is_taken, "paused": play.paused, "speed": play.speed})

    def _find(self, batch: Batch) -> _Play:
        if batch.file is not None and batch.play not in self._plays:
            self._make_room()
            now_s = self._hub.clock.elapsed_s()
            begun = _Play(batch.file, batch.speed, batch.paused, self._venue.date, now_s)
            self._plays[batch.play] = begun
            log.info("a recorded market begins", file=batch.file, speed=batch.speed)
        play = self._plays.get(batch.play)
        if play is None:
            raise ConflictError("the venue does not know this play, and may have been restarted")
        if play.date != self._venue.date:
            play.stop("the venue's day has ended")
        elif self._venue.market.phase is Phase.CLOSED:
            play.stop("the market is closed")
        if play.end is not None:
            raise ConflictError(f"the play cannot go on: {play.cause}")
        return play

    def _make_room(self) -> None:
        """Plays that are over stay on show until the next begins."""
        self._plays = {key: play for key, play in self._plays.items() if play.end is None}
        if len(self._plays) >= MAX_PLAYS:
            longest_silent = min(self._plays, key=lambda key: self._plays[key].heard_s)
            if self._plays[longest_silent].state(self._hub.clock.elapsed_s()) != "lost":
                raise ConflictError(f"{MAX_PLAYS} files are playing, which is the most")
            del self._plays[longest_silent]

    def _admit(self, play: _Play, steps: list[Step]) -> None:
        """A symbol has one player, and the latest to come to it stops the one before."""
        new = {step.symbol for step in steps} - play.symbols
        if unlisted := new.difference(self._venue.market.books):
            raise InputError(f"the symbol {min(unlisted)!r} is not listed")
        most = self._hub.limits.open_orders
        if self._venue.recording.open_orders() > most and not _only_clears(steps):
            play.stop(f"over {most:,} recorded orders are open; raise limits.open_orders")
            raise ConflictError(play.cause)
        for other in self._plays.values():
            if shared := new & other.symbols:
                other.stop(f"{play.file} has begun to play in {min(shared)}")
        play.symbols |= new

    async def _submit(self, steps: list[Step]) -> None:
        venue = self._venue
        for start in range(0, len(steps), STEPS_PER_TURN):
            if start > 0:
                await asyncio.sleep(0)  # let members in
                if self._venue is not venue or venue.market.phase is Phase.CLOSED:
                    return  # every order is gone, and the player's next request is told why
            self._hub.sequencer.submit(records.Recorded(steps[start : start + STEPS_PER_TURN]))

    def _view(self) -> list[Playing]:
        now_s = self._hub.clock.elapsed_s()
        return [
            {
                "file": play.file,
                "state": play.state(now_s),
                "speed": play.speed,
                "time": play.time,
                "progress": play.progress,
                "steps": play.steps,
                "symbols": len(play.symbols),
            }
            for play in self._plays.values()
        ]


def _only_clears(steps: list[Step]) -> bool:
    return all(isinstance(step, Clear) for step in steps)
