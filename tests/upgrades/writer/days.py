"""Has release 1 trade two days: `python days.py FOLDER RULEBOOK`, with its tree on PYTHONPATH.

Everything that this folder imports is release 1's, its test support included.
"""

import asyncio
import json
import os
import shutil
import signal
import sys
from datetime import date, time
from pathlib import Path

import scenes
from crowd import Crowd
from floor import SETUP, Floor
from gateway.store.streams import Cursor

from gateway.sequencer.schedule import instant_ns
from tests.support.venue import RunningVenue

MONDAY, TUESDAY = date(2026, 3, 2), date(2026, 3, 3)


class Writer:
    def __init__(self, folder, rulebook):
        self.folder = folder
        self.setup = SETUP | {"market": SETUP["market"] | {"rulebook": rulebook}}
        (folder / "rolled").mkdir()
        self.venue = RunningVenue(folder / "rolled", instant_ns(MONDAY, time(9)))
        self.floor = Floor(self.venue)
        self.days = {}

    async def write(self):
        venue, floor, crowd = self.venue, self.floor, Crowd(self.floor, seed=1)
        await venue.start(**self.setup)
        await crowd.trade(40)
        await self.go_to(MONDAY, time(10))
        await scenes.play(floor, scenes.FIX_SCENES + scenes.RULE_SCENES)
        await crowd.trade(300)
        await venue.restart()  # so that a kill leaves a snapshot, and a tail to replay
        floor.forget_connections()
        await crowd.trade(300)
        await scenes.enter_on_close(floor)
        await self.go_to(MONDAY, time(15, 52))
        await scenes.cancel_on_close(floor)
        await scenes.leave_work_unfinished(floor)
        self.leave("killed", self.note(venue.venue))

        day = venue.venue
        await venue.stop()
        self.leave("stopped", self.note(day))

        await venue.start()
        floor.forget_connections()
        await crowd.trade(40)
        await self.go_to(MONDAY, time(16, 1))
        await scenes.break_trades(floor, 6)
        await crowd.trade(40)
        await scenes.leave_for_tomorrow(floor)
        day = venue.venue
        await self.go_to(TUESDAY, time(10))
        self.note(day)
        floor.begin_day()
        await scenes.use_what_was_carried(floor)
        await crowd.trade(80)
        self.leave("rolled", self.note(venue.venue))
        os.kill(os.getpid(), signal.SIGKILL)

    async def go_to(self, day, at):
        await self.venue.advance((instant_ns(day, at) - self.venue.clock.now_ns()) / 1e9)

    def note(self, day):
        """All that has been told, by day and stream."""
        self.days[day.date] = told = {}
        for name, stream in day.streams.by_name.items():
            cursor, told[name] = Cursor(stream, 1), []
            while cursor.is_behind():
                told[name] += [message.hex() for message in cursor.messages()]
        return self.days

    def leave(self, how, days):
        """The venue writes straight to its files, so a copy of them is what a kill would leave."""
        if how != "rolled":
            shutil.copytree(self.venue.folder / "data", self.folder / how / "data")
        facts = {"setup": self.setup, "now_ns": self.venue.clock.now_ns(), "days": days}
        facts["fix_numbers"] = {name: each.next_out for name, each in self.floor.fix.items()}
        (self.folder / how / "facts.json").write_text(json.dumps(facts))


if __name__ == "__main__":
    asyncio.run(Writer(Path(sys.argv[1]), sys.argv[2]).write())
