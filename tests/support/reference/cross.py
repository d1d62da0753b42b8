"""The three crosses. Each price is tried by working out every order's fill there."""

from dataclasses import dataclass
from fractions import Fraction

from contramid.engine.reasons import RejectReason
from contramid.engine.terms import MAX_PRICE, SECOND_NS, Phase
from tests.support.reference import prices, showing
from tests.support.reference.model import Order, Part, Quote

# Seconds before the cross: the first imbalance, the last market order, the last limit order.
CUT_OFFS = {"opening": (300, 120, 30), "closing": (600, 300, 120)}
FLAGS = {
    "opening": ("opening_cross", "opening_imbalance_only"),
    "halt": ("halt_cross",),
    "closing": ("closing_cross", "imbalance_only"),
}


@dataclass(eq=False)
class Ticket:
    order: Order
    price: int | None  # None at the market
    shares: int
    part: Part | None = None
    counts: bool = False  # toward the imbalance

    def takes(self, price):
        return self.price is None or not self.order.beyond(price, self.price)

    def priority(self, price):
        if self.price is None:
            return (0, 0, False, self.order.stamp)
        shown = self.part.ranks_as_displayed if self.part else self.order.displayed
        hidden = self.price == price and not (shown or self.order.for_cross)
        return (1, -self.order.sign * self.price, hidden, self.order.stamp)


def seconds_left(venue, kind):
    time_ns = venue.open_ns if kind == "opening" else venue.close_ns
    return Fraction(time_ns - venue.now_ns, SECOND_NS) if time_ns else float("inf")


def is_past(venue, order, cut_off):
    kind = order.cross
    return kind in CUT_OFFS and seconds_left(venue, kind) <= CUT_OFFS[kind][cut_off]


def is_locked_in(venue, order):
    return is_past(venue, order, 0)


def is_late(venue, order):
    return not order.offsets and is_past(venue, order, 1)


def timing_faults(venue, order):
    late = is_late(venue, order)
    yield order.cross == "halt" and not order.book.halted, RejectReason.CROSS
    yield order.cross != "halt" and venue.phase is Phase.POST, RejectReason.CLOSED
    yield order.cross == "opening" and venue.phase is Phase.MARKET, RejectReason.CROSS_CUT_OFF
    yield late and (not order.limit or is_past(venue, order, 2)), RejectReason.CROSS_CUT_OFF
    yield late and not order.book.references.get(order.cross), RejectReason.NO_REFERENCE_PRICE


def enter(venue, order):
    if is_late(venue, order):
        boldest = (max if order.buy else min)(order.book.references[order.cross])
        order.limit = order.tamest(order.limit, prices.round_back(order.book, order.buy, boldest))


def imbalance_times(venue, kind, time_ns):
    early, full, _ = CUT_OFFS[kind]
    seconds = [*range(early, full, -10), *range(full, 0, -1)] if venue.nasdaq and time_ns else []
    return [each for left in seconds if (each := time_ns - left * SECOND_NS) > venue.now_ns]


def has_orders(book, kind):
    return any(order.cross == kind for order in book.orders)


def inside(book):
    national = prices.nbbo(book)
    return Quote(*(prices.own_price(book, buy) or national.near(buy) for buy in (True, False)))


def limit_of(order):
    caps, bid = [order.limit], prices.tested_bid(order)
    if order.offsets:
        caps.append(inside(order.book).near(order.buy))
    caps.append(bid and prices.tick_back(order.book, False, bid))
    return order.tamest(*filter(None, caps)) if any(caps) else None


def waiting(book, kind):
    orders = [order for order in book.orders if order.cross == kind]
    return [
        Ticket(order, limit_of(order), order.leaves, None, not order.offsets) for order in orders
    ]


def continuous(book, kind):
    return [
        Ticket(part.order, part.order.price, part.shares, part)
        for part in book.queue(True) + book.queue(False)
        if not part.order.minimum
        if not (part.order.midpoint and (part.order.terms.post_only or kind == "opening"))
    ]


def halt_tickets(book):
    places = [(order, order.leaves, None) for order in book.orders if order.held]
    places += [(part.order, part.shares, part) for part in book.queue(True) + book.queue(False)]
    return waiting(book, "halt") + [
        Ticket(order, limit_of(order), shares, part, True)
        for order, shares, part in places
        if not (order.pegged or order.minimum)
    ]


def offers(tickets, price, buy):
    """One side's tickets at a price, in priority, each with the shares that it may trade."""
    willing = sorted((t for t in tickets if t.takes(price)), key=lambda t: t.priority(price))
    unmatched = max(
        counted_shares(tickets, price, not buy) - counted_shares(tickets, price, buy), 0
    )
    for ticket in [ticket for ticket in willing if ticket.order.buy == buy]:
        shares = ticket.shares
        if ticket.order.offsets:
            shares = min(shares, unmatched)
            unmatched -= shares
        if shares:
            yield [ticket, shares]


def counted_shares(tickets, price, buy):
    side = [t for t in tickets if t.order.buy == buy and t.counts]
    return sum(ticket.shares for ticket in side if ticket.takes(price))


