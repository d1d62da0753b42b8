"""Reading a transcript, and what bounds, restarts, new days and damage do to it and to findings."""

import asyncio
import json
import sys

import pytest

from contramid.gateway.findings.findings import MAX_FINDINGS, MAX_PER_CAUSE, Findings
from contramid.gateway.findings.kinds import CHANGES, Kind, Mistake
from tests.gateway.admin.test_docs import page
from tests.support.fix import limit_order
from tests.support.orders import ask, cancel, enter, replace
from tests.support.soup import packet
from tests.support.venue import TOKEN

PATH = "/api/logins/OUCHA/messages"


def titles(lines):
    return [f"{line['direction']} {line['text'].partition(':')[0]}" for line in lines]


async def test_both_directions_are_in_order_with_session_messages(venue):
    member = await venue.soup("OUCHA", "ouch", sequence=1)
    await member.message()
    await ask(member, enter("T1"))
    await venue.advance(1)
    member.writer.write(packet(b"R") + packet(b"O"))
    await member.rest()
    lines = await venue.get(PATH)
    assert titles(lines) == [
        "in Soup Login Request",
        "out Soup Login Accepted",
        "out #1 OUCH 4.2 System Event",
        "in OUCH 4.2 Enter Order",
        "out #2 OUCH 4.2 Accepted",
        "out Soup Server Heartbeat",
        "in Soup Client Heartbeat",
        "in Soup Logout Request",
    ]
    assert lines[0]["text"].endswith("username=OUCHA password=(hidden) sequence=1")
    assert "token=T1 side=B (buy) shares=100 stock=XYZ price=100000 ($10.00)" in lines[3]["text"]
    assert await venue.get(f"{PATH}?limit=2") == lines[-2:]
    assert await venue.get(f"{PATH}?limit=2&after={lines[2]['id']}") == lines[3:5]


async def test_rash_in_lines(venue):
    member = await venue.connect("rash")
    member.writer.write(b"LRASHA secret" + b" " * 14 + b"1\n")
    await member.reader.readline()
    await member.reader.readline()
    assert titles(await venue.get("/api/logins/RASHA/messages")) == [
        "in Soup Login Request",
        "out Soup Login Accepted",
        "out #1 RASH 1.1 System Event",
    ]


async def test_a_feed_keeps_its_session_messages_alone(venue):
    await (await venue.soup("FEED", "feed", sequence=1)).message()
    lines = await venue.get("/api/logins/FEED/messages")
    assert titles(lines) == ["in Soup Login Request", "out Soup Login Accepted"]


async def test_an_order_is_followed_through_its_chain(venue, client):
    member = await venue.soup("OUCHA", "ouch")
    await ask(member, enter("T1"), enter("T11"), replace("T1", "T2", 200), cancel("T2"))
    lines = await venue.get(f"{PATH}?order=T1")
    assert [line["text"].partition("type=")[2][0] for line in lines] == list("OUXAUC")
    assert await venue.get(f"{PATH}?order=T2") == lines
    member = client("FIXA")
    await member.log_on(venue.address("fix"))
    for text in (limit_order("A"), limit_order("AA"), "35=F|11=B|41=A"):
        await member.ask(text)
    lines = await venue.get("/api/logins/FIXA/messages?order=A")
    assert [line["text"].partition("35=")[2][0] for line in lines] == list("D8F8")


@pytest.mark.parametrize("query", ["limit=0", "limit=5001", "after=x", "after=-1"])
async def test_a_bad_query_is_refused(venue, query):
    assert (await venue.request("GET", f"{PATH}?{query}"))[0] == 400


async def test_the_files_are_bounded_and_private(new_venue):
    venue = await new_venue(limits={"transcript_bytes": 20_000})
    member = await venue.soup("OUCHA", "ouch")
    for start in range(0, 400, 10):
        await ask(member, *(enter(start + n) for n in range(10)))
    lines = await venue.get(f"{PATH}?limit=5000")
    numbers = [int(x["text"].split()[0][1:]) for x in lines if x["direction"] == "out"]
    assert numbers == list(range(numbers[0], 402))
    assert 200 < numbers[0] < 350
    files = list((venue.folder / "data/transcripts").iterdir())
    assert sum(path.stat().st_size for path in files) <= 20_000
    assert {path.stat().st_mode & 0o777 for path in files} == {0o600}


async def test_with_no_transcript_there_are_still_findings(new_venue):
    venue = await new_venue(limits={"transcript_bytes": 0})
    await ask(await venue.soup("OUCHA", "ouch"), enter("T1", stock="NOPE"))
    assert await venue.get(PATH) == []
    assert len(await venue.get("/api/logins/OUCHA/findings")) == 1


