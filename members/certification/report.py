"""The result, as one HTML page with the evidence for each line, and as JUnit XML."""

import re
from datetime import UTC, datetime
from html import escape
from importlib.resources import files
from string import Template

from ...protocols.words.entry import printable
from ..testing import junit
from .checklist import FEEDS, MAX_EVIDENCE, Line, Plan, Verdict, has_passed, summary
from .frames import Frame

_NOT_REACHED = "not reached, since an earlier line stopped the client"
_TELLING = {"token", "user_ref", "side", "shares", "price", "match", "sequence", "count"}
_TELLING |= {"ClOrdID", "ExecType", "Side", "OrderQty", "Price", "LastShares", "LastQty"}
_TELLING |= {"MsgSeqNum", "PossDupFlag", "BeginSeqNo", "NewSeqNo", "TestReqID"}


def limits(plan: Plan) -> str:
    unseen = (
        "the book that the client built, or what it does with it"
        if plan.protocol in FEEDS
        else "what the client shows its users, stores, or does in cases that the list lacks"
    )
    return f"Only what the wire shows is judged. A pass says nothing of {unseen}."


def junit_xml(plan: Plan, lines: list[Line]) -> bytes:
    return junit.junit_xml(f"contramid certify ({plan})", [_case(plan, line) for line in lines])


def _case(plan: Plan, line: Line) -> junit.Case:
    place = (f"certify.{plan.protocol}", line.step.name, line.duration_s)
    if line.verdict is Verdict.PASSED:
        return junit.Case(*place, None, [])
    if line.verdict is Verdict.FAILED:
        return junit.Case(*place, "failure", [*line.faults, *line.notes])
    why = "skipped on request" if line.verdict is Verdict.SKIPPED else _NOT_REACHED
    return junit.Case(*place, "skipped", [why])


def page(plan: Plan, lines: list[Line]) -> str:
    began_s = min((frame.at_s for line in lines for frame in line.frames), default=0.0)
    return Template((files(__package__) / "page.html").read_text("utf-8")).substitute(
        summary=_text(summary(lines)),
        verdict="passed" if has_passed(lines) else "failed",
        plan=_text(str(plan)),
        login=_text(plan.login),
        date=f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC",
        limits=_text(limits(plan)),
        lines="\n".join(_line(line, began_s) for line in lines),
    )


def _line(line: Line, began_s: float) -> str:
    step, style = line.step, line.verdict.replace(" ", "-")
    parts = [f'<p class="fault">{_prose(words)}</p>' for words in line.faults]
    parts += [f'<p class="note">The venue noted: {_text(words)}</p>' for words in line.notes]
    parts.append(f"<p><b>A pass shows:</b> {_prose(step.shows)}</p>")
    frames = [_frame(frame, began_s) for frame in line.frames]
    if line.left_out:
        frames.insert(MAX_EVIDENCE // 2, f"<p>{line.left_out:,} messages are left out here.</p>")
    parts += frames or ["<p>No message was seen.</p>"]
    return (
        f'<details class="line {style}" id="{step.name}"{" open" * bool(line.faults)}><summary>'
        f'<span class="verdict">{line.verdict}</span><b>{step.name}</b>'
        f"<span>{_prose(step.task)}</span></summary>\n{''.join(parts)}</details>"
    )


def _frame(frame: Frame, began_s: float) -> str:
    entry, sender = frame.entry, "client" if frame.inbound else "venue"
    telling = [
        f"{name.split()[-1]}={value.strip()}"
        for name, value, _ in entry.rows
        if name.split()[-1] in _TELLING
    ]
    fate = f" <mark>{frame.fate}</mark>" if frame.fate else ""
    return (
        f'<details class="frame {sender}"><summary><time>{frame.at_s - began_s:.3f}</time>'
        f"<i>{sender}</i><span>{_text(f'{entry.place} {frame}'.strip())} "
        f"<small>{_text(' '.join(telling))}</small>{fate}</span></summary>"
        f"<pre>{escape(str(entry))}</pre></details>\n"
    )


def _text(text: str) -> str:
    return escape(printable(text))


def _prose(text: str) -> str:
    return re.sub("`([^`]*)`", r"<code>\1</code>", _text(text))
