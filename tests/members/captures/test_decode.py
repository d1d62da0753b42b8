import gzip
import io
import random
import struct

import dpkt
import pytest
import simplefix
from click.testing import CliRunner

from contramid.cli.main import main
from contramid.gateway.errors import InputError
from contramid.members.captures.files import read_file
from contramid.protocols.itch import layouts as itch
from contramid.protocols.mold import packets as mold
from contramid.protocols.ouch import layouts42
from contramid.protocols.soup import packets as soup
from contramid.protocols.words.messages import CATALOGS, Reader

CMO = layouts42.ENTER.encode(
    {"token": "T1", "side": "B", "shares": 100, "stock": "XYZ", "price": 10_2500, "display": "C"}
)
REJECT = layouts42.REJECTED.encode({"timestamp": 34_200 * 10**9, "token": "T1", "reason": "H"})
ADD = itch.ADD.encode({"ref": 7, "side": "S", "shares": 300, "stock": "XYZ", "price": 11_0000})
LOGIN = soup.frame(soup.LOGIN.encode({"username": "ALPHA", "password": "hunter2", "sequence": "1"}))
SENT_CMO = soup.frame(b"U" + CMO)


def decode(*arguments, input=None):
    """The exit status, and the lines with their spacing removed."""
    result = CliRunner().invoke(main, ["decode", *map(str, arguments)], input=input)
    assert isinstance(result.exception, SystemExit | None)
    return result.exit_code, [" ".join(line.split()) for line in result.output.splitlines()]


def fix_message(*fields):
    message = simplefix.FixMessage()
    for tag, value in [(8, "FIX.4.4"), *fields]:
        message.append_pair(tag, value)
    return message.encode()


def dump(data, row):
    rows = [(at, data[at : at + 16]) for at in range(0, len(data), 16)]
    text = lambda part: "".join(chr(b) if 32 <= b < 127 else "." for b in part)  # noqa: E731
    return "".join(row(at, part, text(part)) + "\n" for at, part in rows)


HEX_FORMS = {
    "plain": bytes.hex,
    "spaced": lambda data: data.hex(" ").upper(),
    "colons": lambda data: data.hex(":"),
    "c": lambda data: "{" + ", ".join(f"0x{byte:02x}" for byte in data) + "}",
    "escapes": lambda data: "".join(f"\\x{byte:02x}" for byte in data),
    "labelled": lambda data: f"# a comment\n\nsent: {data.hex()}\r\n",
    "wrapped": lambda data: data.hex("\n", -30),
    "xxd": lambda data: dump(data, lambda at, b, t: f"{at:08x}: {b.hex(' ', -2):<39}  {t}"),
    "wireshark": lambda data: dump(data, lambda at, b, t: f"{at:04x}   {b.hex(' '):<47}   {t}"),
    "hexdump": lambda data: (
        dump(data, lambda at, b, t: f"{at:08x}  {b[:8].hex(' '):<23}  {b[8:].hex(' '):<23}  |{t}|")
        + f"{len(data):08x}\n"
    ),
}


@pytest.mark.parametrize("form", HEX_FORMS)
@pytest.mark.parametrize("data", [CMO, SENT_CMO, LOGIN + SENT_CMO], ids=["bare", "soup", "two"])
def test_hex_in_any_form(form, data):
    status, lines = decode(input=HEX_FORMS[form](data))
    assert status == 0
    assert {"price 102500 $10.25", "display C CMO", "side B buy"} <= set(lines)
    assert "hunter2" not in "".join(lines)


@pytest.mark.parametrize("form", HEX_FORMS)
def test_fix_in_hex(form):
    assert (
        "35 MsgType 0" in decode(input=HEX_FORMS[form](fix_message((35, "0"), (112, "A" * 30))))[1]
    )


def test_a_code_is_given_its_meaning():
    assert decode(REJECT.hex()) == (
        0,
        [
            "line 1 OUCH 4.2 Rejected",
            "type J",
            "timestamp 34200000000000 09:30:00.000000000",
            "token T1",
            "reason H the symbol is halted",
        ],
    )


def test_every_layout_is_recognised_unaided():
    for catalogs in CATALOGS.values():
        for catalog, inbound in zip(catalogs, (True, False), strict=True):
            for layout in catalog.layouts.values() if catalog else ():
                title = Reader(None).message(layout.encode({}), inbound).title
                assert layout.name in title or "also fits" in title


