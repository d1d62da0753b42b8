"""The fee table and each firm's totals, through real sockets."""

import json
from decimal import Decimal

import pytest

from contramid import PrivateVenue
from contramid.engine.events import Liquidity
from contramid.gateway.config.journalled import settings_of
from contramid.gateway.config.load import parse_config
from contramid.gateway.errors import ConfigError
from contramid.protocols.fees import FeeTable, decimal_text
from tests.gateway.fix.standard import VERSIONS, StandardClient
from tests.support.orders import ask, enter, whole_stream
from tests.support.venue import TOKEN, document, login

DAY_S = 86_400
FEES = {
    "per_share": {"A": "-0.002", "R": 0.003},
    "sub_dollar_percent": {"R": "0.3"},
}
DEARER = {"per_share": {"A": "0.01", "R": "0.02"}}
MAKER, TAKER = "OAXX", "OBXX"


async def trade(venue, token, shares=100, price="10.00"):
    """OUCHA adds and OUCHB takes."""
    maker, taker = [await venue.soup(name, "ouch") for name in ("OUCHA", "OUCHB")]
    await ask(maker, enter(token, "S", shares, price))
    await ask(taker, enter(token, "B", shares, price), answers=2)
    maker.close()
    taker.close()


async def owed(venue):
    return {row["firm"]: row["net"] for row in (await venue.get("/api/fees"))["firms"]}


async def test_with_no_table_nothing_is_kept(venue):
    await trade(venue, 1)
    assert venue.venue.fees is None
    expected = {"date": "2026-03-02", "on": False, "table": [], "firms": [], "flags": []}
    assert await venue.get("/api/fees") == expected


async def test_a_firms_statement(new_venue):
    venue = await new_venue(fees=FEES)
    await trade(venue, 1, 150, "1.00")
    await trade(venue, 2, 7, "0.9999")
    sums = {"fills": 2, "shares": 157, "value": "156.9993"}
    sums |= {"fees": "0.4709979", "rebates": "0.00", "net": "0.4709979"}
    assert await venue.get(f"/api/fees?firm={TAKER}") == {
        "date": "2026-03-02",
        "on": True,
        "table": [
            {
                "flag": "A",
                "liquidity": "added",
                "per_share": "-0.002",
                "sub_dollar_percent": "0.00",
            },
            {
                "flag": "R",
                "liquidity": "removed",
                "per_share": "0.003",
                "sub_dollar_percent": "0.30",
            },
        ],
        "firms": [{"firm": TAKER} | sums],
        "flags": [{"firm": TAKER, "flag": "R", "liquidity": "removed"} | sums],
    }
    assert await owed(venue) == {MAKER: "-0.30", TAKER: "0.4709979"}
    assert (await venue.get("/api/fees?firm=OCXX"))["firms"] == []
    assert (await venue.request("GET", "/api/fees?firm=NOPE"))[0] == 404
    assert (await venue.request("GET", "/api/fees", token=None))[0] == 401


async def test_a_table_changes_nothing_that_ouch_or_the_feed_is_told(new_venue):
    told = []
    for tables in ({}, {"fees": FEES}):
        venue = await new_venue(**tables)
        await trade(venue, 1)
        told.append([await whole_stream(venue, *x) for x in (["OUCHB"], ["FEED", "feed"])])
    assert told[0] == told[1]


@pytest.mark.parametrize("snapshot", [True, False])
async def test_a_break_gives_back_what_the_trade_cost_under_its_own_table(new_venue, snapshot):
    venue = await new_venue()
    for token, fees in enumerate([FEES, {}, DEARER, FEES], 1):
        await trade(venue, token)
        await venue.restart(snapshot, fees=fees)
    assert await owed(venue) == {MAKER: "0.80", TAKER: "2.30"}
    after = []
    for match in (1, 3, 4, 2):
        await venue.post(f"/api/trades/{match}/break")
        await venue.restart(snapshot)
        after.append((await owed(venue)).get(TAKER))
    assert after == ["2.30", "2.30", "0.30", None]


async def test_sums_beyond_64_bits_survive_a_snapshot(new_venue):
    venue = await new_venue(fees={"sub_dollar_percent": {}, "per_share": {"R": "0.1"}})
    await trade(venue, 1, 999_999, "199999.99")
    total = venue.venue.fees.totals[TAKER, Liquidity.REMOVED]
    total.fees *= 10**6
    await venue.restart()
    assert (await owed(venue))[TAKER] == "99999900000.00"


async def test_the_admin_command(new_venue, cli):
    venue = await new_venue()

    async def fees(*options):
        url = str(venue.server.addresses["admin"])
        return await cli("admin", "--url", url, "--token", TOKEN, "fees", *options)

    assert (await fees()).stdout.startswith("no fees on 2026-03-02; a [fees] table")
    await venue.restart(fees=FEES)
    await trade(venue, 1)
    assert f"{TAKER} 1 100 1000.00 0.30 0.00 0.30" in " ".join((await fees()).stdout.split())
    assert json.loads((await fees("--json")).stdout) == await venue.get("/api/fees")
    refused = await fees("--firm", "nope")
    assert (refused.exit_code, "trades for the firm 'NOPE'" in refused.output) == (1, True)


