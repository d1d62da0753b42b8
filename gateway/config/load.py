"""Reading a configuration file, with its secrets filled in."""

import os
import re
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import msgspec
from msgspec import inspect
from msgspec.structs import replace

from ...protocols.words.entry import printable
from ..errors import ConfigError, InputError
from ..text_files import parse_toml, read_text
from .checks import check
from .schema import Config, Nats

DEMO_CONFIG = Path(__file__).with_name("demo.toml")
MAX_DEPTH = 4  # a value in a list, in a login


def load_config(path: Path | None) -> Config:
    """With no path, the demo's."""
    path = path or DEMO_CONFIG
    text = read_text(path)
    try:
        return parse_config(parse_toml(text), path.parent)
    except (InputError, ConfigError) as error:
        raise ConfigError(printable(f"{path}: {error}")) from None


def parse_config(document: dict[str, Any], folder: Path) -> Config:
    """File names in the document are relative to `folder`."""
    try:
        return _parse(document, folder)
    except ConfigError as error:
        raise ConfigError(printable(str(error))) from None  # it may quote any key or value


def _parse(document: dict[str, Any], folder: Path) -> Config:
    _check_values(document, "")
    try:
        config = msgspec.convert(document, Config)
    except msgspec.ValidationError as error:
        raise ConfigError(_explain(str(error))) from None
    logins = tuple(
        replace(login, password=_secret(login, "password", f"login[{index}]", folder))
        for index, login in enumerate(config.logins)
    )
    admin = replace(config.admin, token=_secret(config.admin, "token", "admin", folder))
    tls = config.tls
    if tls is not None:
        tls = replace(tls, certificate=str(folder / tls.certificate), key=str(folder / tls.key))
    config = replace(config, logins=logins, admin=admin, tls=tls, nats=_nats(config.nats, folder))
    check(config)
    return config


def _check_values(value: object, key: str, depth: int = 0) -> None:
    """TOML's integers have 64 bits, though `tomllib` reads any. No system call takes a NUL."""
    if depth > MAX_DEPTH:
        return  # the schema refuses it
    if isinstance(value, dict):
        for name, each in value.items():
            _check_values(each, f"{key}.{name}".lstrip("."), depth + 1)
    elif isinstance(value, list):
        for index, each in enumerate(value):
            _check_values(each, f"{key}[{index}]", depth + 1)
    elif isinstance(value, int) and not -(1 << 63) <= value < 1 << 63 and key != "demo.seed":
        raise ConfigError(f"{key}: the number is out of range; use a smaller one")
    elif isinstance(value, str) and "\0" in value:
        raise ConfigError(f"{key}: remove the NUL character")


def _nats(nats: Nats, folder: Path) -> Nats:
    secrets = {name: _secret(nats, name, "nats", folder) for name in ("password", "token")}
    files = {
        name: str(folder / file)
        for name in ("credentials_file", "tls_ca", "tls_certificate", "tls_key")
        if (file := getattr(nats, name)) is not None
    }
    return replace(nats, **secrets, **files)


def _secret(table: msgspec.Struct, name: str, where: str, folder: Path) -> str | None:
    value, variable, file = (getattr(table, name + suffix) for suffix in ("", "_env", "_file"))
    if [value, variable, file].count(None) < 2:
        raise ConfigError(f"{where}.{name}: give only one of {name}, {name}_env and {name}_file")
    if variable is not None:
        if variable not in os.environ:
            raise ConfigError(f"{where}.{name}_env: set the environment variable {variable}")
        return os.environ[variable]
    if file is not None:
        try:
            return read_text(folder / file).strip()
        except InputError as error:
            raise ConfigError(f"{where}.{name}_file: {error}") from None
    return None if value is None else str(value)


def _explain(message: str) -> str:
    """Turn msgspec's complaint into the key and what would be right there."""
    problem, _, place = message.partition(" - at `$.")
    key = place.rstrip("`")
    expected = _type_at(key)
    field = re.search(r"(unknown|required) field `(.*)`", problem, re.DOTALL)
    if field is None:
        if isinstance(expected, inspect.LiteralType):
            problem += f"; use one of {', '.join(map(str, expected.values))}"
        elif isinstance(expected, inspect.EnumType):
            problem += f"; use one of {', '.join(choice.value for choice in expected.cls)}"
        return f"{key}: {problem[0].lower()}{problem[1:]}"
    key = f"{key}.{field[2]}".lstrip(".")
    if field[1] == "required":
        return f"{key}: this key is required; add it"
    known = [each.encode_name for each in getattr(expected, "fields", ())]
    close = get_close_matches(field[2].lower(), known, n=1)
    fix = f"did you mean {close[0]}?" if close else f"the keys here are {', '.join(known)}"
    return f"{key}: no such key; {fix}"


def _type_at(key: str) -> inspect.Type | None:
    found: Any = inspect.type_info(Config)
    for name in re.findall(r"[a-z_]\w*", key):
        found = next((f.type for f in getattr(found, "fields", ()) if f.encode_name == name), None)
        found = getattr(found, "item_type", found)
        options = getattr(found, "types", ())
        found = next((each for each in options if isinstance(each, inspect.StructType)), found)
    return found if isinstance(found, inspect.Type) else None
