import pytest

from contramid.protocols.layout import Layout, binary, kind, numeric, text
from contramid.protocols.outbox import Outbox

NOTE = Layout("Note", [kind("N"), binary("small", 2), binary("large", 8), numeric("count", 4)])
NAMED = Layout("Named", [text("name", 3), binary("price", 4)])


def test_fields_written_in_place_equal_the_layouts_own_encoding():
    written, encoded = Outbox(), Outbox()
    written.begin(NOTE).text(b"N").binary(65_535).binary(2**62).digits(70)
    written.begin(NAMED).text(b"AB ").binary(2**32 - 1)
    encoded.send(NOTE.encode({"small": 65_535, "large": 2**62, "count": 70}))
    encoded.send(NAMED.encode({"name": "AB", "price": 2**32 - 1}))
    assert (written.take(), written.count) == (encoded.take(), 2)


@pytest.mark.parametrize(
    "values", [(65_536, 0, 0), (-1, 0, 0), (0, -1, 0), (0, 0, 10_000), (0, 0, -1)]
)
def test_a_number_that_does_not_fit_is_never_cut(values):
    small, large, count = values
    with pytest.raises(ValueError, match="does not fit"):
        Outbox().begin(NOTE).text(b"N").binary(small).binary(large).digits(count)


def test_a_number_must_start_where_a_field_does():
    with pytest.raises(ValueError, match="field of 0 bytes"):
        Outbox().begin(NAMED).text(b"AB").binary(1)


@pytest.mark.parametrize("finish", [Outbox.take, lambda out: out.send(b"next")])
def test_a_message_of_the_wrong_size_goes_nowhere(finish):
    out = Outbox().begin(NAMED).text(b"ABC")
    with pytest.raises(ValueError, match="7 bytes was given 3"):
        finish(out)


def test_a_tail_counts_in_the_packets_length():
    out = Outbox().begin(NAMED, 2).text(b"ABC").binary(1).text(b"xy")
    assert out.take() == b"\x00\x0aSABC\x00\x00\x00\x01xy"


@pytest.mark.parametrize("write", [Outbox.send, Outbox.counted])
def test_a_length_that_does_not_fit_is_never_cut(write):
    with pytest.raises(ValueError, match="does not fit"):
        write(Outbox(), bytes(65_536))
