"""The fair price of a symbol that was given a price, a spread or a volatility."""

from math import exp, log, sqrt
from random import Random

from ...gateway.config.demo import Character

TRADING_DAY_S = 23_400
TRADING_YEAR_S = 252 * TRADING_DAY_S
VOLATILITY = 0.3
SPREAD_TICKS = 4
MAX_DISTANCE = log(3)  # from the usual price, so that every quote and order has a price
NEAR_DISTANCE = log(1.05)


class Walk:
    """Its logarithm takes normal steps, and is drawn back to the usual price over about a day."""

    def __init__(self, character: Character, usual: int, moves_per_s: float) -> None:
        self._usual = usual
        self._spread = character.spread
        volatility = VOLATILITY if character.volatility is None else character.volatility
        self._deviation = volatility / sqrt(TRADING_YEAR_S * moves_per_s)
        self._kept = exp(-1 / (TRADING_DAY_S * moves_per_s))
        self._distance = 0.0
        self._has_begun = False

    def begin(self, midpoint: int | None) -> None:
        """After a restart it goes on from the quote that stands, if that is near its price."""
        if midpoint and not self._has_begun and abs(log(midpoint / self._usual)) < NEAR_DISTANCE:
            self._distance = log(midpoint / self._usual)
        self._has_begun = True

    def move(self, random: Random, way: int) -> None:
        """Up if `way` is 1, down if it is -1, and either way if it is 0."""
        step = random.gauss(0, self._deviation)
        distance = self._kept * self._distance + (way * abs(step) if way else step)
        self._distance = max(-MAX_DISTANCE, min(distance, MAX_DISTANCE))

    def quote(self, tick: int) -> tuple[int, int]:
        spread = self._spread or SPREAD_TICKS * tick
        bid = round((self._usual * exp(self._distance) - spread / 2) / tick) * tick
        return bid, bid + spread
