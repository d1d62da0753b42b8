"""Who may log in, from where."""

import secrets
from hashlib import pbkdf2_hmac, sha256
from hmac import compare_digest
from ipaddress import IPv6Address, ip_address, ip_network
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import asdict, replace

from ...protocols.words.endings import Ending
from ..config.addresses import listener_of
from ..config.schema import Config, Login
from ..sequencer.clock import Clock

FAILURE_WINDOW_S = 60.0
MAX_FAILURE_ENTRIES = 10_000
HASH_ROUNDS = 10_000  # few, because a login is checked on the event loop


class PasswordHash(Struct, frozen=True):
    """PBKDF2-HMAC-SHA256."""

    rounds: int
    salt: bytes
    digest: bytes


class HashedLogin(Login, frozen=True, kw_only=True):
    """A login that may be written to disk."""

    password_hash: PasswordHash | None = None


def hashed(login: Login) -> HashedLogin:
    stored = None
    if login.password is not None:
        salt = secrets.token_bytes(16)
        stored = PasswordHash(HASH_ROUNDS, salt, _digest(login, login.password, salt, HASH_ROUNDS))
    return replace(HashedLogin(**asdict(login)), password=None, password_hash=stored)


def same_secret(given: str, expected: str) -> bool:
    """In constant time. Digests are compared so that the length does not show either."""
    digests = (sha256(text.encode(errors="replace")).digest() for text in (given, expected))
    return compare_digest(*digests)


class Denial(NamedTuple):
    """Why a login is refused, for the operator alone. `part` is the one that was wrong."""

    ending: Ending
    part: str | None = None
    words: str = ""


def _wrong(part: str, words: str) -> Denial:
    return Denial(Ending.NOT_AUTHORIZED, part, words)


class Access:
    """Failures count by address and login together, so one member cannot lock another out."""

    def __init__(self, config: Config, clock: Clock) -> None:
        self.logins = {login.name.upper(): login for login in config.logins}
        self._max_failures = config.limits.failed_logins_per_minute
        self._clock = clock
        self._failures: dict[tuple[str, str], tuple[float, int]] = {}  # since when, how many

    def find(self, name: str) -> Login | None:
        return self.logins.get(name.upper())

    def check(self, listener: str, name: str, password: str, address: str) -> Login | Denial:
        """The login, or why not. Soup ignores the case of names and passwords, and FIX does not."""
        login, now_s = self.find(name), self._clock.elapsed_s()
        key = (address, login.name if login else "")
        since_s, failures = self._failures.get(key, (now_s, 0))
        if now_s - since_s >= FAILURE_WINDOW_S:
            since_s, failures = now_s, 0
        if failures >= self._max_failures:
            return Denial(Ending.LOCKED_OUT)
        denial = self.misdirection(listener, name)
        if denial is None:
            assert login is not None
            denial = _denial(login, password, address)
            if denial is None:
                return login
        self._failures.pop(key, None)
        self._failures[key] = (since_s, failures + 1)
        if len(self._failures) > MAX_FAILURE_ENTRIES:
            del self._failures[next(iter(self._failures))]
        return denial

    def misdirection(self, listener: str, name: str) -> Denial | None:
        """None if that listener serves a login of that name."""
        login = self.find(name)
        if login is None:
            return _wrong("name", "no login has that name")
        listener = "feed" if listener == "glimpse" else listener  # a snapshot goes with the feed
        if listener_of(login) != listener:
            return _wrong("port", f"the login belongs on the {listener_of(login)} port")
        if login.protocol.startswith("fix") and name != login.name:
            return _wrong("name", f"the name is spelt {login.name}, and FIX minds its case")
        return None


def _denial(login: Login, password: str, address: str) -> Denial | None:
    if not _is_allowed(login, address):
        return _wrong("address", "the address is not in the login's allow_from")
    if not _is_password(login, password):
        return _wrong("password", f"the password is {'wrong' if password else 'missing'}")
    return None


def _is_password(login: Login, given: str) -> bool:
    if isinstance(login, HashedLogin) and (stored := login.password_hash):
        return compare_digest(_digest(login, given, stored.salt, stored.rounds), stored.digest)
    expected = login.password
    return expected is None or same_secret(_folded(login, given), _folded(login, expected))


def _folded(login: Login, password: str) -> str:
    return password if login.protocol.startswith("fix") else password.upper()


def _digest(login: Login, password: str, salt: bytes, rounds: int) -> bytes:
    # Through SHA-256 first, since HMAC would take a password and the same with NULs after it alike.
    key = sha256(_folded(login, password).encode(errors="replace")).digest()
    return pbkdf2_hmac("sha256", key, salt, rounds)


def _is_allowed(login: Login, address: str) -> bool:
    if not login.allow_from:
        return True
    try:
        peer = ip_address(address)
    except ValueError:
        return False
    if isinstance(peer, IPv6Address) and peer.ipv4_mapped:
        peer = peer.ipv4_mapped
    return any(peer in ip_network(network, strict=False) for network in login.allow_from)
