"""Fixed and managed CMOs and M-ELOs, through real sockets."""

import pytest

from contramid.gateway.errors import UserError
from tests.support.wire_desk import expect


@pytest.mark.parametrize("kind", ["cmo", "cmo+po"])
async def test_an_iso_cancels_a_fixed_cmo_and_moves_a_managed_one(new_floor, protocol, kind):
    f = await new_floor(protocol)
    await f.a.enter(1, "B", 100, kind=kind)
    await f.b.enter(1, "S", 100, "10.40", "iso")
    await f.b.enter(2, "S", 100, "10.20")
    if protocol == "ouch42":
        assert (await f.a.news(), await f.b.news()) == (["A 1", "C 1 Z"], ["A 1", "A 2"])
    else:
        assert await f.a.news() == ["A 1", "E 1 100 10.2000 k"]
        assert await f.b.news() == ["A 1", "A 2", "E 2 100 10.2000 m"]


async def test_ouch_5_tells_a_managed_cmo_its_new_reference_and_cancels_a_fixed_one(new_floor):
    f = await new_floor("ouch50")
    await f.a.enter(1, "B", 100, kind="cmo")
    await f.a.enter(2, "B", 100, kind="fixed cmo")
    await f.b.enter(1, "S", 200, "10.40")
    await f.a.cancel(1)
    expect(
        await f.a.messages(),
        *["A user_ref=1 ref=1", "A user_ref=2 ref=2", "C user_ref=2 reason=Z"],
        *["T user_ref=1 price=102000 display=N ref=100000000001", "C user_ref=1 reason=U"],
    )
    assert [each[150] for each in await f.drop.messages()] == ["0", "0", "4", "4"]


async def test_drop_copy_cannot_tell_a_triggered_fixed_cmo_from_a_lapsed_peg(new_floor):
    copies = []
    for kind in ("cmo", "midpoint"):
        f = await new_floor("ouch42")
        await f.a.enter(1, "B", 100, kind=kind)
        await f.b.enter(1, "S", 200, "10.40" if kind == "cmo" else "10.60")
        copies.append(await f.drop.messages())
    assert copies[0] == copies[1]
    assert [each[150] for each in copies[0]] == ["0", "4"]


@pytest.mark.parametrize(
    ("protocol", "kind", "reason"), [("ouch42", "midpoint", "q"), ("ouch50", "fixed cmo", 0x12)]
)
async def test_a_fixed_peg_lapses_and_is_rejected_in_a_crossed_market(
    new_floor, protocol, kind, reason
):
    f = await new_floor(protocol)
    await f.a.enter(1, "B", 100, kind=kind)
    await f.venue.quote("10.70", "10.40")
    await f.a.enter(2, "B", 100, kind=kind)
    expect(await f.a.messages(), "A", "C reason=Z", f"J reason={reason}")


async def test_melos_trade_after_the_holding_period(new_floor, protocol):
    f = await new_floor(protocol, melo_holding_s=0.5)
    await f.a.enter(1, "B", 100, kind="m-elo")
    await f.b.enter(1, "S", 100, "10.10", "m-elo")
    await f.venue.advance(0.499)
    assert await f.a.news() == await f.b.news() == ["A 1"]
    await f.venue.advance(0.001)
    assert await f.a.news() == await f.b.news() == ["E 1 100 10.5000 n"]
    expect(await f.feed("APE"), "P shares=100 price=105000 match=1")


async def test_a_melo_cb_trades_with_a_cmo(new_floor, protocol):
    f = await new_floor(protocol)
    await f.a.enter(1, "B", 100, kind="cmo")
    await f.b.enter(1, "S", 200, kind="m-elo")
    await f.b.enter(2, "S", 200, kind="m-elo+cb")
    await f.venue.advance(0.01)
    assert await f.a.news() == ["A 1", "E 1 100 10.5000 k"]
    assert await f.b.news() == ["A 1", "A 2", "E 2 100 10.5000 n"]
    melos = (await f.venue.get("/api/symbols/XYZ"))["melo"]
    assert [(each["type"], each["shares"]) for each in melos] == [("m-elo", 200), ("m-elo+cb", 100)]


async def test_psx_rejects_melo_and_on_close_orders(new_floor, protocol):
    f = await new_floor(protocol, rulebook="psx")
    for number, kind in enumerate(["m-elo", "m-elo+cb", "close", "io"], start=1):
        await f.a.enter(number, "B", 100, "10.50", kind)
    assert await f.a.news() == ["J 1", "J 2", "J 3", "J 4"]


@pytest.mark.parametrize("snapshot", [True, False])
async def test_a_journal_remembers_its_rulebook_and_holding_periods(new_floor, snapshot):
    f = await new_floor("ouch42", melo_holding_s=5)
    await f.a.enter(1, "B", 100, kind="m-elo")
    await f.a.enter(2, "B", 100, kind="cmo")
    await f.b.enter(1, "S", 100, kind="m-elo")
    await f.venue.advance(4)
    same = f.venue.config
    with pytest.raises(UserError, match=r"market\.rulebook"):
        await f.venue.restart(snapshot, market={"rulebook": "psx"})
    f.venue.config = same
    await f.restart(snapshot)
    await f.venue.quote("10.00", "10.90")
    assert await f.a.news() == ["C 2 Z"]
    await f.venue.advance(1)
    assert await f.a.news() == ["E 1 100 10.4500 n"]
