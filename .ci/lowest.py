"""Prints pip requirements: the lowest versions that pyproject.toml allows, and the test tools."""

import re
import sys
import tomllib
from pathlib import Path

TOP = Path(__file__).parents[1]
TOOLS = ("bench", "fuzz", "lint", "test", "test-tools")  # the extras that are not for users
SLOW = ("quickfix",)  # it has one version, and takes minutes to build

pyproject = tomllib.loads((TOP / "pyproject.toml").read_text())
project = pyproject["project"]
extras = project["optional-dependencies"]
wanted = [each for name in extras if name not in TOOLS + SLOW for each in extras[name]]
wanted += [each for each in pyproject["build-system"]["requires"] if each.startswith("setuptools")]
for requirement in project["dependencies"] + wanted:
    bound = re.match(r"([\w.-]+)[>=]=([\w.]+)", requirement)
    if bound is None:
        sys.exit(f"pyproject.toml gives no lowest version of {requirement}")
    print(f"{bound[1]}=={bound[2]}")

pins = (TOP / "constraints.txt").read_text().splitlines()
for tool in extras["test"]:
    print(next((pin for pin in pins if pin.startswith(f"{tool}==")), tool))
