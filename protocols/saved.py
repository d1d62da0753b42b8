"""What each protocol keeps in a snapshot. These are stored forms: a new key must be optional."""

from typing import NotRequired, TypedDict


class SavedAnswers(TypedDict):
    too_late: NotRequired[list[bytes]]  # a Cancel Pending's or Cancel Reject's type, then its token


class SavedTokens(SavedAnswers):
    """OUCH 4.2 and RASH."""

    tokens: dict[int, bytes]  # the buckets of `UsedTokens`


class SavedOuch50(SavedAnswers):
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


class SavedTotals(TypedDict):
    broken: dict[int, tuple[int, int]]  # shares and their value, by OrderID
    endings: dict[int, bytes]  # the buckets of `UsedTokens`


class SavedFixSession(TypedDict):
    numbers: SavedNumbers


class SavedFixReports(SavedFixSession):
    """All that a drop copy has."""

    totals: NotRequired[SavedTotals]


class SavedFixOrders(SavedFixReports):
    open: NotRequired[dict[int, bytes]]  # the standard dialect's ClOrdIDs, by OrderID
    history: SavedHistory
    disabled: list[str]  # firms


class SavedBookView(TypedDict):
    """One symbol of a Market Data Request."""

    name: bytes  # the MDReqID
    route: bytes
    symbol: str
    instrument: bytes  # the fields that named it
    kinds: bytes  # the MDEntryTypes
    levels: int  # 0 for all
    is_incremental: bool


class SavedFollower(TypedDict):
    """A Security List Request or Trading Session Status Request."""

    kind: bytes  # its MsgType
    name: bytes
    route: bytes
    scope: bytes  # the symbol or session that it named, if any


class SavedFixRequests(TypedDict):
    """What a standard login keeps beside its orders, under the key `requests`."""

    views: list[SavedBookView]
    followers: list[SavedFollower]
    routes: dict[int, bytes]  # by OrderID
    answered: list[int]  # a second, and the bytes of answers in it
