"""A leader's reckoning of its lease. Time that it spent busy or paused is not held against it."""

from time import monotonic

TICK_S = 0.05
HELD_SHARE = 0.9  # of the lease that its holder counts on, since clocks run at different rates


class Lease:
    def __init__(self, lease_s: float, claimed_s: float) -> None:
        self.unanswered_s = 0.0  # spent listening since the last confirmation
        self._held_s = HELD_SHARE * lease_s
        self._led_s = claimed_s  # when the latest of the confirmed appends was sent
        self._counted_s = claimed_s

    def renew(self, sent_s: float) -> None:
        self._led_s, self.unanswered_s, self._counted_s = sent_s, 0.0, monotonic()

    def count(self, is_waiting: bool) -> None:
        """At each tick. One that comes very late shows that the process was not listening."""
        last_s, self._counted_s = self._counted_s, monotonic()
        if is_waiting:
            self.unanswered_s += min(self._counted_s - last_s, 2 * TICK_S)

    def is_lost(self) -> bool:
        return self.unanswered_s >= self._held_s

    def holds(self) -> bool:
        """Whether no other venue can have claimed the lead yet."""
        return monotonic() < self._led_s + self._held_s

    def covers(self, known_s: float) -> bool:
        """Whether members may be told of what was found at this time to be stored.

        The answer may have lain in the socket while another venue took the lead. An append that
        was sent since shows that none did. That is enough without the lease, or a leader whose
        every round trip outlasted it would never answer anyone.
        """
        return self.holds() or self._led_s >= known_s
