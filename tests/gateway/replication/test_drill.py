from contramid.members.clients import Kind, Report
from tests.support.nats_drill import drill
from tests.support.nats_members import Spell, faults_in_answers, faults_in_spells


async def test_nothing_is_lost_or_doubled_through_every_fault(tmp_path):
    async with drill(tmp_path, venues=2, orders_per_s=40) as running:
        await running.kill_leader(lose_disk=True)
        await running.pause_leader()
        await running.kill_second_server(await running.kill_one_server())
        assert await running.check() > 0


def test_the_checker_finds_each_kind_of_fault():
    one, two = (Report(Kind.ACCEPTED, token, raw=token.encode()) for token in "12")
    assert faults_in_answers(["1", "2"], [one, two], [one, two]) == []
    assert faults_in_answers(["1", "2"], [one, two], [one]) == [
        "order 2 was lost",
        "report 1 was b'2', and the journal has None",
    ]
    assert faults_in_answers(["1"], [one, one], [one, one]) == ["order 1 was doubled"]
    assert faults_in_spells([Spell(0, 1, 5), Spell(0, 2, 4), Spell(1, 6, 7)]) == []
    assert len(faults_in_spells([Spell(0, 1, 5), Spell(1, 4, 7)])) == 1
