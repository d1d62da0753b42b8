"""What the venue takes JetStream to do, tried against the server itself."""

import json

import pytest

from contramid.gateway.errors import DataError
from tests.support.nats_scene import stream_of

pytest.importorskip("nats", reason="needs the nats extra")

from contramid.gateway.replication.messages import FORMAT, Kind, Message, Place, encode
from contramid.gateway.replication.reader import Reader
from contramid.gateway.replication.stream import EXPECTED, WINDOW


@pytest.fixture
async def stream(tables, tmp_path):
    async with stream_of(tables(), tmp_path) as opened:
        yield opened


def message(kind, term, **fields):
    return Message(FORMAT, kind, term, 1.0, Place(), **fields)


async def append(stream, each, after):
    headers = {EXPECTED: str(after)}
    reply = await stream.client.request(stream.subject, encode(each), 10, headers=headers)
    return "error" not in json.loads(reply.data)


async def read_all(stream):
    async with Reader(stream, 1) as reader:
        messages, last = [], (await stream.bounds())[1]
        while reader.sequence < last:
            messages.append(await reader.read(0))
    return [each for each in messages if each and each.kind is not Kind.CLAIM]


async def test_of_two_claims_on_one_number_only_the_first_is_stored(stream):
    assert await stream.claim(message(Kind.CLAIM, "a"), after=0) == WINDOW
    assert await stream.claim(message(Kind.CLAIM, "b"), after=0) is None
    assert await stream.bounds() == (1, WINDOW)


async def test_none_of_a_deposed_leaders_pipelined_appends_can_land(stream):
    last = await stream.claim(message(Kind.CLAIM, "old"), after=0)
    await stream.claim(message(Kind.CLAIM, "new"), after=last)
    stale = message(Kind.BEAT, "old")
    assert not any([await append(stream, stale, last + ahead) for ahead in range(WINDOW)])
    assert (await stream.last())[1].term == "new"


async def test_the_pieces_of_a_leader_that_fell_between_them_count_for_nothing(stream):
    last = await stream.claim(message(Kind.CLAIM, "old"), after=0)
    assert await append(stream, message(Kind.HASH, "old", data=b"abcd").pieces(2)[0], last)
    last = await stream.claim(message(Kind.CLAIM, "new"), after=last + 1)
    for ahead, piece in enumerate(message(Kind.HASH, "new", data=b"vwxyz").pieces(2)):
        assert await append(stream, piece, last + ahead)
    assert [each.data for each in await read_all(stream)] == [b"vwxyz"]


async def test_a_reader_refuses_what_the_leader_did_not_write(stream):
    last = await stream.claim(message(Kind.CLAIM, "leader"), after=0)
    await append(stream, message(Kind.BEAT, "other"), last)
    with pytest.raises(DataError, match="is not the leader's"):
        await read_all(stream)
