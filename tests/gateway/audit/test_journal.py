import json

import pytest

from contramid.gateway.store.journal import HEADER, JournalReader, encode_entry, frame
from contramid.protocols.ouch import layouts42 as ouch


def enter(token, side, shares, price, display):
    order = {"token": token, "side": side, "shares": shares, "stock": "XYZ", "price": price}
    return ouch.ENTER.encode(order | {"time_in_force": 99_999, "display": display})


@pytest.fixture
async def data(venue):
    """The data folder of a running venue that has seen the filing's first example."""
    await venue.quote("10.00", "11.00")
    a, b = await venue.soup("OUCHA", "ouch"), await venue.soup("OUCHB", "ouch")
    replace = {"previous_token": "first", "token": "cmo", "shares": 100, "price": 110_000}
    for client, message in [
        (a, enter("first", "B", 100, 103_000, "C")),
        (a, ouch.REPLACE.encode(replace | {"time_in_force": 99_999, "display": "C"})),
        (b, enter("large", "S", 200, 104_000, "Y")),
        (b, enter("odd", "S", 100, 102_001, "Y")),
        (b, enter("small", "S", 100, 102_000, "Y")),
    ]:
        client.send(message)
        await client.message()
    return venue.folder / "data"


def rewritten(data, folder, change):
    with JournalReader(data / "2026-03-02/journal") as reader:
        frames = [frame(encode_entry(change(n, e)[1:])) for n, e in enumerate(reader.entries())]
    (folder / "copy").write_bytes(HEADER + b"".join(frames))
    return folder / "copy"


async def test_verify_reads_a_running_venue_by_any_path_and_changes_nothing(data, cli):
    def contents():
        return {path: path.read_bytes() for path in data.rglob("*") if path.is_file()}

    before = contents()
    for path in (data, data / "2026-03-02", data / "2026-03-02/journal"):
        result = await cli("journal", "verify", path)
        assert "7 records, 4 orders, 1 trades, up to 2026-03-02T10:00:00" in result.stdout
    assert contents() == before
    assert "is not a data folder" in (await cli("journal", "verify", data / "none")).stderr


async def test_verify_tells_a_torn_tail_from_damage(data, cli, tmp_path):
    whole, copy = (data / "2026-03-02/journal").read_bytes(), tmp_path / "copy"
    copy.write_bytes(whole[:-5])
    result = await cli("journal", "verify", copy)
    assert (result.exit_code, "6 records" in result.stdout) == (0, True)
    assert "torn tail" in result.stdout
    copy.write_bytes(whole.replace(b"large", b"LARGE"))
    result = await cli("journal", "verify", copy)
    assert (result.exit_code, "is damaged at offset" in result.stderr) == (1, True)


async def test_divergence_fails_verify_and_only_warns_the_others(data, cli, tmp_path):
    copy = rewritten(data, tmp_path, lambda n, entry: entry._replace(digest=7) if n > 2 else entry)
    result = await cli("journal", "verify", copy)
    assert (result.exit_code, "diverges at offset" in result.stderr) == (1, True)
    for arguments in (("dump", copy), ("story", copy, "--ref", 1)):
        result = await cli("journal", *arguments)
        assert (result.exit_code, result.stderr.count("warning")) == (0, 1)
        assert len(result.stdout.splitlines()) == 7


async def test_dump_decodes_messages_into_commands_and_events(data, cli):
    lines = [json.loads(line) for line in (await cli("journal", "dump", data)).stdout.splitlines()]
    assert [line["record"]["type"] for line in lines] == ["OpenDay", "Quotes", *["Inbound"] * 5]
    assert lines[4]["messages_hex"] == [enter("large", "S", 200, 104_000, "Y").hex()]
    (command,) = lines[4]["commands"]
    assert (command["type"], command["shares"], command["limit"]) == ("Enter", 200, "10.40")
    assert [event["type"] for event in command["events"]] == ["Accepted", "SteppedAside", "Shown"]
    assert command["events"][1] == {
        "type": "SteppedAside",
        "order": {"owner": "OUCHA", "token": "cmo"},
        "ref": 2,
        "leaves": 100,
        "price": "10.50",
        "incoming": {"owner": "OUCHB", "token": "large"},
        "incoming_ref": 3,
    }


@pytest.mark.parametrize(
    "name", [("--ref", 1), ("--ref", 2), ("--login", "oucha", "--token", "cmo")]
)
async def test_a_story_has_the_whole_chain_and_the_silent_steps(data, cli, name):
    lines = (await cli("journal", "story", data, *name)).stdout.splitlines()
    assert [" ".join(line.split()[1:]) for line in lines] == [
        "accepted OUCHA 'first', order 1: buy 100 XYZ limit 10.30 (cmo, system hours)",
        "rests at 10.30; NBBO 10.00 x 11.00",
        "replaced OUCHA 'cmo', order 2: buy 100 XYZ limit 11.00 (cmo, system hours)",
        "moved to 10.50; NBBO 10.00 x 11.00",
        "stepped aside 100 at 10.50, for OUCHB's order 3: sell 200 XYZ limit 10.40 "
        "(limit, system hours)",
        "re-entered at 10.20; NBBO 10.00 x 10.40",
        "executed 100 at 10.20 against OUCHB's order 4, added midpoint, match 1; 0 left",
    ]


async def test_the_story_of_a_rejected_or_unknown_order(data, cli):
    result = await cli("journal", "story", data, "--login", "OUCHB", "--token", "odd")
    assert result.stdout.endswith("the price is off the tick\n")
    result = await cli("journal", "story", data, "--ref", 99)
    assert (result.exit_code, "has the reference 99" in result.stderr) == (1, True)
