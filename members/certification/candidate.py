"""Our own clients going through the checklist, which shows what each line asks for."""

from collections.abc import Awaitable, Callable
from typing import Any

from ...gateway.config.addresses import Endpoint
from ...gateway.prices import parse_price
from ..clients import FeedClient, Kind, OrderClient
from .checklist import FEEDS, Plan
from .desk import SALE_PRICE
from .order_steps import BIG_BUY, BUY, KINDS, THROUGH

_SALES = ("fills", "restated", "late-cancel", "too-late", "break", "split", "gap", "lost-answer")


async def take_exam(plan: Plan, address: Endpoint, names: list[str], **options: Any) -> None:
    if plan.protocol in FEEDS:
        await _read_feed(plan, address)
        return
    options["dialect"] = plan.dialect
    client = OrderClient(plan.protocol, str(address), plan.login, plan.password, **options)
    async with client:
        await Trader(client).go_through(names)


async def _read_feed(plan: Plan, address: Endpoint) -> None:
    endings: list[dict[str, Any]] = []

    def note(message: dict[str, Any]) -> None:
        if message["type"] == "S" and message["event"] == "E":
            endings.append(message)

    mold = None if plan.mold_to is None else str(plan.mold_to)
    feed = FeedClient(str(address), plan.login, plan.password, mold=mold, on_message=note)
    async with feed:
        await feed.until(lambda: endings)


class Trader:
    def __init__(self, client: OrderClient) -> None:
        self._client = client
        self._fills: dict[int, int] = {}  # shares by match number, in this step

    async def go_through(self, names: list[str]) -> None:
        special: dict[str, Callable[[], Awaitable[None]]] = {
            "cancel": self._cancel,
            "replace": self._replace,
            "reject": self._reject,
            "halt": self._halt,
        }
        for name in names:
            if name in special:
                await special[name]()
            elif name in _SALES:
                await self._buy_and_sell(name)
            elif name not in ("login", "logout"):
                await self._closed(await self._enter(KINDS[name][0] if name in KINDS else BUY))

    async def _enter(self, order: str) -> str:
        token = await self._client.enter(order)
        await self._client.answered()
        return token

    async def _closed(self, token: str) -> None:
        reports = self._client.take_reports()
        while True:
            for report in reports:
                if report.kind is Kind.EXECUTED:
                    self._fills[report.match] = report.shares
                elif report.kind is Kind.BROKEN:
                    self._fills.pop(report.match, None)
            if token not in self._client.open_orders:
                return
            reports = [await anext(self._client), *self._client.take_reports()]

    async def _withdraw(self, token: str) -> None:
        await self._client.cancel(token)
        await self._closed(token)

    async def _cancel(self) -> None:
        await self._withdraw(await self._enter(BUY))

    async def _replace(self) -> None:
        token = await self._client.replace(await self._enter(BUY), 200, parse_price("10.01"))
        await self._client.answered()
        await self._withdraw(token)

    async def _reject(self) -> None:
        await self._enter(BUY)
        await self._closed(await self._enter(BUY))

    async def _halt(self) -> None:
        resting = await self._enter(BUY)
        await self._enter(BUY)
        await self._withdraw(resting)
        await self._closed(await self._enter(BUY))

    async def _buy_and_sell(self, name: str) -> None:
        self._fills.clear()
        token = await self._enter(THROUGH if name == "restated" else BIG_BUY)
        await (self._withdraw if "late" in name else self._closed)(token)
        await self._closed(await self._enter(f"sell {sum(self._fills.values())} XYZ {SALE_PRICE}"))
