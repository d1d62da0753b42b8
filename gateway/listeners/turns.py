"""How long a connection may keep the venue to itself, and the line of those with input left over.

A turn's messages make one record, so its length must be chosen before it begins. It is as many
messages as would fit the time, at the pace of that connection's last turn.

Between two looks at the sockets, only the first in the line has a turn. It gets the time of all who
wait, which delays a newcomer no more than a short turn each would, and costs less.
"""

import asyncio
from collections import deque
from collections.abc import Callable
from typing import Final

TURN_S: Final = 50e-6
MIN_MESSAGES: Final = 4  # or a slow machine would spend its time on changing turns
MAX_MESSAGES: Final = 64
MAX_MESSAGES_ALONE: Final = 256  # longer turns cost less, and there are no other orders to delay


class Turns:
    def __init__(self) -> None:
        self.traders = 0  # connections that are logged in to enter orders
        self._line: deque[Callable[[], None]] = deque()  # a connection stands in it once at most

    def size(self, message_s: float) -> int:
        """The messages in the next turn of a connection whose messages take so long each."""
        allowed_s = TURN_S * (len(self._line) + 1)
        if message_s * MAX_MESSAGES <= allowed_s:
            return MAX_MESSAGES
        return max(MIN_MESSAGES, int(allowed_s / message_s))

    def wait(self, turn: Callable[[], None]) -> None:
        if not self._line:
            asyncio.get_running_loop().call_soon(self._give_turn)
        self._line.append(turn)

    def _give_turn(self) -> None:
        turn = self._line.popleft()
        if self._line:
            asyncio.get_running_loop().call_soon(self._give_turn)
        turn()
