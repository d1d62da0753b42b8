"""What the standard dialect does with each field of an order."""

import random
import re
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from xml.etree import ElementTree

import pytest
from msgspec import msgpack

from contramid.engine.commands import Amend, Replace
from contramid.engine.terms import Peg, Pool, Terms, TimeInForce
from contramid.protocols.fix.dictionary import OWN_ORDER_TAGS, Dictionary
from contramid.protocols.fix.dictionary_xml import dictionary_xml
from contramid.protocols.fix.message import parse
from contramid.protocols.fix.session.validation import validate
from contramid.protocols.fix.standard.page import page
from contramid.protocols.fix.standard.reading import HONOURED
from contramid.protocols.fix.standard.table import ON_ORDERS, Treatment
from tests.support.fix import encode, need_quickfix, stock_dictionary
from tests.support.fix_desk import HOUR_NS, START_NS
from tests.support.fix_orders import (
    CMO,
    DAY,
    HIDDEN,
    MIDPOINT,
    ORDERS,
    REFUSALS,
    change,
    order_with,
)
from tests.support.fix_standard import VERSIONS, StandardDesk

PARTIES = "453=3|448=ALFA|447=C|452=1|802=1|523=D|803=1|448=T1|447=D|452=12|448=ACME|447=D|452=3"
ORDINARY = "1=ACCT-7|15=USD|167=CS|22=1|48=98765X104|207=XNYS|100=XNAS|38=500.0|58=hi|114=N|63=0"


@pytest.fixture(params=VERSIONS)
def desk(request):
    desk = StandardDesk(request.param)
    yield desk
    desk.check()


def names(answer, tag):
    return str(tag) in re.findall(r"\d+", answer[58])


@pytest.mark.parametrize(
    ("fields", "terms", "echo"),
    [
        (f"{ORDINARY}|60=20240102-14:30:00|47=A", DAY, "40=2|59=0|38=500|1=ACCT-7"),
        ("21=3|60=20240102-14:30:00.123|528=P|109=client 9|100=NQPX|99=0.00|18=1 B", DAY, "18="),
        ("55=|22=8|48=XYZ|75=20240102|168=20240102-14:00:00|461=ESVUFR", DAY, "55=XYZ"),
        ("54=5", DAY, "54=5"),
        ("18=6", replace(DAY, post_only=True), "18=6"),
        ("40=P|18=M 6", replace(MIDPOINT, post_only=True), "40=P|18=M 6"),
        ("9140=C", CMO, "40=P|18=M|9140="),
        ("9140=C|18=6|111=0", replace(CMO, post_only=True), "18=M 6|111="),
        ("111=0", HIDDEN, "111=0"),
        ("210=200|20107=7", replace(DAY, max_floor=200, group=7), "111=200"),
        ("59=1", Terms(), "59=1|58=the order lasts until the venue closes today (tag 59)"),
        ("59=6|432=20240102", Terms(), "59=6|432=20240102"),
        ("59=6|126=20240102-15:30:00.0", Terms(TimeInForce.TIMED, HOUR_NS), "59=6"),
        ("100=SCAN", replace(DAY, routable=True), "40=2"),
        ("40=P|18=R|211=-.02|836=0", replace(DAY, peg=Peg.PRIMARY, peg_offset=-200), "211=-0.02"),
    ],
)
def test_an_order_is_taken_as_it_is_meant(desk, fields, terms, echo):
    desk.expect(desk.send(order_with(fields)), f"150=0|{echo}")
    assert desk.command.terms == terms
    desk.expect(desk.send(change("B", "A", 400)), f"150=5|{echo.replace('38=500', '38=400')}")
    assert isinstance(desk.command, Amend)
    desk.send(change("C", "B", 600))
    assert desk.command.order.terms == terms


def test_nasdaqs_own_tags_mean_what_they_do_in_its_dialect(desk):
    for index, (fields, limit, terms) in enumerate(ORDERS):
        desk.expect(desk.send(order_with(fields, f"D{index}"))[:1], "150=0")
        in_18 = "B" in re.findall(r"18=([^|]*)|$", fields)[0]  # which is "OK to cross" here
        wanted = replace(terms, trade_now=False) if in_18 else terms
        assert (desk.command.limit, desk.command.terms) == (limit, wanted)
        desk.send(f"35=F|11=F{index}|41=D{index}")


