import csv
import json
import re
from base64 import b64decode
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from contramid.cli.main import main
from contramid.protocols.ouch import layouts42 as ouch
from contramid.study import sources
from contramid.study.cases import Case
from contramid.study.inference import Assumptions
from contramid.study.measures import Key
from contramid.study.study import Settings, Study
from contramid.study.trial import Schedule


def study(folder, *arguments):
    words = ["study", "--out", folder / "out", *arguments]
    return CliRunner().invoke(main, [str(word) for word in words], catch_exceptions=False)


def test_the_three_files_agree_and_the_page_needs_nothing_else(paper_files, tmp_path):
    quotes = paper_files[0].rename(tmp_path / "<script>.csv")
    result = study(tmp_path, "--taq", quotes, paper_files[1], "--horizon", 5)
    assert "Too little data to tell: -3.00 cents a share against other contras" in result.stdout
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
    images = re.findall(r'src="data:image/svg\+xml;base64,([^"]+)"', page)
    assert len(images) == page.count("src=") == 3
    assert "large displayed" in ElementTree.fromstring(b64decode(images[0])).itertext()


def test_with_no_input_it_says_that_the_market_is_synthetic(tmp_path, monkeypatch):
    whole = sources.synthetic_source
    monkeypatch.setattr(sources, "synthetic_source", lambda seed: whole(seed, seconds=120))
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
    results = Study(sources.journal_source(venue.folder / "data", None), Settings()).run()
    # The hidden sell fills a midpoint buy and a CMO alike: it is not through the midpoint.
    assert results.row("CMO", Key("markout", "other", 1)).value == 1020 - 1050
    assert results.row("midpoint", Key("fill_rate")).value == 50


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
    monkeypatch.setattr("contramid.study.study.cases_for", lambda *_: [baseline])
    name = "data/lobster/AMZN_2012-06-21_34200000_57600000_{}_1.csv.gz"
    source = sources.lobster_source(*(samples / name.format(k) for k in ("message", "orderbook")))
    results = Study(source, Settings()).run()
    assert round(results.row("midpoint", Key("executions", "large")).value, 1) == 21.9