def test_findings_are_bounded_and_none_goes_uncounted():
    findings = Findings("2026-03-02")
    for number in range(1_000):
        findings.add(Mistake(Kind.UNKNOWN_ORDER, f"token {number}"), "ouch42", b"", 0)
    assert [each.count for each in findings.all()] == [1] * MAX_PER_CAUSE + [990]
    assert findings.all()[-1].words.startswith("token 999")
    for number in range(1_000):
        findings.add(Mistake(Kind.SESSION_REJECT, "\x1b" * 9_000, str(number)), "fix42", b"", 0)
    findings.add(Mistake(Kind.FLOODING, "too fast"), "fix42", b"", 0)
    assert len(findings.all()) == MAX_FINDINGS + 2
    assert sum(each.count for each in findings.all()) == 2_001
    assert all(each.words.isprintable() and len(each.words) < 2_000 for each in findings.all())


async def test_a_restart_keeps_findings_and_a_new_day_clears_them(venue):
    member = await venue.soup("OUCHA", "ouch")
    await ask(member, cancel("NOPE"), cancel("NOPE"), enter("T1"), answers=1)
    found, lines = await venue.get("/api/logins/OUCHA/findings"), await venue.get(PATH)
    assert [each["count"] for each in found] == [2]
    await venue.restart(snapshot=False)
    assert await venue.get("/api/logins/OUCHA/findings") == found
    await venue.advance(86_400)
    await venue.soup("OUCHA", "ouch")
    assert await venue.get("/api/logins/OUCHA/findings") == []
    later = await venue.get(PATH)
    assert later[: len(lines)] == lines
    assert [line["id"] for line in later] == sorted({line["id"] for line in later})


async def test_a_torn_page_ends_the_file_and_is_written_over(venue):
    await ask(await venue.soup("OUCHA", "ouch"), enter("T1"))
    lines = await venue.get(PATH)
    await venue.stop()
    path = venue.folder / "data/transcripts/OUCHA.new"
    path.write_bytes(path.read_bytes() + path.read_bytes().partition(b"\n")[2][:30])
    await venue.start()
    await venue.soup("OUCHA", "ouch")
    later = await venue.get(PATH)
    assert later[: len(lines)] == lines
    assert titles(later[-2:]) == titles(lines[:2])


async def test_a_later_format_is_left_alone_and_stops_no_one(venue):
    path = venue.folder / "data/transcripts/OUCHA.new"
    path.parent.mkdir()
    path.write_bytes(b"contramid transcript 2\n")
    path.with_suffix(".findings").write_bytes(b"contramid findings 1\n\xc1")
    assert await ask(await venue.soup("OUCHA", "ouch"), enter("T1")) == ["A T1"]
    status, answer = await venue.request("GET", PATH)
    assert (status, "has format 2" in answer["error"]) == (409, True)
    assert path.read_bytes() == b"contramid transcript 2\n"


def admin(venue, *words):
    return ["admin", "--url", str(venue.server.addresses["admin"]), "--token", TOKEN, *words]


async def test_the_commands_read_a_venue_and_then_its_folder(venue, cli):
    await ask(await venue.soup("OUCHA", "ouch"), cancel("B7"), enter("\\x1b"), answers=1)
    found = (await cli(*admin(venue, "findings", "oucha"))).output
    assert found in page("findings")
    shown = (await cli(*admin(venue, "messages", "OUCHA", "--order", "B7"))).output
    assert shown.splitlines() == [
        "15:00:00.000000Z  in  -> OUCH 4.2 Cancel Order: type=X token=B7 shares=0",
        "    !! unknown_order: " + found.splitlines()[0].partition(": ")[2],
    ]
    await venue.stop()
    folder = ["--data-dir", venue.folder / "data"]
    assert (await cli("admin", "findings", "oucha", *folder)).output == found
    assert (await cli("admin", "messages", "oucha", "--order", "B7", *folder)).output == shown
    missing = await cli("admin", "messages", "NOPE", *folder)
    assert (missing.exit_code, "it has those of OUCHA" in missing.output) == (1, True)


async def test_following_prints_each_line_once(venue):
    member = await venue.soup("OUCHA", "ouch")
    words = ["-P", "-m", "contramid", *admin(venue, "messages", "OUCHA", "--follow", "--json")]
    process = await asyncio.create_subprocess_exec(sys.executable, *words, stdout=-1)
    try:
        async with asyncio.timeout(60):
            lines = [json.loads(await process.stdout.readline()) for _ in range(2)]
            for token in "12":
                await ask(member, enter(token))
                lines += [json.loads(await process.stdout.readline()) for _ in range(2)]
    finally:
        process.terminate()
        await process.wait()
    assert lines == await venue.get(PATH)


def test_each_kind_has_advice_and_a_row_in_the_docs():
    assert [k for k in Kind if k not in CHANGES or f"| `{k}` |" not in page("findings")] == []
