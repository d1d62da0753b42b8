"""The venue: a record becomes commands, the core makes events of them, and those become bytes."""

from collections.abc import Callable

from ...engine.commands import (
    AnnounceBreakerLevels,
    CancelAll,
    Command,
    Enter,
    Quote,
    Reopen,
    SetBands,
    SetBreaker,
    SetChoices,
    SetClosingTime,
    SetEdition,
    SetHalt,
    SetMeloHolding,
    SetOpeningTime,
    SetPegWait,
    SetPhase,
    SetPriceTest,
    SetPriorClose,
    SetRulebook,
    Tick,
)
from ...engine.engine import Engine
from ...engine.events import Event
from ...engine.reasons import CancelReason
from ...engine.rulebook import RULEBOOKS
from ...engine.terms import Listing, Phase
from ...protocols.entry import NOTHING, Day
from ...protocols.errors import ProtocolError
from ..config.settings import LoginSettings, Settings
from ..streams import Streams
from . import house, records
from .doubts import Doubt, Examiner, is_plain
from .fees import FeeBook
from .ledger import break_commands
from .member import Member
from .overnight import Inheritance, closes_of, restrictions_of
from .publisher import Publisher
from .recording import Recording
from .records import Carried, Record
from .tally import Tally
from .trail import Trail


