import random

import pytest

from contramid.protocols.errors import ProtocolError
from contramid.protocols.fix.message import parse
from contramid.protocols.fix.values import (
    INVALID,
    Fields,
    Timestamps,
    average_text,
    price_text,
    read_number,
    read_price,
)
from contramid.protocols.fix.wire import Envelope, Framer, frame, without_secrets
from tests.support.fix import Decoder, encode, limit_order
from tests.support.fix_desk import START_NS

ORDER = encode(limit_order("A"), 2, START_NS)
AWKWARD = encode("35=D|11=B|58=\xa35|354=15|355=\x0110=123\x018=FIX.4|55=XYZ", 3, START_NS)


def frames(*pieces):
    framer, found = Framer(4096), []
    for piece in pieces:
        framer.feed(piece)
        found += iter(framer.next, None)
    return found


def with_length(width):
    content = ORDER[ORDER.index(b"35=") : -7]
    head = b"8=FIX.4.2\x019=%0*d\x01%b" % (width, len(content), content)
    return head + b"10=%03d\x01" % (sum(head) % 256)


def test_a_data_field_is_framed_by_its_length():
    (message,) = frames(AWKWARD)
    assert message.fields[355] == b"\x0110=123\x018=FIX.4"
    assert (message.fields[58], message.fields[55]) == (b"\xa35", b"XYZ")


def test_a_split_at_any_byte_changes_nothing():
    stream = ORDER + b"\n" + AWKWARD + b"8=FIX" + ORDER
    for at in range(len(stream)):
        assert [m.raw for m in frames(stream[:at], stream[at:])] == [ORDER, AWKWARD, ORDER]
    assert len(frames(*(bytes([byte]) for byte in stream))) == 3


@pytest.mark.parametrize("width", [3, 7])
def test_a_length_may_have_leading_zeros(width):
    assert [m.fields[11] for m in frames(with_length(width) + ORDER)] == [b"A", b"A"]


@pytest.mark.parametrize(
    "junk",
    [
        b"\x00",
        b"8",
        b"8=FIX.4.2\x01",
        b"8=FIX.4.2\x019=\x01",
        b"8=FIX.4.2\x019=-5\x01",
        b"8=FIX" + b"x" * 100,
        ORDER[:-4] + b"999\x01",
        ORDER.replace(b"XYZ", b"XY"),
        ORDER.replace(b"XYZ", b"XYZZ"),
        frame(b"FIX.4.2", b"35=D\x01=5\x01"),
        frame(b"FIX.4.2", b"35=D\x0195=900\x0196=x\x01"),
        frame(b"FIX.4.2", b"34=1\x0135=D\x01"),
        frame(b"FIX.4.2", b""),
    ],
)
def test_junk_is_skipped_and_the_next_frame_is_read_once(junk):
    assert [m.raw for m in frames(junk + AWKWARD)] == [AWKWARD]


def test_a_length_above_the_limit_is_refused_before_its_bytes_come():
    with pytest.raises(ProtocolError, match="BodyLength 4097 is above the limit of 4096"):
        frames(b"8=FIX.4.2\x019=4097\x01")


def test_damaged_streams_always_advance():
    rng = random.Random(1)
    for _ in range(500):
        stream = bytearray(ORDER + AWKWARD)
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(stream))
            stream[at : at + rng.randint(0, 3)] = rng.choices(b"\x01=8910-FIX", k=rng.randint(0, 2))
        try:
            found = frames(bytes(stream), b" " * 4200, ORDER)
        except ProtocolError:
            continue
        assert len(found) <= 3
        assert found[-1].raw == ORDER


def test_every_checksum_has_three_digits():
    envelope, decoder = Envelope("FIX.4.2", b"NQPX", b"ALPHA"), Decoder()
    sealed = [
        envelope.seal(b"35=0\x01112=%c%c\x01" % (b, b + n), 1, b"x")
        for b in range(64, 192)
        for n in (0, 1)
    ]
    sums = {message[10] for message in decoder.feed(b"".join(sealed))}
    assert sums == {f"{value:03}" for value in range(256)}


def test_secrets_are_taken_out_of_a_message():
    message = parse(encode(limit_order("A", extra="95=2|96=pw|554=pw"), 2, START_NS))
    assert without_secrets(message).raw == ORDER


@pytest.mark.parametrize(
    ("text", "price"),
    [
        (b"10", 10_0000),
        (b"010.5", 10_5000),
        (b".0001", 1),
        (b"10.500000", 10_5000),
        (b"-0.01", -100),
    ],
)
def test_prices_are_read_exactly(text, price):
    assert read_price(text) == price


@pytest.mark.parametrize("text", [b"", b".", b"-", b"1e3", b"+1", b"1.00001", b"1.0.0", b"9" * 30])
def test_other_text_is_no_number(text):
    assert read_price(text) == read_number(text) == INVALID


def test_prices_are_written_in_as_few_decimals_as_they_need():
    assert [price_text(p) for p in (10_5000, 10_5050, 1)] == [b"10.50", b"10.505", b"0.0001"]
    assert average_text(100 * 10_0000 + 200 * 10_0100, 300) == b"10.006667"


EDGES = [0, *(10**power + step for power in range(22) for step in (-1, 0, 1)), 2**60, 2**63]


def test_numbers_of_every_width_are_written_whole():
    fields = Fields()
    for number in [*EDGES, -1, -1234]:
        assert fields.begin(b"").number(b"38=", number).written() == b"38=%d\x01" % number
    for price in [*EDGES, *range(9_890, 10_120)]:
        text = b"%d.%04d" % divmod(price, 10_000)
        assert price_text(price) == text[:-2] + text[-2:].rstrip(b"0")


@pytest.mark.parametrize("kind", [b"8", b"0", b"PR"])
def test_a_sealed_message_states_its_length_whatever_its_number(kind):
    envelope = Envelope("FIX.4.2", b"US", b"THEM")
    for number in [*EDGES, -10]:
        fields = b"35=%b|49=US|56=THEM|34=%d|52=NOW|97=Y|11=A|" % (kind, number)
        sealed = envelope.seal(b"35=%b\x0111=A\x01" % kind, number, b"NOW", b"97=Y\x01")
        assert sealed == frame(b"FIX.4.2", fields.replace(b"|", b"\x01"))


@pytest.mark.parametrize(
    ("fraction", "ns"),
    [(b"", 0), (b".123", 123_000_000), (b".123456", 123_456_000), (b".123456789", 123_456_789)],
)
def test_a_time_may_have_any_precision(fraction, ns):
    assert Timestamps().read(b"20240102-14:30:00" + fraction) == START_NS + ns


@pytest.mark.parametrize(
    "text", [b"", b"20240102", b"20240230-14:30:00", b"20240102 14:30:00", b"20240102-14:30:001"]
)
def test_other_text_is_no_time(text):
    assert Timestamps().read(text) == INVALID


def test_times_are_written_to_the_millisecond():
    timestamps = Timestamps()
    assert [timestamps.write(START_NS + ms * 10**6) for ms in (5, 999, 1000)] == [
        b"20240102-14:30:00.005",
        b"20240102-14:30:00.999",
        b"20240102-14:30:01.000",
    ]
