"""Orders in the standard dialect, which follows the FIX specification where Nasdaq does not."""

from .entry import FixEntry


class StandardEntry(FixEntry):
    pass
