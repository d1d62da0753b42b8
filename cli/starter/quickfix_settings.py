"""Settings for a QuickFIX initiator: the demo's, with a venue's own names and absolute paths."""

import os
import re
from importlib.resources import files
from pathlib import Path

from ...gateway.config.addresses import endpoints
from ...gateway.config.schema import Config
from ...gateway.errors import InputError
from ...protocols.fix.dictionary import STANDARD

MAX_FOLDER_BYTES = 900  # QuickFIX stops reading, without a word, at a line of 1,024

_ABOUT = """\
# QuickFIX initiator settings for the logins of venue.toml in the {dialect} dialect. Delete the
# session that you do not need. The paths are absolute, so change them if the folder moves.
"""
_PASSWORDS = "# QuickFIX does not send Password by itself: in toAdmin, copy it to tag 554.\n"


def check_folder(folder: Path) -> None:
    if "\n" in str(folder) or "\r" in str(folder):
        fault = "has a line break"
    elif len(os.fsencode(folder)) > MAX_FOLDER_BYTES:
        fault = f"is longer than {MAX_FOLDER_BYTES} bytes"
    else:
        return
    raise InputError(f"QuickFIX's settings cannot name a folder whose path {fault}; choose another")


def text(config: Config, dialect: str, home: Path, dictionaries: Path) -> str:
    """QuickFIX keeps its store and its log in `home`."""
    address, is_standard = endpoints(config)["fix"], dialect == STANDARD
    defaults = _demo_defaults() | {
        "SocketConnectHost": address.host,
        "SocketConnectPort": address.port,
        "TargetCompID": config.market.comp_id,
        "Password": None,
        # A standard login lets the engine keep its numbers, and so recover what a cut link lost.
        "ResetOnLogon": "N" if is_standard else "Y",
        "FileStorePath": home / "quickfix-store",
        "FileLogPath": home / "quickfix-log",
    }
    sections = [_section("DEFAULT", defaults)]
    for login in config.logins:
        if login.protocol.startswith("fix") and login.dialect == dialect:
            dictionary = f"{login.protocol.upper()}{'-standard' * is_standard}.xml"
            session: dict[str, object] = {
                "BeginString": f"FIX.4.{login.protocol[-1]}",
                "SenderCompID": login.name,
                "Password": login.password,
                "DataDictionary": dictionaries / dictionary,
            }
            sections.append(_section("SESSION", session))
    return "\n".join([_ABOUT.format(dialect=dialect) + _PASSWORDS * (not is_standard), *sections])


def _demo_defaults() -> dict[str, object]:
    shipped = (files("contramid.members.clients") / "quickfix.cfg").read_text()
    return dict(re.findall(r"(?m)^(\w+)=(.*)$", shipped.partition("[SESSION]")[0]))


def _section(name: str, values: dict[str, object]) -> str:
    lines = (f"{key}={value}\n" for key, value in values.items() if value is not None)
    return f"[{name}]\n{''.join(lines)}"
