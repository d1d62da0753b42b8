"""What each protocol keeps in a snapshot. These are stored forms: a new key must be optional."""

from typing import TypedDict


class SavedTokens(TypedDict):
    """OUCH 4.2 and RASH."""

    tokens: dict[int, bytes]  # the buckets of `UsedTokens`


class SavedOuch50(TypedDict):
    last_numbers: list[int]  # by channel
    disabled_firms: list[str]


class SavedNumbers(TypedDict):
    """The attributes of `Numbers`, which says what each means."""

    next_in: int
    delivered: int
    carried: int
    mirrored_out: int
    operator_out: int
    numbers: list[int]
    positions: list[int]


class SavedHistory(TypedDict):
    used: dict[int, bytes]  # the buckets of `UsedTokens`
    heads: dict[int, bytes]  # the latest ClOrdID, by OrderID


class SavedFixSession(TypedDict):
    """All that a drop copy has."""

    numbers: SavedNumbers


class SavedFixOrders(SavedFixSession):
    history: SavedHistory
    disabled: list[str]  # firms
