"""Ordinary mistakes in FIX, over real sockets, on both acceptors and in both dialects."""

import pytest

from tests.gateway.findings.test_soup_mistakes import pass_time
from tests.support.fix import limit_order
from tests.support.fix_initiator import Initiator
from tests.support.waiting import until

NOW = "60=20260302-15:00:00"
REPLACE = f"35=G|41=A|21=1|55=XYZ|54=1|40=2|44=10.00|{NOW}|"


def order(name, extra="", **fields):
    return limit_order(name, extra=f"{NOW}|{extra}", **fields)


def with_checksum(raw):
    return raw[:-4] + b"%03d\x01" % ((int(raw[-4:-1]) + 1) % 256)


async def new_findings(venue, count):
    """The findings after the first `count`, once there are any."""
    hub = venue.server.hub
    await until(lambda: hub.dossiers.of(hub.access.find("MEMBER")).findings.all()[count:])
    return (await venue.get("/api/logins/MEMBER/findings"))[count:]


BOTH = [
    ([order("A"), order("A")], "reused_token", "11=A"),
    ([f"35=F|11=C1|41=NOPE|55=XYZ|54=1|38=100|{NOW}"], "unknown_order", "41=NOPE"),
    ([f"35=F|11=A|41=A|55=XYZ|54=1|38=100|{NOW}"], "reused_token", "35=F"),
    ([order("B").replace("11=B|", "")], "session_reject", "tag 11"),
    ([order("C").replace("44=10.00|", "")], "rejected", "44"),
    ([REPLACE.replace("10.00", "10.001") + "11=R1|38=100"], "rejected", "44"),
    ([order("X"), *(f"35=F|11={n}|41=X|55=XYZ|54=1|38=100|{NOW}" for n in "YZ")], "too_late", "=Z"),
    (["35=ZZ|58=hello"], "unsupported_message", "35=ZZ"),
    (["35=3|45=2|371=9882|373=0|58=Invalid tag number"], "member_reject", "9882"),
    (["35=j|45=2|372=8|380=3"], "member_reject", "35=j"),
]
NASDAQ = [
    ([REPLACE + "11=R2|38=100|59=3"], "not_applied", "tag 59"),
    ([order("D", "100=ARCX")], "not_applied", "tag 100"),
    ([order("E", "50=TRADER")], "dialect", "tag 50"),
    ([order("F", "18=6")], "rejected", "18"),
    (["35=H|11=A|55=XYZ|54=1"], "unsupported_message", "35=H"),
    ([order("G", price="10.01"), order("H", side=2, price="10.01")], "dialect", "tag 17"),
]


@pytest.mark.parametrize("dialect", ["nasdaq", "standard"])
async def test_requests(venue_for, listener, client, dialect):
    venue, member = await venue_for(dialect=dialect), client("MEMBER")
    await member.log_on(venue.address(listener))
    for count, (texts, kind, quoted) in enumerate(BOTH + (NASDAQ if dialect == "nasdaq" else [])):
        member.send(*texts)
        [finding] = await new_findings(venue, count)
        assert finding["kind"] == kind, finding
        assert quoted in finding["words"], finding
    lines = await venue.get("/api/logins/MEMBER/messages")
    assert sum(len(line["findings"]) for line in lines) == count + 1
    assert "secret" not in str(lines)


async def test_a_cancel_that_came_with_its_order_cannot_know_its_end(venue, client):
    member = client("FIXA")
    await member.log_on(venue.address("fix"))
    await pass_time(venue, 0)
    await pass_time(venue, 2)
    member.send(order("A", "59=3"), f"35=F|11=B|41=A|55=XYZ|54=1|38=100|{NOW}")
    assert [each[35] for each in await member.messages(3)] == ["8", "8", "9"]
    assert await venue.get("/api/logins/FIXA/findings") == []
    await pass_time(venue, 0)
    await pass_time(venue, 2)
    await member.ask(f"35=F|11=C|41=A|55=XYZ|54=1|38=100|{NOW}")
    assert [each["kind"] for each in await venue.get("/api/logins/FIXA/findings")] == ["too_late"]


async def test_a_bad_checksum(venue_for, listener, client, found):
    venue, member = await venue_for(), client("MEMBER")
    await member.log_on(venue.address(listener))
    member.writer.write(with_checksum(member.encode(order("A", "554=secret"))))
    assert (await member.ask(order("B")))[0][35] == "2"
    finding = await found(venue, "MEMBER", "bad_framing", "tag 10", "34=2")
    assert "11=A" in finding["message"]
    await venue.restart()
    assert b"secret" not in (venue.folder / "data/transcripts/MEMBER.new").read_bytes()


async def test_a_skipped_number_and_no_resend(venue_for, listener, client, found):
    venue, member = await venue_for(), client("MEMBER")
    await member.log_on(venue.address(listener))
    member.next_out = 7
    await member.ask(order("A"))
    await found(venue, "MEMBER", "sequence_gap", "34=7", "expected 2")
    await pass_time(venue, 4)
    assert [each["kind"] for each in await new_findings(venue, 1)] == ["resend_ignored"]


