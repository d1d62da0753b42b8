"""An ended day stays for as long as anyone is still being sent its messages."""

from contramid.gateway.streams import BLOCK_BYTES, Cursor, Streams
from tests.support.orders import ask, enter
from tests.support.waiting import until
from tests.support.wire_mold import Receiver

ORDERS = 6_000  # their cancels fill several blocks


async def test_a_member_gets_the_whole_of_a_day_that_is_not_kept(new_venue):
    venue = await new_venue(journal={"keep_days": 0})
    client = await venue.soup("OUCHA", "ouch")
    await ask(client, *map(enter, range(ORDERS)))
    venue.clock.advance(86_400)
    venue.server.poll(connections=False)
    old = venue.folder / "data/archive/2026-03-02"
    assert (venue.venue.date, old.exists()) == ("2026-03-03", True)
    packets = await client.rest()
    assert [each[:2] for each in packets] == [b"SC"] * ORDERS + [b"SS", b"Z"]
    await until(lambda: not old.exists())


async def test_mold_answers_until_it_has_ended_the_session(new_venue):
    receiver = Receiver()
    venue = await new_venue(journal={"keep_days": 0}, **receiver.tables())
    venue.on_stop(receiver.socket.close)
    await venue.advance(86_400)
    receiver.packets()
    receiver.request(venue, 1, 1, "CM20260302")
    assert (await receiver.answer())[:3] == ("CM20260302", 1, 1)
    for _ in range(4):
        await venue.advance(1)
    assert list((venue.folder / "data/archive").iterdir()) == []


def test_a_seek_inside_one_huge_record_walks_it_only_once(tmp_path):
    streams = Streams(tmp_path)
    stream = streams.open("feed")
    for number in range(1, 5_001):
        stream.send(b"%200d" % number)
    streams.seal().release()
    for number in (5_000, 1, 324, 2_500, 4_999):
        assert Cursor(stream, number).messages(1) == [b"%200d" % number]
    for number in range(1, 5_001):
        start, offset = stream.block_before(number)
        assert (offset, 0 <= (number - start) * 203 < BLOCK_BYTES) == ((start - 1) * 203, True)
