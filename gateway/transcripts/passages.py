"""A passage: what a transcript is given at one time."""

from enum import IntEnum


class Form(IntEnum):
    """What the parts of a passage are."""

    PACKETS_IN = 1  # Soup packets from the type byte on, or FIX messages
    MESSAGES_IN = 2  # the payloads of Unsequenced Data
    BYTES_OUT = 3  # one write of whole packets or messages
    LINES_OUT = 4  # the same in SoupTCP
    FINDING = 5  # its kind, its words, and the packet or message that it is about, if any


# A time, a form, the parts, and the Soup sequence number of the first if it has one.
Passage = tuple[int, Form, list[bytes], int]
