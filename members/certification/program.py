"""Running the client for as long as the checklist takes."""

import asyncio
import os
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress

from ...gateway.errors import InputError
from .candidate import take_exam
from .checklist import Verdict
from .sitting import Sitting

LAST_BYTES_S = 0.5  # for what a client sent just before it ended to be read
GOODBYE_S = 2.0


@asynccontextmanager
async def running_command(sitting: Sitting, words: Sequence[str]) -> AsyncIterator[None]:
    """The command finds the venue through its environment, and is stopped if it outlasts it."""
    plan, address = sitting.plan, sitting.address
    variables = {
        "CONTRAMID_HOST": address.host,
        "CONTRAMID_PORT": str(address.port),
        "CONTRAMID_LOGIN": plan.login,
        "CONTRAMID_PASSWORD": plan.password,
        "CONTRAMID_LINES": " ".join(_names(sitting)),
    }
    try:
        process = await asyncio.create_subprocess_exec(*words, env=os.environ | variables)
    except OSError as error:
        raise InputError(f"cannot run {words[0]}: {error.strerror}") from None

    async def watch() -> None:
        status = await process.wait()
        await asyncio.sleep(LAST_BYTES_S)
        sitting.exam.end(f"the client's command ended, with the status {status}")

    watcher = asyncio.create_task(watch())
    try:
        yield
    finally:
        watcher.cancel()
        for stop in (process.terminate, process.kill):
            with suppress(TimeoutError):
                await asyncio.wait_for(process.wait(), GOODBYE_S)
                break
            with suppress(ProcessLookupError):
                stop()
        await process.wait()


@asynccontextmanager
async def running_ours(sitting: Sitting, quickfix: bool = False) -> AsyncIterator[None]:
    async def sit() -> None:
        try:
            await take_exam(sitting.plan, sitting.address, _names(sitting), quickfix=quickfix)
        except Exception as error:
            await asyncio.sleep(LAST_BYTES_S)
            sitting.exam.end(f"the client failed: {error}")

    task = asyncio.create_task(sit())
    try:
        yield
    finally:
        task.cancel()
        await asyncio.gather(task, return_exceptions=True)


def _names(sitting: Sitting) -> list[str]:
    return [line.step.name for line in sitting.lines if line.verdict is not Verdict.SKIPPED]
