"""What OUCH and RASH find wrong with an order, and the routes that they take."""

from functools import partial

import pytest

from contramid.engine import causes, commands
from contramid.engine.events import CancelRefused
from contramid.engine.reasons import CANCEL_WORDS, REJECT_WORDS
from contramid.protocols import routes
from contramid.protocols.fix.rejects import MAX_TEXT_BYTES
from contramid.protocols.ouch import layouts42, layouts50
from contramid.protocols.ouch.entry42 import Ouch42Entry
from contramid.protocols.ouch.entry50 import Ouch50Entry
from contramid.protocols.rash.entry import RashEntry
from contramid.protocols.rash.layouts import V11
from contramid.protocols.words.endings import ENDING_WORDS
from contramid.protocols.words.reasons import CODES, LOGIN_REJECT_WORDS, code_text, words_for
from tests.support.wire_desk import Desk

ORDER = {"side": "B", "shares": 100, "stock": "XYZ", "price": 10_0000}
TOKENED = {"token": "A", "time_in_force": 99_999}
PROTOCOLS = {
    "ouch42": (Ouch42Entry, layouts42.OUTBOUND, layouts42.ENTER, TOKENED),
    "ouch50": (Ouch50Entry, layouts50.OUTBOUND, layouts50.ENTER, {"user_ref": 1}),
    "rash": (partial(RashEntry, version=V11), V11.outbound, V11.enter_cross, TOKENED),
}


def send(protocol, edition=None, **fields):
    entry, outbound, layout, names = PROTOCOLS[protocol]
    desk = Desk(entry, outbound)
    desk.entry.day.edition.number = edition or desk.entry.day.edition.number
    return desk, desk.send(layout.encode(ORDER | names | fields))


def test_no_words_list_possible_causes():
    texts = [*REJECT_WORDS.values(), *CANCEL_WORDS.values(), *ENDING_WORDS.values()]
    texts += [*LOGIN_REJECT_WORDS.values(), *(cause.words for cause in causes.NAMED)]
    for protocol, kinds in CODES.items():
        for kind, table in kinds.items():
            texts += [words_for(protocol, kind, code_text(code)) for code in table.values()]
    assert [text for text in texts if " or " in text or not text] == []


def test_fix_has_room_for_each_cause_with_its_letter_and_tag():
    texts = [f"X {cause.words} (tag 9999)" for cause in causes.NAMED]
    texts += [f"X {words}" for words in [*REJECT_WORDS.values(), *CANCEL_WORDS.values()]]
    assert [text for text in texts if len(text) > MAX_TEXT_BYTES] == []


@pytest.mark.parametrize(
    ("protocol", "field", "value", "words"),
    [
        *((name, "side", "Z", "the venue takes no side of 'Z'") for name in PROTOCOLS),
        *((name, "iso", "y", "the venue takes no iso of 'y'") for name in PROTOCOLS),
        *((name, "cross_type", "S", "no cross_type of 'S'") for name in PROTOCOLS),
        *((name, "customer_type", "R", "has no retail program") for name in PROTOCOLS),
        *((name, "price", 0, "not pegged needs a price") for name in PROTOCOLS),
        ("ouch42", "display", "Q", "display 'Q' is retail"),
        ("ouch42", "display", "I", "display 'I' does not go with cross_type 'N'"),
        ("ouch50", "expire_time", 5, "an expire_time needs time_in_force '6'"),
        ("ouch50", "shares_located", "?", "no shares_located of '?'"),
        ("ouch50", "min_shares", 50, "the minimum is not in round lots"),
        ("ouch50", "route", "NONE", "no route of 'NONE'"),
        ("rash", "route", "NONE", "no route of 'NONE'"),
        ("rash", "discretion_sign", "*", "no discretion_sign of '*'"),
        ("rash", "time_in_force", 99_960, "no time_in_force of 99960"),
    ],
)
def test_a_refusal_names_its_field(protocol, field, value, words):
    desk, [answer] = send(protocol, **{field: value})
    assert (answer["type"], desk.command.cause.field) == ("J", field)
    assert words in desk.command.cause.words


@pytest.mark.parametrize("protocol", ["ouch50", "rash"])
def test_every_route_is_taken(protocol):
    for route in map(bytes.decode, routes.AWAY):
        desk, [answer] = send(protocol, route=route)
        assert (answer["route"], desk.command.terms.routable) == (route, True)
        is_noted = [field for field, _ in desk.entry.unapplied(desk.command)] == ["route"]
        assert is_noted == route.startswith("IS")
    rejected = [send(protocol, 1, route=route)[1][0]["type"] == "J" for route in ("SCAN", "PMOP")]
    assert rejected == [False, True]


@pytest.mark.parametrize("protocol", ["ouch42", "ouch50"])
@pytest.mark.parametrize(("edition", "count"), [(1, 3), (2, 1)])
def test_a_snapshot_remembers_a_cancel_pending(protocol, edition, count):
    desk, _ = send(protocol, edition)
    before, event = desk.out.count, CancelRefused(commands.Standing(desk.command, 1, 1, 1, 0, 0), 0)
    for _ in range(3):
        desk.entry.report(event, desk.now_ns)
        saved, desk.entry = desk.entry.save(), desk.make_entry()
        desk.entry.restore(saved)
    assert desk.out.count - before == count


def test_the_extended_close_is_not_dropped_in_silence():
    desk, [answer] = send("ouch42", time_in_force=99_996)
    [(field, words)] = desk.entry.unapplied(desk.command)
    assert (answer["type"], field, "no extended close" in words) == ("A", "time_in_force", True)
