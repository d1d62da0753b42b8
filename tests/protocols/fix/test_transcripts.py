"""QuickFIX's 58 acceptance conversations for FIX 4.2, against the connection layer."""

import pytest

from contramid.engine.events import OpenOrders
from contramid.engine.terms import SECOND_NS
from contramid.protocols.entry import Day, Profile
from contramid.protocols.errors import ProtocolError
from contramid.protocols.fix import rejects
from contramid.protocols.fix.dictionary import HEADER, Dictionary, Layout
from contramid.protocols.fix.session.connection import Connection
from contramid.protocols.fix.session.host import Admission, Host
from contramid.protocols.fix.session.numbers import NumberedEntry
from contramid.protocols.outbox import Outbox
from tests.support.fix import Decoder
from tests.support.fix_desk import START_NS
from tests.support.fix_transcripts import COUNT, assert_as_written, completed, steps_of, transcripts
from tests.support.outbox import messages_in


def transcript_dictionary():
    """Ours, and the standard fields and message that two of the conversations use."""
    dictionary = Dictionary("FIX.4.2")
    names = {22: "IDSource", 146: "NoRelatedSym", 320: "Req", 322: "Id", 323: "Type", 393: "Total"}
    dictionary.add_fields("\n".join(f"{tag} {name} STRING" for tag, name in names.items()))
    dictionary.add_fields("167 SecurityType STRING")
    dictionary.fields[167].values = {b"FUT": "FUTURE", b"OPT": "OPTION"}
    dictionary.messages[b"D"].allowed.add(167)
    dictionary.messages[b"d"] = Layout("SecurityDefinition", "22 55 58 146 167 320 322 323 336 393")
    return dictionary


class EchoVenue(Host):
    """The application that the conversations assume: it sends orders back."""

    def __init__(self):
        self.out = Outbox()
        self.entry = NumberedEntry(
            Profile("TW42", "TW42"), Day(0, 0), OpenOrders(), self.out, "FIX.4.2"
        )
        self.is_taken = False
        self.seen = set()
        self.now_ns = START_NS

    def utc_ns(self):
        return self.now_ns

    def admit(self, name, password, version):
        if name != b"TW42" or version != b"FIX.4.2" or self.is_taken:
            raise ProtocolError("refused")
        self.is_taken = True
        return Admission(self.entry, transcript_dictionary(), True)

    def submit(self, messages):
        for message in map(self.entry.take, messages):
            fields = message.fields
            if message.kind not in (b"D", b"d"):
                self.out.send(rejects.unsupported(message, b""))
            elif not (message.flag(97) and fields[11] in self.seen):
                self.seen.add(fields.get(11))
                kept = [t for t in fields if t in (35, 97) or t not in {10, *HEADER.allowed}]
                self.out.send(b"".join(b"%d=%b\x01" % (tag, fields[tag]) for tag in kept))

    def note(self, data):
        self.entry.note(data)

    def read(self, position, count):
        return messages_in(self.out)[position - 1 : position - 1 + count]


class Player:
    def __init__(self, venue):
        self.venue = venue
        self.connection = Connection(venue, "ISLD", 4096, 100)
        self.decoder = Decoder()
        self.inbox = []

    def send(self, text):
        self.connection.feed(completed(text, self.venue.now_ns))
        self.connection.take_turn(64, self.venue.now_ns)
        self.collect()

    def collect(self):
        self.connection.release(self.connection.mark())
        while data := self.connection.pull(self.venue.now_ns):
            self.inbox += self.decoder.feed(data)

    def wait_until(self, condition):
        for _ in range(100):
            if condition():
                return
            self.venue.now_ns += SECOND_NS // 10
            self.connection.tick(self.venue.now_ns)
            self.collect()
        pytest.fail("nothing happened for ten seconds")

    def expect(self, text):
        self.wait_until(lambda: self.inbox)
        assert_as_written(self.inbox.pop(0), text)

    def close(self, by_venue):
        if by_venue:
            self.wait_until(self.connection.is_done)
            assert self.inbox == []
        if self.connection.is_logged_on:
            self.venue.is_taken = False


@pytest.mark.parametrize("index", range(COUNT))
def test_transcript(samples, index):
    venue, players = EchoVenue(), {}
    for action, which, text in steps_of(transcripts(samples)[index]):
        if text == "CONNECT":
            players[which] = Player(venue)
        elif text == "DISCONNECT":
            players[which].close(by_venue=action == "e")
        elif action == "I":
            players[which].send(text)
        else:
            players[which].expect(text)
