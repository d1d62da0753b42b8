import re

import msgspec
import pytest

from contramid.engine.commands import Amend, CancelAll, Enter, Refuse, Replace, SetHalt
from contramid.engine.reasons import CancelReason
from contramid.engine.terms import SECOND_NS, SelfMatch
from contramid.protocols.entry import Profile
from contramid.protocols.errors import ProtocolError
from contramid.protocols.fix.orders.causes import REJECT_LETTERS
from contramid.protocols.fix.orders.entry import FixEntry
from tests.support.fix import assert_match, limit_order, pairs
from tests.support.fix_desk import Desk
from tests.support.fix_orders import HIDDEN, ORDERS, REFUSALS, break_a_trade, change, order_with
from tests.support.outbox import messages_in


@pytest.fixture
def desk():
    return Desk()


def sell(desk, shares, price="10.00", name="S"):
    return desk.send(limit_order(name, side=2, shares=shares, price=price), "BETA")


@pytest.mark.parametrize(("changes", "limit", "terms"), ORDERS)
def test_an_order_gets_its_terms_and_keeps_them_through_a_replace(desk, changes, limit, terms):
    assert desk.send(order_with(changes))[0][150] == "0"
    assert (desk.command.limit, desk.command.terms) == (limit, terms)
    if desk.engine.account("ALPHA").find(b"A") is not None:
        assert_match(desk.send(change("B", "A", 600)), "150=5")
        assert (desk.command.order.limit, desk.command.order.terms) == (limit, terms)
        assert_match(desk.send(change("C", "B", 400)), "150=5")
        assert isinstance(desk.command, Amend)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [(changes, reason) for reason, cases in REFUSALS.items() for changes in cases],
    ids=lambda value: value[:30],
)
def test_a_faulty_order_is_rejected_with_its_reason(desk, changes, reason):
    (answer,) = desk.send(order_with(changes))
    assert_match([answer], "35=8|11=A|150=8|39=8|151=0")
    assert answer[58][0] == ("F" if "9395" in changes else REJECT_LETTERS[reason].decode())
    assert {str(tag) for tag, _ in pairs(changes)} & set(re.findall(r"\d+", answer[58])), answer[58]
    assert len(answer[58]) <= 63


def test_orders_of_one_shape_keep_their_own_price_and_size(desk):
    desk.send(order_with("9392=10.05"))
    desk.send(order_with("9392=10.05|44=10.20", "B"))
    assert desk.command.terms.discretion == 10_2000
    desk.send(order_with("", "C"))
    assert_match(desk.send(order_with("44=10.30|38=7", "D")), "44=10.30|38=7")
    assert_match(desk.send(order_with("44=", "E")), "39=8")


def test_the_whole_of_an_acknowledgement_and_a_fill(desk):
    shared = "35=8|11=A|37=1|20=0|55=XYZ|44=10.10|54=1|76=INET|109=ALFA|1=acct|47=A|38=500"
    shared += "|60=20240102-14:30:00.000"
    ack = f"{shared}|17=ALPHA-1|150=0|39=0|32=0|31=0|40=2|59=0|151=500|14=0|6=0"
    fill = f"{shared}|17=1|150=1|39=1|32=200|31=10.10|9882=A|151=300|14=200|6=10.10"
    assert desk.send(order_with("1=acct")) == [dict(pairs(ack))]
    assert_match(sell(desk, 200), "150=0", "17=1|150=2|9882=R")
    assert desk.told() == [dict(pairs(fill))]


def test_fix_44_has_its_own_words():
    desk = Desk("FIX.4.4")
    assert_match(desk.send(order_with("528=P")), "150=0|20=|47=|76=|109=|528=P|448=ALFA")
    assert_match(desk.send(change("B", "A", 400)), "150=5|39=0|528=P")
    assert_match(sell(desk, 100), "150=0", "150=F|39=2")


def test_a_cancel_names_both_orders(desk):
    desk.send(order_with(""))
    (report,) = desk.send("35=F|11=B|41=A")
    assert_match([report], "35=8|11=B|41=A|150=4|39=4|38=500|151=0")
    assert report[58].startswith("U the member asked")
    assert_match(desk.send("35=F|11=C|41=A"), "35=9|11=C|41=A|37=1|39=4|102=0|434=1")


def test_a_cancel_just_behind_a_fill_is_too_late(desk):
    desk.send(order_with(""))
    sell(desk, 500)
    assert_match(desk.send("35=F|11=B|41=A"), "35=8|11=A|39=2", "35=9|11=B|41=A|39=2|102=0")


