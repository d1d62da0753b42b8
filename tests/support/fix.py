"""FIX as another party's code writes and reads it: `simplefix`, with `|` for SOH."""

import sys
from datetime import UTC, datetime
from functools import cache
from pathlib import Path

import pytest
import simplefix

HEADER_TAGS = {43, 50, 57, 97, 115, 116, 122, 128, 129}


def pairs(text):
    return [(int(tag), value) for tag, _, value in (f.partition("=") for f in text.split("|") if f)]


def timestamp(time_ns):
    return datetime.fromtimestamp(time_ns // 10**9, UTC).strftime("%Y%m%d-%H:%M:%S")


def encode(text, number, time_ns, sender="ALPHA", target="NQPX", version="FIX.4.2"):
    """`text` starts with tag 35, and may give any header field another value."""
    fields = pairs(text)
    header = {8: version, 49: sender, 56: target, 34: number, 52: timestamp(time_ns)}
    header |= {tag: value for tag, value in fields if tag in header or tag in HEADER_TAGS}
    message = simplefix.FixMessage()
    for tag, value in [*header.items(), *(f for f in fields if f[0] not in header)]:
        message.append_pair(tag, str(value).encode("latin-1"))
    return message.encode()


class Decoder:
    """Gives each message as a dict, having checked its length and checksum."""

    def __init__(self):
        self._parser = simplefix.FixParser()

    def feed(self, data):
        self._parser.append_buffer(data)
        messages = []
        while (message := self._parser.get_message()) is not None:
            assert message.encode(raw=True) == message.encode()
            messages.append({int(tag): value.decode("latin-1") for tag, value in message})
        return messages


def body_fields(body):
    return dict(pairs(body.decode("latin-1").replace("\x01", "|")))


def assert_match(messages, *expected):
    """One text for each message, with fields that it must have. An empty value means absent."""
    wanted = [dict(pairs(text)) for text in expected]
    assert len(messages) == len(wanted), messages
    got = [{tag: m.get(tag, "") for tag in w} for m, w in zip(messages, wanted, strict=True)]
    assert got == wanted, messages


def limit_order(name, side=1, shares=100, price="10.00", extra=""):
    return f"35=D|11={name}|21=1|55=XYZ|54={side}|38={shares}|40=2|44={price}|{extra}"


def need_quickfix():
    return pytest.importorskip("quickfix", reason="the quickfix extra is not installed")


def stock_dictionary(version):
    """The path of the standard dictionary that comes with the quickfix package."""
    need_quickfix()
    return Path(sys.prefix, "share", "quickfix", version.replace(".", "") + ".xml")


@cache
def stock_checker(version):
    """That dictionary, as QuickFIX loads it. Tests share it, so none may change its settings."""
    return need_quickfix().DataDictionary(str(stock_dictionary(version)))
