"""Each market data reader's rate, and its memory as the file grows tenfold."""

import gzip
import struct
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import databento_dbn as dbn

from contramid.protocols.itch import layouts

from table import Effort, Row, per_second

OPEN_NS = 34_200 * 10**9
UNIX_OPEN_NS = 1_709_303_400 * 10**9
STEP_NS = 10_000_000

# In a process of its own, so that the peak is the reader's.
READ = """
import re, sys, time
from pathlib import Path
from contramid.markets.market_file import open_market
reading = open_market(Path(sys.argv[1])).read(sys.argv[2:] or None)
began = time.process_time()
for event in reading:
    pass
peak_kib = re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1]
print(reading.rows / (time.process_time() - began), int(peak_kib) / 1024)
"""

Writer = Callable[[Path, int], None]


def _price(n: int) -> int:
    return 1_000_000 + n * 7 % 500 * 100


def _clock(n: int, hours: int = 0, colon: str = ":", point: str = ".") -> str:
    seconds, fraction = divmod(OPEN_NS + n * STEP_NS, 10**9)
    parts = (seconds // 3_600 + hours, seconds // 60 % 60, seconds % 60)
    return colon.join(f"{each:02}" for each in parts) + f"{point}{fraction:09}"


def _text(header: str, row: Callable[[int], str]) -> Writer:
    def write(path: Path, rows: int) -> None:
        with gzip.open(path, "wt", compresslevel=1) as file:
            file.write(header)
            file.writelines(row(n) + "\n" for n in range(rows))

    return write


def _itch(path: Path, rows: int) -> None:
    """Adds and deletes, which are most of a real day."""
    order = {"locate": 1, "tracking": 0, "timestamp": OPEN_NS, "ref": 0}
    add = layouts.ADD.encode(order | {"side": "B", "shares": 100, "stock": "XYZ", "price": 10**6})
    pair = [struct.pack(">H", len(each)) + each for each in (add, layouts.DELETE.encode(order))]
    with gzip.open(path, "wb", compresslevel=1) as file:
        for n in range(rows // 2):
            file.write(b"".join(each[:13] + n.to_bytes(8) + each[21:] for each in pair))


def _dbn(path: Path, rows: int) -> None:
    with path.open("wb") as file:
        metadata = dbn.Metadata("XNAS.ITCH", 0, None, dbn.SType.INSTRUMENT_ID, dbn.Schema.MBO)
        file.write(metadata.encode())
        for n in range(rows):
            at, kind = UNIX_OPEN_NS + n * STEP_NS, (dbn.Action("AC"[n % 2]), dbn.Side("B"))
            file.write(bytes(dbn.MBOMsg(2, 1, at, n // 2, _price(n) * 10**5, 100, *kind, at)))


_DAILY_TAQ = _text(
    "Time|Exchange|Symbol|Bid_Price|Bid_Size|Offer_Price|Offer_Size\n",
    lambda n: f"{_clock(n, 0, '', '')}|N|XYZ|{_price(n) / 1e4}|{n % 9 + 1}|106|3",
)
_POLYGON = _text(
    "ticker,ask_price,ask_size,bid_price,bid_size,conditions,sip_timestamp\n",
    lambda n: f'XYZ,106,3,{_price(n) / 1e4},2,"1,81",{UNIX_OPEN_NS + n * STEP_NS}',
)


def _parquet(path: Path, rows: int) -> None:
    import pyarrow.csv
    import pyarrow.parquet

    _POLYGON(text := path.with_suffix(".csv.gz"), rows)
    pyarrow.parquet.write_table(pyarrow.csv.read_csv(text), path)


# Each with the rows of a public sample of its kind, and any symbol to ask for.
READERS: list[tuple[str, Writer, int, list[str]]] = [
    ("Daily TAQ quotes", _DAILY_TAQ, 220_000, []),
    ("Daily TAQ, rows of other symbols", _DAILY_TAQ, 220_000, ["ABC"]),
    (
        "WRDS TAQ trades",
        _text(
            "DATE,TIME_M,EX,SYM_ROOT,SYM_SUFFIX,TR_SCOND,SIZE,PRICE,TR_CORR\n",
            lambda n: f"2024-03-01,{_clock(n)},N,XYZ,,F,100,{_price(n) / 1e4},00",
        ),
        40_000,
        [],
    ),
    (
        "LOBSTER",
        _text("", lambda n: f"{34_200 + n / 100:.9f},{1 + n % 2 * 2},{n // 2},100,{_price(n)},1"),
        92_000,
        [],
    ),
    (
        "Lean quotes",
        _text("", lambda n: f"{34_200_000 + n},0,0,{_price(n)},100,N,1,0"),
        110_000,
        [],
    ),
    ("Polygon quotes", _POLYGON, 40_000, []),
    ("Polygon quotes as Parquet", _parquet, 40_000, []),
    (
        "Alpaca quotes",
        _text(
            "symbol,timestamp,bid_price,bid_size,bid_exchange,ask_price,ask_size,ask_exchange\n",
            lambda n: f"XYZ,2024-03-01 {_clock(n, 5)}+00:00,{_price(n) / 1e4},2.0,N,106,3.0,P",
        ),
        40_000,
        [],
    ),
    (
        "Databento MBO as CSV",
        _text(
            "ts_event,action,side,price,size,order_id,symbol\n",
            lambda n: (
                f"2024-03-01T{_clock(n, 5)}Z,{'AC'[n % 2]},B,{_price(n) / 1e4},1,{n // 2},XYZ"
            ),
        ),
        6_000,
        [],
    ),
    ("Databento MBO as DBN", _dbn, 6_000, []),
    ("ITCH 5.0", _itch, 12_000, []),
    ("ITCH 5.0, messages of other symbols", _itch, 12_000, ["ABC"]),
]


def rows(effort: Effort) -> Iterator[Row]:
    for name, write, size, symbols in READERS:
        with TemporaryDirectory() as folder:
            small, large = Path(folder, "XYZ_small"), Path(folder, "XYZ_large")
            write(small, effort.of(size))
            write(large, effort.of(size) * 10)
            runs = [_read(large, symbols) for _ in range(effort.rounds)]
            rate, peak = map(median, zip(*runs, strict=True))
            _, base = _read(small, symbols)
        yield Row(
            f"Reading {name}: {effort.of(size) * 10:,} rows, and memory against a tenth of them",
            f"{per_second(rate)}, {peak:.0f} MiB",
            f"{base:.0f} MiB",
            peak / base,
            at_most=1.25,
        )


def _read(path: Path, symbols: list[str]) -> list[float]:
    """Rows a second of processor time, and the peak of resident memory in MiB."""
    command = [sys.executable, "-P", "-c", READ, str(path), *symbols]
    return [float(word) for word in subprocess.check_output(command).split()]
