"""What users write or supply. Each is read, or refused with a UserError, and nothing else."""

import gzip
import re
from contextlib import suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import dpkt

from contramid.gateway.config.load import DEMO_CONFIG, load_config
from contramid.gateway.errors import UserError
from contramid.markets.events import Kind
from contramid.markets.market_file import open_market
from contramid.markets.replay import replay
from contramid.members.captures.files import read_file
from contramid.members.clients.syntax import parse_change, parse_order
from contramid.members.scenarios import script
from contramid.protocols.mold import packets as mold
from tests.fuzz import market
from tests.fuzz.messages import conversations
from tests.fuzz.target import Target
from tests.support.soup import login_request, packet

ODD_WORDS = [
    *(b"0 -1 1e400 nan inf 1e-400 0.00001 1e999999999 9223372036854775808 1_0 true []".split()),
    *(b'{} "" "\\u0000" "[::1]:0" "1e999999999" "sNaN" 1979-05-27 [[]] = - $ ; , "'.split()),
    *(each.encode() for each in ("\u0663", "\u00b2", '"\u0663"', "\ufeff", "9" * 4_400)),
]
CONFIG = b"""[market]
symbols = ["XYZ", {symbol = "HALF", tick = "0.005", round_lot = 10}]
peg_wait_s = 0.5
[journal]
keep_days = 3
snapshot_commands = 10
[listen]
mold = 1
admin = "[::1]:2"
[mold]
destination = "239.1.1.1:3"
[nats]
lease_s = 1.5
[surveillance]
[admin]
token = "t"
[limits]
open_orders = 5
[[login]]
name = "A"
firm = "ALFA"
firms = ["BETA"]
protocol = "rash"
allow_from = ["10.0.0.0/8"]
max_messages_per_s = 5
max_price_distance_percent = 1.5
"""
TABLES = [
    b"Time,Symbol,Exchange,Bid,Bid_Size,Ask,Ask_Size\n09:30:00.125,XYZ,N,10.00,1,10.01,2\n",
    b"title\r\nTime|Ex|Price|Size|Cond\r\n093000123456789|N|10.5|100|@ F\r\nEND|1\r\n",
    b"34200.1,1,7,100,100000,1\n34200.2,2,7,10,100000,1\n34200.3,4,7,50,100000,1\n"
    b"34201,5,0,5,100050,-1\n34202,3,7,40,100000,1\n34203,7,0,0,-1,-1\n34204,6,0,9,100000,1\n",
    b"100100;5;100000;7\n9999999999;0;-9999999999;0\n",
]


@cache
def _folder():
    return TemporaryDirectory(prefix="contramid-fuzz-")


def _stored(data):
    path = Path(_folder().name, "input")
    path.write_bytes(data)
    return path


def run_config(data):
    """A configuration that passes must also open a day."""
    if b"_file" in data and re.search(rb"[/\\]", data):
        return  # it could name any file on this machine
    with suppress(UserError):
        market.open_day(load_config(_stored(data)))


def run_tables(data):
    path = _stored(data)
    with suppress(UserError):
        file = open_market(path)
        file.contents()
        list(file.read())
    with suppress(UserError):
        replay(open_market(path, Kind.ORDERS).read())


def run_syntax(data):
    with suppress(UserError):
        script.Script(_stored(data))
    line = data.decode(errors="replace").partition("\n")[0]
    for parse, text in ((parse_order, line), (parse_change, line.split())):
        with suppress(UserError):
            parse(text)


def syntax_seeds():
    scenarios = sorted(Path(script.__file__).parent.rglob("*.scenario"))
    orders = b"buy 1,000 XYZ @ $10.25 hidden min=100 for=5m self-match=decrement offset=-0.01"
    return [orders, b"shares=200 price=10.30", *(path.read_bytes() for path in scenarios)]


def run_decoder(data):
    with suppress(UserError):
        for entry in read_file(_stored(data), None):
            str(entry).encode()


def decoder_seeds():
    messages = [conversations(each)[0][0] for each in ("ouch42", "ouch50", "rash")]
    soup = login_request("PLAIN", "secret") + b"".join(packet(b"U" + each) for each in messages)
    fix = market.sealed(conversations("fix42")[0][0])
    datagram = mold.fill("CM20260302", 1, [b"S" + bytes(10) + b"O"])[0]
    inner = [dpkt.tcp.TCP(data=soup, flags=0), dpkt.tcp.TCP(data=fix), dpkt.udp.UDP(data=datagram)]
    seeds = [soup, fix, b"in: " + fix.replace(b"\x01", b"|"), b"0000  " + soup.hex(" ").encode()]
    seeds += [each.hex().encode() for each in (*messages, datagram)]
    for kind in (dpkt.pcap, dpkt.pcapng):
        for each in inner:
            with _stored(b"").open("wb") as file:
                ip = dpkt.ip.IP(p=6 if isinstance(each, dpkt.tcp.TCP) else 17, data=each)
                kind.Writer(file).writepkt(bytes(dpkt.ethernet.Ethernet(data=ip)), 1e9)
            seeds.append(Path(file.name).read_bytes())
    return seeds


def _as_saved(texts):
    return [*texts, gzip.compress(texts[0], mtime=0), texts[0].decode().encode("utf-16")]


def swap_word(data, rng):
    words = list(re.finditer(rb'"[^"\n]*"|[\w.:]+', data))
    if not words:
        return data
    word = rng.choice(words)
    other = rng.choice(ODD_WORDS) if rng.random() < 0.7 else rng.choice(words)[0]
    return data[: word.start()] + other + data[word.end() :]


TARGETS = {
    "config": Target(run_config, lambda: _as_saved([CONFIG, DEMO_CONFIG.read_bytes()]), swap_word),
    "tables": Target(run_tables, lambda: _as_saved(TABLES), swap_word),
    "syntax": Target(run_syntax, syntax_seeds, swap_word),
    "decoder": Target(run_decoder, decoder_seeds),
}
