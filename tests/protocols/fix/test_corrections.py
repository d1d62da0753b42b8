"""What release 1 got wrong in Nasdaq's dialect, and what that dialect still drops."""

import pytest

from contramid.engine.commands import SetEdition
from contramid.engine.terms import Cross, Phase, cross_of
from contramid.protocols.fix.message import parse
from contramid.protocols.fix.orders.dropped import dropped_instructions
from tests.support.fix import assert_match, encode, limit_order
from tests.support.fix_desk import START_NS, Desk
from tests.support.fix_orders import change, order_with


def sell(desk, shares, name):
    desk.send(limit_order(name, 2, shares, "10.10"), "BETA")


@pytest.mark.parametrize("dialect", ["nasdaq", "standard"])
@pytest.mark.parametrize(
    ("root", "suffix", "listed"),
    [
        *[("BRK", "B", "BRK.B"), ("BRK.B", "B", "BRK.B"), ("BRK", ".B", "BRK.B")],
        *[("XYZ", "PRL", "XYZ-L"), ("XYZ", "PRL", "XYZ.PRL"), ("XYZ", "PRL", "XYZ.PR.L")],
        *[("XYZ", "WS", "XYZ+"), ("XYZ", "U", "XYZ="), ("XYZ", "PRAWI", "XYZ-A#")],
    ],
)
def test_a_suffix_is_part_of_the_symbol(dialect, root, suffix, listed):
    desk, fields = Desk(dialect=dialect), f"55={root}|65={suffix}"
    assert_match(desk.send(order_with(fields, "R")), "150=8|103=1")
    desk.list(listed)
    assert_match(desk.send(order_with(fields)), f"150=0|55={listed}")
    assert_match(desk.send(change("B", "A", 400, fields)), f"150=5|55={listed}")
    assert_match(desk.send(f"35=F|11=C|41=B|{fields}"), f"150=4|55={listed}")


def test_a_suffix_keeps_a_replace_and_a_purge_from_the_bare_root():
    desk = Desk()
    desk.send(order_with(""))
    assert_match(desk.send(change("B", "A", 400, "55=XYZ|65=PRL")), "35=9")
    assert_match(desk.send("35=PQ|11=P|22202=1|55=XYZ|65=PRL"), "35=PR")


@pytest.mark.parametrize("name", ["ALPHA", "COPY"])
def test_a_break_tells_how_the_order_ended(name):
    desk = Desk()
    desk.send(order_with(""))
    sell(desk, 100, "S1")
    sell(desk, 400, "S2")
    desk.send(order_with("", "B"))
    sell(desk, 100, "S3")
    desk.send("35=F|11=C|41=B")
    desk.told(name)
    for match in 1, 3, 2:
        desk.break_trade(match)
    assert_match(desk.told(name), "38=500|14=400|151=0", "39=4|38=500|14=0", "39=4|38=500|14=0|6=0")


def test_a_broken_fill_stays_out_of_later_reports():
    desk = Desk()
    desk.send(order_with(""))
    sell(desk, 100, "S1")
    desk.break_trade(1)
    desk.told()
    assert_match(desk.send(change("R", "A", 500, "44=1e1")), "35=9|39=0")
    assert_match(desk.send(change("B", "A", 500, "44=10.20")), "150=5|38=500|14=0|151=400")
    sell(desk, 200, "S2")
    assert_match(desk.told(), "39=1|38=500|14=200|151=200|6=10.20")


@pytest.mark.parametrize("name", ["ALPHA", "COPY"])
def test_an_order_that_lost_a_fill_to_a_break_never_counts_as_filled(name):
    desk = Desk()
    desk.send(order_with(""))
    sell(desk, 200, "S1")
    desk.break_trade(1)
    desk.told(name)
    sell(desk, 300, "S2")
    assert_match(desk.told(name), "32=300|39=4|38=500|14=300|151=0")
    desk.break_trade(2)
    assert_match(desk.told(name), "39=4|38=500|14=0|151=0")


@pytest.mark.parametrize(
    ("fields", "then", "now"),
    [
        ("65=PRL", "150=0", "58=S the symbol is not listed (tag 65)"),
        ("76=PMOP", "58=R the order may not be routed", "150=0|76=PMOP"),
        ("76=ISNY", "150=8", "150=0"),
        (
            "44=",
            "58=X the price is out of range or off the tick",
            "58=X tag 44 is missing, and a limit order needs it",
        ),
        (
            "9395=1",
            "58=A the order carries an attribute that the venue lacks",
            "58=F tag 9395 must be 0",
        ),
    ],
)
def test_each_edition_has_its_answer(fields, then, now):
    desk = Desk()
    desk.apply(SetEdition(1))
    assert_match(desk.send(order_with(fields)), then)
    desk.apply(SetEdition(2))
    assert_match(desk.send(order_with(fields, "B")), now)


def test_each_cancel_that_a_member_caused_says_how():
    desk = Desk()
    desk.send(order_with("", "C"))
    assert_match(desk.send("35=F|11=F|41=C"), "58=U the member asked")
    desk.send(order_with("", "P"))
    words = "U the member asked for a mass cancel"
    assert_match(desk.send("35=PQ|11=Q|22202=1"), "35=PR", f"58={words}")
    desk.send(order_with(""))
    sell(desk, 300, "S")
    desk.told()
    words = "U the fills already reach the replace's size (tag 38)"
    assert_match(desk.send(change("B", "A", 300)), f"150=4|58={words}")


@pytest.mark.parametrize(
    ("request_text", "dropped"),
    [
        (order_with("15=USD|167=CS|100=XNAS|207=N|111=200|76=SCAN|448=ALFA|452=1|99=0"), []),
        (order_with("15=EUR|99=9.50|210=100|152=1"), [15, 99, 210, 152]),
        (order_with("40=1|126=20240102-15:00:00|432=20240109"), [44, 126, 432]),
        (order_with("111=0|76=ISNY|100=XNYS|168=20240102-15:00:00"), [111, 76, 100, 168]),
        (order_with("448=BETA|452=1|22=8|48=ABC"), [448, 48]),
        (change("B", "A", 400, "59=0|47=A|109=ALFA|110=0"), []),
        (change("B", "A", 400, "59=3|1=other|110=100"), [1, 59, 110]),
    ],
)
def test_what_the_dialect_drops_is_listed(request_text, dropped):
    desk = Desk()
    desk.send(order_with(""))
    found = dropped_instructions(parse(encode(request_text, 1, START_NS)), desk.command, "ALFA")
    assert [tag for tag, _ in found] == dropped
    assert all(f"tag {tag} " in words for tag, words in found)


@pytest.mark.parametrize(("dialect", "echo"), [("nasdaq", "9355=O"), ("standard", "59=2")])
@pytest.mark.parametrize("fields", ["59=2", "9355=O", "59=2|40=1|44=", "59=2|9140=I"])
def test_an_order_for_the_opening_cross(dialect, echo, fields):
    desk = Desk(dialect=dialect, rulebook="nasdaq", phase=Phase.PRE)
    assert_match(desk.send(order_with(fields)), f"150=0|{echo}")
    assert cross_of(desk.command.terms.pool) is Cross.OPENING
    assert_match(desk.send(change("B", "A", 400)), f"150=5|{echo}")


def test_psx_has_no_opening_cross():
    words = "F the venue does not run that cross (tag 59)"
    assert_match(Desk().send(order_with("59=2")), f"150=8|58={words}")
