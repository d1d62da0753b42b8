from tests.gateway.venue.test_fees import DEARER, FEES, TAKER, owed, trade
from tests.support.nats_scene import leads, level


async def test_a_standby_takes_over_the_totals_and_then_charges_by_its_own_table(node):
    leader, standby = await node(fees=FEES), await node(fees=DEARER)
    await trade(leader, 1)
    await level(standby, leader)
    await leader.stop()
    await leads(standby)
    await trade(standby, 2)
    assert (await owed(standby))[TAKER] == "2.30"
    await standby.post("/api/trades/1/break")
    assert (await owed(standby))[TAKER] == "2.00"
