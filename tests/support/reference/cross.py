"""The Closing Cross. It tries each price by working out every order's fill there."""

from dataclasses import dataclass

from contramid.engine.reasons import RejectReason
from contramid.engine.terms import MAX_PRICE, SECOND_NS, Phase, Pool
from tests.support.reference import prices, showing
from tests.support.reference.model import Order, Part, Quote

IMBALANCE_SECONDS = [*range(600, 300, -10), *range(300, 0, -1)]  # before the close


@dataclass(eq=False)
class Ticket:
    order: Order
    price: int | None  # None at the market
    shares: int
    part: Part | None = None

    def takes(self, price):
        return self.price is None or not self.order.beyond(price, self.price)

    def priority(self, price):
        if self.price is None:
            return (0, 0, False, self.order.stamp)
        hidden = self.price == price and bool(self.part) and not self.part.ranks_as_displayed
        return (1, -self.order.sign * self.price, hidden, self.order.stamp)


def minutes_left(venue):
    return (venue.close_ns - venue.now_ns) / (60 * SECOND_NS) if venue.close_ns else float("inf")


def is_locked_in(venue, order):
    return order.for_cross and minutes_left(venue) <= 10


def is_late(venue, order):
    return order.terms.pool is Pool.ON_CLOSE and minutes_left(venue) <= 5


def timing_faults(venue, order):
    late = is_late(venue, order)
    yield venue.phase is Phase.POST, RejectReason.CLOSED
    yield late and (not order.limit or minutes_left(venue) <= 2), RejectReason.CROSS_CUT_OFF
    yield late and not order.book.references, RejectReason.NO_REFERENCE_PRICE


def enter(venue, order):
    if is_late(venue, order):
        boldest = (max if order.buy else min)(order.book.references)
        order.limit = order.tamest(order.limit, prices.round_back(order.book, order.buy, boldest))


def imbalance_times(venue):
    if not (venue.nasdaq and venue.close_ns):
        return []
    return [venue.close_ns - seconds * SECOND_NS for seconds in IMBALANCE_SECONDS]


def open_books(venue):
    books = [book for book in venue.books.values() if any(o.for_cross for o in book.orders)]
    return [book for book in books if venue.phase is Phase.MARKET and not book.halted]


def inside(book):
    national = prices.nbbo(book)
    return Quote(*(prices.own_price(book, buy) or national.near(buy) for buy in (True, False)))


def on_close(book):
    tickets = []
    for order in [order for order in book.orders if order.for_cross]:
        caps, bid = [order.limit], prices.tested_bid(order)
        if order.terms.pool is Pool.IMBALANCE_ONLY:
            caps.append(inside(book).near(order.buy))
        caps.append(bid and prices.tick_back(book, False, bid))
        price = order.tamest(*filter(None, caps)) if any(caps) else None
        tickets.append(Ticket(order, price, order.leaves))
    return tickets


def continuous(book):
    return [
        Ticket(part.order, part.order.price, part.shares, part)
        for part in book.queue(True) + book.queue(False)
        if not (part.order.minimum or (part.order.midpoint and part.order.terms.post_only))
    ]


def offers(tickets, price, buy):
    """One side's tickets at a price, in priority, each with the shares that it may trade."""
    willing = sorted((t for t in tickets if t.takes(price)), key=lambda t: t.priority(price))
    unmatched = max(
        on_close_shares(tickets, price, not buy) - on_close_shares(tickets, price, buy), 0
    )
    for ticket in [ticket for ticket in willing if ticket.order.buy == buy]:
        shares = ticket.shares
        if ticket.order.terms.pool is Pool.IMBALANCE_ONLY:
            shares = min(shares, unmatched)
            unmatched -= shares
        if shares:
            yield [ticket, shares]


def on_close_shares(tickets, price, buy):
    side = [t for t in tickets if t.order.buy == buy and t.order.terms.pool is Pool.ON_CLOSE]
    return sum(ticket.shares for ticket in side if ticket.takes(price))


def outcome(tickets, price):
    """Shares matched, on-close shares left, and whether an order's own price has shares left."""
    total = {buy: sum(n for _, n in offers(tickets, price, buy)) for buy in (True, False)}
    shares = min(total.values())
    left = {buy: max(on_close_shares(tickets, price, buy) - shares, 0) for buy in (True, False)}
    unfilled = any(t.price == price and total[t.order.buy] > shares for t in tickets)
    return shares, left[True] - left[False], unfilled


def best_price(book, tickets, low, high):
    sides = list(filter(None, inside(book)))
    midpoint = sum(sides) // len(sides) if sides else 0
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


def publish_imbalance(venue, book, full):
    tickets, sides = on_close(book), list(filter(None, inside(book)))
    reference = best_price(book, tickets, min(sides, default=1), max(sides, default=MAX_PRICE))
    paired, imbalance, _ = outcome(tickets, reference) if reference else (0, 0, False)
    near = cross_price(book, tickets + continuous(book)) if full else 0
    far = cross_price(book, tickets) if full else 0
    venue.publish("Imbalance", book, paired, imbalance, reference, near, far)
    return reference


def publish_imbalances(venue):
    for book in open_books(venue):
        reference = publish_imbalance(venue, book, full=minutes_left(venue) <= 5)
        if reference and minutes_left(venue) in (10, 5):
            book.references.append(reference)


def run(venue):
    for book in open_books(venue):
        publish_imbalance(venue, book, full=True)
        tickets = on_close(book) + continuous(book)
        price = cross_price(book, tickets)
        pairs = list(pair_off(tickets, price)) if price else []
        number = venue.matches + len(pairs) + 1 if pairs else 0
        for pair in pairs:
            trade(venue, book, *pair, price, number)
        venue.matches = number or venue.matches
        venue.publish("Crossed", book, number, sum(n for *_, n in pairs), price, len(pairs))
        for ticket in [ticket for pair in pairs for ticket in pair[:2]]:
            showing.replenish(venue, ticket.order)


def pair_off(tickets, price):
    buys, sells = list(offers(tickets, price, True)), list(offers(tickets, price, False))
    while buys and sells:
        shares = min(buys[0][1], sells[0][1])
        yield buys[0][0], sells[0][0], shares
        for side in (buys, sells):
            side[0][1] -= shares
            if not side[0][1]:
                side.pop(0)


def trade(venue, book, buyer, seller, shares, price, number):
    def shown_ref(ticket):
        return ticket.part.shown_ref if ticket.part else 0

    first, second = (seller, buyer) if shown_ref(seller) else (buyer, seller)
    venue.matches += 1
    for ticket in (first, second):
        offsets = ticket.order.terms.pool is Pool.IMBALANCE_ONLY
        venue.fill(ticket.order, shares, price, "imbalance_only" if offsets else "closing_cross")
        if ticket.part:
            ticket.part.shares -= shares
        showing.trim(venue, ticket.order)
    shown = (shown_ref(first), shown_ref(first) and first.order.shown)
    venue.publish("Paired", book, venue.matches, shares, price, *shown, number)
    if shown_ref(second):
        venue.publish("Withdrawn", book, shown_ref(second), shares, second.part.shares)