def test_the_executing_party_is_the_firm(desk):
    desk.send(f"{order_with('')}|{PARTIES.replace('ALFA', 'ALF2')}")
    assert desk.command.firm == "ALF2"
    raw = encode(f"{order_with('60=20240102-14:30:00')}|{PARTIES}", 1, START_NS)
    assert validate(Dictionary("FIX.4.4", "standard"), parse(raw)) is None
    wrong = parse(raw.replace(b"802=1", b"802=2"))
    assert validate(Dictionary("FIX.4.4", "standard"), wrong).tag == 802


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize("fields", ["40=B", "40=5|44=", "59=7"])
def test_an_on_close_order_is_told_in_its_versions_words(version, fields):
    desk = StandardDesk(version, rulebook="nasdaq")
    (answer,) = desk.send(order_with(fields))
    assert desk.command.terms.pool is Pool.ON_CLOSE
    assert answer[40] in "5B" if version == "FIX.4.2" else answer[59] == "7"
    desk.check()


def test_what_cannot_be_done_is_rejected_by_its_tag(desk):
    cases = "44= 38= 55= 38=|152=900 15=EUR 167=OPT 207=XLON 100=XNYS 76=ISNY 18=G 18=b 40=3"
    cases += " 40=1|44=9 44=|40=5 126=20240102-15:00:00 59=6|432=20240103 168=20240102-15:00:00"
    cases += " 75=20240103 22=8|48=ABC 111=100|210=200 9140=Y|111=0 9140=N|18=6 54=5|114=Y"
    cases += " 65=PRL 1138=100 9999=1 336=AFTER 836=2 59=6|126=soon"
    refused = [tag for tag, field in ON_ORDERS.items() if field.treatment is Treatment.REFUSED]
    for index, case in enumerate([*cases.split(), *(f"{tag}=1" for tag in refused)]):
        tag = case.split("|")[-1].split("=")[0]
        if tag not in ("362", "363", "364", "365"):  # data, which needs its length
            (answer,) = desk.send(order_with(case, f"D{index}"))
            assert answer[150] == "8", (case, answer)
            assert names(answer, tag), (case, answer)


def test_every_other_refusal_is_valid_fix(desk):
    for index, case in enumerate(case for cases in REFUSALS.values() for case in cases):
        desk.send(order_with(case, f"D{index}"))
        desk.send(order_with("", f"E{index}"))
        desk.send(change(f"G{index}", f"E{index}", 400, case))
    desk.expect(desk.send("35=PQ|11=P|22202=1"), "35=j|380=3")
    desk.expect(desk.send(order_with("", "x" * 65)), "35=3|371=11")
    desk.expect(desk.send(order_with("") + "|44=9"), "35=3|371=44")


def test_a_harmless_field_changes_nothing(desk):
    harmless = [tag for tag, field in ON_ORDERS.items() if field.treatment is Treatment.HARMLESS]
    desk.expect(desk.send(order_with("|".join(f"{tag}=1" for tag in harmless))), "150=0")
    assert desk.command.terms == DAY


@pytest.mark.parametrize(
    ("entered", "changes", "terms"),
    [
        ("", "59=3", replace(DAY, time_in_force=TimeInForce.IOC)),
        ("", "59=6|126=20240102-15:30:00", Terms(TimeInForce.TIMED, HOUR_NS)),
        ("59=6|126=20240102-15:00:00", "126=20240102-15:30:00", Terms(TimeInForce.TIMED, HOUR_NS)),
        ("59=6|126=20240102-15:00:00", "59=0", DAY),
        ("111=0", "110=200", replace(HIDDEN, min_shares=200)),
        ("40=P|18=R|211=-0.01", "40=2", DAY),
        ("", "18=f", replace(DAY, iso=True)),
    ],
)
def test_a_replace_applies_what_it_says(desk, entered, changes, terms):
    desk.send(order_with(entered))
    desk.expect(desk.send(change("B", "A", 400, changes))[:1], "150=5")
    assert isinstance(desk.command, Replace)
    assert desk.command.order.terms == terms


