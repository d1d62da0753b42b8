"""A login that enters orders, or receives a firm's drop copy."""

from ...engine.books.market import Account
from ...protocols.entry import Day, OrderEntry, Profile
from ...protocols.fix.dictionary import STANDARD
from ...protocols.fix.orders.drop_copy import DropCopy
from ...protocols.fix.orders.entry import FixEntry
from ...protocols.fix.requests.audience import Audience
from ...protocols.fix.requests.entry import LEFT, RequestsEntry
from ...protocols.ouch.entry42 import Ouch42Entry
from ...protocols.ouch.entry50 import Ouch50Entry
from ...protocols.rash.entry import RashEntry
from ...protocols.rash.layouts import V10, V11
from ..config.settings import LoginSettings
from ..streams import Stream
from .records import Disconnected, Note, Record
from .risk import Risk


class Member:
    def __init__(
        self,
        settings: LoginSettings,
        day: Day,
        account: Account,
        stream: Stream,
        audience: Audience,
    ) -> None:
        self.settings = settings
        self.account = account
        self.stream = stream
        self.entry = _entry(settings, day, account, stream, audience)
        self.risk = Risk(settings, account)
        self.answered = 0  # how many of its messages were, since the venue started

    def reconfigure(self, settings: LoginSettings) -> None:
        self.settings = settings
        self.entry.reconfigure(_profile(settings))
        self.risk.reconfigure(settings)

    def is_subscribed(self) -> bool:
        entry = self.entry
        return isinstance(entry, RequestsEntry) and not entry.desk.subscriptions.is_empty()

    def parting(self) -> list[Record]:
        """What to journal once it is not connected: its subscriptions end, and maybe its orders."""
        records: list[Record] = []
        if self.is_subscribed():
            records.append(Note(self.settings.name, LEFT))
        if self.settings.cancel_on_disconnect and self.account.orders:
            records.append(Disconnected(self.settings.name))
        return records


def _profile(settings: LoginSettings) -> Profile:
    return Profile(
        settings.name,
        settings.firm,
        settings.self_match,
        settings.trade_now,
        settings.firms,
        settings.dialect,
    )


def _entry(
    settings: LoginSettings, day: Day, account: Account, stream: Stream, audience: Audience
) -> OrderEntry:
    profile, protocol = _profile(settings), settings.protocol
    if protocol == "ouch42":
        return Ouch42Entry(profile, day, account, stream)
    if protocol == "ouch50":
        return Ouch50Entry(profile, day, account, stream)
    if protocol in ("rash", "rash10"):
        return RashEntry(profile, day, account, stream, V11 if protocol == "rash" else V10)
    version = {"fix42": "FIX.4.2", "fix44": "FIX.4.4"}[protocol]
    if settings.drop_copy:
        return DropCopy(profile, day, account, stream, version)
    if settings.dialect == STANDARD:
        return RequestsEntry(profile, day, account, stream, version, audience)
    return FixEntry(profile, day, account, stream, version)
