"""Making the stream and the snapshots' bucket, and refusing one that could lose what it stores.

Settings are read as the server's own JSON, so that each is named as the `nats` command shows it.
"""

import json
from collections.abc import Iterator
from time import monotonic
from typing import Any

import structlog
from nats.aio.client import Client
from nats.errors import NoRespondersError
from nats.js.errors import APIError, NotFoundError

from ..config.schema import Config
from ..errors import ConfigError
from .stream import ENVELOPE_BYTES, REQUEST_TIMEOUT_S, JournalStream

OLDEST_SERVER = (2, 12)  # the first with atomic batches
CHANGE_TIMEOUT_S = 5.0
# A cluster whose servers are still starting gives the same answers for a while.
OFF_PATIENCE_S = 3.0
PLACING_PATIENCE_S = 10.0

_OFF = "journal.nats: JetStream is not enabled for this server or account; turn it on"
_NO_ROOM = "nats.max_bytes: lower it, or give JetStream more storage"
# The server's codes for what trying again will not cure, with what will.
_CURES = {
    10002: _NO_ROOM,
    10027: "nats.stream: allow the account more streams",
    10039: _OFF,
    10047: _NO_ROOM,
    10052: "nats: see the account's limits",
    10065: "nats.stream: choose another name",
    10074: "nats.replicas: set it to 1, or join the servers in a cluster",
    10076: _OFF,
    10113: "nats.max_bytes: set it",
    10120: "nats.replicas: choose a number for which the account has limits",
    10122: _NO_ROOM,
}
_SLOW_CURES = {
    10005: "nats.replicas: lower it, or start that many servers with room for nats.max_bytes",
    10023: "nats.replicas: lower it, or give the servers more storage",
}

Json = dict[str, Any]

log = structlog.get_logger()


class Provision:
    """Once JetStream has served this process, its refusals are taken for passing trouble."""

    def __init__(self, config: Config) -> None:
        self._config = config
        self._has_served = False
        self._refused_s: float | None = None

    async def ensure(self, stream: JournalStream) -> None:
        """Raises ConfigError for what the operator must change."""
        try:
            await self._ensure(stream)
        except NoRespondersError:
            self._refuse_in_time(f"{_OFF} (nothing answers its API)", OFF_PATIENCE_S)
            raise
        except APIError as error:
            code, cause = error.err_code or 0, f"NATS says: {error.description}"
            if code in _CURES and not self._has_served:
                raise ConfigError(f"{_CURES[code]} ({cause})") from None
            if code in _SLOW_CURES:
                self._refuse_in_time(f"{_SLOW_CURES[code]} ({cause})", PLACING_PATIENCE_S)
            raise
        self._has_served = True

    def _refuse_in_time(self, cause: str, patience_s: float) -> None:
        self._refused_s = self._refused_s or monotonic()
        if not self._has_served and monotonic() - self._refused_s > patience_s:
            raise ConfigError(cause) from None

    async def _ensure(self, stream: JournalStream) -> None:
        client, nats = stream.client, self._config.nats
        version = client.connected_server_version
        if client.is_connected and (version.major, version.minor) < OLDEST_SERVER:
            found = f"{version.major}.{version.minor}"
            raise ConfigError(f"journal.nats: the server is NATS {found}; run 2.12 or later")
        info = await _info(client, stream.name) or await _call(
            client, f"CREATE.{stream.name}", _journal_settings(stream, nats.max_bytes)
        )
        settings = info["config"]
        _refuse(stream.name, [*_losses(settings, stream), *self._misfits(settings, stream)])
        if settings["num_replicas"] < stream.replicas and not self._has_served:
            log.warning(
                "the stream has fewer replicas than there are servers listed",
                num_replicas=settings["num_replicas"],
            )
        stream.replicas = settings["num_replicas"]
        await self._resize(client, settings, nats.max_bytes)
        if bucket := await _info(client, stream.bucket_stream):
            _refuse(stream.bucket_stream, list(_losses(bucket["config"], stream)))
            await self._resize(client, bucket["config"], stream.bucket_bytes)

    def _misfits(self, settings: Json, stream: JournalStream) -> Iterator[str]:
        """What keeps a stream from working as the journal."""
        yield from _unequal(settings, subjects=[stream.subject], allow_direct=True)
        yield from _unequal(settings, allow_atomic=True, allow_msg_counter=False, first_seq=0)
        repeat = settings.get("republish") or {}
        is_whole = repeat.get("src") in (stream.subject, ">") and not repeat.get("headers_only")
        if not is_whole or repeat.get("dest") != stream.live_subject:
            yield f"republish must repeat whole messages on {stream.live_subject}"
        if self._config.journal.keep_days is not None and settings.get("deny_purge"):
            yield "deny_purge is true, so journal.keep_days could free nothing"
        if settings["num_replicas"] < (wanted := self._config.nats.replicas or 1):
            yield f"num_replicas is {settings['num_replicas']} and nats.replicas is {wanted}"

    async def _resize(self, client: Client, settings: Json, max_bytes: int | None) -> None:
        """Never down, because the server would delete the oldest messages to fit."""
        name, held = settings["name"], settings["max_bytes"]
        if max_bytes is not None and 0 < held < max_bytes:
            await _call(client, f"UPDATE.{name}", settings | {"max_bytes": max_bytes})
            log.info("raised max_bytes", stream=name, max_bytes=max_bytes)
        elif max_bytes not in (None, held) and not self._has_served:
            log.warning("max_bytes is never lowered by a venue", stream=name, max_bytes=held)


