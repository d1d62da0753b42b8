"""An order as the admin API takes it for the house."""

from typing import Any

from ...gateway.admin.routes.provoke_bodies import write_terms
from ...gateway.errors import InputError
from ...protocols.words.prices import optional_price
from .orders import Order
from .syntax import parse_order


def house_body(order: Order | str) -> dict[str, Any]:
    order = parse_order(order) if isinstance(order, str) else order
    if order.firm:
        raise InputError("the house trades for its own firm only")
    return {
        "side": order.side,
        "shares": order.shares,
        "symbol": order.symbol,
        "price": optional_price(order.limit),
        "terms": write_terms(order.terms),
    }
