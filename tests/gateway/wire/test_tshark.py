"""Wireshark's dissectors on the bytes that this test's own sockets exchanged."""

import shutil
import subprocess

import pytest

from contramid.protocols.ouch import layouts42
from tests.support.orders import ask, cancel, enter, replace
from tests.support.soup import login_request, packet
from tests.support.venue import PASSWORD, login

pytestmark = pytest.mark.skipif(
    not (shutil.which("tshark") and shutil.which("text2pcap")), reason="tshark is not installed"
)
WARNING = 0x60_0000  # Wireshark's severity; it adds a mere comment to any bare Mold header


def dissect(folder, frames, transport, protocol, fields):
    """Each frame is "I" or "O" and its bytes. Returns the values that each field took."""
    text, capture = folder / "frames.txt", folder / "frames.pcapng"
    text.write_text("".join(f"{way} 000000 {data.hex(' ')}\n" for way, data in frames))
    ports = ["-T" if transport == "tcp" else "-u", "40000,15001"]
    subprocess.run(
        ["text2pcap", "-q", "-D", *ports, text, capture], check=True, capture_output=True
    )
    fields = [*fields, "_ws.malformed", "_ws.expert.severity"]
    command = ["tshark", "-n", "-r", capture, "-d", f"{transport}.port==15001,{protocol}"]
    command += ["-T", "fields", *(f"-e{field}" for field in fields)]
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    columns = zip(*(line.split("\t") for line in output.splitlines()), strict=True)
    *values, malformed, severities = [" ".join(filter(None, column)) for column in columns]
    assert malformed == ""
    assert all(int(severity) < WARNING for severity in severities.split())
    return values


async def test_an_ouch42_conversation(new_venue, tmp_path):
    venue = await new_venue(logins=[login("OUCHA", "ouch42", self_match="decrement")])
    await venue.quote("9.00", "11.00")
    client, frames = await venue.connect("ouch"), []

    async def exchange(data, answers):
        if data:
            client.writer.write(data)
            frames.append(("I", data))
        frames.extend([("O", packet(await client.packet())) for _ in range(answers)])

    await exchange(login_request("OUCHA", PASSWORD), 2)
    modify = layouts42.MODIFY.encode({"token": "2", "side": "B", "shares": 400})
    for message, answers in [
        (enter(1, shares=300), 1),
        (replace(1, 2, shares=500, price="11.05"), 1),
        (modify, 1),
        (enter(3, "S", customer_type="N"), 3),
        (enter(4, stock="NONE"), 1),
    ]:
        await exchange(packet(b"U" + message), answers)
    await ask(await venue.soup("OUCHB", "ouch"), enter(1, "S"))
    await venue.post("/api/trades/1/break", {})
    await venue.quote("9.00", "11.10")
    await exchange(packet(b"U" + cancel(2)), 4)
    await venue.advance(1)
    await exchange(packet(b"R"), 1)
    await exchange(packet(b"O"), 0)

    fields = ["soupbintcp.packet_type", "ouch.packet_type", "ouch.executed_shares"]
    soup, ouch, executed = dissect(tmp_path, frames, "tcp", "soupbintcp", fields)
    assert soup.replace("'", "").split() == [chr(data[2]) for _, data in frames]
    assert ouch.replace("'", "").replace(" ", "") == "SOAUUMMOADDOJXEBTC"
    assert executed == "100"


async def test_a_mold_conversation(new_venue, receiver, tmp_path):
    venue = await new_venue(**receiver.tables())
    await ask(await venue.soup("OUCHA", "ouch"), *map(enter, range(50)))
    await venue.advance(1)
    packets = receiver.packets()
    receiver.request(venue, 3, 4)
    packets.append(await receiver.answer())
    await venue.advance(86_400)
    packets += receiver.packets()
    assert {0, 4, 0xFFFF} < {count for _, _, count, _ in packets}

    frames = [("O", datagram) for datagram in receiver.datagrams]
    fields = ["moldudp64.session", "moldudp64.sequence", "moldudp64.count"]
    decoded = dissect(tmp_path, frames, "udp", "moldudp64", fields)
    assert decoded == [" ".join(str(each[column]) for each in packets) for column in range(3)]
