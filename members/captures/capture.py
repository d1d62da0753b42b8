"""Packet captures, in pcap or pcapng."""

import struct
from collections.abc import Iterator
from datetime import UTC, datetime
from ipaddress import ip_address
from typing import Any, BinaryIO

import dpkt  # type: ignore[import-untyped]

from ...gateway.config.addresses import Endpoint
from ...gateway.errors import InputError
from ...protocols.errors import ProtocolError
from ...protocols.words.entry import Entry, fault
from ...protocols.words.messages import Reader
from .tcp import Stream

MAX_STREAMS = 10_000
MAX_BLOCK_BYTES = 1 << 24  # of one frame, or one of pcapng's blocks
PCAPNG = bytes.fromhex("0a0d0d0a")
MAGICS = (PCAPNG, *map(bytes.fromhex, ("a1b2c3d4", "d4c3b2a1", "a1b23c4d", "4d3cb2a1")))

_DAMAGE = (dpkt.Error, ValueError, IndexError, struct.error)


def _bare_ip(frame: bytes) -> Any:
    return (dpkt.ip6.IP6 if frame[0] >> 4 == 6 else dpkt.ip.IP)(frame)


# From a frame to its IP packet, by link type. Ethernet skips VLAN tags.
_LINKS = {
    1: lambda frame: dpkt.ethernet.Ethernet(frame).data,
    113: lambda frame: dpkt.sll.SLL(frame).data,
    276: lambda frame: dpkt.sll2.SLL2(frame).data,
    **dict.fromkeys((0, 108), lambda frame: _bare_ip(frame[4:])),
    **dict.fromkeys((12, 101, 228, 229), _bare_ip),
}


class _Bounded:
    """dpkt asks for as many bytes as a length says, and a damaged one can say 4 GiB."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file

    def read(self, size: int) -> bytes:
        if not 0 <= size <= MAX_BLOCK_BYTES:
            raise ValueError(size)
        return self._file.read(size)


def read_capture(file: BinaryIO, magic: bytes, protocol: str | None) -> Iterator[Entry]:
    flows = _Flows(protocol)
    try:
        capture = (dpkt.pcapng if magic == PCAPNG else dpkt.pcap).Reader(_Bounded(file))
        unwrap = _LINKS.get(capture.datalink())
        if unwrap is None:
            raise InputError(f"the capture's link type is {capture.datalink()}; capture Ethernet")
        for time_s, frame in capture:
            try:
                packet = unwrap(frame)
            except _DAMAGE:
                packet = None
            yield from flows.take(float(time_s), packet)
    except _DAMAGE:
        yield fault("the capture is damaged or cut short")
    yield from flows.finish()


class _Flows:
    def __init__(self, protocol: str | None) -> None:
        self._protocol = protocol
        self._streams: dict[str, Stream] = {}
        self._datagrams = Reader(protocol)
        self._other_frames = 0

    def take(self, time_s: float, packet: Any) -> Iterator[Entry]:
        inner = packet.data if isinstance(packet, dpkt.ip.IP | dpkt.ip6.IP6) else None
        if not isinstance(inner, dpkt.tcp.TCP | dpkt.udp.UDP):
            self._other_frames += 1
            return
        source = Endpoint(str(ip_address(packet.src)), inner.sport)
        flow = f"{source} > {Endpoint(str(ip_address(packet.dst)), inner.dport)}"
        time = datetime.fromtimestamp(time_s, UTC).strftime("%H:%M:%S.%fZ")
        read = self._segment if isinstance(inner, dpkt.tcp.TCP) else self._datagram
        yield from (entry.at(f"{time} {flow}") for entry in read(flow, inner))

    def finish(self) -> Iterator[Entry]:
        for flow in list(self._streams):
            yield from (entry.at(flow) for entry in self._close(flow))
        if self._other_frames:
            yield Entry(f"skipped {self._other_frames} frames that are neither TCP nor MoldUDP64")

    def _datagram(self, flow: str, datagram: Any) -> Iterator[Entry]:
        try:
            yield from self._datagrams.mold_packet(bytes(datagram.data))
        except ProtocolError:
            self._other_frames += 1

    def _segment(self, flow: str, segment: Any) -> Iterator[Entry]:
        opens = bool(segment.flags & dpkt.tcp.TH_SYN)
        sequence = segment.seq + opens
        if opens and flow in self._streams and self._streams[flow].first != sequence:
            yield from self._close(flow)
        if flow not in self._streams:
            if len(self._streams) >= MAX_STREAMS:
                yield from self._close(next(iter(self._streams)))
            self._streams[flow] = Stream(sequence, Reader(self._protocol))
        self._streams[flow] = stream = self._streams.pop(flow)  # the idlest is first
        yield from stream.take(sequence, bytes(segment.data))

    def _close(self, flow: str) -> Iterator[Entry]:
        stream = self._streams.pop(flow)
        yield from stream.finish()
        if stream.unread_bytes:
            yield Entry(f"skipped {stream.unread_bytes} bytes that are neither Soup nor FIX")
