from tests.support.fix import need_quickfix
from tests.support.fix_client import FixClient
from tests.support.nats_scene import leads
from tests.support.orders import ask, enter
from tests.support.venue import login
from tests.support.waiting import until

ORDER = "35=D|11=F1|21=1|55=XYZ|54=1|38=100|40=2|44=10.00|60=20260302-15:00:00"


async def test_unsent_reports_outlive_a_takeover_and_the_store_does_not(node):
    need_quickfix()
    quick = login("QUICK", "fix42", acceptor="quickfix", allow_from=["127.0.0.1/32"])
    changes = {"logins": [quick], "listen": {"quickfix": 0}}
    leader, standby = await node(**changes), await node(**changes)
    member = FixClient("QUICK")
    await member.log_on(leader.address("quickfix"))
    assert (await member.ask(ORDER))[0][34] == "2"
    await until(lambda: leader.venue.members["QUICK"].entry.numbers.delivered == 1)
    last = int((await member.log_out())[-1][34])
    await until(lambda: not leader.server.hub.connections)
    await ask(await leader.soup("OUCHA", "ouch"), enter(1, side="S"), answers=2)
    await leader.stop()
    await leads(standby)

    logon = await member.log_on(standby.address("quickfix"))
    assert int(logon[34]) in (last, last + 1)  # the journal may not have heard of the Logout
    assert (await member.message())[32] == "100"
    (answer,) = await member.ask("35=2|7=2|16=2")
    assert (answer[35], answer[123]) == ("4", "Y")
    member.close()
