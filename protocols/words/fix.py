"""FIX messages, from the wire or from a log."""

import re
from collections.abc import Iterator
from functools import cache

from ..fix import rejects, tags
from ..fix.dictionary import Dictionary
from ..fix.message import parse
from ..fix.wire import FIX42, FIX44, SOH, checksum
from .entry import HIDDEN, Entry, fault
from .fix_names import MESSAGE_NAMES, TAG_NAMES, TAG_NAMES_42

# Whatever stands between the first two fields is what the log writes for SOH.
START = re.compile(rb"8=FIXT?\.[0-9]\.[0-9]([^=]{1,8}?)(?=(?:9|3[45]|49)=)")
SECRET_TAGS = (tags.RAW_DATA, tags.PASSWORD, tags.NEW_PASSWORD)

_SESSION_REJECT_REASON = 373
_dictionary = cache(Dictionary)


def read_log_line(line: bytes) -> Iterator[Entry]:
    """Every message on the line, whatever is written around it."""
    starts = list(START.finditer(line))
    for start, end in zip(starts, [*(s.start() for s in starts[1:]), len(line)], strict=False):
        text = line[start.start() : end].rstrip().replace(start[1], SOH)
        whole = re.match(rb"(?s).*\x0110=[0-9]{3}", text)
        yield read_message(
            (whole[0] if whole else text.removesuffix(start[1].strip())).rstrip(SOH) + SOH
        )


def read_message(raw: bytes) -> Entry:
    message = parse(raw)
    if message is None:
        return fault("a FIX message has a field that is not TAG=VALUE")
    version = message.fields.get(tags.BEGIN_STRING, b"").decode("latin-1")
    dictionary = _dictionary(FIX42 if version <= FIX42 else FIX44)
    layout = dictionary.messages.get(message.kind)
    names = TAG_NAMES_42 if version <= FIX42 else TAG_NAMES
    title = layout.name if layout else MESSAGE_NAMES.get(message.kind, "message")
    entry = Entry(f"{version} {title}")
    checks = _checks(raw, message.fields)
    for tag, value in _in_order(raw, message.tags, message.fields):
        field = dictionary.fields.get(tag)
        words = [field.values.get(word, "") for word in value.split()] if field else []
        meaning = ", ".join(filter(None, words)).lower().replace("_", " ").replace("cmo", "CMO")
        if tag == _SESSION_REJECT_REASON and value.isdigit() and len(value) < 9:
            meaning = rejects.WORDS.get(int(value), "")
        text = HIDDEN if tag in SECRET_TAGS else value.decode(errors="backslashreplace")
        name = field.name if field else names.get(tag, "")
        entry.rows.append((f"{tag:>5} {name}", text, checks.get(tag, meaning)))
    if tags.CHECK_SUM not in message.fields:
        entry.title += " (it has no CheckSum, so it may be cut short)"
    return entry


def _in_order(raw: bytes, order: list[int], last: dict[int, bytes]) -> Iterator[tuple[int, bytes]]:
    """A parsed message keeps only the last value of a tag that repeats, as those of a group do."""
    at = 0
    for tag in order:
        start = raw.find(b"=", at) + 1
        value = last.get(tag, b"")
        if not raw.startswith(value + SOH, start):
            value = raw[start : raw.find(SOH, start)]
        at = start + len(value) + 1
        yield tag, value


def _checks(raw: bytes, fields: dict[int, bytes]) -> dict[int, str]:
    found = re.fullmatch(rb"(?s)8=[^\x01]*\x019=[^\x01]*\x01(.*\x01)10=[^\x01]*\x01", raw)
    if found is None:
        return {}
    right = {tags.BODY_LENGTH: b"%d" % len(found[1])}
    right[tags.CHECK_SUM] = b"%03d" % checksum(raw, 0, found.end(1))
    stated = fields | {tags.BODY_LENGTH: fields.get(tags.BODY_LENGTH, b"").lstrip(b"0")}
    return {
        tag: f"WRONG: it should be {value.decode()}"
        for tag, value in right.items()
        if stated.get(tag) != value
    }
