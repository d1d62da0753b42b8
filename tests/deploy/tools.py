import json
import os
import shutil
import subprocess
import sysconfig
from functools import cache
from pathlib import Path

import pytest

TOP = Path(__file__).parents[2]
DEPLOY = TOP / "deploy"


def need(tool):
    found = shutil.which(
        tool, path=os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()])
    )
    return found or pytest.skip(f"{tool} is not installed")


def compose():
    """Docker's plugin, or else the program on its own."""
    if shutil.which("docker"):
        probe = subprocess.run(["docker", "compose", "version"], capture_output=True)
        if probe.returncode == 0:
            return ["docker", "compose"]
    return [need("docker-compose")]


@cache
def compose_services(file="compose.yaml"):
    """As Compose itself reads them."""
    command = [*compose(), "-f", DEPLOY / file, "config", "--format", "json"]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)[
        "services"
    ]