def test_a_request_that_does_not_fit_its_order_is_rejected_by_its_tag(desk):
    desk.send(order_with(""))
    both = ["55=ABC", "54=2", "37=9", "65=PRL", "167=OPT"]
    requests = [f"35=F|41=A|55=XYZ|{case}".replace("55=XYZ|55", "55") for case in both]
    changes = [*both[:3], "109=BETA", "59=7", "110=600", "99=9", "44=10.001"]
    requests += [f"35=G|41=A|38=400|{case}" for case in changes]
    for index, request in enumerate(requests):
        (answer,) = desk.send(f"{request}|11=R{index}")
        tag = request.split("|")[-1].split("=")[0].replace("65", "55")
        assert (answer[35], answer[39]) == ("9", "0"), (request, answer)
        assert names(answer, tag), (request, answer)
    desk.expect(desk.send(f"35=F|11=C|41=A|37=1|38=500|40=2|9999=1|{PARTIES}"), "150=4")


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize(("cmo", "peg"), [("9140=C", "40=P|18=M"), ("9140=c", "18=6 M")])
def test_a_cmo_is_told_as_a_midpoint_peg_is(version, cmo, peg):
    def told(fields):
        desk = StandardDesk(version)
        heard = desk.send(order_with(f"{fields}|44=10.60")) + desk.sell(100) + desk.status("A")
        heard += desk.send(change("B", "A", 300)) + desk.send("35=F|11=C|41=B")
        assert len(heard) == 5
        return heard + desk.told("COPY")

    assert told(cmo) == told(peg)


def test_a_snapshot_keeps_what_a_status_and_a_break_need(desk):
    desk.send(order_with(""))
    desk.sell(100)
    desk.sell(400)
    desk.break_trade(1)
    desk.send(order_with("", "B"))
    before = desk.status("A") + desk.status("B")
    fresh = desk.new_entry(type(desk.entry), desk.entry.profile)
    fresh.restore(msgpack.decode(msgpack.encode(desk.entry.save())))
    desk.entry = desk.entries["ALPHA"] = fresh
    desk._read["ALPHA"] = 0
    assert desk.status("A") + desk.status("B") == before


def stock_tags(version, kind):
    root = ElementTree.parse(stock_dictionary(version)).getroot()
    numbers = {field.get("name"): int(field.get("number")) for field in root.find("fields")}

    def walk(parent):
        for child in parent:
            if child.tag == "component":
                yield from walk(root.find(f"components/component[@name='{child.get('name')}']"))
            else:
                yield numbers[child.get("name")]
                yield from walk(child)

    return set(walk(root.find(f"messages/message[@msgtype='{kind}']")))


def test_the_table_has_just_the_fields_that_the_stock_dictionaries_allow():
    assert set(ON_ORDERS) == {t for v in VERSIONS for kind in "DFG" for t in stock_tags(v, kind)}


@pytest.mark.parametrize("version", VERSIONS)
def test_the_shipped_dictionary_is_the_stock_one_with_our_tags(version):
    dictionary = Dictionary(version, "standard")
    for kind, layout in dictionary.messages.items():
        ours = {*OWN_ORDER_TAGS, 553, 554}
        assert layout.allowed - ours == stock_tags(version, kind.decode()) - ours
    name = f"{version.replace('.', '')}-standard.xml"
    path = files("contramid.protocols.fix") / "dictionaries" / name
    assert path.read_text() == dictionary_xml(dictionary), (
        f"write it again with: python -m contramid.protocols.fix.dictionary_xml {version} standard"
    )
    quickfix = need_quickfix()
    shipped = quickfix.DataDictionary(str(path))
    raw = encode(order_with("9140=C|60=20240102-14:30:00"), 1, START_NS, version=version)
    shipped.validate(quickfix.Message(raw.decode(), shipped, True))


def test_the_page_of_fields_is_current():
    assert (Path(__file__).parents[3] / "docs/protocols/fix-fields.md").read_text() == page()


def test_random_requests_get_valid_answers(desk):
    rng = random.Random(13)
    tags = sorted(HONOURED - {11, 41})
    values = [*"012345679ABCEIMNPRWYcfm", "M 6", "SCAN", "BETA", "\xff", " ", "9" * 70, "-0.01"]
    values += [".5", "100", "200.", "10.2", "20240102", "20240102-15:00:00.5", "99991231-23:59:60"]
    for index in range(400):
        fields = "|".join(f"{tag}={rng.choice(values)}" for tag in rng.sample(tags, index % 3))
        target = rng.choice([*desk.entry.open_names.values(), b"%d" % (index - 1)]).decode()
        order = order_with(fields, index)
        cancel = f"35=F|11={index}|41={target}|{fields}"
        replacement = change(index, target, rng.choice([100, 400, 600]), fields)
        assert desk.send(rng.choice([order, order, cancel, replacement, replacement]))
        if index % 20 == 0:
            desk.sell(200)
        if index % 50 == 0 and desk.fills:
            desk.break_trade(rng.choice(desk.fills).match)
        desk.entry.send_status(target.encode(), desk.now_ns)
        desk.told()
