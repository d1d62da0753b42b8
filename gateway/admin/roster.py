"""The symbols and logins that the operator added while the venue ran.

They are kept in the data folder's `roster` file, as a header line and then JSON, and are joined
to the configuration at each start. Where both have a name, the configuration's holds.
"""

import asyncio
from collections.abc import Callable
from pathlib import Path

import msgspec
from msgspec.structs import replace

from ...protocols.words.entry import printable
from ..config.checks import MAX_SYMBOLS, check_login, check_login_settings, check_symbol
from ..config.journalled import settings_of
from ..config.schema import Config, Login, Symbol
from ..config.settings import Settings
from ..errors import DataError, InputError, UnavailableError, UserError
from ..files import OtherFormatError, check_header, header, sync_path, write_at
from ..listeners.access import Access, HashedLogin, hashed
from .routes.base import ConflictError

FORMAT = 1
MAX_ADDED_LOGINS = 10_000


class _Added(msgspec.Struct, frozen=True):
    symbols: tuple[Symbol, ...] = ()
    logins: tuple[HashedLogin, ...] = ()


class Roster:
    """`on_change` journals the new settings, or raises to refuse them."""

    def __init__(self, config: Config, folder: Path) -> None:
        self.on_change: Callable[[Settings], None] = lambda settings: None
        self.on_accepted: Callable[[bytes], None] = lambda stored: None  # for the other venues
        self._base = config
        self._path = folder / "roster"
        self._added = _read(self._path)
        self._lock = asyncio.Lock()
        self.config = _joined(config, self._added)

    async def add_symbol(self, symbol: Symbol) -> None:
        async with self._lock:
            name, listed = check_symbol(symbol, "symbol"), _symbols(self.config)
            if name in listed:
                raise ConflictError(f"the symbol {name} is already listed")
            await self._change(replace(self._added, symbols=(*self._added.symbols, symbol)))

    async def add_login(self, login: Login, access: Access) -> None:
        if login.password_env is not None or login.password_file is not None:
            raise InputError("give the password itself; the venue reads no file or variable here")
        if login.acceptor == "quickfix":
            raise InputError("QuickFIX takes its logins as it starts; add this one to the config")
        async with self._lock:
            check_login(self.config, login, "login")
            if login.name.upper() in _logins(self.config):
                raise ConflictError(f"there is already a login {login.name}")
            if len(self._added.logins) >= MAX_ADDED_LOGINS:
                raise ConflictError(f"{MAX_ADDED_LOGINS:,} logins may be added at most")
            stored = hashed(login)
            await self._change(replace(self._added, logins=(*self._added.logins, stored)))
            access.logins[login.name.upper()] = stored

    async def remove_symbol(self, name: str) -> None:
        async with self._lock:
            kept = tuple(each for each in self._added.symbols if each.symbol != name)
            if kept == self._added.symbols:
                raise ConflictError(f"{name} is not an added symbol; see market.symbols")
            await self._change(replace(self._added, symbols=kept))

    async def remove_login(self, name: str, access: Access) -> None:
        async with self._lock:
            if name.upper() in _logins(self._base):
                raise ConflictError(f"{name} is in the configuration; remove it there")
            kept = tuple(each for each in self._added.logins if each.name != name)
            await self._change(replace(self._added, logins=kept))
            access.logins.pop(name.upper(), None)

    def is_empty(self) -> bool:
        return self._added == _Added()

    def stored(self) -> bytes:
        """As the file holds it."""
        return _stored(self._added)

    async def adopt(self, stored: bytes, access: Access) -> None:
        """Take the roster of the venue that leads in place of this one."""
        async with self._lock:
            draft = self._path.with_suffix(".draft")
            await asyncio.to_thread(_write, draft, stored)
            added = _read(draft)
            self._added, self.config = added, _joined(self._base, added)
            draft.replace(self._path)
            access.logins.clear()
            access.logins.update({login.name.upper(): login for login in self.config.logins})

    async def _change(self, added: _Added) -> None:
        """The file takes its name only once the change is accepted, so a start never refuses it."""
        config, draft = _joined(self._base, added), self._path.with_suffix(".draft")
        try:
            await asyncio.to_thread(_write, draft, stored := _stored(added))
            self.on_change(settings_of(config))
            self.on_accepted(stored)
            draft.replace(self._path)
            self._added, self.config = added, config
            await asyncio.to_thread(sync_path, self._path.parent)
        except OSError as error:
            raise UnavailableError(f"cannot write {self._path}: {error.strerror}") from None
        finally:
            draft.unlink(missing_ok=True)


def _joined(config: Config, added: _Added) -> Config:
    listed, named = _symbols(config), _logins(config)
    symbols = (*config.market.symbols, *(s for s in added.symbols if s.symbol not in listed))
    if len(symbols) > MAX_SYMBOLS:
        raise ConflictError(f"with those added, there would be over {MAX_SYMBOLS:,} symbols")
    logins = (*config.logins, *(each for each in added.logins if each.name.upper() not in named))
    return replace(config, market=replace(config.market, symbols=symbols), logins=logins)


def _symbols(config: Config) -> set[str]:
    return {each if isinstance(each, str) else each.symbol for each in config.market.symbols}


def _logins(config: Config) -> set[str]:
    return {login.name.upper() for login in config.logins}


def _read(path: Path) -> _Added:
    if not path.exists():
        return _Added()
    try:
        with path.open("rb") as file:
            check_header(path, file, "roster", FORMAT)
            added = msgspec.json.decode(file.read(), type=_Added)
        for index, symbol in enumerate(added.symbols):
            check_symbol(symbol, f"symbols[{index}]")
        for index, login in enumerate(added.logins):
            check_login_settings(login, f"logins[{index}]")
            if login.password_hash is None and login.password is None and not login.allow_from:
                raise DataError(f"logins[{index}] has no password")
    except OtherFormatError:
        raise
    except (msgspec.DecodeError, UnicodeError, RecursionError, UserError) as error:
        raise DataError(
            f"{path} is damaged ({printable(str(error))}); restore it from a copy, "
            "or delete it and add its symbols and logins again"
        ) from None
    return added


def _stored(added: _Added) -> bytes:
    return header("roster", FORMAT) + msgspec.json.format(msgspec.json.encode(added))


def _write(path: Path, stored: bytes) -> None:
    path.unlink(missing_ok=True)
    write_at(path, 0, stored)
    sync_path(path)