def test_a_bad_line_is_named_and_the_rest_is_read():
    text = f"{CMO.hex()[:-4]}\n{CMO.hex()}\nnot hex\n"
    status, lines = decode("--protocol", "ouch42", input=text)
    assert status == 1
    assert "line 1 cannot decode: Enter Order is 48 to 49 bytes long, not 46" in lines
    assert "line 2 OUCH 4.2 Enter Order" in lines
    assert any(line.startswith("line 3 cannot decode") for line in lines)


@pytest.mark.parametrize("separator", ["\x01", "|", "^A", " | ", "<SOH>", "\\x01", "\u2401"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_fix_log(separator, encoding):
    logon = fix_message((35, "A"), (554, "hunter2"))
    order = fix_message((35, "D"), (448, "ONE"), (448, "TWO"), (18, "M B"), (9140, "c"))
    log = f"started\n09:30:00 : {logon.decode()}\n09:30:01 : {order.decode()} (sent)\n"
    status, lines = decode(input=log.replace("\x01", separator).encode(encoding))
    assert status == 0
    assert {
        "line 3 FIX.4.4 NewOrderSingle",
        "554 Password (hidden)",
        "448 PartyID ONE",
        "448 PartyID TWO",
        "18 ExecInst M B midpoint peg, trade now",
        "9140 DisplayInst c CMO post only",
    } <= set(lines)
    assert "WRONG" not in "".join(lines)


def test_fix_faults_are_pointed_out_and_text_stays_text():
    message = fix_message((35, "5"), (58, b"\xa3\x1b[2J"))
    _, lines = decode(input=message.replace(b"58=", b"58=x"))
    assert "58 Text x\\xa3\\x1b[2J" in lines
    assert [line.split()[1] for line in lines if "WRONG" in line] == ["BodyLength", "CheckSum"]


def test_a_binary_file(tmp_path):
    path = tmp_path / "day.itch.gz"
    path.write_bytes(gzip.compress(soup.frame(ADD) * 2 + bytes(2)))
    status, lines = decode(path)
    assert (status, lines.count("price 110000 $11.00")) == (0, 2)
    assert {"#2 ITCH 5.0 Add Order", "End of session"} <= set(lines)
    status, lines = decode(input=soup.frame(ADD) + soup.frame(ADD)[:-1])
    assert (status, lines[-2]) == (1, "cannot decode: the file ends inside message 2")


def capture(segments, module=dpkt.pcap):
    """Each segment or datagram in an Ethernet frame with a VLAN tag."""
    file = io.BytesIO()
    writer = module.Writer(file)
    for each in segments:
        kind = 6 if isinstance(each, dpkt.tcp.TCP) else 17
        packet = dpkt.ip.IP(src=bytes([127, 0, 0, 1]), dst=bytes([127, 0, 0, 2]), p=kind, data=each)
        writer.writepkt(bytes(12) + struct.pack(">HHH", 0x8100, 5, 0x0800) + bytes(packet), 0)
    return file.getvalue()


def tcp(offset, data, flags=dpkt.tcp.TH_ACK, port=1):
    sequence = (offset - 30) % 2**32  # it wraps inside the stream
    return dpkt.tcp.TCP(sport=port, dport=2, seq=sequence, flags=flags, data=data)


def titles(lines):
    return [line.split(" 127.0.0.2:2 ")[1] for line in lines if " 127.0.0.2:2 " in line]


@pytest.mark.parametrize("module", [dpkt.pcap, dpkt.pcapng])
@pytest.mark.parametrize(
    ("stream", "expected"),
    [
        (LOGIN + SENT_CMO * 3, ["Soup Login Request"] + ["OUCH 4.2 Enter Order"] * 3),
        (fix_message((35, "0")) * 4, ["FIX.4.4 Heartbeat"] * 4),
    ],
    ids=["soup", "fix"],
)
def test_tcp_is_put_back_in_order(module, stream, expected):
    segments = [tcp(at, stream[at : at + 9]) for at in range(0, len(stream), 7)] * 2
    random.Random(1).shuffle(segments)
    status, lines = decode(input=capture([tcp(-1, b"", dpkt.tcp.TH_SYN), *segments], module))
    assert (status, titles(lines)) == (0, expected)


def test_a_gap_in_a_capture_is_reported_and_passed():
    size = len(SENT_CMO)
    segments = [tcp(0, SENT_CMO), tcp(2 * size, SENT_CMO), tcp(0, b"GET / HTTP/1.1", port=9)]
    status, lines = decode(input=capture(segments))
    assert status == 1
    assert titles(lines) == [
        "OUCH 4.2 Enter Order",
        f"cannot decode: the capture lacks {size} bytes here",
        "OUCH 4.2 Enter Order",
        "skipped 14 bytes that are neither Soup nor FIX",
    ]


def test_mold_in_a_capture():
    payloads = [mold.fill("DAY1", 41, [ADD, ADD])[0], mold.header("DAY1", 43, 0)]
    datagrams = [dpkt.udp.UDP(sport=1, dport=2, ulen=8 + len(p), data=p) for p in payloads]
    assert titles(decode(input=capture(datagrams))[1]) == [
        "MoldUDP64 packet",
        "#41 ITCH 5.0 Add Order",
        "#42 ITCH 5.0 Add Order",
        "MoldUDP64 heartbeat",
    ]


def test_damaged_input_never_crashes(tmp_path):
    chance, path = random.Random(3), tmp_path / "input"
    segments = [tcp(0, LOGIN + SENT_CMO), tcp(0, fix_message((35, "3"), (373, 1)), port=3)]
    sound = [capture(segments), capture(segments, dpkt.pcapng), soup.frame(ADD) * 3, LOGIN]
    sound += [fix_message((35, "D"), (95, 2), (96, "ab")), (LOGIN + SENT_CMO).hex().encode()]
    printed = 0
    for _ in range(900):
        data = bytearray(chance.choice(sound))
        for _ in range(chance.randrange(1, 4)):
            data[chance.randrange(len(data))] = chance.choice([chance.randrange(256), 48, 1, 0])
        path.write_bytes(data[: chance.choice([len(data), chance.randrange(len(data))])])
        try:
            printed += len("".join(map(str, read_file(path, None))).encode())
        except InputError:
            continue
    assert printed > 100_000


def test_a_frame_of_an_impossible_length_is_damage():
    sound = capture([tcp(0, LOGIN)])
    _, lines = decode(input=sound + struct.pack("=4I", 0, 0, 2**32 - 1, 0) + sound[40:])
    assert "Login Request" in lines[0]
    assert "the capture is damaged or cut short" in lines[-2]


def test_real_captures(samples):
    status, lines = decode(*sorted((samples / "wire" / "samples").glob("*/*.pcap")))
    assert status == 0
    assert {"stock CVLT", "price 630200 $63.02", "firm MLRO"} <= set(lines)
    assert sum(" ITCH 5.0 " in line for line in lines) == 91


@pytest.mark.parametrize("payload", [REJECT, b"\x99" * 30, b"A" + b"\xff" * 35])
def test_a_mold_payload_of_an_unknown_feed_is_not_guessed_at(payload):
    header = mold.HEADER.encode({"session": "OTHERFEED1", "sequence": 7, "count": 1})
    datagram = header + len(payload).to_bytes(2) + payload
    status, lines = decode(input=datagram.hex())
    assert status == 1
    assert any("cannot decode: this is not of a feed that we know" in line for line in lines)
    assert decode("--protocol", "ouch42", input=datagram.hex())[0] == (payload is not REJECT)


def test_standard_tags_are_named_whether_or_not_the_venue_uses_them():
    message = fix_message((35, "S"), (15, "USD"), (48, "X"), (167, "CS"), (132, "10"), (956, "1"))
    status, lines = decode(input=message)
    assert (status, lines[0].endswith("FIX.4.4 Quote")) == (0, True)
    names = ["Currency", "SecurityID", "SecurityType", "BidPx", "LegInterestAccrualDate"]
    assert [line.split()[1] for line in lines[4:9]] == names


@pytest.mark.parametrize("strategy", [b"", b"O"])
def test_an_aiq_canceled_with_or_without_its_strategy(strategy):
    fields = (b"D", 34_200 * 10**9, b"T1".ljust(14), 100, b"Q", 100, 10_2500, b"A")
    status, lines = decode(input=(struct.pack(">cQ14sIcIIc", *fields) + strategy).hex())
    assert (status, "OUCH 4.2 AIQ Canceled" in lines[0]) == (0, True)
    assert any(line.startswith("aiq_strategy O") for line in lines) == bool(strategy)
