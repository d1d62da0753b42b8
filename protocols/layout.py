"""Fixed-width messages, each declared once for the venue, the clients and the decoder.

The venue reads a message with `unpack` and writes one with a `Writer`, which take wire-ready values
by position; `pack` is for the bytes that it keeps with an order. Everyone else can use `encode` and
`decode`, which take plain values by name.
"""

from collections.abc import Mapping
from enum import Enum
from struct import Struct
from typing import Any, Final

from mypy_extensions import mypyc_attr

from .errors import ProtocolError, quoted

_STRUCT_CODES: Final = {1: "B", 2: "H", 4: "I", 8: "Q"}


class Kind(Enum):
    TEXT = 1  # ASCII, spaces on the right
    BINARY = 2  # unsigned, big-endian
    DIGITS = 3  # ASCII, zeros on the left
    SIGNED = 4  # two's complement, big-endian


class Field:
    def __init__(self, name: str, size: int, kind: Kind, default: int | str, price: bool) -> None:
        self.name = name
        self.size = size
        self.kind = kind
        self.default = default
        self.price = price  # in 1/10,000 dollar

    def struct_code(self) -> str:
        raw = f"{self.size}s"
        return _STRUCT_CODES.get(self.size, raw) if self.kind is Kind.BINARY else raw

    def encode(self, value: int | str) -> bytes:
        if isinstance(value, str) and self.kind is Kind.TEXT:
            data = value.encode("latin-1").ljust(self.size)
        elif isinstance(value, int) and self.kind is Kind.DIGITS and value >= 0:
            data = digits(value, self.size)
        elif isinstance(value, int) and self.kind is Kind.BINARY and 0 <= value < 256**self.size:
            data = value.to_bytes(self.size, "big")
        elif isinstance(value, int) and self.kind is Kind.SIGNED and _fits_signed(value, self.size):
            data = value.to_bytes(self.size, "big", signed=True)
        else:
            data = b""
        if len(data) != self.size:
            raise ValueError(f"{value!r} does not fit the {self.size}-byte field {self.name}")
        return data

    def decode(self, data: bytes) -> int | str:
        if self.kind is Kind.TEXT:
            return data.decode("latin-1").rstrip(" ")
        if self.kind is Kind.BINARY:
            return int.from_bytes(data, "big")
        if self.kind is Kind.SIGNED:
            return int.from_bytes(data, "big", signed=True)
        value = read_digits(data)
        if value < 0:
            raise ProtocolError(
                f"the field {self.name} holds {quoted(data)}, which is not a number"
            )
        return value


def _fits_signed(value: int, size: int) -> bool:
    return -(1 << (8 * size - 1)) <= value < 1 << (8 * size - 1)


def text(name: str, size: int = 1, default: str = "") -> Field:
    return Field(name, size, Kind.TEXT, default, False)


def kind(letter: str) -> Field:
    return text("type", 1, letter)


def binary(name: str, size: int, price: bool = False) -> Field:
    return Field(name, size, Kind.BINARY, 0, price)


def signed(name: str, size: int, price: bool = False) -> Field:
    return Field(name, size, Kind.SIGNED, 0, price)


def numeric(name: str, size: int, price: bool = False) -> Field:
    return Field(name, size, Kind.DIGITS, 0, price)


@mypyc_attr(allow_interpreted_subclasses=True)
class Layout:
    """`optional` fields may follow the others, each only if those before it are there."""

    def __init__(self, name: str, fields: list[Field], optional: list[Field] | None = None) -> None:
        self.name = name
        self.fields = fields
        self.optional = optional or []
        self.letter = next((str(f.default).encode() for f in fields if f.name == "type"), b"")
        self.size = sum(field.size for field in fields)
        self.max_size = self.size + sum(field.size for field in self.optional)
        # By offset, the size of the field that starts there.
        self.widths = b"".join([bytes([field.size]).ljust(field.size, b"\0") for field in fields])
        whole = self.fused()
        self.pack = whole.pack
        self.unpack = whole.unpack_from

    def fused(self, *spans: tuple[str, str]) -> Struct:
        """The struct in which each span of fields, first to last, is one run of raw bytes."""
        codes = [field.struct_code() for field in self.fields]
        for first, last in spans:
            start, end = self._index(first), self._index(last) + 1
            size = sum(field.size for field in self.fields[start:end])
            codes[start:end] = [f"{size}s"] + [""] * (end - start - 1)
        return Struct(">" + "".join(codes))

    def span(self, first: str, last: str) -> list[Field]:
        return self.fields[self._index(first) : self._index(last) + 1]

    def defaults(self, first: str, last: str) -> bytes:
        """Those fields, first to last, as they are when nothing is said."""
        return b"".join([field.encode(field.default) for field in self.span(first, last)])

    def offset(self, name: str) -> int:
        return sum(field.size for field in self.fields[: self._index(name)])

    def check(self, message: bytes) -> None:
        if not self.size <= len(message) <= self.max_size:
            sizes = f"{self.size} to {self.max_size}" if self.optional else str(self.size)
            raise ProtocolError(f"{self.name} is {sizes} bytes long, not {len(message)}")

    def encode(self, values: Mapping[str, Any]) -> bytes:
        """A field that is left out takes its default."""
        fields = self.fields + self.optional
        unknown = set(values).difference([field.name for field in fields])
        if unknown:
            raise ValueError(f"{self.name} has no field {min(unknown)}")
        while len(fields) > len(self.fields) and fields[-1].name not in values:
            fields.pop()
        return b"".join([field.encode(values.get(field.name, field.default)) for field in fields])

    def decode(self, message: bytes) -> dict[str, Any]:
        self.check(message)
        values: dict[str, Any] = {}
        offset = 0
        for field in self.fields + self.optional:
            if offset + field.size > len(message):
                break
            values[field.name] = field.decode(message[offset : offset + field.size])
            offset += field.size
        return values

    def _index(self, name: str) -> int:
        return [field.name for field in self.fields].index(name)


class Catalog:
    """The messages that travel one way in a protocol, told apart by one byte."""

    def __init__(self, name: str, layouts: list[Layout], type_offset: int = 0) -> None:
        self.name = name
        self.layouts = {layout.letter: layout for layout in layouts}
        self.type_offset = type_offset
        self._by_byte = [self.layouts.get(bytes([byte])) for byte in range(256)]

    def layout_of(self, message: bytes) -> Layout:
        is_typed = len(message) > self.type_offset
        layout = self._by_byte[message[self.type_offset]] if is_typed else None
        if layout is None:
            letter = message[self.type_offset : self.type_offset + 1]
            raise ProtocolError(f"{self.name} has no message of type {quoted(letter)}")
        return layout

    def decode(self, message: bytes) -> dict[str, Any]:
        return self.layout_of(message).decode(message)


def digits(value: int, size: int) -> bytes:
    return str(value).encode().zfill(size)


def read_digits(data: bytes) -> int:
    """The number, or -1 if it is not one. Spaces may stand for leading zeros."""
    value = 0
    started = False
    for index in range(len(data)):
        byte: int = data[index]
        if 0x30 <= byte <= 0x39:
            value = value * 10 + byte - 0x30
            started = True
        elif started or byte != 0x20:
            return -1
    return value
