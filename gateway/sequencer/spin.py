"""`tuning.spin_s`: staying awake for the next input, since waking takes longer than an order.

The event loop does not sleep while a callback is ready, so one that asks for itself again keeps it
polling. Sockets, timers and signals are all served between two such calls.
"""

import asyncio
from time import monotonic


class Spin:
    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._until_s = 0.0
        self._is_spinning = False
        self._call_soon = asyncio.get_running_loop().call_soon

    def renew(self) -> None:
        """An input has come."""
        self._until_s = monotonic() + self._seconds
        if not self._is_spinning:
            self._is_spinning = True
            self._call_soon(self._go_round)

    def _go_round(self) -> None:
        if monotonic() < self._until_s:
            self._call_soon(self._go_round)
        else:
            self._is_spinning = False
