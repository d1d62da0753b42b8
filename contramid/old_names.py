"""Release 1's module names, such as `gateway.clients`, as second names for today's modules.

`engine`, `gateway` and `protocols` are then empty packages, and each module below them is the very
module that `contramid` has. `startup.py` leads here from an installation, and the folders' own
`__init__.py` from a checkout.
"""

import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, SourceFileLoader, all_suffixes
from importlib.util import find_spec
from types import CodeType, ModuleType

MOVED = {
    "gateway.__main__": "__main__",
    "gateway.cli": "cli",
    "gateway.clients": "members.clients",
    "gateway.load": "members.load",
    "gateway.scenarios": "members.scenarios",
    "gateway.study": "study",
    "gateway.testing": "members.testing",
}

_adopted: list[ModuleType] = []


def unless_owned(name: str, namespace: ModuleSpec | None) -> ModuleSpec | None:
    """Our package, unless the folders that have its name hold somebody's code."""
    if namespace and any(map(_holds_code, namespace.submodule_search_locations or ())):
        return namespace
    return _second_name(name)


def adopt(name: str) -> None:
    """Answer for the modules below this top-level package, which is being imported."""
    _adopted.append(sys.modules[name])
    if _Below not in sys.meta_path:
        sys.meta_path.insert(0, _Below)


def _holds_code(folder: str) -> bool:
    """Uninstalling release 1 leaves its folders behind, if pytest has cached bytecode in them."""
    suffixes = tuple(all_suffixes())
    return not os.path.isdir(folder) or any(
        os.path.basename(parent) != "__pycache__" and file.endswith(suffixes)
        for parent, _, files in os.walk(folder, followlinks=True)
        for file in files
    )


def _new_name(name: str) -> str:
    words = name.split(".")
    start = ".".join(words[:2])
    return ".".join([__package__, MOVED.get(start, start), *words[2:]])


def _second_name(name: str) -> ModuleSpec | None:
    real = find_spec(_new_name(name))
    if real is None:
        return None
    spec = ModuleSpec(name, _Loader(name, real.origin or ""), origin=real.origin)
    spec.submodule_search_locations = real.submodule_search_locations
    spec.has_location = real.has_location
    return spec


class _Below:
    @staticmethod
    def find_spec(
        name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        top, _, rest = name.partition(".")
        return _second_name(name) if rest and sys.modules.get(top) in _adopted else None


class _Loader(SourceFileLoader):
    """It runs no source. The base class reads a package's data files."""

    def exec_module(self, module: ModuleType) -> None:
        name = module.__name__
        if "." in name:
            sys.modules[name] = import_module(_new_name(name))
        else:
            adopt(name)

    def get_code(self, name: str) -> CodeType:
        """What `python -m` runs."""
        call = f"run_module({_new_name(name)!r}, run_name='__main__', alter_sys=True)"
        return compile(f"from runpy import run_module; {call}", f"<{name}>", "exec")
