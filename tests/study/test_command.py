import csv
import dataclasses
import json
import re
from base64 import b64decode
from xml.etree import ElementTree

import pandas
import pytest
from click.testing import CliRunner

from contramid.cli.main import main
from contramid.protocols.ouch import layouts42 as ouch
from contramid.study import sources
from contramid.study.cases import Case
from contramid.study.day import study_day
from contramid.study.inference import Assumptions
from contramid.study.measures import Key
from contramid.study.results import Settings
from contramid.study.study import Study
from contramid.study.trial import Schedule


def study(folder, *arguments):
    words = ["study", "--out", folder / "out", *arguments]
    return CliRunner().invoke(main, [str(word) for word in words], catch_exceptions=False)


def studied(source):
    return study_day(source, Settings(), lambda fill: None).day


def test_the_three_files_agree_and_the_page_needs_nothing_else(paper_files, tmp_path):
    quotes = paper_files[0].rename(tmp_path / "<script>.csv")
    result = study(tmp_path, "--taq", quotes, paper_files[1], "--horizon", 5)
    assert "Too little data to tell: -3.00 cents a share." in result.stdout
    saved = json.loads((tmp_path / "out/study.json").read_text())
    assert (saved["format"], saved["settings"]["horizons_s"]) == (1, [1, 5])
    with (tmp_path / "out/study.csv").open() as file:
        assert list(csv.DictReader(file)) == [
            {"format": "1"}
            | {key: "" if value is None else str(value) for key, value in row.items()}
            for row in saved["rows"]
        ]
    page = (tmp_path / "out/study.html").read_text()
    assert ("<script" in page, "&lt;script&gt;.csv" in page, "http" in page.split("<body>")[1]) == (
        False,
        True,
        False,
    )
    assert ("SR-PHLX-2023-40" in page, "Nothing here is a general finding" in page) == (True, True)
    images = re.findall(r'src="data:image/svg\+xml;base64,([^"]+)"', page)
    assert len(images) == page.count("src=") == 3
    assert "large displayed" in ElementTree.fromstring(b64decode(images[0])).itertext()


def test_the_fills_load_in_pandas_and_add_up_to_the_estimates(paper_files, tmp_path):
    study(tmp_path, *paper_files)
    fills = pandas.read_csv(tmp_path / "out/fills.csv")
    cmo = fills[fills.kind == "CMO"]
    columns = ["side", "shares", "price", "bid", "ask", "contra_shares", "after_step", "markout_1s"]
    assert cmo[columns].values.tolist() == [
        ["buy", 40, 10.01, 9.96, 10.06, 40, True, 1],
        ["sell", 100, 10.02, 9.98, 10.06, 100, False, -1],
    ]
    assert fills.markout_60s.isna().all()
    rows = pandas.read_csv(tmp_path / "out/study.csv")
    filled = rows.query("assumption == 'baseline' and measure == 'fill_rate'").set_index("kind")
    assert fills.groupby("kind").shares.sum().to_dict() == dict(4 * filled.value[filled.value > 0])


def copies(paper_files, folder, *names):
    folder.mkdir()
    for name in names:
        for path in paper_files:
            (folder / path.name.replace("XYZ", name)).write_text(path.read_text())
    return folder


def test_stock_days_are_reported_each_and_pooled_alike_by_any_number_of_jobs(paper_files, tmp_path):
    names = [f"{symbol}_2024-03-0{day}" for symbol in ("AAA", "BBB") for day in (4, 5)]
    folder = copies(paper_files, tmp_path / "days", *names)
    (folder / "notes.txt").write_text("not market data")
    written = []
    for jobs in (1, 2):
        result = study(tmp_path, folder, "--jobs", jobs)
        assert (result.exit_code, result.stderr.count(" rows: ")) == (0, 8)
        assert "notes.txt: no header" in result.stderr
        assert "A CMO fills less than a plain midpoint order." in result.stdout
        written.append({path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()})
    assert written[0] == written[1]
    saved = json.loads(written[0]["study.json"])
    assert [f"{day['symbol']}_{day['date']}" for day in saved["stock_days"]] == names
    assert "pl-select" in {row["kind"] for row in saved["rows"]}
    pooled, first = saved["rows"][0], saved["stock_days"][0]["rows"][0]
    assert (pooled["value"], pooled["observations"], first["observations"]) == (75, 16, 4)


def test_psx_alone_is_set_beside_the_same_stock_days(paper_files, tmp_path):
    folder = copies(paper_files, tmp_path / "days", "AAA", "BBB")
    with_psx, without = folder / "AAA_trades.csv", folder / "BBB_trades.csv"
    with_psx.write_text(with_psx.read_text().replace("12.000,N", "12.000,X"))
    without.write_text(without.read_text().replace("12.000,N", "12.000,D"))
    said = " ".join(study(tmp_path, folder, "--jobs", 1).stdout.split())
    assert "fills 75.0% of its shares if every exchange's flow comes to it, and 25.0% with" in said
    assert "alone<small>1 of 2 stock-days" in (tmp_path / "out/study.html").read_text()


