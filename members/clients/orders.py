"""Orders and reports, in the same words for every protocol."""

from dataclasses import dataclass, field
from enum import StrEnum

from ...engine.terms import NO_PRICE, Side, Terms


@dataclass(frozen=True, slots=True)
class Order:
    """`limit` is in 1/10,000 dollar. A blank `firm` is the login's."""

    side: Side
    shares: int
    symbol: str
    limit: int = NO_PRICE
    terms: Terms = field(default_factory=Terms)
    firm: str = ""


class Kind(StrEnum):
    ACCEPTED = "accepted"
    REJECTED = "rejected"
    EXECUTED = "executed"
    CANCELLED = "cancelled"
    REPLACED = "replaced"
    REFUSED = "refused"  # a cancel or a replace changed nothing
    RESTATED = "restated"  # the order has a new price or reference
    BROKEN = "broken"
    LOST = "lost"  # the day ended before a request was answered
    NEW_DAY = "new-day"


@dataclass(slots=True)
class Report:
    """News of the order `token`. `order` and `leaves` are None if this client did not enter it."""

    kind: Kind
    token: str = ""
    shares: int = 0  # that were accepted, traded or cancelled
    price: int = NO_PRICE
    leaves: int | None = None
    order: Order | None = None
    previous: str = ""  # the token that a replace ended
    request: str = ""  # the token of the cancel or replace that this answers, if it had one
    ref: int = 0
    match: int = 0
    liquidity: str = ""
    code: str = ""  # the reason as the protocol gives it
    words: str = ""
    raw: bytes = field(default=b"", repr=False)  # empty if the client made the report itself
