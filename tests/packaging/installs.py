"""Install the last commit in each way that a user might, and trade on it outside the checkout."""

import argparse
import json
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

TOP = Path(__file__).parents[2]
WAYS = ("wheel", "sdist", "git", "editable")
VARIABLES = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
VARIABLES["CONTRAMID_COMPILE"] = "1"

CONFIG = """
market = { schedule = "always-open", symbols = ["XYZ"] }
listen = { ouch = "127.0.0.1:0", fix = "127.0.0.1:0" }
login = [
    { name = "ALPHA", password = "secret", firm = "ALFA", protocol = "ouch42" },
    { name = "BRAVO", password = "secret", firm = "BRVO", protocol = "fix44" },
]
"""
TRADE = """
import asyncio, sys
from contramid import OrderClient
from gateway.clients import OrderClient as Release1Client

async def trade(ouch, fix):
    async with OrderClient("ouch42", ouch, "ALPHA", "secret") as buyer:
        await buyer.enter("buy 100 XYZ 10.00")
        await buyer.answered()
        async with Release1Client("fix44", fix, "BRAVO", "secret") as seller:
            await seller.enter("sell 100 XYZ 10.00")
            while buyer.open_orders or seller.open_orders:
                await asyncio.sleep(0.01)
            print(*(report.kind for each in (buyer, seller) for report in each.take_reports()))

asyncio.run(asyncio.wait_for(trade(*sys.argv[1:]), 60))
"""


def run(*command, cwd):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    result = subprocess.run(command, cwd=cwd, env=VARIABLES, text=True, **pipes)
    if result.returncode:
        sys.exit(f"{result.stdout}\nfailed: {' '.join(map(str, command))}")
    return result.stdout


def install(way, folder):
    clone, python = folder / "clone", folder / "venv/bin/python"
    run("git", "clone", "--quiet", TOP, clone, cwd=folder)
    run(sys.executable, "-m", "venv", "venv", cwd=folder)
    pip = [python, "-m", "pip", "install", "--constraint", clone / "constraints.txt"]
    if way in ("wheel", "sdist"):
        run(*pip, "build", cwd=folder)
        run(python, "-m", "build", f"--{way}", "--outdir", "dist", clone, cwd=folder)
        target = list(folder.glob("dist/*"))
    else:
        target = [f"git+{clone.as_uri()}"] if way == "git" else ["--editable", clone]
    run(*pip, *target, cwd=folder)
    if way != "editable":
        clone.rename(folder / "gone")


def serve_and_trade(programs, folder):
    """The `ready` line of the venue's log."""
    (folder / "venue.toml").write_text(CONFIG)
    command = [programs / "contramid", "serve", "--config", "venue.toml"]
    with subprocess.Popen(command, cwd=folder, env=VARIABLES, stderr=subprocess.PIPE) as venue:
        try:
            for line in venue.stderr:
                if re.search(rb'"event": ?"ready"', line):
                    break
            else:
                sys.exit(f"the venue ended with status {venue.wait()}; its last line is {line}")
            ready = json.loads(line)
            addresses = ready["listen"]["ouch"], ready["listen"]["fix"]
            reports = run(programs / "python", "-c", TRADE, *addresses, cwd=folder)
            assert reports.split() == ["accepted", "executed"] * 2, reports
        finally:
            venue.send_signal(signal.SIGTERM)
            venue.communicate()
    assert venue.returncode == 0
    return ready


def check(way, folder):
    started_s = time.monotonic()
    install(way, folder)
    programs, outside = folder / "venv/bin", folder / "outside"
    outside.mkdir()
    ready = serve_and_trade(programs, outside)
    assert ready["core"] == ("interpreted" if way == "editable" else "compiled"), ready
    run(programs / "contramid", "journal", "verify", "data", cwd=outside)
    scenarios = run(programs / "contramid", "scenario", cwd=outside).splitlines()[-1]
    taken_s = time.monotonic() - started_s
    print(f"{way}: {ready['core']}, traded, {scenarios} ({taken_s:.0f} s)", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--way", action="append", choices=WAYS, help="default: all")
    for way in parser.parse_args().way or WAYS:
        with TemporaryDirectory(prefix="contramid-") as folder:
            check(way, Path(folder))
