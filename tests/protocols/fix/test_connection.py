import random

import pytest

from contramid.protocols.fix.session.numbers import set_numbers_note
from contramid.protocols.fix.session.sender import MAX_WAITING, MESSAGES_PER_PULL
from tests.support.fix import assert_match, limit_order
from tests.support.fix_desk import Desk, Line


@pytest.fixture
def desk():
    return Desk()


@pytest.fixture
def line(desk):
    line = Line(desk)
    assert_match(line.log_on(), "35=A|34=1|49=NQPX|56=ALPHA|108=30|141=|554=")
    return line


def fill_while_away(desk, line):
    """ALPHA has had numbers 1 and 2, and has not seen the fill that took 3."""
    line.send(limit_order("A", price="10.10"))
    line.connection.note_delivered()
    desk.send(limit_order("B", side=2), "BETA")


def test_a_resend_of_administrative_messages_is_one_gap_fill(line):
    assert line.send(*["35=1|112=x"] * 78)[-1][34] == "79"
    assert_match(line.send("35=2|7=78|16=0"), "35=4|34=78|36=80|43=Y|123=Y")
    assert_match(line.send("35=1|112=x"), "35=0|34=80")


def test_a_resend_of_the_logon_alone(line):
    assert_match(line.send("35=2|7=1|16=0"), "35=4|34=1|43=Y|123=Y|36=2")


def test_a_resend_request_that_is_ahead_is_served_and_the_gap_asked_for_once(line):
    assert_match(line.send("35=2|34=5|7=1|16=0"), "35=4|34=1|36=2", "35=2|34=2|7=2|16=0")
    assert_match(line.send("35=2|34=6|7=1|16=0"), "35=4|34=1|36=3")
    assert_match(line.send("35=4|34=2|43=Y|123=Y|36=5", "35=1|34=7|112=x"), "35=0|34=3")


def test_a_resend_beyond_the_last_number_is_rejected(line):
    assert_match(line.send("35=2|7=9|16=0"), "35=3|45=2|373=5")


@pytest.mark.parametrize("extra", ["", "122=20240102-14:30:00"])
def test_a_gap_fill_moves_the_expected_number(desk, line, extra):
    assert line.send(f"35=4|43=Y|123=Y|36=13|{extra}") == []
    assert desk.recovered().entries["ALPHA"].numbers.next_in == 13


def test_a_gap_that_stands_still_is_asked_for_again(line):
    assert_match(line.send("35=0|34=3"), "35=2|7=2")
    assert line.wait(29) == []
    assert_match(line.wait(1), "35=2|7=2")


def test_the_holding_queue_is_capped(line):
    line.number += 1
    answers = line.send(*[limit_order(n) for n in range(150)])
    assert_match(answers, "35=2|7=2", "35=5")
    assert "holding queue is full at 100" in answers[1][58]
    assert line.connection.is_done()


def test_a_logon_may_reset_the_numbers(desk, line):
    line.send(*["35=1|112=x"] * 48)
    again = Line(desk)
    assert_match(again.log_on("141=Y"), "35=A|34=1|141=Y")
    assert_match(again.send(limit_order("A")), "35=8|34=2|97=")
    again.number = 1
    assert_match(again.log_on("141=Y"), "35=A|34=1|141=Y")
    assert_match(again.send("35=1|112=x"), "35=0|34=2")


def test_a_number_that_is_too_low_is_explained_and_the_operator_can_set_it(desk, line):
    line.send(limit_order("A"), "35=0")
    line.connection.note_delivered()
    desk = desk.recovered()
    assert_match(Line(desk).log_on(), "35=5|34=3|58=MsgSeqNum too low, expecting 4 but received 1")
    desk.note("ALPHA", set_numbers_note(1, 1))
    assert_match(Line(desk).log_on(), "35=A|34=1")


def test_a_report_made_while_the_member_is_away_leaves_a_gap(desk, line):
    fill_while_away(desk, line)
    again = Line(desk.recovered(), number=3)
    assert_match(again.log_on(), "35=A|34=4")
    assert_match(again.send("35=2|7=3|16=0"), "35=8|34=3|43=Y|39=2", "35=4|34=4|36=5")


def test_a_reset_carries_over_what_was_never_sent(desk, line):
    fill_while_away(desk, line)
    assert_match(Line(desk.recovered()).log_on("141=Y"), "35=A|34=1", "35=8|34=2|97=Y|43=|39=2")


def test_lower_numbers_from_the_operator_carry_over_what_was_never_sent(desk, line):
    fill_while_away(desk, line)
    desk.note("ALPHA", set_numbers_note(None, 2))
    assert desk.entries["ALPHA"].numbers.next_out == 2
    assert_match(Line(desk, number=3).log_on(), "35=A|34=2", "35=8|34=3|39=2")


def test_the_operator_may_skip_numbers_under_a_live_connection(desk, line):
    desk.note("ALPHA", set_numbers_note(7, 10))
    line.number = 7
    assert_match(line.send(limit_order("A")), "35=8|34=10")
    assert_match(line.send("35=2|7=2|16=0"), "35=4|34=2|36=10", "35=8|34=10")
    desk.note("ALPHA", set_numbers_note(None, 1))
    assert line.wait(1) == []
    assert line.connection.is_done()


