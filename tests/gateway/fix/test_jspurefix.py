"""An engine in another language trades and reads market data."""

import asyncio
import json
import os
import shutil
import sys
from pathlib import Path

import pytest

from tests.gateway.fix.standard import VERSIONS

MEMBER = Path(__file__).parent / "jspurefix" / "member.js"
MODULES = Path(sys.prefix, "jspurefix", "node_modules")


def entries(message):
    """FIX 4.4's dictionary puts the group within a component."""
    group = message.get("MDIncGrp", message)["NoMDEntries"]
    return [
        (e["MDUpdateAction"], e["MDEntryType"], e["MDEntryPx"], e["MDEntrySize"]) for e in group
    ]


@pytest.mark.parametrize("protocol", VERSIONS)
async def test_jspurefix_trades_and_reads_market_data(new_venue, tmp_path, protocol):
    if shutil.which("node") is None:
        pytest.skip("node is not installed")
    if not MODULES.is_dir():
        pytest.skip("jspurefix is not installed; run `make test-tools`")
    login = {"name": "JS", "firm": "JSJS", "protocol": protocol, "dialect": "standard"}
    venue = await new_venue(logins=[login | {"allow_from": ["127.0.0.1/32"]}])
    node = await asyncio.create_subprocess_exec(
        *("node", MEMBER, str(venue.address("fix")[1]), "JS", VERSIONS[protocol]),
        env=os.environ | {"NODE_PATH": str(MODULES)},
        cwd=tmp_path,
        stdout=asyncio.subprocess.PIPE,
    )
    try:
        output, _ = await asyncio.wait_for(node.communicate(), 120)
    finally:
        if node.returncode is None:
            node.kill()
    told = [json.loads(line) for line in output.splitlines()]
    assert ("".join(message["kind"] for message in told), node.returncode) == ("W8X888X", 0), told
    reports = [(m["ClOrdID"], m["OrdStatus"], m["CumQty"]) for m in told if m["kind"] == "8"]
    assert reports == [("BUY", "0", 0), ("SELL", "0", 0), ("BUY", "1", 100), ("SELL", "2", 100)]
    assert entries(told[2]) == [("0", "0", 10.25, 300)]
    assert entries(told[6]) == [("0", "2", 10.25, 100), ("1", "0", 10.25, 200)]