class Venue:
    """The same records at the same times always put the same bytes on the streams."""

    def __init__(
        self, date: str, start_ns: int, end_ns: int, streams: Streams, engine: Engine | None = None
    ) -> None:
        self.date = date
        self.session = "CM" + date.replace("-", "")
        self.streams = streams
        self.engine = Engine() if engine is None else engine
        self.market = self.engine.market
        self.day = Day(start_ns, end_ns, self.market.edition)
        self.publisher = Publisher(self.day, self.market, streams)
        self.members = self.publisher.members
        self.settings: Settings | None = None
        self.carried: list[Carried] | None = None  # once the day ends, what the next inherits
        self.now_ns = start_ns
        self.test_symbols: dict[str, str] = {}  # how each one answers
        self.recording = Recording(self.market)
        self.fees: FeeBook | None = None
        self.tally = Tally()
        self.trail = Trail(self.market)
        self.tap: Callable[[int, Command, list[Event]], None] | None = None
        self.examine: Examiner | None = None  # while a live connection has its turn

    def apply(self, now_ns: int, record: Record) -> str | None:
        """A member's message that has no answer ends its record, and the result says why."""
        self.now_ns = now_ns
        self.trail.begin()
        self.publisher.feed.set_time(now_ns)
        self._run(Tick(now_ns))
        if isinstance(record, records.Inbound):
            return self._receive(self.members[record.login], record.messages)
        if isinstance(record, records.Quotes):
            self.tally.quotes += len(record.quotes)
            self.tally.last_quote_ns = now_ns
            for q in record.quotes:
                self._run(Quote(q.symbol, q.venue, q.bid, q.bid_size, q.ask, q.ask_size))
        elif isinstance(record, records.Recorded):
            members_rest = self.recording.members_rest()
            for step in record.steps:
                for command in self.recording.commands(step, members_rest):
                    self._run(command)
        elif isinstance(record, records.Note):
            self.members[record.login].entry.note(record.data)
        else:
            self._control(record)
        return None

    def join(self, settings: LoginSettings) -> Member:
        stream = self.streams.open(f"login-{settings.name}")
        account = self.engine.account(settings.name)
        member = Member(settings, self.day, account, stream, self.publisher.audience)
        self.members[settings.name] = member
        return member

    def adopt(self, settings: Settings) -> None:
        """Take on the settings that are not the core's, for the logins that have joined."""
        self.settings = settings
        self.day.fees = settings.fees
        if self.fees is None and settings.fees is not None:
            self.fees = FeeBook(self.members)
        if self.fees is not None:
            self.fees.adopt(settings.fees, self.market.last_match + 1)
        self.publisher.tape_on = settings.tape
        self.test_symbols = {x.symbol: x.answers for x in settings.symbols if x.answers is not None}
        self.publisher.drop_copies.clear()
        for member in self.members.values():
            member.risk.max_open_orders = settings.max_open_orders
            if member.settings.drop_copy:
                for firm in sorted({member.settings.firm, *member.settings.firms}):
                    self.publisher.drop_copies.setdefault(firm, []).append(member)

    def _receive(self, member: Member, messages: list[bytes]) -> str | None:
        protocol: str = member.settings.protocol
        self.tally.messages[protocol] = self.tally.messages.get(protocol, 0) + len(messages)
        for message in messages:
            try:
                self._take(member, message)
            except ProtocolError as error:
                if self.examine is not None:
                    self.examine(Doubt(member, self.market, message, True))
                return str(error)
        return None

    def _take(self, member: Member, message: bytes) -> None:
        examine, stream, events = self.examine, member.stream, self.trail.events
        written, first = len(stream.packets), len(events)
        command, unapplied = member.entry.receive(message, self.now_ns), NOTHING
        if command is not None:
            if examine is not None:
                unapplied = member.entry.unapplied(command)
            command = member.risk.screen(command, self.market)
            self._run_member(command)
        if examine is None:
            return
        if len(stream.packets) > written:
            member.answered += 1
            if command is not None and not unapplied and is_plain(message, command, events, first):
                return
        doubt = Doubt(member, self.market, message, False)
        doubt.command, doubt.events, doubt.unapplied = command, events[first:], unapplied
        doubt.answer = stream.written()[written:]
        examine(doubt)

    def _run_member(self, command: Command) -> None:
        if self.test_symbols and isinstance(command, Enter) and command.symbol in self.test_symbols:
            for each in house.answer(self.market, command, self.test_symbols[command.symbol]):
                self._run(each)
        else:
            self._run(command)

    def _run(self, command: Command) -> None:
        self.tally.commands += 1
        self.trail.before(command)
        events = self.engine.apply(command)
        if events:
            self.trail.after(events)
            self.publisher.publish(events, self.now_ns)
            if self.fees is not None:
                self.fees.charge(events)
            for event in events:
                self.tally.count(event, self.now_ns)
        if self.tap is not None:
            self.tap(self.now_ns, command, events)

    def _control(self, record: Record) -> None:
        if isinstance(record, records.OpenDay):
            self._open_day(record)
        elif isinstance(record, records.Configure):
            self._configure(record.settings, Inheritance([], self.market.edition))
        elif isinstance(record, records.MarketHours):
            self._set_hours(record.open_ns, record.close_ns)
        elif isinstance(record, records.EndDay):
            self._end_day()
        elif isinstance(record, records.KillSwitch):
            self._kill(record.login, record.on)
        elif isinstance(record, records.RejectNext):
            self.members[record.login].risk.reject_next = record.reason
        elif isinstance(record, records.BreakTrade):
            for command in break_commands(self.publisher.ledger, record.match, record.reason):
                self._run(command)
        elif not isinstance(record, (records.TimePassed, records.OperatorAction)):
            self._run(self.command_of(record))
            if isinstance(record, records.Halt):
                self.recording.halted.discard(record.symbol)  # the operator has the last word

    def command_of(self, record: Record) -> Command:
        if isinstance(record, records.Disconnected):
            return CancelAll(CancelReason.DISCONNECTED, record.login)
        if isinstance(record, records.Upgrade):
            return SetEdition(record.edition)
        if isinstance(record, records.ChangePhase):
            return SetPhase(record.phase)
        if isinstance(record, records.Halt):
            return SetHalt(record.symbol, record.halted)
        if isinstance(record, records.HaltCross):
            return Reopen(record.symbol, record.period_ns)
        if isinstance(record, records.Breaker):
            return SetBreaker(record.level)
        if isinstance(record, records.IndexClose):
            return AnnounceBreakerLevels(record.price)
        if isinstance(record, records.PriorClose):
            return SetPriorClose(record.symbol, record.price)
        if isinstance(record, records.PriceTest):
            return SetPriceTest(record.symbol, record.active)
        if isinstance(record, records.Bands):
            return SetBands(record.symbol, record.lower, record.upper)
        if isinstance(record, records.HouseOrder):
            return house.entry_of(record, self.market)
        if isinstance(record, records.CancelOrder):
            return CancelAll(CancelReason.SUPERVISORY, record.login, token=record.token)
        assert isinstance(record, records.MassCancel)
        reason = CancelReason.SUPERVISORY
        return CancelAll(reason, record.login, record.firm, record.symbol, record.side)

    def _open_day(self, opening: records.OpenDay) -> None:
        self._run(SetEdition(opening.edition))
        self.publisher.feed.announce(b"O")
        self._run(SetRulebook(RULEBOOKS[opening.settings.rulebook]))
        self._set_hours(opening.market_open_ns, opening.market_close_ns)
        inheritance = Inheritance(opening.carried, self.market.edition)
        self.publisher.tape_on = opening.settings.tape
        self._configure(opening.settings, inheritance)
        for carried in inheritance.rest:
            self._control(carried)

    def _set_hours(self, open_ns: int, close_ns: int) -> None:
        if open_ns != self.market.opening.cross_ns:
            self._run(SetOpeningTime(open_ns))
        if close_ns != self.market.closing.cross_ns:
            self._run(SetClosingTime(close_ns))

    def _configure(self, settings: Settings, inheritance: Inheritance) -> None:
        self._run(SetPegWait(settings.peg_wait_ns))
        self._run(SetMeloHolding(settings.melo_holding_ns))
        self._run(SetChoices(settings.choices))
        for symbol in settings.symbols:
            listing = Listing(
                symbol.symbol, symbol.tick, symbol.round_lot, symbol.allocation, symbol.luld_tier
            )
            self._run(inheritance.listing(listing))
        for login in settings.logins:
            if login.name in self.members:
                self.members[login.name].reconfigure(login)
            elif login.protocol not in ("itch", "tape"):
                entry = self.join(login).entry
                entry.announce(True, self.now_ns)
                if self.publisher.hours_over:
                    entry.announce(False, self.now_ns)
        self.adopt(settings)

    def _kill(self, login: str, on: bool) -> None:
        self.members[login].risk.killed = on
        if on:
            self._run(CancelAll(CancelReason.SUPERVISORY, login))

    def _end_day(self) -> None:
        carried: list[Carried] = [records.ChangePhase(self.market.phase)]
        had_market_hours = b"Q" in self.publisher.feed.system_events
        books = list(self.market.books.values())
        for book in books:
            carried += restrictions_of(book, self.recording.halted, had_market_hours)
        for name, member in self.members.items():
            if member.risk.killed:
                carried.append(records.KillSwitch(name, True))
        self._run(SetPhase(Phase.CLOSED))
        self.carried = carried + closes_of(books)
        self.publisher.announce(False, self.now_ns)
        self.publisher.feed.announce(b"C")
