"""Running the prompt, at a terminal or on piped lines."""

import asyncio
import sys
from collections.abc import AsyncIterator
from concurrent.futures import Future
from threading import Thread

from ...gateway.errors import InputError, UserError
from .prompt import COMMANDS, Prompt
from .syntax import VOCABULARY


async def run_prompt(prompt: Prompt, label: str) -> None:
    """Ends when the input does, or with the error that stops the client."""
    async with prompt.client:
        obeying = _typed(prompt, label) if sys.stdin.isatty() else _piped(prompt)
        tasks = [asyncio.create_task(work) for work in (obeying, prompt.show_reports())]
        try:
            done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)
    for report in prompt.client.take_reports():
        prompt.show(report)
    for task in done:
        task.result()


async def _typed(prompt: Prompt, label: str) -> None:
    from prompt_toolkit import PromptSession
    from prompt_toolkit.completion import WordCompleter
    from prompt_toolkit.patch_stdout import patch_stdout

    completer = WordCompleter([*COMMANDS, *VOCABULARY], WORD=True)
    session: PromptSession[str] = PromptSession(
        f"{label}> ", completer=completer, complete_while_typing=False, reserve_space_for_menu=4
    )
    print("try `buy 100 XYZ cmo`, or type help")
    with patch_stdout():
        while True:
            try:
                if not await prompt.obey(await session.prompt_async()):
                    return
            except (EOFError, KeyboardInterrupt):
                return
            except UserError as error:
                print(error)


async def _piped(prompt: Prompt) -> None:
    """Each line has its answer before the next is read, and a bad line stops the rest."""
    number = 0
    async for line in _lines():
        number += 1
        try:
            if not await prompt.obey(line):
                return
        except UserError as error:
            raise InputError(f"line {number}: {error}") from None
        await prompt.client.answered()
        for report in prompt.client.take_reports():
            prompt.show(report)


async def _lines() -> AsyncIterator[str]:
    """A daemon thread does the reading, so that an idle pipe cannot hold up the exit."""
    # A buffer's lock would still be held at the exit.
    stream = getattr(sys.stdin.buffer, "raw", sys.stdin.buffer)

    def read(into: Future[bytes]) -> None:
        if into.set_running_or_notify_cancel():
            into.set_result(stream.readline())

    while True:
        future: Future[bytes] = Future()
        Thread(target=read, args=[future], daemon=True).start()
        line = await asyncio.wrap_future(future)
        if not line:
            return
        yield line.decode("utf-8-sig", errors="replace")
