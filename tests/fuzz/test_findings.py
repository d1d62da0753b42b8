"""Inputs that once ended in a traceback."""

import pytest

from contramid.gateway.config.load import load_config
from contramid.gateway.errors import ConfigError
from contramid.members.scenarios.script import Script

BEYOND_TOMLLIB = pytest.mark.parametrize("value", ["9" * 4_400, "[" * 2_000], ids=["long", "deep"])


@BEYOND_TOMLLIB
def test_a_config_value_that_tomllib_chokes_on_is_named(tmp_path, value):
    (tmp_path / "venue.toml").write_text(f"[listen]\nmold = {value}\n")
    with pytest.raises(ConfigError, match=r"venue\.toml: .*(too long|nested)"):
        load_config(tmp_path / "venue.toml")


@BEYOND_TOMLLIB
def test_the_same_in_a_scenario_is_text(tmp_path, value):
    (tmp_path / "a.scenario").write_text(f"member A firm={value}\nA buy 100 XYZ 10\n")
    assert Script(tmp_path / "a.scenario").members == {"A": {"firm": value}}
