from itertools import count

import pytest

from contramid.gateway.venue.records import Inbound
from tests.support import orders


class Floor:
    """Orders go straight to the sequencer, since no test here is about their answers."""

    def __init__(self, venue):
        self.venue = venue
        self.mirrored = False
        self._tokens = count(1)

    def send(self, login, message):
        self.venue.server.hub.sequencer.submit(Inbound(f"OUCH{login}", [message]))

    def enter(self, login, side, shares, price, **fields):
        token = next(self._tokens)
        side = {"B": "S", "S": "B"}[side] if self.mirrored else side
        self.send(login, orders.enter(token, side, shares, self._price(price), **fields))
        return token

    def cmo(self, login, shares=100, **fields):
        return self.enter(login, "B", shares, "11.00", display="C", **fields)

    def cancel(self, login, token, leaves=0):
        self.send(login, orders.cancel(token, leaves))

    def replace(self, login, old, shares, price):
        token = next(self._tokens)
        self.send(login, orders.replace(old, token, shares, self._price(price)))
        return token

    def wash(self, login="A", **fields):
        self.enter(login, "B", 100, "10.50", **fields)
        self.enter(login, "S", 100, "10.50", **fields)

    async def alerts(self):
        return await self.venue.get("/api/alerts")

    async def found(self):
        return [(a["kind"], a["firm"], a["symbol"], a["count"]) for a in await self.alerts()]

    def _price(self, price):
        return f"{21 - float(price):.2f}" if self.mirrored else price


@pytest.fixture
def new_floor(new_venue):
    async def start(**changes):
        venue = await new_venue(**changes)
        await venue.quote("10.00", "11.00")
        return Floor(venue)

    return start


@pytest.fixture
async def floor(new_floor):
    return await new_floor()
