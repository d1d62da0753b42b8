"""What a login may write to the disk, which all members share.

Every message is journalled, even one that is rejected, so the only cure for a flood is to stop
reading it. What is counted is what a login's turns really wrote, whatever kind of message made
them. It is counted by login and not by connection, so connecting again changes nothing.
"""

import shutil
from contextlib import suppress
from pathlib import Path
from typing import Final

from ...protocols.words.endings import Ending
from ..config.schema import Limits
from ..sequencer.sequencer import Sequencer
from ..venue.member import Member

BYTES_PER_MESSAGE = 1_024  # of journal, for each message that a login's rate allows
LOCKOUT_S = 10.0  # after a flood, beyond the time that pays for it
MEASURE_EVERY_BYTES: Final = 1 << 20


class Space:
    """The disk under the data folder. Between measurements, what is written is taken off."""

    def __init__(self, folder: Path) -> None:
        self.free = self.total = 0  # some file systems do not say, and leave them so
        self._folder = folder
        self._unmeasured = 0
        self.measure()

    def measure(self) -> None:
        self._unmeasured = 0
        with suppress(OSError):  # the journal will say what is wrong with the folder
            self.total, _, self.free = shutil.disk_usage(self._folder)

    def take(self, size: int) -> None:
        self.free -= size
        self._unmeasured += size
        if self._unmeasured >= MEASURE_EVERY_BYTES:
            self.measure()


class _Usage:
    def __init__(self, member: Member, date: str, now_s: float) -> None:
        self.date = date
        self.written = member.stream.size  # today. After a restart, the stream is what is known
        self.excess = 0.0  # of journal, beyond what its rate allowed up to `excess_s`
        self.excess_s = now_s
        self.locked_until_s = now_s


class Allowances:
    def __init__(self, limits: Limits, sequencer: Sequencer, space: Space) -> None:
        self._flood_bytes = limits.flood_bytes
        self._quota = limits.login_bytes_per_day
        self._sequencer = sequencer
        self._space = space
        self._usage: dict[str, _Usage] = {}  # by the name of the login's stream

    def refusal(self, member: Member) -> Ending | None:
        """Why the member may not log in now, if it may not."""
        now_s = self._sequencer.clock.elapsed_s()
        return self._verdict(self._usage_of(member, now_s), now_s)

    def charge(self, member: Member, inbound: int, outbound: int, closed: int) -> Ending | None:
        """Count the bytes of a turn, which closed so many orders. Says why it must be the last."""
        now_s = self._sequencer.clock.elapsed_s()
        usage = self._usage_of(member, now_s)
        usage.written += inbound + outbound
        self._space.take(inbound + outbound)
        if rate := member.settings.max_messages_per_s:
            # A cancel is never refused, so each one that closes an order is allowed too.
            allowed = ((now_s - usage.excess_s) * rate + closed) * BYTES_PER_MESSAGE
            usage.excess, usage.excess_s = max(usage.excess - allowed, 0) + inbound, now_s
            if (over := usage.excess - self._flood_bytes) > 0:
                usage.locked_until_s = now_s + over / (rate * BYTES_PER_MESSAGE) + LOCKOUT_S
        return self._verdict(usage, now_s)

    def recount(self, member: Member) -> Ending | None:
        """Count what others' trading has put on a subscriber's stream. Says why it must stop."""
        now_s = self._sequencer.clock.elapsed_s()
        usage = self._usage_of(member, now_s)
        usage.written = max(usage.written, member.stream.size)
        return self._verdict(usage, now_s)

    def _verdict(self, usage: _Usage, now_s: float) -> Ending | None:
        if now_s < usage.locked_until_s:
            return Ending.FLOODING
        # No login takes more than it leaves, so none can fill a disk of any size.
        is_over_share = self._space.total > 0 and usage.written > self._space.free
        quota = self._quota
        return Ending.DISK_SHARE if is_over_share or (quota and usage.written > quota) else None

    def _usage_of(self, member: Member, now_s: float) -> _Usage:
        name, date = member.stream.name, self._sequencer.venue.date
        usage = self._usage.get(name)
        if usage is None or usage.date != date:
            usage = self._usage[name] = _Usage(member, date, now_s)
        return usage
