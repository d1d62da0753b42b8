"""Every number of the configuration, found from the schema, against values that fit nothing."""

import re
from copy import deepcopy

import pytest
from msgspec import inspect

from contramid.gateway.config.load import load_config, parse_config
from contramid.gateway.config.schema import Config
from contramid.gateway.errors import ConfigError
from tests.support.orders import ask, enter
from tests.support.venue import document

ABSURD = [float("nan"), float("inf"), -float("inf"), 2**63, 1e300, 16**5_000, -1, -(2**63), True]
MAY_BE_ZERO = r"listen\.|keep_days|ttl|busy_s|delay_s|spin_s|free|transcript_bytes|volatility"


def numbers(kind, path=()):
    for each in getattr(kind, "types", [kind]):
        if isinstance(each, inspect.StructType):
            for field in each.fields:
                yield from numbers(field.type, (*path, field.encode_name))
        elif isinstance(each, inspect.VarTupleType):
            yield from numbers(each.item_type, (*path, 0))
        elif isinstance(each, (inspect.IntType, inspect.FloatType)) and path != ("demo", "seed"):
            yield path, each


NUMBERS = dict(numbers(inspect.type_info(Config)))


def put(whole, path, value):
    table = whole
    for name in path[:-1]:
        table = table[name] if name == 0 else table.setdefault(name, {})
    table[path[-1]] = value
    return whole


def key_of(path):
    return ".".join(map(str, path)).replace(".0", "[0]")


@pytest.mark.parametrize("path", NUMBERS, ids=key_of)
def test_a_number_out_of_range_is_refused_by_its_key(path, tmp_path):
    key = key_of(path)
    for value in ABSURD + [0] * (not re.search(MAY_BE_ZERO, key)):
        tables = {name: {"symbols": [{"symbol": "XYZ"}]} for name in ("market", "demo")}
        whole = put(deepcopy(document(**tables)), path, value)
        with pytest.raises(ConfigError, match="^" + re.escape(key) + ": "):
            parse_config(whole, tmp_path)


async def test_the_venue_trades_and_rolls_with_every_number_at_its_largest(new_venue):
    tables = {"journal": {"keep_days": 2**63 - 1}, "demo": {"seed": 2**70}}
    for path, kind in NUMBERS.items():
        if kind.le and len(path) == 2 and path[0] != "nats" and "delay" not in path[1]:
            put(tables, path, kind.le)
    limits = {path[-1]: 10**12 - 1 for path in NUMBERS if path[0] == "login" and "max_" in path[-1]}
    venue = await new_venue(logins=[document()["login"][0] | limits], **tables)
    await venue.quote("199998.00", "199999.00")
    order = enter(1, shares=999_999, price="199990.00")
    assert await ask(await venue.soup("OUCHA", "ouch"), order) == ["A 1"]
    await venue.restart()
    await venue.advance(86_400)
    assert venue.venue.date == "2026-03-03"


@pytest.mark.parametrize(
    "text",
    [
        'market = {symbols = ["A"], "\\u001b[2J" = 1}',
        'market = {symbols = ["\\u001b[2J"]}',
        'market = {symbols = ["A"], schedule = "\\u001b[2J"}',
        'market = {symbols = ["A"]}\nadmin = {token_env = "\\u001b[2J"}',
        'market = {symbols = ["A"]}\nadmin = {token_file = "\\u001b[2J"}',
        '["\\u001b[2J"]\n["\\u001b[2J"]',
    ],
)
def test_an_escape_sequence_is_shown_and_not_obeyed(text, tmp_path):
    (tmp_path / "venue.toml").write_text(text)
    with pytest.raises(ConfigError, match=re.escape("\\x1b[2J")) as refusal:
        load_config(tmp_path / "venue.toml")
    assert str(refusal.value).isprintable()


@pytest.mark.parametrize(
    ("table", "key", "value"), [("listen", "ouch", "a..b:1"), ("admin", "token_file", "a\0b")]
)
def test_text_that_the_system_would_choke_on_is_refused(table, key, value, tmp_path):
    with pytest.raises(ConfigError, match=f"^{table}.{key}: "):
        parse_config(document(**{table: {key: value}}), tmp_path)
