"""One method for each command, named after its class."""

import re
from collections import Counter
from fractions import Fraction

from contramid.engine.commands import Enter
from contramid.engine.reasons import CancelReason, RejectReason
from contramid.engine.rulebook import Choices
from contramid.engine.terms import SECOND_NS, Peg, Phase, Side, TimeInForce
from tests.support.reference import (
    admission,
    arriving,
    cross,
    matching,
    melo,
    pauses,
    prices,
    settling,
    showing,
)
from tests.support.reference.fees import Bills
from tests.support.reference.model import Book, Order


class Venue:
    def __init__(self):
        self.books = {}
        self.phase = Phase.CLOSED
        self.now_ns = 0
        self.peg_wait_ns = SECOND_NS
        self.nasdaq = False
        self.choices = Choices()
        self.holding_ns = SECOND_NS // 100
        self.open_ns = self.close_ns = 0
        self.bells = {"opening": [], "closing": []}  # when imbalances are still to be published
        self.breaker = (0, 0)  # the level, and when it tripped
        self.refs = self.matches = self.stamps = 0
        self.broken = []
        self.bills = Bills()
        self.fired = Counter()  # rules that decided something which no event shows
        self.events = []

    def apply(self, command):
        self.events = []
        name = re.sub("(?=[A-Z])", "_", type(command).__name__).lower()
        getattr(self, f"on{name}")(command)
        self.settle(self.books.values())
        for symbol in sorted(self.books):
            pauses.watch(self, self.books[symbol])
        return self.events

    def settle(self, books):
        for book in books:
            settling.settle(self, book)

    def next_ref(self):
        self.refs += 1
        return self.refs

    def next_stamp(self):
        self.stamps += 1
        return self.stamps

    def report(self, kind, order, *fields):
        self.events.append((kind, *order.standing(), *fields))

    def fill(self, order, shares, price, liquidity):
        order.leaves -= shares
        order.filled += shares
        order.value += shares * price
        self.report("Executed", order, shares, price, liquidity, self.matches)
        self.bills.note(order.entry, self.matches, liquidity, shares, price)

    def publish(self, kind, book, *fields):
        book.known_nbbo.clear()
        self.events.append((kind, book.listing.symbol, *fields))
        if kind == "Printed":
            pauses.note_trade(self, book, fields[2])

    def reject(self, entry, reason):
        self.events.append(("Rejected", entry.token, 0, 0, 0, 0, 0, reason))

    def orders(self):
        return sorted((o for book in self.books.values() for o in book.orders), key=lambda o: o.ref)

    def find(self, owner, token):
        named = (o for o in self.orders() if (o.entry.owner, o.entry.token) == (owner, token))
        return next(named, None)

    def on_enter(self, entry):
        if reason := admission.refusal(self, entry):
            self.reject(entry, reason)
        else:
            self.admit(entry, None)

    def admit(self, entry, old):
        book, ref = self.books[entry.symbol], self.next_ref()
        order = Order(entry, book, ref, ref, entry.shares, stamp=self.next_stamp())
        if entry.terms.time_in_force is TimeInForce.TIMED and not order.for_cross:
            order.expires_ns = self.now_ns + entry.terms.lifetime_ns
        quote = prices.nbbo(book)
        if old:
            order.chain, order.filled, order.value = old.chain, old.filled, old.value
            if entry.terms.display is old.terms.display:
                order.last_shown_ref = old.last_shown_ref
            showing.lift(self, old)
            book.orders.remove(old)
        standing = order.standing()
        book.orders.append(order)
        book.orders.sort(key=lambda each: each.ref)  # a resubmitted CMO stays last
        self.start(order, quote, entry.terms.iso)
        shown = bool(order.parts) and order.displayed and not order.pegged
        fields = (
            *standing,
            order.price if shown else order.limit,
            shown and order.shown != order.price,
        )
        self.events.insert(
            0, ("Replaced", *fields, old.entry.token) if old else ("Accepted", *fields)
        )

    def start(self, order, quote, iso=False):
        order.ripe, order.ripens_ns = False, None
        if order.for_cross:
            cross.enter(self, order)
        elif order.book.halted:
            order.held = True
        elif not order.melo:
            if self.nasdaq and order.midpoint and order.terms.trade_now:
                melo.start_holding(self, order)
            arriving.arrive(self, order, quote, iso)

    def on_refuse(self, command):
        self.reject(command.order, command.reason)

    def on_cancel(self, command):
        order = self.find(command.owner, command.token)
        if not (order and 0 <= command.leaves < order.leaves):
            return
        if cross.is_locked_in(self, order):
            self.report("CancelRefused", order, command.leaves)
        else:
            showing.cancel(self, order, CancelReason.REQUESTED, command.leaves)

    def on_replace(self, command):
        entry = command.order
        old = self.find(entry.owner, command.token)
        if old is None:
            return
        reason = admission.change_refusal(old, entry) or admission.refusal(self, entry)
        if old.book.halted and not old.book.halted.quoting:
            self.reject(entry, RejectReason.HALTED)
        elif cross.is_locked_in(self, old):
            self.reject(entry, RejectReason.CROSS_CUT_OFF)
        elif reason is None:
            self.admit(entry, old)
        elif command.cancel_if_invalid:
            showing.cancel(self, old, CancelReason.REQUESTED)
        else:
            self.reject(entry, reason)

    def on_amend(self, command):
        new = command.order
        order = self.find(new.owner, command.token)
        if order is None:
            return
        book, quote = order.book, prices.nbbo(order.book)
        turns_short = new.side is Side.SHORT and order.entry.side is not Side.SHORT
        loses_place = new.shares > order.leaves or (turns_short and book.price_test)
        if book.halted and not book.halted.quoting and loses_place:
            self.reject(new, RejectReason.HALTED)
        elif cross.is_locked_in(self, order):
            self.reject(new, RejectReason.CROSS_CUT_OFF)
        elif reason := admission.change_refusal(order, new):
            self.reject(new, reason)
        else:
            old = order.entry
            names = (old.owner, new.token, old.firm, old.symbol)
            order.entry = Enter(*names, new.side, new.shares, old.limit, old.terms)
            order.leaves = new.shares
            self.report("Amended", order, command.token)
            showing.trim(self, order)
            if loses_place:
                showing.lift(self, order)
                order.stamp = self.next_stamp()
                self.start(order, quote)

    def on_trade_now(self, command):
        order = self.find(command.owner, command.token)
        if order and order.parts and not order.book.halted:
            steps = settling.trade_now_steps(self, order)
            matching.take(self, order, steps, prices.nbbo(order.book))

    def on_cancel_all(self, command):
        wanted = (command.owner, command.firm, command.symbol, command.side, command.group)
        books = []
        for order in self.orders():
            entry = order.entry
            actual = (entry.owner, entry.firm, entry.symbol, entry.side, entry.terms.group)
            if cross.is_locked_in(self, order) and command.reason is not CancelReason.SUPERVISORY:
                continue
            if all(want in (None, have) for want, have in zip(wanted, actual, strict=True)):
                showing.cancel(self, order, command.reason)
                books.append(order.book)
        self.settle(books)

    def on_tick(self, command):
        while due := [time_ns for time_ns in self.instants() if time_ns <= command.time_ns]:
            self.now_ns = min(due)
            for kind, bells in self.bells.items():
                if bells[:1] == [self.now_ns]:
                    cross.publish_imbalances(self, kind)
                    bells.pop(0)
            for symbol in sorted(self.books):
                pauses.keep_time(self, self.books[symbol])
            while timers := [timer for timer in self.timers() if timer[0] == self.now_ns]:
                _, _, reason, order = min(timers, key=lambda timer: timer[1])
                if reason is None:
                    melo.ripen(self, order)
                else:
                    showing.cancel(self, order, reason)
                self.settle([order.book])
                pauses.watch(self, order.book)
        self.now_ns = max(self.now_ns, command.time_ns)

    def instants(self):
        yield from (bells[0] for bells in self.bells.values() if bells)
        yield from (timer[0] for timer in self.timers())
        for book in self.books.values():
            yield from (each for each in pauses.instants(self, book) if each > self.now_ns)

    def timers(self):
        for order in self.orders():
            if order.expires_ns is not None:
                yield order.expires_ns, order.ref, CancelReason.EXPIRED, order
            if order.waits_until_ns is not None:
                yield order.waits_until_ns, order.ref, CancelReason.NO_PEG_PRICE, order
            if order.ripens_ns is not None:
                yield order.ripens_ns, order.ref, None, order

    def on_quote(self, command):
        book = self.books[command.symbol]
        book.quotes.pop(command.venue, None)
        book.quotes[command.venue] = [command.bid, command.ask]
        book.sizes[command.venue] = [command.bid_size, command.ask_size]
        book.away = prices.best(book.quotes.values())
        book.known_nbbo.clear()

    def on_list_symbol(self, command):
        listing = command.listing
        if listing.symbol not in self.books:
            self.books[listing.symbol] = Book(listing, self.nasdaq)
            self.events.append(("Listed", listing))
            pauses.obey_breaker(self, self.books[listing.symbol])

    def on_set_phase(self, command):
        previous, phase = self.phase, command.phase
        if phase is previous:
            return
        hours_over = previous is Phase.MARKET or phase is Phase.POST
        for book in self.books.values() if previous is Phase.MARKET else []:
            if book.halted and book.halted.reason == "luld":
                pauses.resume(self, book)
            if phase is not Phase.PRE:
                cross.run(self, book, "closing")
            pauses.drop_bands(self, book)
        for order in self.orders() if phase is not Phase.MARKET else []:
            market_hours_only = order.terms.time_in_force is TimeInForce.MARKET_HOURS
            lasting = order.fixed and order.terms.cmo and not order.terms.post_only
            if order.for_cross:
                if phase is Phase.CLOSED or (phase is Phase.POST and order.cross != "halt"):
                    showing.cancel(self, order, CancelReason.CROSS)
            elif order.terms.discretion_peg is not Peg.NONE or (order.pegged and not lasting):
                showing.cancel(self, order, CancelReason.MARKET_CLOSE)
            elif phase is Phase.CLOSED or (hours_over and market_hours_only):
                showing.cancel(self, order, CancelReason.EXPIRED)
        self.phase = phase
        self.events.append(("PhaseChanged", previous, phase))
        for book in self.books.values():
            if phase is Phase.MARKET:
                price = cross.run(self, book, "opening") if previous is Phase.PRE else 0
                reason = CancelReason.HALTED if book.halted else CancelReason.CROSS
                for order in [o for o in self.orders() if o.book is book and o.cross == "opening"]:
                    showing.cancel(self, order, reason)
                pauses.start_bands(self, book, price)
            self.settle([book])

    def on_set_peg_wait(self, command):
        self.peg_wait_ns = command.wait_ns

    def on_set_rulebook(self, command):
        self.nasdaq = command.rulebook.name == "nasdaq"

    def on_set_choices(self, command):
        self.choices = command.choices

    def on_set_melo_holding(self, command):
        self.holding_ns = command.holding_ns

    def on_set_opening_time(self, command):
        self.open_ns = command.open_ns
        self.set_timetable("opening", self.open_ns)

    def on_set_closing_time(self, command):
        self.close_ns = command.close_ns
        self.set_timetable("closing", self.close_ns)

    def set_timetable(self, kind, time_ns):
        self.bells[kind] = cross.imbalance_times(self, kind, time_ns)
        for book in self.books.values():
            book.references.pop(kind, None)

    def on_set_halt(self, command):
        book = self.books[command.symbol]
        if command.halted and not pauses.is_indefinite(book):
            pauses.halt(self, book, pauses.Halt("operator"))
        elif book.halted and not command.halted and not pauses.breaker_is_on(self):
            pauses.resume(self, book)

    def on_reopen(self, command):
        book = self.books[command.symbol]
        if self.nasdaq and pauses.is_operators(book) and not pauses.breaker_is_on(self):
            book.halted.until_ns = self.now_ns + (command.period_ns or 1)
            pauses.start_quoting(self, book)

    def on_set_breaker(self, command):
        pauses.set_breaker(self, command.level)

    def on_announce_breaker_levels(self, command):
        cents = [Fraction(command.index_close * left, 100 * 100) for left in (93, 87, 80)]
        self.events.append(("BreakerLevels", [int(each + Fraction(1, 2)) * 100 for each in cents]))

    def on_set_prior_close(self, command):
        book = self.books[command.symbol]
        book.prior_close = command.price or book.reference

    def on_set_price_test(self, command):
        book = self.books[command.symbol]
        if book.price_test != command.active:
            book.price_test = command.active
            self.publish("PriceTestChanged", book, book.price_test)

    def on_set_bands(self, command):
        book = self.books[command.symbol]
        if book.listing.luld_tier:
            return
        book.lower_band = prices.round_back(book, False, command.lower) or None
        book.upper_band = prices.round_back(book, True, command.upper) or None

    def on_break(self, command):
        if command.match in self.broken:
            return
        public = command.printed_as and command.printed_as not in self.broken
        self.broken += [command.match, command.printed_as]
        trade = (command.shares, command.price, command.match, command.reason)
        for side in command.sides:
            totals = (0, side.filled, side.value)
            for order in self.orders():
                if order.chain == side.chain:
                    totals = (order.leaves, order.filled, order.value)
            self.events.append(("Broken", side.entry.token, side.ref, side.chain, *totals, *trade))
        if public:
            self.events.append(("PrintBroken", command.sides[0].entry.symbol, command.printed_as))
