"""What the operator reads is words: no repr, no JSON, and no price or time in the core's units."""

import json
import sys

import pytest
import structlog

from contramid.engine.reasons import BreakReason, RejectReason
from contramid.engine.terms import SECOND_NS, Peg, Phase, Side, Terms, TimeInForce
from contramid.gateway.admin.record_words import record_words
from contramid.gateway.logs import configure_logs
from contramid.gateway.venue import records as rec
from tests.gateway.admin.test_command import admin  # noqa: F401
from tests.gateway.doors.test_secrets import logged  # noqa: F401
from tests.support.orders import ask, enter
from tests.support.venue import MONDAY_AT_TEN

TERMS = Terms(TimeInForce.TIMED, 3 * SECOND_NS // 2, peg=Peg.PRIMARY, peg_offset=-100, iso=True)


@pytest.mark.parametrize(
    ("record", "words"),
    [
        (rec.Halt("XYZ", False), "resume XYZ"),
        (rec.HaltCross("XYZ", 300 * SECOND_NS), "reopen XYZ with the Halt Cross in 300 s"),
        (rec.Breaker(2), "trip level 2 of the circuit breaker"),
        (rec.ChangePhase(Phase.POST), "change the phase to post"),
        (rec.Bands("XYZ", 90_000, 0), "set the bands of XYZ: lower 9.00, upper none"),
        (rec.PriorClose("XYZ", 25_000), "set the prior close of XYZ to 2.50"),
        (rec.BreakTrade(7, BreakReason.CONSENT), "break the trade 7 (consent)"),
        (rec.MassCancel(), "cancel every order"),
        (rec.MassCancel("A", side=Side.BUY), "cancel every order with login A, side buy"),
        (rec.CancelOrder("A", b"T\x1b[2J   "), 'cancel the order "T\\x1b[2J" of A'),
        (
            rec.RejectNext("A", RejectReason.HALTED),
            "reject the next order of A: the symbol is halted",
        ),
        (rec.Note("A", b"set 0 7"), "set the numbers of A: next out 7"),
        (rec.KillSwitch("A", True), "kill the login A"),
        (rec.OperatorAction("disconnect", "A"), "disconnect A"),
        (rec.OperatorAction("fault: drop the link", "A"), "fault: drop the link, for A"),
        (
            rec.MarketHours(MONDAY_AT_TEN, 0),
            "Market Hours now begin at 10:00:00 ET and end at no set time",
        ),
        (
            rec.HouseOrder("XYZ", Side.SHORT_EXEMPT, 1_000, 104_000, TERMS),
            "enter for the house: short exempt 1,000 XYZ limit 10.40 "
            "(time in force timed, lifetime 1.5 s, peg primary, peg offset -0.01, iso)",
        ),
    ],
)
def test_a_record(record, words):
    assert record_words(record) == words


def test_the_log_on_a_terminal(logged, monkeypatch):  # noqa: F811
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("NO_COLOR", "1")
    configure_logs()
    structlog.get_logger().warning(
        "trouble",
        listen={"ouch": "127.0.0.1:1", "fix": "127.0.0.1:2"},
        logins=("A", "B"),
        phase=Phase.PRE,
        token=b"\x1b[2J\n",
        login=None,
        is_new=True,
    )
    assert logged().partition(" ")[2] == (
        "warning  trouble  listen: ouch 127.0.0.1:1, fix 127.0.0.1:2; logins: A, B; phase: pre; "
        "token: \\x1b[2J\\n; is new: yes\n"
    )
    try:
        raise ValueError("\x1b[2J")
    except ValueError:
        structlog.get_logger().exception("failed")
    assert logged().endswith("\nValueError: \\x1b[2J\n")


async def test_the_status_names_the_halts_and_the_hours(venue, admin):  # noqa: F811
    assert "halts" not in await admin("status")
    await venue.stop()
    symbols = ["XYZ", "AAPL", *(f"S{n}" for n in range(30))]
    await venue.start(market={"schedule": "exchange", "symbols": symbols})
    await admin("halt xyz")
    await admin("circuit-breaker 1")
    text = await admin("status")
    assert text.endswith(
        "\n\nhalts:\nXYZ: halted by the operator\n"
        f"{', '.join(symbols[1:21])} and 11 more: circuit breaker, level 1, until 10:15:00 ET\n"
    )
    assert (
        "hours pre from 08:00:00 ET, market from 09:30:00 ET, post from 16:00:00 ET, "
        "closed from 17:00:00 ET"
    ) in " ".join(text.split())
    assert json.loads(await admin("status --json"))["halted"] == 32


async def test_an_operator_action_is_logged_in_words(venue):
    with structlog.testing.capture_logs() as lines:
        await venue.post("/api/symbols/XYZ/bands", {"lower": "9", "upper": "11"})
    assert [line["action"] for line in lines] == ["set the bands of XYZ: lower 9.00, upper 11.00"]


async def test_the_dump(new_venue, cli):
    venue = await new_venue(market={"rulebook": "nasdaq"})
    await ask(await venue.soup("OUCHA", "ouch"), enter("T1", time_in_force=90))
    await venue.post("/api/symbols/XYZ/halt")
    await venue.post("/api/symbols/XYZ/reopen", {"seconds": 2.5})
    dump = (await cli("journal", "dump", venue.folder / "data")).stdout.splitlines()
    first, *_, last = map(json.loads, dump)
    assert first["record"]["start"] == "2026-03-02T00:00:00.000000000-05:00"
    assert (last["record"]["period_ns"], last["record"]["period"]) == (2_500_000_000, "2.5 s")

    text = (await cli("journal", "dump", "--words", venue.folder / "data")).stdout
    assert text.endswith(
        "10:00:00.000000  record 4: reopen XYZ with the Halt Cross in 2.5 s\n"
        "    reopen: symbol XYZ, period 2.5 s\n"
        "        halt changed: symbol XYZ, halted yes, quoting yes, reason operator\n"
    )
    assert "limit 10.00" in text
    assert "lifetime 90 s" in text
    assert not any(mark in text for mark in ("{", "[", "b'", "<", "None", "00000000", "100000"))