async def test_a_finished_day_is_read_from_its_journal(new_venue, cli):
    venue = await new_venue(fees=FEES)
    await trade(venue, 1)
    shown = await venue.get("/api/fees")
    await venue.advance(DAY_S)
    assert await owed(venue) == {}
    day = venue.folder / "data/archive/2026-03-02"
    assert json.loads((await cli("journal", "fees", day, "--json")).stdout) == shown
    text = (await cli("journal", "fees", day, "--firm", "oaxx")).stdout
    assert f"{MAKER} 1 100 1000.00 0.00 0.20 -0.20" in " ".join(text.split())
    assert TAKER not in text
    assert '"per_share":{"added":-2000' in (await cli("journal", "dump", day)).stdout


@pytest.mark.parametrize("protocol", VERSIONS)
async def test_standard_fix_has_each_fills_fee(new_venue, protocol):
    logins = [
        login("MEMBER", protocol, MAKER, dialect="standard"),
        login("COPY", protocol, TAKER, dialect="standard", drop_copy=True),
    ]
    venue = await new_venue(logins=logins, fees=FEES)
    member, copy = [StandardClient(each["name"], VERSIONS[protocol]) for each in logins]
    for client in (member, copy):
        venue.on_stop(client.close)
        await client.log_on(venue.address("fix"))
    [accepted] = await member.ask(
        "35=D|11=1|21=1|55=XYZ|54=2|38=150|40=2|44=10|60=20260302-15:00:00"
    )
    await ask(await venue.soup("OUCHB", "ouch"), enter(1, "B", 150), answers=2)
    fills = [await member.message(), (await copy.messages(2))[1]]
    assert [(each[12], each[13]) for each in fills] == [("-0.30", "3"), ("0.45", "3")]
    assert 12 not in accepted


async def test_the_fixture_has_a_firms_total_and_the_house_pays_nothing():
    with PrivateVenue({"fees": FEES}) as venue:
        async with venue.client("RASH") as client:
            await client.enter("buy 100 XYZ 10.00")
            await client.answered()
        [fill] = venue.fill("RASH")["trades"]
        assert [row["firm"] for row in venue.get("/api/fees")["firms"]] == ["FRMC"]
        assert (venue.fees("FRMC"), venue.fees("FRMA")) == (Decimal("-0.20"), 0)
        venue.post(f"/api/trades/{fill['match']}/break")
        assert venue.fees("FRMC") == 0


@pytest.mark.parametrize(
    ("fees", "costs"),
    [
        ({}, (0, 0)),
        ({"per_share": FEES["per_share"]}, (5_000, 0)),
        (FEES, (0, 3_000)),
        ({"sub_dollar_percent": {"R": "0.1", "m": "0.2", "A": "0.05"}}, (0, 1_500)),
    ],
)
def test_post_only_is_told_the_cost_of_taking_below_a_dollar(tmp_path, fees, costs):
    choices = settings_of(parse_config(document(fees=fees), tmp_path)).choices
    assert (choices.taking_cost_per_share, choices.taking_cost_of_price) == costs


def test_the_smallest_fee_is_exact():
    table = FeeTable({}, {Liquidity.ADDED: -1})
    assert decimal_text(table.fee(Liquidity.ADDED, 1, 1)) == "-0.0000000001"


@pytest.mark.parametrize(
    ("fees", "words"),
    [
        ({"per_share": {"a": "0"}}, r"fees.per_share: 'a' is not a liquidity flag; use A \(added"),
        ({"sub_dollar_percent": {"o": "0"}}, "a CMO adds as k"),
        ({"per_share": {"R": "0.30"}}, "fees.per_share.R: 0.30 is out of range"),
        ({"per_share": {"R": "-1e999999"}}, "out of range"),
        ({"per_share": {"R": "1e-999999"}}, "more than 6 decimals"),
        ({"per_share": {"R": "0.0000001"}}, "more than 6 decimals"),
        ({"sub_dollar_percent": {"R": "0.00001"}}, "more than 4 decimals"),
        ({"sub_dollar_percent": {"R": 30}}, "from -10 to 10"),
        *[({"per_share": {"R": x}}, "not a rate") for x in (True, "", "nan", "3c", [1], {})],
        ({"per_share": "0.003"}, "fees.per_share: expected"),
        ({"R": "0.003"}, "fees.R: no such key; the keys here are per_share"),
    ],
)
def test_a_wrong_table_is_refused_by_name(tmp_path, fees, words):
    with pytest.raises(ConfigError, match=words):
        parse_config(document(fees=fees), tmp_path)
