"""Soup in both framings, and MoldUDP64."""

import pytest

from contramid.protocols.errors import ProtocolError
from contramid.protocols.mold import packets as mold
from contramid.protocols.ouch import layouts42, layouts50
from contramid.protocols.rash.layouts import V10, V11
from contramid.protocols.soup.server import Login, Logout, SoupServer
from tests.support.soup import packet

CREDENTIALS = b"LALPHA secret    "
LOGIN = CREDENTIALS + b" " * 29 + b"7"
RASH = [each.encode({}) for version in (V10, V11) for each in version.inbound.layouts.values()]
OUCH = [
    each.encode({}) for wire in (layouts42, layouts50) for each in wire.INBOUND.layouts.values()
]


def events(*chunks, allow_lines=True):
    server, heard = SoupServer(allow_lines), []
    for chunk in chunks:
        server.feed(chunk)
        while (event := server.next_event(3)) is not None:
            if isinstance(event, Login):
                fields = (event.username, event.password, event.session, event.sequence)
                heard += [fields, server.accept("DAY", 7)]
            else:
                heard += ["logout"] if isinstance(event, Logout) else event
    return heard


@pytest.mark.parametrize(
    ("frame", "messages", "accepted"),
    [
        (packet, [*OUCH, *RASH, b"\n\r\x00"], b"\x00\x1fA       DAY" + b"7".rjust(20)),
        (lambda body: body + b"\n", RASH, b"A       DAY" + b"7".rjust(20) + b"\n"),
        (lambda body: body + b"\r\n\n", RASH, b"A       DAY" + b"7".rjust(20) + b"\n"),
    ],
    ids=["binary", "lf", "crlf"],
)
def test_a_conversation_split_at_every_byte(frame, messages, accepted):
    bodies = [b"+hello", LOGIN, b"R", *(b"U" + message for message in messages), b"R", b"O"]
    data = b"".join(map(frame, bodies))
    expected = [("ALPHA", "secret", "", 7), accepted, *messages, "logout"]
    for cut in range(len(data) + 1):
        assert events(data[:cut], data[cut:]) == expected
    assert events(*(data[at : at + 1] for at in range(len(data)))) == expected


@pytest.mark.parametrize(
    "body",
    [
        b"LALPHA secret    " + b"DAY".rjust(10) + b"7".rjust(20),
        b"L ALPHA    secret" + b"DAY".ljust(10) + b"7".ljust(20),
        b"LALPHA secret    " + b"DAY".ljust(10) + b"7".zfill(20),
        b"LALPHA secret    " + b"DAY".rjust(10) + b"7".rjust(20) + b"1000\x00",
    ],
)
def test_login_fields_may_be_padded_on_either_side(body):
    assert events(packet(body))[0] == ("ALPHA", "secret", "DAY", 7)


@pytest.mark.parametrize(
    ("line", "sequence", "width"),
    [
        (b"LALPHA secret", 0, 10),
        (CREDENTIALS + b"7".rjust(20), 7, 10),
        (CREDENTIALS + b"7".rjust(25), 7, 20),
        (LOGIN, 7, 20),
    ],
)
def test_a_line_login_is_answered_in_its_own_width(line, sequence, width):
    accepted = b"A       DAY" + b"7".rjust(width) + b"\n"
    assert events(line + b"\n") == [("ALPHA", "secret", "", sequence), accepted]


def test_the_end_of_a_session_in_each_framing():
    binary, lines = SoupServer(True), SoupServer(True)
    lines.feed(b"L")
    assert (binary.end_of_session(), lines.end_of_session()) == (b"\x00\x01Z", b"S\n")
    assert lines.debug("two\nlines").count(b"\n") == 1


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"\x00\x00", "1 to 1024 bytes, not 0"),
        (b"\x04\x01", "not 1025"),
        (packet(b"Uorder"), "before login"),
        (packet(LOGIN) * 2, "after login"),
        (packet(LOGIN) + packet(b"S"), "type 'S'"),
        (packet(LOGIN[:-1]), "47 to 52 bytes long, not 46"),
        (packet(LOGIN[:-1] + b"x"), "not a number"),
        (packet(LOGIN[:-1] + b"\xb2"), "not a number"),
        (b"L" * 1_025, "at most 1024 bytes"),
    ],
)
def test_what_a_client_may_not_send(data, words):
    with pytest.raises(ProtocolError, match=words):
        events(data)


def test_only_rash_may_come_in_lines():
    with pytest.raises(ProtocolError, match="Soup packet"):
        events(LOGIN + b"\n", allow_lines=False)


def test_a_mold_packet_holds_the_whole_messages_that_fit():
    data, count = mold.fill("CM20260302", 258, [b"ab", b"", bytes(1_392), b"c"])
    assert (count, len(data)) == (3, 1_420)
    assert data[:28] == b"CM20260302" + bytes(6) + b"\x01\x02\x00\x03\x00\x02ab\x00\x00\x05\x70"
    assert mold.read_packet(data) == ("CM20260302", 258, [b"ab", b"", bytes(1_392)], False)
    assert mold.read_packet(data[:18] + b"\xff\xff") == ("CM20260302", 258, [], True)


def test_a_mold_packet_of_any_other_length_is_an_error():
    data, _ = mold.fill("CM20260302", 1, [b"one", b"two"])
    for wrong in [*(data[:size] for size in range(len(data))), data + b"\x00"]:
        with pytest.raises(ProtocolError):
            mold.read_packet(wrong)
