"""docs/reasons.md against the code. Run this module to write the page's tables afresh."""

import re
from pathlib import Path

import pytest
from click.testing import CliRunner

from contramid.cli.main import main
from contramid.engine import causes
from contramid.engine.reasons import BreakReason, CancelReason, RejectReason
from contramid.protocols.fix import rejects
from contramid.protocols.words.endings import ENDING_WORDS, Ending
from contramid.protocols.words.reasons import CODES, LOGIN_REJECT_WORDS, WORDS, code_text

PAGE = Path(__file__).parents[3] / "docs" / "reasons.md"
REASONS = {"rejected": RejectReason, "cancelled": CancelReason, "broken": BreakReason}


def table(header, rows):
    lines = [f"| {' | '.join(row)} |" for row in [header, *rows]]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]]) + "\n"


def coded(kind):
    rows = [
        [
            f"`{reason}`",
            *(f"`{code_text(codes[kind][reason])}`" for codes in CODES.values()),
            WORDS[kind][reason],
        ]
        for reason in REASONS[kind]
    ]
    return table(["Reason", *CODES, "Meaning"], rows)


def named_causes():
    rows = [
        [f"`{reason}`", "; ".join(cause.words for cause in causes.of_reason(reason))]
        for reason in RejectReason
        if causes.of_reason(reason)
    ]
    return table(["Reason", "Causes"], rows)


def listed(name, words):
    return table([name, "Meaning"], [[f"`{key}`", text] for key, text in words.items()])


def page_as_it_should_be():
    text = PAGE.read_text()
    for heading, rows in {
        "Rejects": coded("rejected"),
        "Causes": named_causes(),
        "Cancels": coded("cancelled"),
        "Broken trades": coded("broken"),
        "FIX Rejects": listed("Tag 373", rejects.WORDS),
        "Refused logins": listed("Soup code", LOGIN_REJECT_WORDS),
        "Disconnects": listed("Reason", {ending: ENDING_WORDS[ending] for ending in Ending}),
    }.items():
        first_table = re.search(rf"(?ms)^## {heading}\n.*?^((?:\|[^\n]*\n)+)", text)
        text = text[: first_table.start(1)] + rows + text[first_table.end(1) :]
    return text


def test_the_page_has_every_reason_and_code():
    assert PAGE.read_text() == page_as_it_should_be(), (
        "run `python -m tests.protocols.words.test_reasons`"
    )


def test_no_protocol_page_has_a_table_of_its_own():
    for page in (PAGE.parent / "protocols").glob("*.md"):
        assert not re.search(r"(?m)^\| (Reject|Cancel) \|", page.read_text()), page


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("ouch42 H", "rejected   H  the symbol is halted\ncancelled  H  the symbol"),
        ("ouch42 X", "- the price is off the tick (price)"),
        ("ouch50 0x0017", "the symbol is not listed"),
        ("fix44 L", "the login disconnected"),
        ("rash10", "self-match prevention"),
        ("rash 9", "never sends '9' on rash"),
    ],
)
def test_explain(arguments, words):
    assert words in CliRunner().invoke(main, ["explain", *arguments.split()]).output


if __name__ == "__main__":
    PAGE.write_text(page_as_it_should_be())
