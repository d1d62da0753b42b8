"""The admin token's check, and the throttle on guessing it.

An address that has sent too many wrong tokens is slowed and never shut out, since the operator may
share it. Its tokens are looked at in the order that they came, with a pause after each wrong one.
A right token waits its turn too, or the wait itself would give a guess away.
"""

import asyncio
from http import HTTPStatus
from ipaddress import IPv6Address, IPv6Network, ip_address

from aiohttp import web

from ..listeners.access import FAILURE_WINDOW_S, MAX_FAILURE_ENTRIES, same_secret
from ..listeners.hub import Hub
from ..listeners.lobby import Lobby

PAUSE_S = 0.05


class _Guesser:
    def __init__(self, now_s: float) -> None:
        self.since_s = now_s
        self.failures = 0
        self.next_turn_s = 0.0  # by the event loop's clock
        self.waiting: dict[object, None] = {}  # no longer than the admin port has sockets


class Gate:
    def __init__(self, hub: Hub, lobby: Lobby) -> None:
        self._hub = hub
        self._lobby = lobby
        self._guessers: dict[str, _Guesser] = {}

    async def check(self, request: web.Request) -> HTTPStatus:
        """OK, UNAUTHORIZED, or TOO_MANY_REQUESTS for a wrong token from a slowed address."""
        scheme, _, token = request.headers.get("Authorization", "").partition(" ")
        expected = self._hub.config.admin.token
        if expected is None or scheme.lower() != "bearer":
            return HTTPStatus.UNAUTHORIZED
        origin, guest = _origin(request.remote or ""), self._lobby.find(request.transport)
        guesser = self._guessers.get(origin)
        must_wait = guesser is not None and not (guest and guest.is_known)
        if guesser and must_wait and not await _take_turn(guesser, request):
            return HTTPStatus.TOO_MANY_REQUESTS
        is_right = same_secret(token, expected)
        if guest is not None:
            guest.is_known = is_right  # a proxy may bring a stranger on the operator's socket
        return HTTPStatus.OK if is_right else self._count_failure(origin)

    def _count_failure(self, origin: str) -> HTTPStatus:
        now_s = self._hub.clock.elapsed_s()
        guesser = self._guessers.pop(origin, _Guesser(now_s))
        self._guessers[origin] = guesser  # last, so the longest quiet is forgotten first
        if len(self._guessers) > MAX_FAILURE_ENTRIES:
            del self._guessers[next(iter(self._guessers))]
        if now_s - guesser.since_s >= FAILURE_WINDOW_S:
            guesser.since_s, guesser.failures = now_s, 0
        guesser.failures += 1
        if guesser.failures <= self._hub.limits.failed_logins_per_minute:
            return HTTPStatus.UNAUTHORIZED
        guesser.next_turn_s = asyncio.get_running_loop().time() + PAUSE_S
        return HTTPStatus.TOO_MANY_REQUESTS


async def _take_turn(guesser: _Guesser, request: web.Request) -> bool:
    """False if the socket closed first. It polls, so that such a request soon leaves the line."""
    ticket, now_s = object(), asyncio.get_running_loop().time
    guesser.waiting[ticket] = None
    try:
        while next(iter(guesser.waiting)) is not ticket or now_s() < guesser.next_turn_s:
            await asyncio.sleep(PAUSE_S)
            if request.transport is None:
                return False
    finally:
        del guesser.waiting[ticket]
    return True


def _origin(address: str) -> str:
    """One IPv6 host commonly has a whole /64."""
    try:
        peer = ip_address(address)
    except ValueError:
        return address
    if isinstance(peer, IPv6Address):
        return str(peer.ipv4_mapped or IPv6Network((int(peer), 64), strict=False))
    return address