def test_a_faulty_day_is_named_and_does_not_cost_the_others(paper_files, tmp_path):
    folder = copies(paper_files, tmp_path / "days", "AAA", "BBB", "CCC")
    faulty, thin = folder / "BBB_trades.csv", folder / "CCC_trades.csv"
    thin.write_text(thin.read_text().replace(",N,", ",D,"))
    assert study(tmp_path, folder, "--jobs", 1).exit_code == 0
    faulty.write_text(faulty.read_text().replace("9.96", "nine"))
    result = study(tmp_path, folder, "--jobs", 1)
    assert (result.exit_code, "BBB_trades.csv, line 7" in result.stderr) == (1, True)
    saved = json.loads((tmp_path / "out/study.json").read_text())
    assert [day["symbol"] for day in saved["stock_days"]] == ["AAA"]
    assert [each.split(":")[0] for each in saved["unused"]] == [
        "BBB is left out",
        "CCC is left out",
    ]


def test_a_symbol_stays_text_and_a_file_of_test_data_is_called_synthetic(paper_files, tmp_path):
    files = [path.rename(path.with_name(path.name.replace("XYZ", "test"))) for path in paper_files]
    study(tmp_path, "--taq", *files, "--symbol", "=1+<I>")
    assert (tmp_path / "out/fills.csv").read_text().splitlines()[1].startswith("'=1+<I>,")
    page = (tmp_path / "out/study.html").read_text()
    assert ("<I>" in page, "synthetic flow, not real data" in page) == (False, True)


def test_a_caveat_that_several_days_share_is_given_once(paper_files, tmp_path):
    source = sources.taq_source(*paper_files, None)
    pooled = Study(Settings(), tmp_path / "fills.csv")
    for warning in ("It is made up. It is one book.", "It is one book.", ""):
        pooled.add(dataclasses.replace(source, warning=warning))
    assert pooled.results().warning == "It is made up. It is one book."


def test_with_no_input_it_says_that_the_market_is_synthetic(tmp_path, monkeypatch):
    whole = sources.synthetic_source
    monkeypatch.setattr(sources, "synthetic_source", lambda seed: whole(seed, seconds=60))
    pages = []
    for _ in range(2):
        assert "not real data" in study(tmp_path, "--block", 10).stdout
        pages.append((tmp_path / "out/study.html").read_text())
    assert "not real data" in pages[0]
    assert json.loads((tmp_path / "out/study.json").read_text())["source"] == "synthetic"
    assert pages[0] == pages[1]


async def test_a_journal_gives_its_orders_as_they_were(venue):
    await venue.quote("10.00", "11.00")
    member = await venue.soup("OUCHA", "ouch")
    for token, price, display in (("first", 105_000, "N"), ("large", 104_000, "Y")):
        await venue.advance(1)
        order = {"token": token, "side": "S", "shares": 200, "stock": "XYZ", "price": price}
        member.send(ouch.ENTER.encode(order | {"time_in_force": 99_999, "display": display}))
        await member.message()
    await venue.advance(20)
    await venue.quote("10.00", "11.00")
    results = studied(sources.journal_source(venue.folder / "data", None))
    assert (results.synthetic, results.warning) == (False, "")
    # The hidden sell fills a midpoint buy and a CMO alike: it is not through the midpoint.
    assert results.row("CMO", Key("markout", "other", 1)).value == 1020 - 1050
    assert results.row("midpoint", Key("fill_rate")).value == 50


def test_an_input_with_time_for_one_order_is_studied(tmp_path):
    quotes, trades = tmp_path / "quotes.csv", tmp_path / "trades.csv"
    quotes.write_text(
        "time,symbol,exchange,bid,bid_lots,ask,ask_lots\n"
        "10:00:00,ABC,N,20.00,1,20.04,1\n10:00:15,ABC,N,20.01,1,20.04,1\n"
    )
    trades.write_text(
        "time,symbol,exchange,price,shares,conditions\n"
        "10:00:02,ABC,N,20.04,100,@\n10:00:03,DEF,D,5.00,0.25,@\n"
    )
    assert study(tmp_path, "--taq", quotes, trades, "--symbol", "ABC").exit_code == 0
    results = studied(sources.taq_source(quotes, trades, "ABC"))
    assert results.row("midpoint", Key("fill_rate")).value == 50  # the sell, and not the buy


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--patience", 100), "no order could rest"),
        (("--journal", "."), "give one of"),
        (("--add-fee", "nan"), "not a number"),
        (("--take-fee", 0.3), "not in the range"),
    ],
)
def test_what_cannot_be_studied_is_named(paper_files, tmp_path, arguments, cause):
    result = study(tmp_path, "--taq", *paper_files, *arguments)
    assert (result.exit_code > 0, cause in result.stderr) == (True, True)


def test_the_amzn_day_gives_the_figures_in_the_docs(samples, monkeypatch):
    baseline = Case("baseline", ("midpoint",), Assumptions(), Schedule(100, 10**10))
    monkeypatch.setattr("contramid.study.day.cases_for", lambda *_: [baseline])
    name = "data/lobster/AMZN_2012-06-21_34200000_57600000_{}_1.csv.gz"
    source = sources.lobster_source(*(samples / name.format(k) for k in ("message", "orderbook")))
    results = studied(source)
    assert round(results.row("midpoint", Key("executions", "large")).value, 1) == 21.9
