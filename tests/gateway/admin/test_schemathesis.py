"""schemathesis sends requests that it makes from /openapi.json, and holds each answer to it.

For a long run, set CONTRAMID_SCHEMATHESIS_S to the seconds that each group of routes may take.
"""

import asyncio
import os
import sys
from pathlib import Path

import pytest

from tests.support.orders import ask, cancel, enter
from tests.support.venue import TOKEN, login

pytest.importorskip("schemathesis", reason="schemathesis is not installed")

SETTINGS = Path(__file__).with_name("schemathesis.toml")
SECONDS = os.environ.get("CONTRAMID_SCHEMATHESIS_S")


@pytest.fixture
async def busy_venue(new_venue):
    """Something is in each list that a route can show."""
    venue = await new_venue(
        market={
            "rulebook": "nasdaq",
            "symbols": ["XYZ", "AAPL", {"symbol": "LULD", "luld_tier": 1}],
        },
        limits={"failed_logins_per_minute": 10**6},
        logins=[login("COPY", "fix42", "OAXX", drop_copy=True)],
    )
    await venue.quote("9.00", "11.00")
    client = await venue.soup("OUCHA", "ouch")
    orders = [enter(1, shares=900_000), enter(2, "S", 40), enter(3, stock="NOPE"), cancel(9)]
    await ask(client, *orders, answers=5)
    await ask(client, *(enter(token, price="9.50") for token in (4, 5, 6)))
    for terms in (
        {"peg": "midpoint", "cmo": True},
        {"pool": "on_close"},
        {"max_floor": 100},
    ):
        order = {"symbol": "XYZ", "side": "sell", "shares": 300, "price": "10.50", "terms": terms}
        await venue.post("/api/house/orders", order)
    await venue.post("/api/symbols/AAPL/halt")
    await venue.post("/api/symbols/AAPL/reopen")
    await venue.post("/api/play/steps", {"play": "p", "file": "day.itch", "steps": []})
    await (await venue.connect("ouch")).login("OUCHB", "wrong", 0)
    return venue


@pytest.mark.parametrize("routes", ["looking", "filling", "provoking", "acting"])
async def test_every_answer_is_as_described(busy_venue, tmp_path, routes):
    """Each group has a fresh venue, since one that is closed and halted refuses most things."""
    filling, provoking = "^/api/logins/.*/(fill|reject-next)", "^/api/(house|play|trades)"
    choice = {
        "looking": ["--include-method=GET"],
        "filling": [f"--include-path-regex={filling}"],
        "provoking": ["--exclude-method=GET", f"--include-path-regex={provoking}"],
        "acting": ["--exclude-method=GET", f"--exclude-path-regex={filling}|{provoking}"],
    }[routes]
    length = [f"--max-time={SECONDS}", "--no-shrink"]
    if SECONDS is None:
        length = ["--max-examples=8", "--seed=1", "--phases=examples,fuzzing"]
    run = await asyncio.create_subprocess_exec(
        *(sys.executable, "-m", "schemathesis.cli", f"--config-file={SETTINGS}", "run"),
        f"http://{busy_venue.server.addresses['admin']}/openapi.json",
        *(f"--header=Authorization: Bearer {TOKEN}", "--checks=all", *choice, *length),
        *("--exclude-checks=positive_data_acceptance", "--suppress-health-check=all"),
        cwd=tmp_path,
        stdout=asyncio.subprocess.PIPE,
        stderr=asyncio.subprocess.STDOUT,
    )
    report = (await run.communicate())[0].decode()
    print(report)
    assert run.returncode == 0
    assert " generated, " in report
    assert await busy_venue.get("/readyz") == "ready\n"
    await busy_venue.restart(snapshot=False)  # all that it was sent can be replayed
