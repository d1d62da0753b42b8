"""`contramid init`, and the venue that its folder gives, each run from somewhere else."""

import asyncio
import errno
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import get_args

import pytest

import contramid
from contramid.cli.starter import folder as starter
from contramid.gateway.config.load import load_config
from contramid.gateway.config.settings import Answers, ProtocolName
from contramid.gateway.server import Server
from tests.support.ports import free_port_base

ODD_NAMES = ["a b", 'it\'s "$HOME" #1=[x]\\', "-é 東京 ", "\x1b[2J", os.fsdecode(b"caf\xe9")]
ENV = os.environ | {"PYTHONPATH": str(Path(contramid.__file__).parents[1])}


@pytest.fixture
def port_base():
    return free_port_base()


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def secrets_of(folder):
    config = load_config(folder / "venue.toml")
    return {config.admin.token, *(login.password for login in config.logins)} - {None}


async def test_the_folder_has_every_protocol_and_test_symbol(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert (await cli("init")).exit_code == 0
    assert (await cli("check", "venue.toml")).output.startswith("ok: ")
    config = load_config(tmp_path / "venue.toml")
    assert {login.protocol for login in config.logins} == set(get_args(ProtocolName))
    assert {x.protocol for x in config.logins if x.dialect == "standard"} == {"fix42", "fix44"}
    tests = {each.answers for each in config.market.symbols if not isinstance(each, str)}
    assert tests == set(get_args(Answers))
    assert config.listen == load_config(None).listen


async def test_secrets_are_fresh_and_only_in_private_files(cli, tmp_path):
    usual = os.umask(0)
    try:
        said = (await cli("init", tmp_path / "one")).output
    finally:
        os.umask(usual)
    await cli("init", tmp_path / "deep/two")
    secrets = secrets_of(tmp_path / "one")
    assert len(secrets | secrets_of(tmp_path / "deep/two")) == 18
    assert not any(secret in said for secret in secrets)
    modes = {
        (path.parent.stat().st_mode & 0o777, path.stat().st_mode & 0o777)
        for path, content in contents(tmp_path / "one").items()
        if any(secret.encode() in content for secret in secrets)
    }
    assert modes == {(0o700, 0o600)}


@pytest.mark.parametrize("name", ["venue.toml", "quickfix.cfg", "secrets", "fix-dictionaries"])
async def test_nothing_is_overwritten_or_written_through_a_link(cli, tmp_path, name):
    (tmp_path / name).symlink_to("nowhere")
    result = await cli("init", tmp_path)
    assert result.exit_code == 1
    assert f"already has {name}, so nothing was written" in result.output
    assert os.listdir(tmp_path) == [name]


async def test_a_second_run_changes_nothing(cli, tmp_path):
    await cli("init", tmp_path)
    before = contents(tmp_path)
    assert ((await cli("init", tmp_path)).exit_code, contents(tmp_path)) == (1, before)


async def test_a_failure_leaves_nothing_half_written(cli, tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    (tmp_path / "mine").write_text("kept")
    monkeypatch.setattr(starter.quickfix_settings, "text", full)
    assert "No space left on device" in (await cli("init", tmp_path)).output
    assert os.listdir(tmp_path) == ["mine"]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("file", "is a file"),
        ("file/below", "Not a directory"),
        ("loop/below", "symbolic links"),
        ("a\nb", "has a line break"),
        ("/".join(["x" * 200] * 5), "longer than 900 bytes"),
        ("x" * 300, "name too long"),
    ],
    ids=lambda value: value[:20],
)
async def test_a_folder_that_cannot_be_used_is_refused_in_words(cli, tmp_path, name, words):
    (tmp_path / "file").touch()
    (tmp_path / "loop").symlink_to("loop")
    result = await cli("init", tmp_path / name)
    assert (result.exit_code != 0, words in result.output) == (True, True), result.output
    assert sorted(os.listdir(tmp_path)) == ["file", "loop"]


@pytest.mark.parametrize("name", [ODD_NAMES[1], "\x1b[2J" + ODD_NAMES[4]], ids=ascii)
def test_the_next_steps_work_as_printed(tmp_path, port_base, name):
    command = [sys.executable, "-m", "contramid", "init", name, f"--port-base={port_base}"]
    said = subprocess.check_output(command, cwd=tmp_path, env=ENV, text=True)
    assert "\x1b" not in said
    serve, export, client, findings = re.findall(r"(?m)^  (export .*|.* -m contramid .*)", said)
    (tmp_path / "elsewhere").mkdir()
    place = {"cwd": tmp_path / "elsewhere", "env": ENV, "text": True}
    with subprocess.Popen(
        ["bash", "-c", f"exec {serve}"], stderr=subprocess.PIPE, **place
    ) as venue:
        try:
            assert any('"ready"' in line for line in venue.stderr)
            script = f"{export}\necho buy 100 ZFILL 10.00 | {client}\n{findings}"
            told = subprocess.check_output(["bash", "-ec", script], timeout=60, **place)
        finally:
            venue.terminate()
    assert "executed" in told
    assert told.endswith("none\n")
    assert (venue.returncode, os.listdir(tmp_path / "elsewhere")) == (0, [])


@pytest.mark.parametrize("name", ODD_NAMES, ids=ascii)
async def test_quickfix_trades_with_the_settings_as_written(
    cli, tmp_path, port_base, monkeypatch, name
):
    quickfix = pytest.importorskip("quickfix")
    folder, elsewhere = tmp_path / name, tmp_path / "elsewhere"
    await cli("init", folder, "--port-base", port_base)
    elsewhere.mkdir()
    (tmp_path / "link").symlink_to(folder)  # the bindings take only UTF-8 for the file's own name
    monkeypatch.chdir(elsewhere)
    fills, loop = asyncio.Queue(), asyncio.get_running_loop()

    class Member(quickfix.Application):
        def toAdmin(self, message, session):
            if message.getHeader().getField(35) == "A" and settings.get(session).has("Password"):
                message.setField(554, settings.get(session).getString("Password"))

        def onLogon(self, session):
            order = quickfix.Message()
            order.getHeader().setField(35, "D")
            for tag, value in {11: "1", 21: 1, 55: "ZFILL", 54: 1, 38: 100, 40: 2, 44: 10}.items():
                order.setField(tag, str(value))
            order.setField(quickfix.TransactTime())
            quickfix.Session.sendToTarget(order, session)

        def fromApp(self, message, session):
            if message.getField(39) == "2":
                loop.call_soon_threadsafe(fills.put_nowait, session.getSenderCompID().getValue())

        onCreate = onLogout = toApp = fromAdmin = lambda *_: None

    async with Server(load_config(folder / "venue.toml"), tmp_path / "data"):
        for file, logins in [
            ("quickfix.cfg", {"STOCK42", "STOCK44"}),
            ("secrets/quickfix-nasdaq.cfg", {"CHARLIE", "DELTA"}),
        ]:
            settings = quickfix.SessionSettings(f"../link/{file}")
            stores, logs = quickfix.FileStoreFactory(settings), quickfix.FileLogFactory(settings)
            initiator = quickfix.SocketInitiator(Member(), stores, settings, logs)
            initiator.start()
            try:
                async with asyncio.timeout(20):
                    assert {await fills.get(), await fills.get()} == logins
            finally:
                await asyncio.to_thread(initiator.stop, True)
                del initiator  # QuickFIX allows one session of a name
    assert os.listdir(elsewhere) == []
