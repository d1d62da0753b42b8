"""A bad configuration is reported with its key and the fix."""

import pytest
from click.testing import CliRunner

from contramid.cli.main import main
from contramid.gateway.config.addresses import endpoints
from contramid.gateway.config.load import load_config, parse_config
from contramid.gateway.errors import ConfigError
from tests.support.venue import BASE, document, login


def only(entry, **tables):
    return document(**tables) | {"login": [entry]}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"market": {"shedule": "manual"}}, "market.shedule: no such key; did you mean schedule?"),
        ({"market": {"schedule": "x"}}, "market.schedule: invalid enum value 'x'; use one of"),
        ({"market": {"symbols": "XYZ"}}, "market.symbols: expected `array`, got `str`"),
        ({"market": {"symbols": []}}, "market.symbols: list 1 to 65,535 symbols"),
        ({"market": {"symbols": ["xyz"]}}, "market.symbols[0]: 'xyz' is not a symbol"),
        ({"market": {"symbols": ["A", "A"]}}, "market.symbols: A is there twice"),
        ({"market": {"symbols": [{"symbol": "A", "tick": "0.03"}]}}, "symbols[0].tick: use a tick"),
        ({"market": {"symbols": [{"symbol": "A", "lot": 1}]}}, "symbols[0].lot: no such key"),
        ({"listen": {"ouch": "localhost"}}, "listen.ouch: 'localhost' is not an address"),
        ({"listen": {"ouch": 70_000}}, "listen.ouch: 70000 is not an address"),
        ({"listen": {"ouch": 5, "rash": 5}}, "listen: 127.0.0.1:5 is there twice"),
        ({"admin": {"token": ""}}, "admin.token: the admin listener needs a token"),
        ({"limits": {"connections": 0}}, "limits.connections: expected `int` >= 1"),
        ({"tls": {"key": "k"}}, "tls.certificate: this key is required"),
        ({"jornal": {}}, "jornal: no such key; did you mean journal?"),
    ],
)
def test_a_bad_table(tmp_path, changes, message):
    with pytest.raises(ConfigError) as raised:
        parse_config(document(**changes), tmp_path)
    assert message in str(raised.value)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"name": "TOOLONG"}, "login[0].name: use 1 to 6 letters"),
        ({"name": "../x"}, "login[0].name: use 1 to 6 letters"),
        ({"protocol": "ouch"}, "login[0].protocol: invalid enum value 'ouch'; use one of"),
        ({"firm": ""}, "login[0].firm: give an MPID"),
        ({"password": None}, "login[0]: give it a password, or allow_from"),
        ({"password": "hunter2hunter2"}, "login[0].password: use 1 to 10 printable"),
        ({"password_env": "X"}, "login[0].password: give only one of"),
        ({"password": None, "password_env": "UNSET_X"}, "set the environment variable UNSET_X"),
        ({"password": None, "password_file": "gone"}, "login[0].password_file: cannot read"),
        ({"allow_from": ["here"]}, "login[0].allow_from: 'here' is not a network"),
        ({"self_match": "never"}, "use one of allow, decrement, cancel_oldest, cancel_newest"),
        ({"max_order_shares": 0}, "login[0].max_order_shares: use a number above 0"),
        ({"drop_copy": True}, "login[0].drop_copy: remove it; it is for FIX only"),
    ],
)
def test_a_bad_login(tmp_path, changes, message):
    with pytest.raises(ConfigError) as raised:
        parse_config(only(login("A", "ouch42") | changes), tmp_path)
    assert message in str(raised.value)
    assert "hunter2" not in str(raised.value)


def test_secrets_may_come_from_the_environment_and_from_files(tmp_path, monkeypatch):
    monkeypatch.setenv("A_PASSWORD", "from-env")
    (tmp_path / "token").write_text("from-file\n")
    entry = login("A", "ouch42", password=None, password_env="A_PASSWORD")
    config = parse_config(only(entry, admin={"token": None, "token_file": "token"}), tmp_path)
    assert (config.logins[0].password, config.admin.token) == ("from-env", "from-file")


def test_the_demo_and_a_bare_port_are_on_loopback(tmp_path):
    for config in (load_config(None), parse_config(document(), tmp_path)):
        assert {address.host for address in endpoints(config).values()} == {"127.0.0.1"}


@pytest.mark.parametrize("listener", ["ouch", "admin"])
def test_the_demos_credentials_are_refused_beyond_loopback_unless_allowed(tmp_path, listener):
    tables = {"listen": {listener: "0.0.0.0:1"}, "admin": {"token": "demo"}}
    entry = login("A", "ouch42", password="DEMO")
    with pytest.raises(ConfigError, match=f"listen.{listener} is not on loopback"):
        parse_config(only(entry, **tables), tmp_path)
    assert parse_config(only(entry, demo={"allow_credentials": True}, **tables), tmp_path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_check_accepts_a_good_file_however_it_was_saved(tmp_path, encoding):
    path = tmp_path / "venue.toml"
    path.write_text(BASE, encoding=encoding, newline="\r\n")
    result = CliRunner().invoke(main, ["check", "--config", str(path)])
    assert (result.exit_code, result.output.splitlines()[0]) == (
        0,
        "ok: 2 symbols, psx rules, manual",
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[market\n", "at line 1"),
        ("", "market: this key is required"),
        (BASE + '[tls]\ncertificate = "a"\nkey = "b"', "tls: cannot load"),
    ],
)
def test_check_reports_a_bad_file_without_a_traceback(tmp_path, text, message):
    (tmp_path / "venue.toml").write_text(text)
    result = CliRunner().invoke(main, ["check", str(tmp_path / "venue.toml")])
    assert (result.exit_code, message in result.output) == (1, True), result.output


async def test_a_port_in_use_is_named(venue, new_venue):
    with pytest.raises(ConfigError, match=r"listen\.rash: cannot listen on"):
        await new_venue(listen={"rash": venue.address("rash")[1]})