def outcome(tickets, price):
    """Shares matched, counted shares left, and whether an order's own price has shares left."""
    total = {buy: sum(n for _, n in offers(tickets, price, buy)) for buy in (True, False)}
    shares = min(total.values())
    left = {buy: max(counted_shares(tickets, price, buy) - shares, 0) for buy in (True, False)}
    unfilled = any(t.price == price and total[t.order.buy] > shares for t in tickets)
    return shares, left[True] - left[False], unfilled


def best_price(book, tickets, low, high, anchor=0):
    sides = list(filter(None, inside(book)))
    midpoint = anchor or (sum(sides) // len(sides) if sides else 0)
    entered = [ticket.price for ticket in tickets]
    candidates = [*entered, midpoint and sorted((low, midpoint, high))[1]]

    def merit(price):
        shares, imbalance, unfilled = outcome(tickets, price)
        return shares, -abs(imbalance), unfilled, -abs(price - midpoint), -price

    return max({p for p in candidates if p and low <= p <= high}, key=merit, default=0)


def cross_price(book, tickets):
    low, high = book.lower_band or 1, book.upper_band or MAX_PRICE
    if sides := list(filter(None, inside(book))):
        width = max(5_000, sum(sides) // len(sides) // 10)
        low, high = max(low, min(sides) - width), min(high, max(sides) + width)
    price = best_price(book, tickets, low, high)
    return price if price and outcome(tickets, price)[0] else 0


def halt_price(book, low, high):
    low, high = max(low, book.lower_band or 1), min(high, book.upper_band or MAX_PRICE)
    tickets = halt_tickets(book)
    price = best_price(book, tickets, low, high, book.halted.band)
    return price if price and outcome(tickets, price)[0] else 0


def publish_imbalance(venue, book, kind, full):
    tickets, sides = waiting(book, kind), list(filter(None, inside(book)))
    reference = best_price(book, tickets, min(sides, default=1), max(sides, default=MAX_PRICE))
    paired, imbalance, _ = outcome(tickets, reference) if reference else (0, 0, False)
    near = cross_price(book, tickets + continuous(book, kind)) if full else 0
    far = cross_price(book, tickets) if full else 0
    venue.publish("Imbalance", book, paired, imbalance, reference, near, far, kind)
    return reference


def publish_halt_imbalance(venue, book):
    price = halt_price(book, 1, MAX_PRICE)
    paired, imbalance, _ = outcome(halt_tickets(book), price) if price else (0, 0, False)
    venue.publish("Imbalance", book, paired, imbalance, price, price, price, "halt")


def publish_imbalances(venue, kind):
    left, (early, full, _) = seconds_left(venue, kind), CUT_OFFS[kind]
    is_next = venue.phase is (Phase.PRE if kind == "opening" else Phase.MARKET)
    for book in venue.books.values():
        if is_next and has_orders(book, kind) and not book.halted:
            reference = publish_imbalance(venue, book, kind, full=left <= full)
            if reference and left in (early, full):
                book.references.setdefault(kind, []).append(reference)


def is_crossed(tickets):
    buys, sells = ([t.price for t in tickets if t.order.buy == buy] for buy in (True, False))
    return buys and sells and max(buys) > min(sells)


def run(venue, book, kind):
    """The price, or 0."""
    opens_crossed = kind == "opening" and venue.nasdaq and is_crossed(continuous(book, kind))
    if book.halted or not (has_orders(book, kind) or opens_crossed):
        return 0
    publish_imbalance(venue, book, kind, full=True)
    tickets = waiting(book, kind) + continuous(book, kind)
    return trade_all(venue, book, kind, tickets, cross_price(book, tickets))


def run_halt_cross(venue, book):
    publish_halt_imbalance(venue, book)
    return trade_all(venue, book, "halt", halt_tickets(book), halt_price(book, *book.halted.collar))


def trade_all(venue, book, kind, tickets, price):
    pairs = list(pair_off(tickets, price)) if price else []
    number = venue.matches + len(pairs) + 1 if pairs else 0
    for pair in pairs:
        trade(venue, book, *pair, price, number, FLAGS[kind])
    venue.matches = number or venue.matches
    venue.publish("Crossed", book, number, sum(n for *_, n in pairs), price, len(pairs), kind)
    for ticket in [ticket for pair in pairs for ticket in pair[:2]]:
        showing.replenish(venue, ticket.order)
    return price


def pair_off(tickets, price):
    buys, sells = list(offers(tickets, price, True)), list(offers(tickets, price, False))
    while buys and sells:
        shares = min(buys[0][1], sells[0][1])
        yield buys[0][0], sells[0][0], shares
        for side in (buys, sells):
            side[0][1] -= shares
            if not side[0][1]:
                side.pop(0)


def trade(venue, book, buyer, seller, shares, price, number, flags):
    def shown_ref(ticket):
        return ticket.part.shown_ref if ticket.part else 0

    first, second = (seller, buyer) if shown_ref(seller) else (buyer, seller)
    venue.matches += 1
    for ticket in (first, second):
        venue.fill(ticket.order, shares, price, flags[ticket.order.offsets])
        if ticket.part:
            ticket.part.shares -= shares
        showing.trim(venue, ticket.order)
    shown = (shown_ref(first), shown_ref(first) and first.order.shown)
    venue.publish("Paired", book, venue.matches, shares, price, *shown, number)
    if shown_ref(second):
        venue.publish("Withdrawn", book, shown_ref(second), shares, second.part.shares)
