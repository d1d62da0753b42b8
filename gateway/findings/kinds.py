"""The kinds of finding, and what a client that draws one should change."""

from enum import StrEnum
from typing import NamedTuple


class Kind(StrEnum):
    REUSED_TOKEN = "reused_token"
    UNKNOWN_ORDER = "unknown_order"
    TOO_LATE = "too_late"
    INVALID_REPLACE = "invalid_replace"
    NO_EFFECT = "no_effect"
    NOT_APPLIED = "not_applied"
    DIALECT = "dialect"
    REJECTED = "rejected"
    SESSION_REJECT = "session_reject"
    UNSUPPORTED_MESSAGE = "unsupported_message"
    MEMBER_REJECT = "member_reject"
    BAD_FRAMING = "bad_framing"
    PROTOCOL_ERROR = "protocol_error"
    LOGIN_REFUSED = "login_refused"
    LOGIN_SEQUENCE = "login_sequence"
    SEQUENCE_GAP = "sequence_gap"
    GAP_NOT_REQUESTED = "gap_not_requested"
    RESEND_IGNORED = "resend_ignored"
    MISSED_HEARTBEATS = "missed_heartbeats"
    SLOW_READER = "slow_reader"
    FLOODING = "flooding"


CHANGES = {
    Kind.REUSED_TOKEN: "Name each order and request anew, all day and across your restarts.",
    Kind.UNKNOWN_ORDER: "Name the order as the venue last accepted it on this login today.",
    Kind.TOO_LATE: "Keep each order's open shares from its reports, and forget it at none.",
    Kind.INVALID_REPLACE: "Check a replacement as you would a new order.",
    Kind.NO_EFFECT: "Give the size that should remain, on the same side of the market.",
    Kind.NOT_APPLIED: "Leave the instruction out, or send it in a way that the venue applies.",
    Kind.DIALECT: 'Expect this, or give the login dialect = "standard".',
    Kind.REJECTED: "Correct the order, and send it under a new name.",
    Kind.SESSION_REJECT: "Correct the tag, and send the message under a new MsgSeqNum.",
    Kind.UNSUPPORTED_MESSAGE: "Send only the message types that the login's dialect has.",
    Kind.MEMBER_REJECT: "Use the venue's dictionary, or have your engine allow unknown tags.",
    Kind.BAD_FRAMING: "Work out each length and checksum from the bytes that you send.",
    Kind.PROTOCOL_ERROR: "Check the message against its protocol's page in the docs.",
    Kind.LOGIN_REFUSED: "Log in as the configuration says; the words name what was wrong.",
    Kind.LOGIN_SEQUENCE: "Store your sequence numbers as you go, and start them at 1 each day.",
    Kind.SEQUENCE_GAP: "Add 1 to MsgSeqNum (34) for each message, session messages included.",
    Kind.GAP_NOT_REQUESTED: "Check each message's sequence number, and ask for what you missed.",
    Kind.RESEND_IGNORED: "Answer a Resend Request with the messages (43=Y) or a gap fill (35=4).",
    Kind.MISSED_HEARTBEATS: "Send a heartbeat whenever you have been silent for the interval.",
    Kind.SLOW_READER: "Keep reading the socket while you send.",
    Kind.FLOODING: "Keep to the login's message rate and its share of the disk.",
}


class Mistake(NamedTuple):
    """`cause` tells apart the mistakes of one kind, as a tag or a reject reason does."""

    kind: Kind
    words: str
    cause: str = ""
    change: str = ""  # if the kind's own will not do
