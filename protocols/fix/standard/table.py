"""The tables of this folder, read."""

import re
from enum import StrEnum
from typing import Final

from ..values import INVALID, read_price
from .messages import MESSAGES_42, MESSAGES_44, VALUES_42, VALUES_44
from .order_fields import ORDER_FIELDS
from .other_fields import OTHER_FIELDS


class Treatment(StrEnum):
    HONOURED = "honoured"
    ORDINARY = "ordinary"  # harmless with the values that a US stock has, and otherwise refused
    HARMLESS = "harmless"
    REFUSED = "refused"


class StandardField:
    def __init__(self, tag: str, names: str, kind: str) -> None:
        self.tag = int(tag)
        self.name, _, old_name = names.partition("/")
        self.name_42 = old_name or self.name
        self.type = kind


class OrderField(StandardField):
    """`why` is the reason for its treatment, and `note` the rest of its row."""

    def __init__(self, row: str, treatment: Treatment, why: str) -> None:
        tag, names, kind, *words = row.split()
        super().__init__(tag, names, kind)
        self.treatment = treatment
        self.why = why
        self.note = " ".join(words)
        self._values = {word.encode() for word in words}
        self._starts = tuple(word[:-1].encode() for word in words if word.endswith("*"))

    def objection(self, value: bytes) -> str:
        """Why an order cannot have this value, or nothing if the table does not say so."""
        if self.treatment is Treatment.REFUSED:
            return f"tag {self.tag} ({self.name}) is not supported"
        if self.treatment is Treatment.ORDINARY and not self._is_ordinary(value):
            return f"tag {self.tag} ({self.name}) has an unsupported value"
        return ""

    def _is_ordinary(self, value: bytes) -> bool:
        if value in self._values or value.startswith(self._starts):
            return True
        number = read_price(value)
        return number != INVALID and any(number == read_price(each) for each in self._values)


def listings(is_42: bool) -> dict[str, str]:
    """The tags of the header, and of each message under its type and name."""
    rows = dict(row.split(":") for row in _rows(MESSAGES_42 if is_42 else MESSAGES_44))
    return {
        key: re.sub("[A-Z]+", lambda part: rows[part[0]], listing)
        for key, listing in rows.items()
        if not key.isupper()
    }


def values(is_42: bool) -> dict[int, list[str]]:
    rows = [row.split(":") for row in _rows(VALUES_42 if is_42 else VALUES_44)]
    return {int(tag): words.split() for tag, words in rows}


def _rows(table: str) -> list[str]:
    return [row for row in table.replace("\n    ", " ").splitlines() if row]


def _order_fields() -> dict[int, OrderField]:
    fields: list[OrderField] = []
    treatment = why = ""
    for row in _rows(ORDER_FIELDS):
        if row.startswith("["):
            treatment, why = row[1:].split("]")
        else:
            fields.append(OrderField(row, Treatment(treatment), why.strip()))
    return {field.tag: field for field in fields}


ON_ORDERS: Final = _order_fields()
EVERY_FIELD: Final[list[StandardField]] = [
    *ON_ORDERS.values(),
    *(StandardField(*word.split(":")) for word in OTHER_FIELDS.split()),
]
