"""The operator's pages against the things that they describe."""

import json
import re
import tomllib
from pathlib import Path

import click
import msgspec
from msgspec import inspect

from contramid.cli.main import main
from contramid.gateway.admin.app import AdminApp
from contramid.gateway.config.load import parse_config
from contramid.gateway.config.schema import Config
from contramid.gateway.surveillance.alert import Kind

TOP = Path(__file__).parents[3]


def page(name):
    return (TOP / "docs" / f"{name}.md").read_text()


def schema_keys(struct, table=""):
    """Each key as (table, name, default), with the default as the page writes it."""
    for field in struct.fields:
        kind = getattr(field.type, "item_type", field.type)
        inner = [t for t in getattr(kind, "types", [kind]) if isinstance(t, inspect.StructType)]
        if inner:
            yield from schema_keys(inner[0], f"{table}.{field.encode_name}".lstrip("."))
        if table:
            default = "required" if field.required else "none"
            if not field.required and field.default is not None:
                default = f"`{json.dumps(msgspec.to_builtins(field.default))}`"
            yield table, field.encode_name, default


def options(command=main, path=()):
    for parameter in command.params:
        if isinstance(parameter, click.Option):
            yield " ".join(path), parameter
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from options(command.get_command(context, name), (*path, name))


def test_every_key_has_its_default_and_no_other_key_is_there():
    documented = set()
    for table, text in re.findall(r"(?ms)^#+ `\[+([\w.]+)\]+`$(.*?)(?=^#)", page("configuration")):
        documented |= {(table, *row) for row in re.findall(r"(?m)^\| `(\w+)` \| (.*?) \|", text)}
    keys = set(schema_keys(inspect.type_info(Config)))
    assert documented - keys == set()
    for table, name, _ in keys - documented:
        assert "nats" in (table, name), (table, name)
        stem = re.sub(r"^(password|token)_(env|file)$", r"\1", name)  # one row has all three
        assert re.search(rf"[`.]{stem}\b|\n{stem} =", page("replication")), (table, name)


def test_the_example_is_a_valid_configuration(tmp_path):
    [example] = re.findall(r"(?s)```toml\n(.*?)```", page("configuration"))
    assert parse_config(tomllib.loads(example), tmp_path).logins[0].name == "ALPHA"


def test_every_flag_default_and_variable_is_there():
    lines = page("configuration").splitlines()
    for command, option in options():
        assert option.envvar is None or any(f"| `{option.envvar}` |" in line for line in lines)
        values = option.default if isinstance(option.default, tuple) else [option.default]
        if values and type(values[0]) in (str, int, float) and values[0] != "":
            wanted = f"`{option.opts[0]} {' '.join(map(str, values))}`"
            assert any(f"`{command}`" in line and wanted in line for line in lines), (
                command,
                wanted,
            )


def test_the_public_interface_has_every_flag_of_every_command():
    listed = set()
    for group, rows in re.findall(
        r"(?m)^\| `contramid(.*)` \|.*\n((?:\|.*\n)+)", page("interface")
    ):
        for names, flags in re.findall(r"(?m)^\|(.*)\|(.*)\|$", rows):
            for name in re.findall(r"`(.*?)`", names):
                listed |= {(f"{group} {name}".strip(), x) for x in re.findall(r"`(.*?)`", flags)}
    assert listed == {(command, option.opts[0]) for command, option in options() if command}


async def test_the_routes_and_commands_are_those_that_exist(venue):
    server = venue.server
    router = AdminApp(server.hub, server.metrics, server.roster, server.surveillance).app.router
    routes = {(route.method, route.resource.canonical) for route in router.routes()}
    rows = re.findall(r"(?m)^\| `(GET|POST|DELETE) (\S+)` \| `?([\w-]*)", page("operating"))
    documented = {(method, path) for method, path, _ in rows}
    served = {(method, path) for method, path in routes if not re.match(r"/$|/console", path)}
    assert documented == {(method, path) for method, path in served if method != "HEAD"}
    assert {command for *_, command in rows} - {""} == set(main.get_command(None, "admin").commands)


async def test_the_metrics_are_those_that_exist(venue):
    scraped = re.findall(r"(?m)^# TYPE contramid_(\w+)", await venue.get("/metrics"))
    table = page("operating").partition("\n## Metrics")[2].partition("\n## ")[0]
    documented = re.findall(r"`(\w+)`", "".join(re.findall(r"(?m)^\|[^|]*", table)))
    assert set(documented) == {name for name in scraped if not name.endswith("_created")}


def test_the_runbook_has_an_entry_for_each_alert():
    rules = (TOP / "deploy/prometheus/rules.yml").read_text()
    assert re.findall(r"(?m)^## (\w+)", page("runbook")) == re.findall(r"alert: (\w+)", rules)
    for kind in Kind:
        assert f"| `{kind}` |" in page("runbook")
        assert f"### `{kind}`" in page("surveillance")
