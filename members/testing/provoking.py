"""What a test can make happen to its client's orders, with no asyncio."""

import time
from typing import Any
from urllib.parse import quote

from ...gateway.errors import InputError
from ..clients import Order
from ..clients.house import house_body

ARRIVAL_S = 5.0
_POLL_S = 0.005

Token = str | bytes | int | None  # as the client has it, so a UserRefNum may be a number


class Provoking:
    """A part of `PrivateVenue`. With no token, the login's newest open order is meant."""

    def get(self, path: str) -> Any:
        raise NotImplementedError

    def post(self, path: str, body: object = None) -> Any:
        raise NotImplementedError

    def orders(self, login: str) -> Any:
        """The login's open orders, newest first."""
        return self.get(_path(login, "orders?limit=1000"))

    def wait_for_order(self, login: str, token: Token = None, timeout_s: float = ARRIVAL_S) -> Any:
        """An order that the test has just written to its socket may not have arrived yet."""
        if token is not None:
            token = token.decode("latin-1") if isinstance(token, bytes) else str(token)
        query = "limit=1" if token is None else f"token={quote(token, safe='')}"
        deadline_s = time.monotonic() + timeout_s
        while not (found := self.get(_path(login, f"orders?{query}"))):
            if time.monotonic() > deadline_s:
                named = "" if token is None else f" with the token {token!r}"
                raise InputError(f"{login} has no open order{named} after {timeout_s:g} s")
            time.sleep(_POLL_S)
        return found[0]

    def fill(
        self, login: str, token: Token = None, shares: int | None = None, through: bool = False
    ) -> Any:
        """Trade `shares` of the order, or all. Returns the house's order, with its `trades`."""
        body = {"token": self.wait_for_order(login, token)["token"], "shares": shares}
        return self.post(_path(login, "fill"), body | {"through": through})

    def cancel(self, login: str, token: Token = None) -> None:
        self.post(_path(login, "cancel"), {"token": self.wait_for_order(login, token)["token"]})

    def reject_next(self, login: str, reason: str = "restricted_symbol") -> None:
        self.post(_path(login, "reject-next"), {"reason": reason.replace("-", "_")})

    def house(self, order: Order | str) -> Any:
        """Enter an order for the house, such as `sell 100 XYZ 10.40 hidden`."""
        return self.post("/api/house/orders", house_body(order))


def _path(login: str, rest: str) -> str:
    return f"/api/logins/{quote(login, safe='')}/{rest}"
