"""A symbol's allocation, from the configuration and the admin API, across a restart."""

import pytest

from contramid.gateway.errors import ConfigError
from tests.support.orders import ask, enter


async def test_an_added_symbols_price_setter_survives_a_restart(new_venue):
    venue = await new_venue()
    await venue.post("/api/symbols", {"symbol": "NEW", "allocation": "price-setter"})
    seller = await venue.soup("OUCHA", "ouch")
    for token, shares in ((1, 1_000), (2, 3_000)):
        await ask(seller, enter(token, "S", shares, "10.70", stock="NEW"))
    await venue.restart()
    await ask(await venue.soup("OUCHB", "ouch"), enter(1, "B", 1_000, "10.70", stock="NEW"))
    view = await venue.get("/api/symbols/NEW")
    assert view["allocation"] == "price-setter"
    assert [order["shares"] for order in view["asks"]] == [600, 2_400]


async def test_an_unknown_allocation_is_refused(new_venue):
    venue = await new_venue()
    status, answer = await venue.request(
        "POST", "/api/symbols", {"symbol": "N", "allocation": "fifo"}
    )
    assert status == 400
    assert "allocation" in str(answer)


async def test_it_cannot_change_during_a_day(new_venue):
    venue = await new_venue(market={"symbols": ["XYZ"]})
    await venue.stop()
    with pytest.raises(
        ConfigError, match="allocation of XYZ cannot change from price-time to pro-rata"
    ):
        await venue.start(market={"symbols": [{"symbol": "XYZ", "allocation": "pro-rata"}]})
