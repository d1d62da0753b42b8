"""OUCH, RASH, ITCH and tape messages, bare or inside Soup and MoldUDP64."""

from collections.abc import Iterator

from ..errors import ProtocolError, quoted
from ..itch import layouts as itch
from ..layout import Catalog, Layout
from ..mold import packets as mold
from ..ouch import layouts42, layouts50
from ..ouch.appendage import OPTIONS
from ..rash.layouts import V10, V11
from ..soup import packets as soup
from ..tape import layouts as tape
from .entry import HIDDEN, Entry, fault
from .meanings import meaning_of
from .reasons import LOGIN_REJECT_WORDS

# Each protocol's messages to the venue, and from it.
CATALOGS: dict[str, tuple[Catalog | None, Catalog]] = {
    "itch": (None, itch.MESSAGES),
    "ouch42": (layouts42.INBOUND, layouts42.OUTBOUND),
    "ouch50": (layouts50.INBOUND, layouts50.OUTBOUND),
    "rash": (V11.inbound, V11.outbound),
    "rash10": (V10.inbound, V10.outbound),
    "tape": (None, tape.MESSAGES),
}
MAX_PACKET_BYTES = 0xFFFF

_FEEDS = ["itch", "tape"]  # all that MoldUDP64 is taken to carry, unless a protocol is named
_OPTIONS = {field.name: field for field in OPTIONS.values()}
_BARE_PACKETS = {
    soup.CLIENT_HEARTBEAT: "Client Heartbeat",
    soup.SERVER_HEARTBEAT: "Server Heartbeat",
    soup.LOGOUT: "Logout Request",
    soup.END_OF_SESSION: "End of Session",
    soup.SEQUENCED: "End of Session",
}


class Reader:
    """Reads one stream. With no `protocol`, each message's type and length say which it is."""

    def __init__(self, protocol: str | None) -> None:
        self._protocols = [protocol] if protocol else list(CATALOGS)
        self._settled = protocol
        self._feeds = [protocol] if protocol else _FEEDS
        self._number = 0  # of the next sequenced packet, once a login has said

    def message(self, message: bytes, inbound: bool | None = None) -> Entry:
        return self._read(message, inbound, self._protocols)

    def _read(self, message: bytes, inbound: bool | None, protocols: list[str]) -> Entry:
        fits: dict[str, Entry] = {}
        errors = []
        for protocol in protocols:
            for catalog, is_inbound in zip(CATALOGS[protocol], (True, False), strict=True):
                if catalog is not None and inbound in (None, is_inbound):
                    try:
                        layout = catalog.layout_of(message)
                        title = f"{catalog.name} {layout.name}".replace("the tape", "Tape")
                        fits.setdefault(protocol, Entry(title, _rows(protocol, layout, message)))
                    except ProtocolError as error:
                        errors.append(str(error))
            if protocol in fits and protocol == self._settled:
                return fits[protocol]
        if not fits:
            if len(protocols) == 1 and errors:
                return fault(min(errors, key=lambda words: "no message" in words))
            known = (
                f"no known message has {len(message)} bytes and starts with {quoted(message[:1])}"
            )
            return fault(f"{known}; --protocol says more")
        return self._choose(fits)

    def _choose(self, fits: dict[str, Entry]) -> Entry:
        sound = [name for name, entry in fits.items() if _is_plausible(entry)] or list(fits)
        first = fits[sound[0]]
        others = [name for name in sound if fits[name].rows != first.rows]
        if others:
            first.title += f" (it also fits --protocol {' and '.join(others)})"
        elif len(sound) > 1:
            first.title = " or ".join(fits[name].title for name in sound)
        else:
            self._settled = sound[0]
            self._protocols.sort(key=lambda name: name != self._settled)
        return first

    def soup_packet(self, packet: bytes) -> Entry:
        letter, payload = packet[:1], packet[1:]
        if letter in _BARE_PACKETS and not payload:
            return Entry(f"Soup {_BARE_PACKETS[letter]}")
        if letter == soup.UNSEQUENCED:
            return self.message(payload, True)
        if letter == soup.SEQUENCED:
            number, self._number = self._number, self._number and self._number + 1
            return self.message(payload, False).at(f"#{number}" if number else "")
        text = payload.decode("latin-1")
        if letter == soup.DEBUG:
            return Entry("Soup Debug", [("text", text, "")])
        if letter == soup.LOGIN_REJECTED and len(payload) == 1:
            return Entry(
                "Soup Login Rejected", [("reason", text, LOGIN_REJECT_WORDS.get(text, ""))]
            )
        for layout in (soup.LOGIN, soup.SHORT_LOGIN, soup.ACCEPTED):
            # SoupTCP 2.0 has a shorter number in its Login Accepted.
            padded = packet.ljust(layout.size) if len(packet) == 21 else packet
            if letter == layout.letter and len(padded) in (layout.size, layout.max_size):
                return self._login(layout, padded)
        return fault(f"Soup has no packet of type {quoted(letter)} and {len(packet)} bytes")

    def _login(self, layout: Layout, packet: bytes) -> Entry:
        fields = {name: value.strip(" \x00") for name, value in layout.decode(packet).items()}
        if layout is soup.ACCEPTED and fields["sequence"].isdecimal():
            self._number = int(fields["sequence"])
        rows = [(name, HIDDEN if name == "password" else text, "") for name, text in fields.items()]
        return Entry(f"Soup {layout.name}", rows)

    def mold_packet(self, datagram: bytes) -> Iterator[Entry]:
        """Raises ProtocolError, before it yields anything, if this is not MoldUDP64."""
        header = mold.HEADER.decode(datagram[: mold.HEADER.size])
        if not header["session"].strip("\x00").isprintable():
            raise ProtocolError("a MoldUDP64 session is text")
        rows = [(name, str(value).strip("\x00"), "") for name, value in header.items()]
        if len(datagram) == mold.HEADER.size:
            names = {0: "heartbeat", mold.END_OF_SESSION: "end of session"}
            yield Entry(f"MoldUDP64 {names.get(header['count'], 're-request')}", rows)
            return
        packet = mold.read_packet(datagram)
        yield Entry("MoldUDP64 packet", rows)
        for number, message in enumerate(packet.messages, packet.sequence):
            yield self._of_feed(message).at(f"#{number}")

    def _of_feed(self, message: bytes) -> Entry:
        if not message:
            return Entry("an empty message")
        entry = self._read(message, False, self._feeds)
        if self._feeds is _FEEDS and (entry.is_fault or not _is_plausible(entry)):
            size = f"{len(message)} bytes and starts with {quoted(message[:1])}"
            return fault(f"this is not of a feed that we know: it has {size}")
        return entry


def _rows(protocol: str, layout: Layout, message: bytes) -> list[tuple[str, str, str]]:
    fields = _OPTIONS | {field.name: field for field in layout.fields + layout.optional}
    return [
        (
            name,
            str(value),
            meaning_of(protocol, layout, fields[name], value) if name in fields else "",
        )
        for name, value in layout.decode(message).items()
    ]


def _is_plausible(entry: Entry) -> bool:
    return all(value.isascii() and value.isprintable() for _, value, _ in entry.rows)
