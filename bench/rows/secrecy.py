"""Whether the time that one IOC takes tells that CMOs stepped aside for it.

Two symbols have the same number of CMOs. In one they rest at the midpoint, and in the other at a
limit that the IOC does not reach, so both answer with the same Accepted and Cancelled. The AUC is
the chance that a trial in the first takes longer than one in the second: 0.5 is a coin's.
"""

import json
import random
import socket
import struct
import time
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import count
from math import sqrt
from statistics import median
from urllib.request import ProxyHandler, Request, build_opener

from contramid.protocols.ouch import layouts42 as ouch

from processes import Venue
from table import Effort, Row, micros

CMOS = (1, 40, 100)
TRIALS = 1_000  # in each symbol
TOLERANCE = 0.05
BEHIND_S = 30e-6  # after the IOC, when the venue has begun on it and has not finished
SETUPS = (  # the delay, the durability, and whether an order behind the IOC is timed instead
    (0.0, "os", False),
    (0.0, "os", True),
    (0.001, "os", False),
    (0.001, "os", True),
    (0.001, "fsync", False),
)


class Member:
    """A blocking OUCH 4.2 session, which adds next to nothing to the times that it takes."""

    def __init__(self, venue: Venue, name: str) -> None:
        self._socket = socket.create_connection(venue.addresses["ouch"], timeout=30)
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._file = self._socket.makefile("rb")
        self._tokens = count()
        self.send(_packet(f"L{name:<26}{0:>20}".encode()))
        self._packet()

    def order(self, symbol: str, side: str, shares: int, price: int, **more: object) -> bytes:
        fields = {"token": str(next(self._tokens)), "side": side, "shares": shares, "price": price}
        return _packet(b"U" + ouch.ENTER.encode(fields | {"stock": symbol} | more))

    def send(self, data: bytes) -> None:
        self._socket.sendall(data)

    def expect(self, kinds: bytes) -> None:
        for kind in kinds:
            while (packet := self._packet()) == b"H":
                pass
            if packet[1] != kind:
                raise RuntimeError(f"expected {chr(kind)}, not {packet!r}")

    def _packet(self) -> bytes:
        return self._file.read(struct.unpack(">H", self._file.read(2))[0])


def rows(effort: Effort) -> Iterator[Row]:
    for delay_s, durability, behind in SETUPS:
        sizes = CMOS if durability == "os" and not behind else CMOS[-1:]
        market = f"answer_delay_s = {delay_s}"
        with Venue(durability, symbols=2 * len(sizes), logins=1, market=market) as venue:
            times = _measure(venue, sizes, effort.of(TRIALS), behind)
        for cmos, (aside, apart) in zip(sizes, times, strict=True):
            area, error = auc(aside, apart)
            timed = "an order just behind an IOC" if behind else "one IOC"
            title = f"AUC of {timed}, {cmos} CMOs, delay {delay_s * 1e3:g} ms, {durability}"
            met = "met" if abs(area - 0.5) <= TOLERANCE else "**missed**"
            goal = f"within {TOLERANCE} of 0.5: {met}" if delay_s else ""
            medians = f"p50 {micros(median(aside))} against {micros(median(apart))}"
            yield Row(title, f"{area:.3f} ± {error:.3f}", medians, goal=goal)


def auc(longer: list[float], shorter: list[float]) -> tuple[float, float]:
    """Mann and Whitney's, with half the width of its 95% interval where the truth is 0.5."""
    ranked, m, n = sorted(shorter), len(longer), len(shorter)
    wins = sum(bisect_left(ranked, each) + bisect_right(ranked, each) for each in longer) / 2
    return wins / (m * n), 1.96 * sqrt((m + n + 1) / (12 * m * n))


def _measure(
    venue: Venue, sizes: tuple[int, ...], trials: int, behind: bool
) -> list[tuple[list[float], list[float]]]:
    """The round trips with and without stepping aside, for each size, in one shuffled run."""
    quotes = [{"symbol": s, "venue": "N", "bid": "10.00", "ask": "11.00"} for s in venue.symbols]
    _call(venue, "/api/quotes", quotes)
    owner, timer, second = Member(venue, "OTHER"), Member(venue, "OUCH"), Member(venue, "L0")
    pairs = list(zip(venue.symbols[::2], venue.symbols[1::2], strict=True))
    for cmos, pair in zip(sizes, pairs, strict=True):
        for symbol, limit in zip(pair, (11_0000, 9_0000), strict=True):
            for _ in range(cmos):
                owner.send(owner.order(symbol, "B", 100, limit, display="C", time_in_force=99_999))
            owner.expect(b"A" * cmos)

    plan = venue.symbols * trials
    random.Random(1).shuffle(plan)
    times: dict[str, list[float]] = {symbol: [] for symbol in venue.symbols}
    for symbol in plan:
        ioc = timer.order(symbol, "S", 200, 10_0000, display="N", time_in_force=0)
        probe = second.order("OUCH", "B", 100, 1_0000, time_in_force=0)
        time.sleep(0.0005)  # so that what the last trial left to do is not timed in this one
        began_s = time.perf_counter()
        timer.send(ioc)
        if behind:
            while time.perf_counter() < began_s + BEHIND_S:
                pass
            second.send(probe)
        (second if behind else timer).expect(b"AC")
        times[symbol].append(time.perf_counter() - began_s)
        if behind:
            timer.expect(b"AC")
    if _call(venue, "/api/status")["cmo_steps_aside"] != trials * sum(sizes):
        raise RuntimeError("the CMOs did not step aside as often as they should have")
    return [(times[aside], times[apart]) for aside, apart in pairs]


def _call(venue: Venue, path: str, body: object = None) -> dict[str, object]:
    data = None if body is None else json.dumps(body).encode()
    headers = {"Authorization": f"Bearer {venue.config.admin.token}"}
    request = Request(f"http://{venue.addresses['admin']}{path}", data, headers)
    with build_opener(ProxyHandler({})).open(request, timeout=30) as response:
        return dict(json.load(response))


def _packet(body: bytes) -> bytes:
    return struct.pack(">H", len(body)) + body
