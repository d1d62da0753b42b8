"""A firm moves its own CMO with a large contra order, trades at the better price, and pulls it."""

from typing import Final

from ...engine.commands import Enter
from ...engine.events import Cancelled, Executed, Replaced, Report
from ...engine.reasons import CancelReason
from ...engine.terms import NO_PRICE, SECOND_NS, Side
from ...protocols.words.prices import format_price
from ..config.thresholds import Thresholds
from .alert import Facts, Kind, fill_facts, order_facts, timestamp
from .alerts import Alerts

MAX_PUSHES: Final = 16  # of one firm in one symbol
MAX_FILLS_SHOWN: Final = 10

MEMBERS_DOING: Final = (
    CancelReason.REQUESTED,
    CancelReason.IOC,
    CancelReason.EXPIRED,
    CancelReason.DISCONNECTED,
)


class Push:
    """An open order that moved the midpoint from `midpoint`, or that a CMO stepped aside for."""

    def __init__(self, order: Enter, ref: int, midpoint: int, now_ns: int) -> None:
        self.order = order
        self.ref = ref
        self.midpoint = midpoint
        self.began_ns = now_ns
        self.stepped_aside = False
        self.leaves = order.shares
        self.pulled = 0
        self.filled_ns = 0  # when the firm's CMO last gained by it
        self.gain = 0
        self.fills: list[Facts] = []


class Manipulation:
    """Each method takes the pushes of the event's firm in the event's symbol."""

    def __init__(self, thresholds: Thresholds, alerts: Alerts) -> None:
        self._window_ns = round(thresholds.window_s * SECOND_NS)
        self._multiple = thresholds.contra_multiple
        self._alerts = alerts

    def begin(self, pushes: list[Push], order: Enter, ref: int, midpoint: int, now_ns: int) -> Push:
        push = _find(pushes, ref)
        if push is None:
            if len(pushes) >= MAX_PUSHES:
                pushes.remove(self._least_suspect(pushes, now_ns))
            push = Push(order, ref, midpoint, now_ns)
            pushes.append(push)
        return push

    def executed(self, pushes: list[Push], fill: Executed, now_ns: int) -> None:
        if fill.order.terms.cmo:
            for push in pushes:
                self._credit(push, fill, now_ns)
        self.resized(pushes, fill, 0, now_ns)

    def cancelled(self, pushes: list[Push], event: Cancelled, now_ns: int) -> None:
        self.resized(pushes, event, event.shares if event.reason in MEMBERS_DOING else 0, now_ns)

    def amended(self, pushes: list[Push], event: Report, now_ns: int) -> None:
        push = _find(pushes, event.ref)
        if push is not None:
            cut = push.leaves - event.leaves
            push.order = event.order if cut <= 0 else push.order
            self.resized(pushes, event, max(cut, 0), now_ns)

    def replaced(self, pushes: list[Push], event: Replaced, now_ns: int) -> None:
        """Backing away in price pulls the whole order. Otherwise the push lives on."""
        old, new = event.previous, event.order
        for push in pushes:
            if push.order.owner == old.owner and push.order.token == old.token:
                if new.limit != NO_PRICE and _gain(old.side, old.limit, new.limit) > 0:
                    self._pull(pushes, push, push.leaves, 0, now_ns)
                else:
                    cut = max(push.leaves - event.leaves, 0)
                    self._pull(pushes, push, cut, event.leaves, now_ns)
                    push.order, push.ref = new, event.ref
                return

    def resized(self, pushes: list[Push], event: Report, pulled: int, now_ns: int) -> None:
        push = _find(pushes, event.ref)
        if push is not None:
            self._pull(pushes, push, pulled, event.leaves, now_ns)

    def _credit(self, push: Push, fill: Executed, now_ns: int) -> None:
        cmo = fill.order
        gain = _gain(cmo.side, push.midpoint, fill.price)
        is_contra = (cmo.side is Side.BUY) != (push.order.side is Side.BUY)
        is_large = push.stepped_aside or push.order.shares >= self._multiple * cmo.shares
        if is_contra and is_large and gain > 0 and now_ns - push.began_ns <= self._window_ns:
            push.filled_ns = now_ns
            push.gain += gain * fill.shares
            if len(push.fills) < MAX_FILLS_SHOWN:
                push.fills.append(fill_facts(fill, now_ns) | {"cmo": order_facts(cmo, fill.ref)})

    def _pull(self, pushes: list[Push], push: Push, shares: int, leaves: int, now_ns: int) -> None:
        """An order that mostly traded was meant to, so half of it must have been pulled."""
        push.leaves = leaves
        if push.fills and now_ns - push.filled_ns <= self._window_ns:
            push.pulled += shares
        is_abuse = 2 * push.pulled >= push.order.shares
        if is_abuse or leaves == 0:
            pushes.remove(push)
        if is_abuse:
            order = push.order
            evidence = self._alerts.report(Kind.CMO_MANIPULATION, order.firm, order.symbol, now_ns)
            if evidence is not None:
                evidence.append(_facts(push, now_ns))

    def _least_suspect(self, pushes: list[Push], now_ns: int) -> Push:
        least = pushes[0]
        for push in pushes:
            if now_ns - max(push.began_ns, push.filled_ns) > self._window_ns:
                return push
            if push.gain < least.gain or (push.gain == least.gain and push.leaves < least.leaves):
                least = push
        return least


def _find(pushes: list[Push], ref: int) -> Push | None:
    for push in pushes:
        if push.ref == ref:
            return push
    return None


def _gain(side: Side, before: int, after: int) -> int:
    """How much better the price `after` is for that side."""
    return before - after if side is Side.BUY else after - before


def _facts(push: Push, now_ns: int) -> Facts:
    return {
        "contra_order": order_facts(push.order, push.ref),
        "moved": timestamp(push.began_ns),
        "midpoint_before": format_price(push.midpoint),
        "stepped_aside": push.stepped_aside,
        "fills": push.fills,
        "gain": format_price(push.gain),
        "pulled": timestamp(now_ns),
        "pulled_shares": push.pulled,
    }
