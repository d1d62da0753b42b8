"""Orders to each protocol's messages, and its messages to reports."""

from collections.abc import Callable

from ....protocols.fix.wire import FIX42, FIX44
from ....protocols.rash.layouts import V10, V11
from ..errors import ClientError
from .dialect import Dialect
from .fix import FixDialect
from .ouch42 import Ouch42Dialect
from .ouch50 import Ouch50Dialect
from .rash import RashDialect

_DIALECTS: dict[str, Callable[[Callable[[], int]], Dialect]] = {
    "ouch42": lambda clock: Ouch42Dialect(),
    "ouch50": lambda clock: Ouch50Dialect(),
    "rash": lambda clock: RashDialect(V11),
    "rash10": lambda clock: RashDialect(V10),
    "fix42": lambda clock: FixDialect(FIX42, clock),
    "fix44": lambda clock: FixDialect(FIX44, clock),
}
PROTOCOLS = tuple(_DIALECTS)


def dialect_for(protocol: str, clock: Callable[[], int]) -> Dialect:
    if protocol not in _DIALECTS:
        raise ClientError(f"{protocol!r} is not one of {', '.join(PROTOCOLS)}")
    return _DIALECTS[protocol](clock)
