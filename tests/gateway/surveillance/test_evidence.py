"""Each kind of evidence, in words."""

from tests.gateway.surveillance.test_manipulation import push_and_fill
from tests.gateway.surveillance.test_patterns import probe


async def words(floor):
    [alert] = await floor.alerts()
    return alert["evidence_words"]


async def test_manipulation(floor):
    contra = push_and_fill(floor)
    await floor.venue.advance(2.5)
    floor.cancel("A", contra)
    assert await words(floor) == [
        'At 10:00:00 ET OUCHA\'s order 2 ("2", sell 1,000 limit 10.40) made a CMO step aside at '
        "10.50. At 10:00:00 ET match 1 traded 100 shares at 10.20 for the CMO, OUCHA's order 1 "
        '("1", buy 100 limit 11.00). At 10:00:02.500 ET the firm pulled 1,000 shares of the '
        "contra order, having gained $30.00."
    ]


async def test_probing(floor):
    probe(floor, 20)
    assert await words(floor) == [
        "From 10:00:00 ET to 10:00:00 ET small CMOs stepped aside 0 times, and were cancelled "
        f"unfilled 20 times. Order references: {', '.join(map(str, range(1, 21)))}."
    ]


async def test_a_wash_trade(floor):
    floor.wash()
    assert await words(floor) == [
        "At 10:00:00 ET match 1 traded 100 shares at 10.50 between OUCHA's order 1 "
        '("1", buy 100 limit 10.50) and OUCHA\'s order 2 ("2", sell 100 limit 10.50).'
    ]


async def test_the_order_to_trade_ratio(floor):
    for _ in range(520):
        floor.cancel("A", floor.enter("A", "B", 100, "10.10"))
    assert await words(floor) == [
        "From 10:00:00 ET to 10:00:00 ET the firm entered 500 orders and had 0 trades."
    ]
