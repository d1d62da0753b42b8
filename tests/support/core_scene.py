"""A market for rule tests: commands in few words, and every event back as a line of text.

A test is written for one side. A mirrored scene swaps the sides and reflects each price about
`pivot`, on the way in and on the way out. Every command also goes through `Proof`.
"""

from dataclasses import replace
from decimal import Decimal

from contramid.engine import commands as c
from contramid.engine import events as e
from contramid.engine.rulebook import PSX
from contramid.engine.terms import DOLLAR, SECOND_NS, Listing, Phase, Side, Terms
from tests.support import core_views
from tests.support.core_proof import Proof

SYMBOL = "XYZ"


def units(dollars):
    return int(Decimal(dollars) * DOLLAR)


class Scene:
    def __init__(self, mirrored=False, pivot="10.50", rulebook=PSX, **listing):
        self.mirrored, self.pivot = mirrored, units(pivot)
        self.proof = Proof()
        self.entries = {}
        self.shown_as = {}
        self.now_ns = 0
        self.events = []  # of the last command
        self.apply(c.SetRulebook(rulebook))
        self.apply(c.ListSymbol(Listing(SYMBOL, **listing)))
        self.phase(Phase.MARKET)

    def apply(self, command):
        self.events = self.proof.apply(command)
        self.proof.restart_copy()
        return [line for index in range(len(self.events)) if (line := self._line(index))]

    def entry(self, name, side, shares, *words, firm=None, **changes):
        """`words` are a limit in dollars and the order's terms, both optional."""
        limit = next((word for word in words if isinstance(word, str)), None)
        terms = next((word for word in words if isinstance(word, Terms)), Terms())
        for key in changes.keys() & {"peg_offset", "discretion_offset"}:
            changes[key] = units(changes[key]) * (-1 if self.mirrored else 1)
        if "discretion" in changes:
            changes["discretion"] = self._price(changes["discretion"])
        if self.mirrored:
            side = {Side.BUY: Side.SELL, Side.SELL: Side.BUY}[side]
        terms, limit = replace(terms, **changes), self._price(limit)
        entry = c.Enter("OWNER", name.encode(), firm or name, SYMBOL, side, shares, limit, terms)
        self.entries[name] = entry
        return entry

    def buy(self, name, shares, *words, **changes):
        return self.apply(self.entry(name, Side.BUY, shares, *words, **changes))

    def sell(self, name, shares, *words, side=Side.SELL, **changes):
        return self.apply(self.entry(name, side, shares, *words, **changes))

    def cancel(self, name, leaves=0):
        return self.apply(c.Cancel("OWNER", name.encode(), leaves))

    def replace(self, old, name, side, shares, *words, cancel_if_invalid=False):
        entry = self.entry(name, side, shares, *words)
        return self.apply(c.Replace(old.encode(), entry, cancel_if_invalid))

    def amend(self, name, shares, side=None):
        old = self.entries[name]
        new = c.Enter(
            old.owner, old.token, old.firm, SYMBOL, side or old.side, shares, old.limit, old.terms
        )
        return self.apply(c.Amend(old.token, new))

    def trade_now(self, name):
        return self.apply(c.TradeNow("OWNER", name.encode()))

    def quote(self, bid, ask, venue="N", size=100):
        bid, ask = self._pair(bid, ask)
        return self.apply(c.Quote(SYMBOL, venue, bid, size, ask, size))

    def bands(self, lower, upper):
        return self.apply(c.SetBands(SYMBOL, *self._pair(lower, upper)))

    def wait(self, seconds):
        self.now_ns += int(Decimal(str(seconds)) * SECOND_NS)
        return self.apply(c.Tick(self.now_ns))

    def phase(self, phase):
        return self.apply(c.SetPhase(phase))

    def halt(self, halted=True):
        return self.apply(c.SetHalt(SYMBOL, halted))

    def reopen(self, seconds):
        return self.apply(c.Reopen(SYMBOL, seconds * SECOND_NS))

    def price_test(self, active=True):
        return self.apply(c.SetPriceTest(SYMBOL, active))

    def bids(self):
        return self._side(not self.mirrored)

    def asks(self):
        return self._side(self.mirrored)

    def _side(self, buy):
        return [
            f"{token.decode()} {shares} at {self._dollars(price)}"
            for token, shares, price, *_ in core_views.queue(self.proof.engine, SYMBOL, buy)
        ]

    def _reflect(self, price):
        return 2 * self.pivot - price if self.mirrored else price

    def _price(self, dollars):
        return 0 if dollars is None else self._reflect(units(dollars))

    def _pair(self, low, high):
        pair = (self._price(low), self._price(high))
        return pair[::-1] if self.mirrored else pair

    def _dollars(self, price):
        if not price:
            return "none"
        return f"{Decimal(self._reflect(price)) / DOLLAR:.4f}".removesuffix("0").removesuffix("0")

    def _line(self, index):
        """A fill's two reports and its print, which `Proof` has seen agree, make one line."""
        event = self.events[index]
        match event:
            case e.Executed():
                return None
            case e.Paired():
                fills = self.events[index - 2 : index]
                fills.sort(key=lambda fill: (fill.order.side is Side.BUY) == self.mirrored)
                return f"{_name(fills[0].order)} buys {event.shares} from {_name(fills[1].order)}"
            case e.Crossed():
                return f"cross of {event.shares} at {self._dollars(event.price)}"
            case e.Imbalance():
                return self._imbalance(event)
            case e.Routed():
                fill = self.events[index - 1]
                price = self._dollars(fill.price)
                return f"{_name(fill.order)} routes {fill.shares} to {event.venue} at {price}"
            case e.Printed():
                resting, taker = (_name(fill.order) for fill in self.events[index - 2 : index])
                return (
                    f"{taker} takes {event.shares} from {resting} at {self._dollars(event.price)}"
                )
            case e.Report():
                self.shown_as[getattr(event, "shown_ref", event.ref)] = _name(event.order)
                return f"{_name(event.order)} {self._news(event)}"
            case e.Shown():
                name = self.shown_as[event.shown_ref]
                return f"{name} shows {event.shares} at {self._dollars(event.price)}"
            case e.Withdrawn():
                return f"{self.shown_as[event.shown_ref]} withdraws {event.shares}"
            case e.BandsChanged():
                return f"bands {self._range(event)}"
            case e.CollarSet():
                return f"collar {self._range(event)}"
            case e.HaltChanged() if event.quoting or event.reason != "operator":
                return f"{'quoting' if event.quoting else 'halted'}: {event.reason}"
            case e.SteppedAside():
                return f"{_name(event.order)} steps aside"
        return type(event).__name__

    def _range(self, event):
        ends = [self._dollars(event.lower), self._dollars(event.upper)]
        return " to ".join(ends[::-1] if self.mirrored else ends)

    def _imbalance(self, event):
        reference, near, far = map(self._dollars, (event.reference, event.near, event.far))
        left = -event.imbalance if self.mirrored else event.imbalance
        return f"{event.paired} paired and {left:+} at {reference}, near {near}, far {far}"

    def _news(self, report):
        match report:
            case e.Accepted():
                replaced = isinstance(report, e.Replaced)
                news = f"replaces {_name(report.previous)}" if replaced else "accepted"
                if report.price != report.order.limit:
                    news += f" at {self._dollars(report.price)}"
                return news + (" unseen" if report.complying else "")
            case e.Rejected():
                return f"rejected: {report.reason}"
            case e.Cancelled():
                return f"loses {report.shares}: {report.reason}"
            case e.Repriced():
                return f"repriced to {self._dollars(report.price)}"
            case e.Resubmitted():
                return f"resubmitted as {report.ref} at {self._dollars(report.price)}"
            case e.CancelRefused():
                return "cannot be cancelled"
        return type(report).__name__.lower()


def _name(entry):
    return entry.token.decode()