async def test_a_logon_that_is_too_high(venue_for, listener, client, found):
    venue, member = await venue_for(), client("MEMBER")
    member.next_out = 40
    await member.log_on(venue.address(listener))
    await found(venue, "MEMBER", "login_sequence", "34=40")


async def test_a_logon_that_is_too_low(venue_for, listener, client, found):
    venue, member = await venue_for(), client("MEMBER")
    await member.log_on(venue.address(listener))
    await member.log_out()
    await until(lambda: not venue.server.hub.connections)
    await client("MEMBER").log_on(venue.address(listener))
    await found(venue, "MEMBER", "login_sequence", "expecting 3", "34")


async def test_silence(venue_for, listener, client, found):
    venue, member = await venue_for(), client("MEMBER")
    await member.log_on(venue.address(listener))
    await pass_time(venue, 31)
    assert await venue.get("/api/logins/MEMBER/findings") == []
    await pass_time(venue, 4)
    await found(venue, "MEMBER", "missed_heartbeats")


async def test_a_wrong_password(venue_for, listener, client, found):
    venue = await venue_for()
    await client("MEMBER").log_on(venue.address(listener), "553=hunter2", password="hunter2")
    finding = await found(venue, "MEMBER", "login_refused", "password")
    assert "Logon" in finding["message"]
    assert "hunter2" not in str(await venue.get("/api/logins/MEMBER/messages"))


@pytest.mark.parametrize(
    ("spoil", "kind", "quoted"),
    [
        (with_checksum, "bad_framing", "tag 10"),
        (lambda raw: raw.replace(b"\x01", b"|"), "bad_framing", "SOH"),
        (lambda raw: raw.replace(b"\x019=7", b"\x019=6"), "bad_framing", "tag 9"),
        (lambda raw: raw + b"\r\n" + raw[:5], "bad_framing", r"\r\n"),
    ],
)
async def test_a_logon_that_is_framed_wrongly(venue, client, found, spoil, kind, quoted):
    member = await client("FIXA").connect(venue.address("fix"))
    member.writer.write(spoil(member.encode("35=A|98=0|108=30|554=secret")))
    await found(venue, "FIXA", kind, quoted)
    assert "secret" not in str(await venue.get("/api/logins/FIXA/messages"))


@pytest.mark.parametrize(
    ("extra", "kind", "quoted"),
    [
        ("56=ELSE", "login_refused", "CompID"),
        ("52=20200102-15:00:00", "login_refused", "52"),
        ("789=9", "dialect", "789=9"),
    ],
)
async def test_a_logons_fields(venue, client, found, extra, kind, quoted):
    await client("FIXA").log_on(venue.address("fix"), extra)
    await found(venue, "FIXA", kind, quoted)


@pytest.mark.parametrize("asks", [True, False])
async def test_a_gap_must_be_asked_for(venue, client, found, asks):
    member = client("FIXA")
    await member.log_on(venue.address("fix"))
    await venue.post("/api/faults", {"fault": "skip", "login": "FIXA", "numbers": 3})
    await member.ask(order("A"))
    if asks:
        await member.ask("35=2|7=2|16=0")
    await pass_time(venue, 4)
    if asks:
        assert await venue.get("/api/logins/FIXA/findings") == []
    else:
        await found(venue, "FIXA", "gap_not_requested", "from 1 to 5")


async def test_an_expiry_in_nasdaqs_dialect(venue, client, found):
    member = client("FIXA")
    await member.log_on(venue.address("fix"))
    await member.ask(order("A", "59=6|126=20260302-15:00:02"))
    await venue.advance(3)
    await found(venue, "FIXA", "dialect", "11=A", "150=C")


@pytest.mark.parametrize("dialect", ["nasdaq", "standard"])
async def test_a_stock_engine_draws_none(venue_for, listener, dialect):
    venue = await venue_for(dialect=dialect)
    async with Initiator("MEMBER", "FIX.4.2", venue.address(listener)[1]) as member:
        await member.ask(order("A"))
        await member.ask(REPLACE + "11=B|38=200")
        await member.ask(f"35=F|11=C|41=B|55=XYZ|54=1|38=200|{NOW}")
    await until(lambda: not venue.server.hub.connections)
    await pass_time(venue, 4)
    assert await venue.get("/api/logins/MEMBER/findings") == []
    lines = await venue.get("/api/logins/MEMBER/messages")
    kinds = [f"{x['direction']} {x['text'].partition('35=')[2][0]}" for x in lines]
    assert kinds == [
        "in A",
        "out A",
        "in D",
        "out 8",
        "in G",
        "out 8",
        "in F",
        "out 8",
        "in 5",
        "out 5",
    ]