def test_another_logins_order_is_unknown(desk):
    sell(desk, 100, "10.90")
    assert_match(desk.send("35=F|11=B|41=S"), "35=9|37=Unknown|39=8|102=1|434=1")
    assert_match(desk.send(change("C", "S", 50)), "35=9|102=1|434=2")


def test_a_replace_counts_the_whole_chain(desk):
    desk.send(order_with("38=100"))
    sell(desk, 40)
    report = desk.send(change("B", "A", 100, "44=10.20"))[1:]
    assert_match(report, "150=5|39=1|11=B|41=A|37=1|38=100|151=60|14=40|44=10.20")
    assert isinstance(desk.command, Replace)
    assert_match(desk.send(change("C", "B", 40)), "150=4|11=C|41=B|14=40")


def test_a_replace_through_the_offer_trades_at_the_resting_price(desk):
    sell(desk, 500, "10.60")
    desk.send(order_with(""))
    assert_match(desk.send(change("B", "A", 500, "44=10.61")), "150=5", "11=B|39=2|31=10.60")


def test_a_cut_keeps_priority(desk):
    desk.send(order_with(""))
    desk.send(order_with("", "X"))
    assert_match(desk.send(change("B", "A", 100, "40=2|44=10.1|18=N|9140=Y")), "150=5|39=5|151=100")
    sell(desk, 100)
    assert_match(desk.told(), "11=B|39=2")


@pytest.mark.parametrize(
    ("extra", "letter"), [("54=2", "I"), ("55=ABC", "S"), ("44=10.001", "X"), ("76=AWAY", "R")]
)
def test_a_refused_replace_leaves_the_order(desk, extra, letter):
    desk.send(order_with(""))
    (answer,) = desk.send(change("B", "A", 500, extra))
    assert_match([answer], "35=9|11=B|41=A|37=1|39=0|434=2|102=2")
    assert answer[58][0] == letter
    assert_match(desk.send("35=F|11=C|41=A"), "150=4")


def test_a_halt_refuses_a_replace_and_takes_a_cancel(desk):
    desk.send(order_with(""))
    desk.apply(SetHalt("XYZ", True))
    assert_match(desk.send(change("B", "A", 600)), "35=9|58=H the symbol is halted")
    assert_match(desk.send("35=F|11=C|41=A"), "150=4")


def test_a_replace_does_not_inherit_a_sweep_or_lose_an_opt_out():
    desk = Desk(trade_now=True)
    desk.send(order_with("18=f b|9140=N"))
    desk.send(change("B", "A", 500, "44=10.20|9140=N"))
    assert desk.command.order.terms == HIDDEN


def test_an_earlier_name_gets_the_status_of_its_chain(desk):
    desk.send(order_with(""))
    desk.send(change("B", "A", 600))
    sell(desk, 100)
    assert_match(desk.send("35=F|11=C|41=A")[1:], "35=9|37=1|39=1|102=0")
    desk.send("35=F|11=D|41=B")
    assert_match(desk.send("35=F|11=E|41=A"), "35=9|37=1|39=4|102=0")


def test_a_name_is_used_once_even_across_a_snapshot(desk):
    desk.send(order_with(""))
    desk.send(order_with("38=0", "R"))
    desk.send("35=F|11=B|41=A")
    desk.send("35=PQ|11=P|22202=2")
    old, new = desk.entries["ALPHA"], desk.new_entry(FixEntry, Profile("ALPHA", "ALFA"))
    new.restore(msgspec.msgpack.decode(msgspec.msgpack.encode(old.save())))
    new.out.packets, new.out.count = old.out.packets, old.out.count
    desk.entries["ALPHA"] = new
    assert [desk.send(order_with("", name)) for name in "ARBP"] == [[]] * 4
    assert desk.send("35=F|97=Y|11=B|41=A") == []
    assert_match(desk.send("35=F|11=B|41=A"), "35=9|102=2")
    assert_match(desk.send(order_with("", "N")), "39=8")
    assert (new.numbers.next_in, new.numbers.next_out) == (12, 7)


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("35=D|55=XYZ", "35=3|45=1|371=11|373=1"),
        ("35=D|11=A|55=XYZ|54=1|38=|40=1", "35=3|371=38|373=4"),
        (limit_order("A", extra="38=200"), "35=3|371=38"),
        (limit_order("x" * 65), "35=3|371=11|373=5"),
        ("35=F|11=B", "35=3|371=41|372=F"),
        ("35=H|11=A", "35=j|45=1|372=H|380=3"),
    ],
)
def test_what_is_no_request_is_still_answered(desk, text, answer):
    assert_match(desk.send(text), answer)


