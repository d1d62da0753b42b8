import asyncio
import logging
import re
import signal
import sys
from contextlib import AsyncExitStack
from importlib.util import find_spec
from pathlib import Path
from textwrap import fill
from typing import Any

import click
import structlog

from ...gateway.config.addresses import Endpoint, parse_endpoint
from ...gateway.errors import InputError
from ...gateway.text_files import printable
from ...members.certification import report
from ...members.certification.checklist import FEEDS, Line, Plan, Verdict, has_passed, summary
from ...members.certification.program import running_command, running_ours
from ...members.certification.sitting import FIRM, Sitting, lines_for
from ...members.clients.dialects import PROTOCOLS

_INDENT = " " * 8


@click.command("certify", context_settings={"show_default": True})
@click.argument("words", metavar="[-- COMMAND...]", nargs=-1)
@click.option("--protocol", type=click.Choice([*PROTOCOLS, *FEEDS]), default="ouch42")
@click.option("--dialect", type=click.Choice(["nasdaq", "standard"]), default="nasdaq", help="FIX.")
@click.option("--host", default="127.0.0.1", help="The address to listen on.")
@click.option("--port", type=click.IntRange(0, 65_535), default=15100, help="0 takes a free one.")
@click.option("--login", default="CERT")
@click.option("--password", help="[default: secret, on loopback]")
@click.option("--mold-to", metavar="HOST:PORT", help="Where a Mold receiver listens.")
@click.option("--skip", metavar="LINE", multiple=True, help="May be repeated.")
@click.option("--only", metavar="LINE", multiple=True, help="May be repeated.")
@click.option(
    "--timeout", "timeout_s", type=float, default=300.0, help="Seconds for each thing that is due."
)
@click.option("--out", type=click.Path(path_type=Path), default="certification", metavar="DIR")
@click.option("--ours", type=click.Choice(["client", "quickfix"]), help="Run a client of ours.")
@click.option("--list", "lists", is_flag=True, help="Only print the checklist.")
def command(
    words: tuple[str, ...],
    skip: tuple[str, ...],
    only: tuple[str, ...],
    out: Path,
    ours: str | None,
    lists: bool,
    **settings: Any,
) -> None:
    """Check a member's own client against a checklist, on a venue of its own.

    Start the client yourself, or give its COMMAND. The exit status is 0 if no line failed, and
    DIR gets report.html, with the evidence, and junit.xml.
    """
    plan = _plan(lists, **settings)
    lines = lines_for(plan, skip, only)
    if lists:
        for line in lines:
            _tell(line)
        return
    if ours and words:
        raise InputError("give either --ours or a command")
    if ours == "quickfix" and not (plan.is_fix and find_spec("quickfix")):
        raise InputError("--ours quickfix needs a FIX protocol, and the quickfix extra")
    _write(out, {})  # a folder that cannot be made should not cost the member a whole run
    structlog.configure(wrapper_class=structlog.make_filtering_bound_logger(logging.ERROR))
    asyncio.run(_sit(plan, lines, words, ours))
    page, xml = report.page(plan, lines).encode(), report.junit_xml(plan, lines)
    _write(out, {"report.html": page, "junit.xml": xml})
    click.echo(f"\n{summary(lines)}.\n{report.limits(plan)}")
    click.echo(f"The evidence is in {out / 'report.html'}, and {out / 'junit.xml'} is for CI.")
    sys.exit(0 if has_passed(lines) else 1)


def _plan(
    lists: bool, host: str, port: int, password: str | None, mold_to: str | None, **rest: Any
) -> Plan:
    address = Endpoint(host, port)
    if password is None and not address.is_loopback():
        raise InputError(f"{host} is not on loopback, so give a --password")
    if (rest["protocol"] == "mold") != (mold_to is not None) and not lists:
        raise InputError("--protocol mold and --mold-to, where your receiver listens, go together")
    if not 0 < rest["timeout_s"] <= 86_400:
        raise InputError("--timeout must be above 0 and at most 86400")
    target = None if mold_to is None else parse_endpoint(mold_to, "--mold-to")
    if target is not None and not (re.fullmatch(r"[0-9.]+", target.host) and target.port):
        raise InputError("--mold-to takes an IPv4 address and a port, such as 127.0.0.1:15009")
    plan = Plan(address=address, password=password or "secret", mold_to=target, **rest)
    if plan.dialect != "nasdaq" and not plan.is_fix:
        raise InputError("--dialect is for FIX only")
    return plan


async def _sit(plan: Plan, lines: list[Line], words: tuple[str, ...], ours: str | None) -> None:
    async with AsyncExitStack() as stack:
        sitting = await stack.enter_async_context(Sitting(plan, lines))
        for number in (signal.SIGINT, signal.SIGTERM):  # the report is still written
            asyncio.get_running_loop().add_signal_handler(number, sitting.exam.end, "interrupted")
        click.echo(_directions(sitting))
        if words:
            await stack.enter_async_context(running_command(sitting, words))
        elif ours:
            await stack.enter_async_context(running_ours(sitting, ours == "quickfix"))
        await sitting.run(_tell)


def _directions(sitting: Sitting) -> str:
    plan, address = sitting.plan, sitting.address
    if plan.protocol == "mold":
        return f"MoldUDP64 packets go to {plan.mold_to}. Send re-requests to {address}.\n"
    text = f"Connect to {address} over {plan}, as {plan.login} with the password {plan.password}."
    if plan.is_fix:
        comp_id, tag = (
            sitting.exam.server.config.market.comp_id,
            96 if "42" in plan.protocol else 554,
        )
        text += (
            f"\nSenderCompID is {plan.login}, TargetCompID is {comp_id}, and the password goes in "
            f"tag {tag}.\nBegin at MsgSeqNum 1. A short HeartBtInt, such as 5, saves you waiting."
        )
    if plan.protocol not in FEEDS:
        text += (
            f"\nThe firm is {FIRM}, or blank. Wait for each answer, and go on to the next line "
            "when no order is open."
        )
    return text + "\n"


def _tell(line: Line) -> None:
    if line.verdict is Verdict.NOT_REACHED:
        task = f"{line.step.name}: {line.step.task}"
        click.echo(fill(task, 100, subsequent_indent=_INDENT, initial_indent="next    "))
    elif line.verdict is not Verdict.SKIPPED:
        colour = "green" if line.verdict is Verdict.PASSED else "red"
        click.echo(click.style(f"{line.verdict:<8}", fg=colour) + line.step.name)
        for words in [*line.faults, *(f"the venue noted: {note}" for note in line.notes)]:
            click.echo(
                fill(printable(words), 100, initial_indent=_INDENT, subsequent_indent=_INDENT)
            )


def _write(out: Path, files: dict[str, bytes]) -> None:
    try:
        out.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            (out / name).write_bytes(content)
    except OSError as error:
        raise InputError(f"cannot write to {out}: {error.strerror}") from None
