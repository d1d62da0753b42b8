"""Clients of a running venue. docs/clients.md describes the names below."""

from .errors import ClientError, InexpressibleError
from .feed import FeedClient
from .order_client import OrderClient
from .orders import Kind, Order, Report
from .watcher import Watcher

__all__ = [
    "ClientError",
    "FeedClient",
    "InexpressibleError",
    "Kind",
    "Order",
    "OrderClient",
    "Report",
    "Watcher",
]