def _journal_settings(stream: JournalStream, max_bytes: int | None) -> Json:
    return {
        "name": stream.name,
        "subjects": [stream.subject],
        "storage": "file",
        "num_replicas": stream.replicas,
        "max_bytes": max_bytes or -1,
        "discard": "new",  # a full stream must refuse, never forget
        "deny_delete": True,
        "allow_direct": True,
        "allow_atomic": True,
        "republish": {"src": stream.subject, "dest": stream.live_subject},
    }


def _losses(settings: Json, stream: JournalStream) -> Iterator[str]:
    """What lets a stream drop, alter or refuse a message while it has room."""
    yield from _unequal(settings, storage="file", retention="limits", max_age=0)
    yield from _unequal(settings, no_ack=False, sealed=False, persist_mode="default")
    for key in ("mirror", "sources", "subject_transform"):
        if settings.get(key):
            yield f"{key} is set and must not be"
    for key in ("max_bytes", "max_msgs"):
        if settings[key] > 0 and settings["discard"] != "new":
            yield f'{key} is {settings[key]} and discard is "old", which must be "new"'
    if settings["max_msgs_per_subject"] > 0:
        yield from _unequal(settings, max_msgs_per_subject=-1)
    if 0 < settings["max_msg_size"] < (needed := stream.max_data_bytes + ENVELOPE_BYTES):
        yield f"max_msg_size is {settings['max_msg_size']} and must be at least {needed}"


def _unequal(settings: Json, **needed: object) -> Iterator[str]:
    """The server leaves out a setting that is off, and `persist_mode` at its default."""
    for key, value in needed.items():
        found = settings.get(key, False if value is True else value)
        if found != value:
            shown = f"{found / 1e9:g} s" if key == "max_age" else json.dumps(found)
            yield f"{key} is {shown} and must be {json.dumps(value)}"


def _refuse(name: str, faults: list[str]) -> None:
    if faults:
        raise ConfigError(
            f"nats.stream: the stream {name} is not safe for a venue: {'; '.join(faults)}. "
            "Change that, or choose another name and let the venue make its own"
        )


async def _info(client: Client, name: str) -> Json | None:
    try:
        return await _call(client, f"INFO.{name}")
    except NotFoundError:
        return None


async def _call(client: Client, action: str, body: Json | None = None) -> Json:
    data = json.dumps(body).encode() if body else b""
    timeout_s = CHANGE_TIMEOUT_S if body else REQUEST_TIMEOUT_S
    reply = await client.request(f"$JS.API.STREAM.{action}", data, timeout_s)
    answer: Json = json.loads(reply.data)
    if "error" in answer:
        APIError.from_error(answer["error"])
    return answer