def test_nothing_leaves_before_it_is_durable(desk, line):
    connection, line.host.durable = line.connection, 0
    line.write(line.encode(limit_order("A")) + line.encode("35=1|112=x"))
    assert connection.pull(desk.now_ns) == b""
    line.host.durable = 1
    assert connection.pull(desk.now_ns).count(b"8=FIX") == 1
    assert_match(line.read(), "35=0|34=3")


def test_a_timer_that_fires_with_a_note_takes_the_earlier_number(desk, line):
    line.send(limit_order("A", extra="59=6|126=20240102-14:30:01"))
    note = desk.note

    def note_after_a_second(name, data):
        desk.wait(10**9)
        note(name, data)

    desk.note = note_after_a_second
    assert_match(line.send("35=1|112=x"), "35=8|34=3|150=4", "35=0|34=4")


def test_a_long_resend_comes_in_bounded_pieces(desk, line):
    line.send(*[limit_order(n) for n in range(1100)])
    line.write(line.encode("35=2|7=1|16=0"))
    line.connection.release(line.connection.mark())
    pieces = iter(lambda: line.connection.pull(desk.now_ns), b"")
    counts = [piece.count(b"8=FIX") for piece in pieces]
    assert sum(counts) == 1101
    assert max(counts) < 2 * MESSAGES_PER_PULL


def test_a_member_that_asks_and_never_reads_is_cut_off(line):
    request = line.encode("35=2|34=1|7=1|16=0")
    line.write(request * (MAX_WAITING + 1))
    assert line.connection.is_done()
    assert "waiting to be read" in line.connection.end_reason


def test_no_password_reaches_the_journal(desk, line):
    line.send(limit_order("A", extra="554=secret"), "35=BE|923=1|924=3|554=secret|925=secret")
    assert len(desk.told()) == 2
    assert not any(b"secret" in data for _, _, data in desk.journal)


@pytest.mark.parametrize(
    "logon", ["35=A|108=30|554=wrong", "35=A|108=30|554=secret|56=INET", "35=0"]
)
def test_a_stranger_gets_no_answer_and_changes_nothing(desk, logon):
    line = Line(desk)
    assert line.send(f"{logon}|141=Y") == []
    assert line.connection.is_done()
    assert desk.journal == []


def test_the_password_may_be_raw_data(desk):
    assert_match(Line(desk).send("35=A|98=0|108=0|95=6|96=secret"), "35=A|108=0")


@pytest.mark.parametrize("fields", ["98=0", "98=1|108=30", "108=30|141=Y|34=2"])
def test_a_faulty_logon_from_a_member_is_explained(desk, fields):
    (logout,) = Line(desk).send(f"35=A|554=secret|{fields}")
    assert (logout[35], 58 in logout) == ("5", True)


def test_only_a_strict_login_rejects_unknown_tags(desk, line):
    assert_match(line.send(limit_order("A", extra="5001=x|5001=y|999=")), "35=8|39=0")
    strict = Line(desk, strict=True, reset_on_logon=True)
    line.connection.note_delivered()
    strict.log_on()
    assert_match(strict.send(limit_order("B", extra="5001=x")), "35=3|371=5001|373=0")


def test_a_business_reject_from_the_member_is_not_answered(line):
    assert line.send("35=j|45=1|372=8|380=0") == []


def test_the_venue_logs_out_after_the_answers_that_it_owes(desk, line):
    line.write(line.encode(limit_order("A")))
    line.connection.log_out("the day is over")
    desk.send(limit_order("B", side=2), "BETA")
    assert_match(line.read(), "35=8|34=2", "35=5|34=3|58=the day is over")
    assert line.connection.is_done()


def test_the_members_answer_to_a_logout_is_awaited_and_counted(desk, line):
    assert_match(line.send("35=0|56=INET"), "35=3|373=9", "35=5")
    assert not line.connection.is_done()
    assert line.send("35=5") == []
    assert line.connection.is_done()
    assert desk.entries["ALPHA"].numbers.next_in == 4


@pytest.mark.parametrize("seed", range(10))
def test_a_number_always_means_the_same_message_through_crashes(seed):
    rng, desk, seen, number = random.Random(seed), Desk(), {}, 1
    for visit in range(8):
        line = Line(desk, number)
        answers = line.log_on()
        for step in range(rng.randrange(8)):
            order = limit_order(f"{visit}-{step}", price="10.10")
            answers += line.send(*rng.sample([order, "35=1|112=x", "35=0"], rng.randint(1, 3)))
        resent = line.send("35=2|7=1|16=0")
        reports = {m[34]: m[17] for m in resent if m[35] == "8"}
        seen |= {m[34]: m[17] for m in answers if m[35] == "8"}
        assert seen.items() <= reports.items()
        assert len(reports) == desk.entries["ALPHA"].out.count
        ends = [int(m.get(36, int(m[34]) + 1)) for m in resent]
        assert [int(m[34]) for m in resent] == [1, *ends[:-1]]
        seen, number, desk = reports, line.number, desk.recovered()
        desk.send(limit_order(visit, side=2), "BETA")
