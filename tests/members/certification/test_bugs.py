"""Clients with one typical bug each, and the line on which each must fail.

Each is a correct client with one piece of its source changed: the tutorial's for OUCH, and ours for
FIX and the feeds. Each goes through the whole checklist, so the lines before the bug's must pass.
"""

import asyncio
import inspect
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from threading import Thread
from types import ModuleType

import pytest

from contramid.members.certification import candidate
from contramid.members.clients import feed, order_client
from contramid.members.clients.links import fix, mold, soup
from tests.support.certifying import certify

EXAMPLE = Path(__file__).parents[3] / "docs/examples/ouch_client.py"

# By name: the change, the line that must fail first, and some of its words.
OUCH = {
    "writes lengths little-endian": ('">H"', '"<H"', "login", "big-endian"),
    "sends no heartbeats": ('self.send(b"R")', "pass", "heartbeats", "no heartbeat came"),
    "prices in cents": ("dollars * 10_000", "dollars * 100", "heartbeats", "buy 100 XYZ 0.10"),
    "marks no short sale": ('client, b"T"', 'client, b"S"', "short", "read `sell 100 XYZ 10.05`"),
    "cancels by the token before a replace": (
        "        return self.request(token, message)\n",
        "        return self.request(token, message) and old\n",
        "replace",
        "a cancel of",
    ),
    "uses a rejected order's token again": (
        '        if kind in b"AU":',
        '        self.count -= kind == b"J"\n        if kind in b"AU":',
        "reject",
        "ignored the client's OUCH 4.2 Enter Order",
    ),
    "keeps only the last fill": (
        "self.fills[match] = shares",
        "self.fills = {match: shares}",
        "fills",
        "but it owned",
    ),
    "ignores a break": ('kind == b"B"', "False", "break", "the first was broken"),
    "takes each read for whole packets": (
        'while len(self.unread) < (end := 2 + int.from_bytes(self.unread[:2], "big")):\n'
        "            self.unread += self.read()",
        "self.unread = self.unread or self.read()\n"
        '        end = 2 + struct.unpack_from(">H", self.unread)[0]',
        "split",
        "closed the connection",
    ),
    "logs in again for new messages only": (
        "{self.next_number:>20}",
        "{0:>20}",
        "gap",
        "asked for message 0",
    ),
    "sends an unanswered order again under a new token": (
        "        for message in self.unanswered.values():\n",
        "        for message in self.unanswered.values():\n"
        "            message = message[:1] + self.new_token() + message[15:]\n",
        "lost-answer",
        "had it twice",
    ),
    "hangs up with no logout": ('self.send(b"O")', "pass", "logout", "closed the connection"),
}
OURS = {
    "turns FIX heartbeats off": (
        *("fix42", fix, "HEARTBEAT_S = 30", "HEARTBEAT_S = 0"),
        *("heartbeats", "HeartBtInt (108) is 0"),
    ),
    "leaves the TestReqID out": (
        *("fix44", fix, 'b"35=0\\x01112=%b\\x01" %', 'b"35=0\\x0158=%b\\x01" %'),
        *("test-request", "TestReqID"),
    ),
    "passes over a gap": (
        *(
            "fix42",
            fix,
            "if number == self.next_in:\n",
            "if (setattr(self, 'next_in', number) or 1):\n",
        ),
        *("gap", "no Resend Request"),
    ),
    "resets on every Logon": (
        *("fix44", fix, "if not self._logins:", "if True:"),
        *("lost-answer", "141=Y"),
    ),
    "never sends an unanswered order again": (
        *("ouch50", order_client, "self._send(request, True)", "pass"),
        *("lost-order", "did not come within"),
    ),
    "logs in again for the last message that it read": (
        *("itch", soup, "str(self.next_in)", "str(max(self.next_in - 1, 1))"),
        *("messages", "lost count"),
    ),
    "asks only once for a lost packet": (
        *("mold", mold, "if self._newest > before:", "if False:"),
        *("lost-answer", "did not come within"),
    ),
    "ignores Mold heartbeats": (
        *("mold", mold, "if packet.session != self._last_session", "if packet.messages"),
        *("lost-last", "did not come within"),
    ),
}


def changed(source, old, new, package=None, **names):
    assert old in source
    module = ModuleType("changed")
    module.__package__ = package
    exec(source.replace(old, new), module.__dict__)
    module.__dict__.update(names)
    return module


def example_with(old, new):
    module = changed(EXAMPLE.read_text(), old, new)

    def run(sitting):
        session = None
        with suppress(Exception, SystemExit):  # only what it put on the wire matters
            session = module.Session(tuple(sitting.address), "CERT", "secret")
            client = module.Client(session)
            for act in module.SCRIPT.values():
                act(client)
        if session is not None:
            session.link.close()

    @asynccontextmanager
    async def running(sitting):
        Thread(target=run, args=[sitting], daemon=True).start()
        yield

    return running


def ours_with(faulty, old, new):
    """Fresh copies of the client's modules, so that several bugs can be tried at once."""

    def copy(module, **names):
        edit = (old, new) if module is faulty else ("", "")
        return changed(inspect.getsource(module), *edit, module.__package__, **names)

    links = {"FixLink": copy(fix).FixLink, "MoldLink": copy(mold).MoldLink}
    links["SoupLink"] = copy(soup).SoupLink
    clients = {"OrderClient": copy(order_client, **links).OrderClient}
    taker = copy(candidate, **clients, FeedClient=copy(feed, **links).FeedClient)

    @asynccontextmanager
    async def running(sitting):
        names = [line.step.name for line in sitting.lines]
        task = asyncio.create_task(taker.take_exam(sitting.plan, sitting.address, names))
        yield
        task.cancel()
        await asyncio.gather(task, return_exceptions=True)

    return running


@pytest.fixture(scope="module")
def results():
    """They all run at once, since most of their time is spent waiting for a heartbeat."""
    runs = {name: ("ouch42", example_with(*bug[:2])) for name, bug in OUCH.items()}
    runs |= {name: (bug[0], ours_with(*bug[1:4])) for name, bug in OURS.items()}

    async def run_all():
        return await asyncio.gather(*(certify(*run, timeout_s=3) for run in runs.values()))

    return dict(zip(runs, asyncio.run(run_all()), strict=True))


@pytest.mark.parametrize("name", OUCH | OURS)
def test_a_client_with_a_bug_fails_on_that_line(results, name):
    *_, line, words = (OUCH | OURS)[name]
    first = next(each for each in results[name] if each.verdict != "passed")
    assert (first.step.name, first.verdict) == (line, "failed"), first.faults
    assert words in "\n".join(first.faults)


def test_a_wrong_position_fails_one_line_and_the_rest_go_on(results):
    assert [x.step.name for x in results["ignores a break"] if x.verdict != "passed"] == ["break"]


def test_lines_after_a_stop_are_not_reached(results):
    assert {x.verdict for x in results["writes lengths little-endian"][1:]} == {"not reached"}


def test_the_findings_say_what_the_wire_does_not(results):
    [line] = [x for x in results["uses a rejected order's token again"] if x.notes]
    assert (line.step.name, len(line.notes)) == ("reject", 1)
    assert "Name each order and request anew" in line.notes[0]
