from random import Random

import pytest

from contramid.protocols.fix.message import TagSet, parse
from contramid.protocols.fix.values import read_price
from contramid.protocols.fix.wire import checksum

TAGS = [-1, 0, 1, 11, 35, 52, 64, 127, 128, 139, 9140, 20107, 10**9 - 1]  # some share low bits
VALUES = [b"", b"Y", b"=ab", b"-10.5"]


@pytest.mark.parametrize("count", [0, 1, 3, 8, 100, 255, 400])
def test_a_message_answers_as_a_list_of_its_fields_would(count):
    random, wanted = Random(count), {1, 64, 20107}
    for _ in range(50):
        pairs = [(random.choice(TAGS), random.choice(VALUES)) for _ in range(count)]
        message = parse(b"".join(b"%d=%b\x01" % pair for pair in pairs))
        values = {tag: value for tag, value in pairs if value}
        assert (message.tags, message.fields) == ([tag for tag, _ in pairs], values)
        assert message.repeats_a_tag() == (len(dict(pairs)) < count)
        picked = [b"%d=%b\x01" % pair for pair in pairs if pair[0] in wanted]
        assert message.pick(TagSet(wanted)) == b"".join(picked)
        assert message.has_any(TagSet(wanted)) == bool(picked)
        for tag in TAGS:
            assert (message.has(tag), message.value(tag)) == (tag in values, values.get(tag, b""))
            assert message.holds(tag, b"=ab") == (values.get(tag) == b"=ab")
            assert message.decimal(tag, 4) == read_price(values.get(tag, b""))


def test_the_checksum_is_the_plain_sum():
    for data in (b"\xff" * 3_000, Random(1).randbytes(3_000)):
        for start, end in [(0, 0), (1, 8), (0, 8), (3, 20), (5, 3_000)]:
            assert checksum(data, start, end) == sum(data[start:end]) % 256
