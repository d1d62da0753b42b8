"""Writing the folder. It is written whole or not at all, and over nothing."""

import os
import secrets
import shutil
import string
import tomllib
from importlib.resources import files
from pathlib import Path

from ...gateway.config.addresses import endpoints
from ...gateway.config.load import load_config
from ...gateway.config.schema import Config
from ...gateway.errors import InputError
from . import quickfix_settings

CONFIG = "venue.toml"
SECRETS = "secrets"
STANDARD_SETTINGS = "quickfix.cfg"
NASDAQ_SETTINGS = f"{SECRETS}/quickfix-nasdaq.cfg"  # since it holds passwords
DICTIONARIES = "fix-dictionaries"
DEMO_PORT_BASE = 15_000
SOUP_PASSWORD = 10  # characters, which is all that the protocol has room for
LONG_SECRET = 32


def write_folder(folder: Path, port_base: int) -> Config:
    """`folder` is absolute, since QuickFIX reads file names from wherever it was started."""
    quickfix_settings.check_folder(folder)
    names = (CONFIG, STANDARD_SETTINGS, SECRETS, DICTIONARIES)
    if taken := [name for name in names if os.path.lexists(folder / name)]:
        raise InputError(
            f"{folder} already has {', '.join(taken)}, so nothing was written; "
            "name another folder, or remove what you no longer need"
        )
    writer = _Writer(folder)
    try:
        return _fill(writer, port_base)
    except OSError as error:
        writer.undo()
        raise InputError(f"cannot write {error.filename or folder}: {error.strerror}") from None
    except BaseException:
        writer.undo()
        raise


class _Writer:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._made: list[Path] = []

    def make_folder(self, name: str, mode: int = 0o777) -> None:
        (self.folder / name).mkdir(mode)
        self._made.append(self.folder / name)

    def write(self, name: str, content: bytes) -> None:
        mode = 0o600 if name.startswith(SECRETS) else 0o666
        descriptor = os.open(self.folder / name, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode)
        self._made.append(self.folder / name)
        with open(descriptor, "wb") as file:
            file.write(content)

    def undo(self) -> None:
        for path in reversed(self._made):
            if path.is_dir():
                shutil.rmtree(path, ignore_errors=True)
            else:
                path.unlink(missing_ok=True)


def _fill(writer: _Writer, port_base: int) -> Config:
    folder, text = writer.folder, _config_text(port_base)
    folder.mkdir(parents=True, exist_ok=True)
    writer.make_folder(SECRETS, 0o700)
    writer.write(f"{SECRETS}/.gitignore", b"*\n")
    document = tomllib.loads(text)
    writer.write(document["admin"]["token_file"], _secret(LONG_SECRET))
    for login in document["login"]:
        if "password_file" in login:
            length = LONG_SECRET if login["protocol"].startswith("fix") else SOUP_PASSWORD
            writer.write(login["password_file"], _secret(length))
    writer.write(CONFIG, text.encode())
    config = load_config(folder / CONFIG)

    writer.make_folder(DICTIONARIES)
    for dictionary in (files("contramid.protocols.fix") / "dictionaries").iterdir():
        writer.write(f"{DICTIONARIES}/{dictionary.name}", dictionary.read_bytes())
    for name, dialect in ((STANDARD_SETTINGS, "standard"), (NASDAQ_SETTINGS, "nasdaq")):
        home = (folder / name).parent
        settings = quickfix_settings.text(config, dialect, home, folder / DICTIONARIES)
        writer.write(name, os.fsencode(settings))
    return config


def _config_text(port_base: int) -> str:
    """The ports lie as the demo's do."""
    demo = endpoints(load_config(None))
    ports = {name: at.port - DEMO_PORT_BASE + port_base for name, at in demo.items()}
    return string.Template((files(__package__) / CONFIG).read_text()).substitute(ports)


def _secret(length: int) -> bytes:
    alphabet = string.ascii_uppercase + string.digits
    return "".join(secrets.choice(alphabet) for _ in range(length)).encode() + b"\n"
