"""Waiting for what another task or process brings about."""

import asyncio


async def until(condition, patience_s=15):
    async with asyncio.timeout(patience_s):
        while not condition():
            await asyncio.sleep(0.005)
