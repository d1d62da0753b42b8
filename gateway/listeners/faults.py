"""Faults on demand, for a member to test its recovery against. None of them loses a message."""

from typing import Annotated, Protocol

from msgspec import Meta, Struct

from ...protocols.fix.session.numbers import progress_note
from ...protocols.words.endings import Ending
from ..config.schema import Config, Login
from ..errors import InputError
from ..sequencer.sequencer import Sequencer
from ..venue.records import Note, OperatorAction
from .access import Access
from .peer import Peer


class _Fault(Struct, tag_field="fault", forbid_unknown_fields=True):
    pass


class Drop(_Fault, tag="drop"):
    login: str


class Hold(_Fault, tag="hold"):
    login: str
    seconds: Annotated[float, Meta(ge=0, le=3_600)]


class Skip(_Fault, tag="skip"):
    login: str
    numbers: Annotated[int, Meta(ge=1, le=10_000)] = 1


class Lose(_Fault, tag="lose"):
    packets: Annotated[int, Meta(ge=0, le=1_000_000)] = 1


Fault = Drop | Hold | Skip | Lose


class PacketFeed(Protocol):
    lose_packets: int


class Faults:
    def __init__(
        self, config: Config, sequencer: Sequencer, access: Access, by_login: dict[str, list[Peer]]
    ) -> None:
        self.mold: PacketFeed | None = None
        self._config = config
        self._sequencer = sequencer
        self._access = access
        self._by_login = by_login

    def inject(self, fault: Fault) -> None:
        """Raises InputError, with nothing journalled, if the fault cannot be had."""
        if isinstance(fault, Lose):
            self._lose(fault.packets)
            return
        login = self._access.find(fault.login)
        if login is None:
            raise InputError(f"there is no login {fault.login!r}")
        if isinstance(fault, Skip):
            self._skip(login, fault.numbers)
        elif isinstance(fault, Hold):
            for connection in self._strike(login, f"hold reports for {fault.seconds:g} s"):
                connection.hold(fault.seconds)
        else:
            for connection in self._strike(login, "drop the link"):
                connection.abort(Ending.FAULT)

    def _strike(self, login: Login, action: str) -> list[Peer]:
        connections = list(self._by_login.get(login.name, ()))
        if not connections:
            raise InputError(f"{login.name} is not connected")
        self._journal(action, login.name)
        return connections

    def _skip(self, login: Login, count: int) -> None:
        """The numbers go as if to heartbeats that never arrived, so a resend fills the gap."""
        member = self._sequencer.venue.members.get(login.name)
        is_fix = member is not None and member.settings.protocol.startswith("fix")
        if not is_fix or login.acceptor == "quickfix":
            raise InputError(f"{login.name} is not a FIX login on the venue's own acceptor")
        self._journal(f"skip {count} FIX numbers", login.name)
        self._sequencer.submit(Note(login.name, progress_note(0, count, 0)))

    def _lose(self, count: int) -> None:
        if self.mold is None or self._config.mold.destination is None:
            raise InputError("no Mold packets are sent; set listen.mold and mold.destination")
        self._journal(f"lose {count} Mold packets", None)
        self.mold.lose_packets = count

    def _journal(self, action: str, login: str | None) -> None:
        self._sequencer.submit(OperatorAction(f"fault: {action}", login))
