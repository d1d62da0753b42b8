"""The options that follow the fixed fields of an OUCH 5.0 message."""

from collections.abc import Mapping
from enum import Enum
from typing import Any, Final

from ..errors import ProtocolError
from ..layout import Field, Layout, binary, signed, text

OPTIONS: Final = {
    1: binary("secondary_ref", 8),
    2: text("firm", 4),
    3: binary("min_shares", 4),
    4: text("customer_type", 1, "N"),
    5: binary("max_floor", 4),
    6: text("price_type", 1, "L"),
    7: signed("peg_offset", 4, price=True),
    9: binary("discretion_price", 8, price=True),
    10: text("discretion_price_type", 1, "L"),
    11: signed("discretion_offset", 4, price=True),
    12: text("post_only", 1, "N"),
    13: binary("random_reserve", 4),
    14: text("route", 4),
    15: binary("expire_time", 4),
    16: text("trade_now"),
    17: text("handle_inst"),
    18: text("bbo_weight"),
    22: binary("display_shares", 4),
    23: binary("display_price", 8, price=True),
    24: binary("group", 2),
    25: text("shares_located", 1, "N"),
    26: text("locate_broker", 4),
    27: text("side"),
    28: binary("user_ref_idx", 1),
    29: text("aiq_strategy", 1, "*"),
    30: text("aiq_group", 2),
}
TAGS: Final = {field.name: tag for tag, field in OPTIONS.items()}


def encode_options(options: Mapping[str, Any]) -> bytes:
    """A whole appendage, its length included, with the options in the order of their tags."""
    data = b"".join(
        bytes([1 + OPTIONS[tag].size, tag]) + OPTIONS[tag].encode(options[OPTIONS[tag].name])
        for tag in sorted(TAGS[name] for name in options)
    )
    return len(data).to_bytes(2, "big") + data


def decode_options(appendage: bytes) -> dict[str, Any]:
    """An option that is unknown, repeated or of the wrong size comes back as `tag_N`, in hex."""
    if appendage and int.from_bytes(appendage[:2], "big") != len(appendage) - 2:
        raise ProtocolError("the Appendage Length is not the number of bytes that follow it")
    options: dict[str, Any] = {}
    start = 2
    while start < len(appendage):
        end = start + 1 + appendage[start]
        if not start + 2 <= end <= len(appendage):
            raise ProtocolError(f"the option at byte {start} of the appendage has a wrong length")
        tag, value = appendage[start + 1], appendage[start + 2 : end]
        field = OPTIONS.get(tag)
        if field is None or field.size != len(value) or field.name in options:
            options[f"tag_{tag}"] = value.hex()
        else:
            options[field.name] = field.decode(value)
        start = end
    return options


class Presence(Enum):
    ALWAYS = 1
    WITH_OPTIONS = 2  # with none, even the length may be left out


class AppendedLayout(Layout):
    """`size`, `pack` and `unpack` stop before the Appendage Length.

    `encode` and `decode` take the options by name, beside the fixed fields.
    """

    def __init__(self, name: str, fields: list[Field], presence: Presence, tags: list[int]) -> None:
        super().__init__(name, fields, [OPTIONS[tag] for tag in tags])
        self.option_names = frozenset(field.name for field in self.optional)
        self.min_size = self.size + (2 if presence is Presence.ALWAYS else 0)
        self._fixed = Layout(name, fields)

    def check(self, message: bytes) -> None:
        if len(message) < self.min_size:
            sizes = f"at least {self.min_size} bytes long, not {len(message)}"
            raise ProtocolError(f"{self.name} is {sizes}")

    def encode(self, values: Mapping[str, Any]) -> bytes:
        options = {name: values[name] for name in values if name in self.option_names}
        message = self._fixed.encode({name: values[name] for name in values if name not in options})
        return (
            message + encode_options(options) if options or self.min_size > self.size else message
        )

    def decode(self, message: bytes) -> dict[str, Any]:
        self.check(message)
        values = self._fixed.decode(message[: self.size])
        for name, value in decode_options(message[self.size :]).items():
            values[f"tag_{TAGS[name]}" if name in values else name] = value
        return values