def test_a_garbled_message_changes_nothing(desk):
    with pytest.raises(ProtocolError):
        desk.receive("ALPHA", b"35=D\x0134=5\x01oops")
    assert desk.entries["ALPHA"].numbers.next_in == 1


def test_the_venues_cancels_give_their_letter(desk):
    desk.send(order_with("59=6|126=20240102-14:30:01"))
    desk.send(order_with("", "B"))
    desk.wait(SECOND_NS)
    desk.apply(CancelAll(CancelReason.DISCONNECTED, owner="ALPHA"))
    assert [(m[11], m[150], m[58][0], 41 in m) for m in desk.told()] == [
        ("A", "4", "T", False),
        ("B", "4", "L", False),
    ]


def test_a_self_match_decrement_is_a_restatement():
    desk = Desk(self_match=SelfMatch.DECREMENT)
    desk.send(order_with(""))
    reports = sorted(desk.send(order_with("54=2|38=200", "B"))[1:], key=lambda m: m[11])
    assert_match(reports, "11=A|150=D|39=0|378=5|38=300|151=300", "11=B|150=4|38=200")


@pytest.mark.parametrize(("version", "words"), [("FIX.4.2", "20=1|150=1"), ("FIX.4.4", "150=H")])
def test_a_break_names_the_fill(version, words):
    desk = Desk(version)
    assert_match(
        break_a_trade(desk),
        f"{words}|19=1|32=200|31=10.10|151=300|14=0|58=E trade broken: erroneous",
    )


def test_a_purge_cancels_what_passes_its_filters(desk):
    desk.send(order_with("20107=7"))
    desk.send(order_with("", "B"))
    desk.send(order_with("109=ALFA|20107=7"), "BETA")
    answers = desk.send("35=PQ|1=x|11=P|109=ALFA|22202=1|55=XYZ|54=1|20107=7")
    assert_match(answers, "35=PR|11=P|1=x|109=ALFA|22202=1|22203=1|20107=7", "11=A|150=4")
    assert desk.told("BETA") == []
    assert_match(desk.send("35=PQ|11=Q|22202=1|55=NONE"), "22203=1")


@pytest.mark.parametrize(
    "fields", ["22202=4", "22202=2|109=BETA", "22202=1|54=9", "22202=1|20107=x", "22202=2|55=XYZ"]
)
def test_a_faulty_purge_is_refused_in_words(desk, fields):
    (answer,) = desk.send(f"35=PQ|11=P|{fields}")
    assert (answer[22203], 532 in answer, desk.command) == ("0", True, None)


def test_a_disabled_firm_may_only_reduce(desk):
    desk.send(order_with(""))
    desk.send("35=PQ|11=P|22202=2")
    desk.send(order_with("", "B"))
    assert isinstance(desk.command, Refuse)
    assert_match(desk.send(change("C", "A", 600)), "35=9")
    assert_match(desk.send(change("D", "A", 100)), "150=5")
    desk.send("35=PQ|11=Q|22202=3")
    desk.send(order_with("", "E"))
    assert isinstance(desk.command, Enter)


def life_of(peg):
    desk = Desk()
    desk.send(order_with(f"44=|{peg}"))
    sell(desk, 100)
    desk.send("35=F|11=B|41=A")
    return [messages_in(desk.entries[name].out) for name in ("ALPHA", "BETA", "COPY")]


def test_only_the_acknowledgement_tells_a_cmo_from_a_midpoint_peg():
    (ack, *later), contra, copy = life_of("9140=C")
    (plain_ack, *plain_later), plain_contra, plain_copy = life_of("40=P|18=M|9140=N")
    assert b"\x019140=C\x01" in ack
    assert b"\x019140=N\x01" in plain_ack
    assert (later, contra, copy) == (plain_later, plain_contra, plain_copy)
    assert b"\x019882=k\x01" in later[0]
    assert len(copy) == 3


def test_a_drop_copy_follows_its_firm_and_takes_no_orders(desk):
    desk.send(order_with("38=0", "R"))
    desk.send(order_with(""))
    desk.send(change("B", "A", 600))
    sell(desk, 100)
    assert_match(
        desk.send(order_with("", "C"), "COPY"),
        "35=8|57=ALPHA|11=A|150=0|55=XYZ|54=1|40=2|44=10.10|109=ALFA",
        "11=B|41=A|150=5",
        "11=B|150=1|17=1|32=100",
        "35=j|380=3",
    )
