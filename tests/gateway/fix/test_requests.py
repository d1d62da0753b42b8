"""Status, mass cancel, the list of symbols and the session's status, on both acceptors."""

import pytest

from tests.gateway.fix.standard import VERSIONS, data_request
from tests.support.fix import assert_match, limit_order

ORDERS = [
    limit_order("A"),
    limit_order("B", side=2, price="11.00"),
    limit_order("C").replace("XYZ", "AAPL"),
]


@pytest.mark.parametrize("protocol", VERSIONS)
async def test_order_status(standard, protocol):
    _, member = await standard(protocol)
    first, *_ = await member.news(*ORDERS, "35=F|11=X|41=B")
    status = "20=3" if protocol == "fix42" else "150=I"
    assert_match(
        await member.news(*(f"35=H|{name}|55=XYZ|54=1" for name in ("11=A", "11=B", "11=NONE"))),
        *(f"{status}|11=A|39=0|151=100", f"{status}|39=4", f"{status}|11=NONE|39=8|103=5"),
    )
    assert_match(await member.news(f"35=H|37={first[37]}"), "11=A|39=0")
    assert_match(await member.news("35=H|55=XYZ|54=1"), "35=3|371=11")


async def test_mass_status(standard):
    _, member = await standard()
    assert_match(await member.news("35=AF|584=S|585=7"), "35=8|150=I|584=S|911=0|912=Y|39=8")
    await member.news(*ORDERS)
    assert_match(
        await member.news("35=AF|584=S|585=7"),
        *("11=A|150=I|584=S|911=3|912=N", "11=B|912=N", "11=C|912=Y"),
    )
    assert_match(await member.news("35=AF|584=S|585=1|55=XYZ|54=2"), "11=B|911=1|912=Y")
    assert len(await member.news("35=AF|584=S|585=8|453=1|448=MEMB|447=C|452=1")) == 3
    assert_match(await member.news("35=AF|584=S|585=1|55=NOPE"), "35=j|372=AF|379=S|380=2")
    assert_match(await member.news("35=AF|584=S|585=2"), "35=j|380=0")
    assert_match(await member.news("35=H|11=A|790=Q"), "790=Q")


async def test_mass_cancel(standard, client):
    venue, member = await standard()
    other = client("FIXB")
    await other.log_on(venue.address("fix"))
    await other.ask(limit_order("THEIRS"))
    await member.news(*ORDERS)
    for fields, answer in [
        ("11=A|530=7", "35=r|531=0|532=99"),
        ("11=Q1|530=1|55=NOPE", "35=r|531=0|532=1"),
        ("11=Q2|530=1", "35=r|531=0|532=1"),
        ("11=Q3|530=5|167=FUT", "35=r|531=0|532=5"),
        ("11=Q4|530=7|54=9", "35=r|531=0|532=99"),
        ("11=Q5|530=Z", "35=j|379=Q5"),
    ]:
        assert_match(await member.news(f"35=q|{fields}"), answer)
    answers = await member.news("35=q|11=Q6|530=1|55=XYZ|54=1")
    assert_match(answers, "35=r|11=Q6|530=1|531=1|533=1", "11=A|150=4")
    answers = await member.news("35=q|11=Q7|530=7", "35=q|11=Q7|530=7|97=Y")
    assert_match(answers, "35=r|531=7|533=2", "11=B|150=4", "11=C|150=4")
    assert list(venue.venue.engine.account("FIXB").orders) == [b"THEIRS"]


async def test_the_list_of_symbols_comes_in_parts(standard):
    symbols = [f"S{a}{b}" for a in "ABCDEFGHIJK" for b in "ABCDEFGHIJ"]
    venue, member = await standard(tables={"market": {"symbols": symbols}})
    parts = await member.news("35=x|320=L|559=4|263=1")
    assert_match(parts, "35=y|320=L|560=0|393=110|893=N|146=100", "893=Y|146=10|561=100")
    assert [value for part in parts for tag, value in part["fields"] if tag == 55] == symbols
    assert_match(await member.news("35=x|320=O|559=0|55=SAB"), "146=1|55=SAB")
    assert_match(await member.news("35=x|320=O|559=0|55=NOPE"), "560=2|146=")
    assert_match(await member.news("35=x|320=O|559=1|167=FUT"), "560=2")
    assert_match(await member.news("35=x|320=O|559=9"), "560=1")
    await venue.post("/api/symbols", {"symbol": "NEW"})
    assert_match(await member.news(), "35=y|320=L|146=1|55=NEW")


@pytest.mark.parametrize("protocol", VERSIONS)
async def test_the_sessions_status_and_its_changes(standard, protocol):
    venue, member = await standard(protocol)
    assert_match(await member.news("35=g|335=S|263=1"), "35=h|335=S|336=DAY|340=2|325=")
    await venue.post("/api/phase", {"phase": "post"})
    assert_match(await member.news("35=g|335=S|263=2"), "35=h|335=S|340=5|325=Y")
    await venue.post("/api/phase", {"phase": "closed"})
    assert_match(await member.news("35=g|335=T|263=0"), "335=T|340=3")
    refusal = "35=j|379=U" if protocol == "fix42" else "35=h|340=6|567=1"
    assert_match(await member.news("35=g|335=U|336=NIGHT|263=0"), refusal)


async def test_requests_that_are_served_draw_no_finding(standard):
    venue, member = await standard()
    await member.news(
        *ORDERS, data_request(), data_request(wanted=2), "35=H|11=A", "35=x|320=L|559=4"
    )
    await member.news(
        "35=AF|584=S|585=7", "35=q|11=Q|530=7", "35=q|11=R|530=7", "35=AF|584=S|585=7"
    )
    assert await venue.get("/api/logins/MEMBER/findings") == []


async def test_what_the_version_or_the_venue_lacks_gets_a_business_reject(standard):
    _, member = await standard("fix42")
    for text in ("35=AF|584=S|585=7", "35=q|11=Q|530=7", "35=x|320=L|559=4", "35=R|131=Q"):
        assert_match(await member.news(text), "35=j|380=3")
