"""Requests to the admin API. None removes or disconnects a login that the trial needs."""

from tests.extremes.fix import dollars
from tests.extremes.shape import SYMBOLS

ODD_PRICES = [None, "0", "-0", "1e-400", "1e400", "NaN", "9" * 5_000, 1e308, 5e-324, -1, "\ud800"]
ODD_NAMES = ["", "A", "ZZZZZZZZ", "Z" * 9, "Z" * 5_000, "\x00", "\ud800", "\U0001f4c8", "../x"]
VIEWS = ["/api/status", "/api/symbols", "/api/logins", "/api/connections", "/metrics"]
LISTS = ["/api/rejects", "/api/alerts", "/api/disconnects"]
LOGIN_LIMITS = ["max_messages_per_s", "max_order_shares", "max_order_dollars"]
LOGIN_LIMITS += ["max_price_distance_percent"]
SPARE = "SPARE"  # a FIX login that is there to be ill-treated


class Operator:
    """Each draw is a list of method, path and body, which leaves the market open for trading."""

    def __init__(self, shape, members):
        self.shape = shape
        self.rng = shape.rng
        self._members = members
        self._added = 0

    def draw(self):
        kinds = {self._quotes: 12, self._bands: 2, self._toggle: 3, self._break: 3, self._look: 4}
        kinds |= {self._cancel: 1, self._phase: 1, self._add: 2, self._numbers: 1, self._fault: 1}
        kinds |= {self._pause: 2}
        return self.rng.choices(list(kinds), list(kinds.values()))[0]()

    def _number(self):
        return self.shape.edge() * self.rng.choice([1, 1, 1, -1])

    def _price(self, symbol, wild):
        if wild:
            return self.rng.choice([dollars(self._number()), self.rng.choice(ODD_PRICES)])
        return dollars(self.shape.price(symbol))

    def _quote(self, symbol, wild):
        prices = sorted((self._price(symbol, False) for _ in range(2)), key=float)
        quote = {"symbol": symbol, "venue": self.rng.choice("NP"), "bid": prices[0]}
        quote |= {"ask": prices[1], "bid_size": self.rng.choice([0, 1, 100, 2**40])}
        if wild:
            side = self.rng.choice(["bid", "ask"])
            quote |= self.rng.choice(
                [{side: self._price(symbol, True)}, {f"{side}_size": self._number()}]
            )
        return quote

    def _quotes(self):
        wild = self.shape.is_wild()
        symbols = [self.shape.symbol()] if wild else [each["symbol"] for each in SYMBOLS] * 3
        return [("POST", "/api/quotes", [self._quote(symbol, wild) for symbol in symbols])]

    def _bands(self):
        symbol = self.shape.symbol()
        bands = {end: self._price(symbol, self.shape.is_wild()) for end in ("lower", "upper")}
        return [("POST", f"/api/symbols/{symbol}/bands", body) for body in (bands, {})]

    def _toggle(self):
        symbol, login = self.shape.symbol(), self.rng.choice(self._members)
        return self.rng.choice(
            [
                [("POST", f"/api/symbols/{symbol}/{word}", {}) for word in ("halt", "resume")],
                [("POST", f"/api/logins/{login}/{word}", {}) for word in ("kill", "revive")],
                [("POST", f"/api/symbols/{symbol}/price-test", {"active": self.shape.is_wild()})],
            ]
        )

    def _pause(self):
        symbol, wild = self.shape.symbol(), self.shape.is_wild()
        path, price = f"/api/symbols/{symbol}", {"price": self._price(symbol, wild)}
        reopening = {"halt": {}, "reopen": {"seconds": self._number() if wild else 1}, "resume": {}}
        levels = (self._number() if wild else self.rng.randint(1, 3), 0)
        return self.rng.choice(
            [
                [("POST", f"{path}/{word}", body) for word, body in reopening.items()],
                [("POST", "/api/circuit-breaker", {"level": level}) for level in levels],
                [("POST", "/api/index-close", price), ("POST", f"{path}/prior-close", price)],
            ]
        )

    def _break(self):
        match = self.shape.edge() if self.shape.is_wild() else self.rng.randint(1, 300)
        return [("POST", f"/api/trades/{match}/break", {})]

    def _look(self):
        symbol, login = self.shape.symbol(), self.rng.choice(self._members)
        paths = [f"/api/symbols/{symbol}{view}" for view in ("", "/depth", "/trades")]
        path = self.rng.choice([*paths, *VIEWS, *LISTS, f"/api/logins/{login}"])
        key = self.rng.choice(["limit", "levels", "after"])
        return [("GET", path + f"?{key}={self._number()}" * self.shape.is_wild(), None)]

    def _cancel(self):
        filters = {"symbol": self.shape.symbol(), "side": "buy", "firm": self.rng.choice(ODD_NAMES)}
        filters["login"] = self.rng.choice([*self._members, *ODD_NAMES])
        return [("POST", "/api/cancel", dict(self.rng.sample(sorted(filters.items()), 1)))]

    def _phase(self):
        away = self.rng.choice(["post", "post", "pre", "closed"])
        return [("POST", "/api/phase", {"phase": phase}) for phase in (away, "market")]

    def _add(self):
        self._added += 1
        name = self.rng.choice(ODD_NAMES) if self.shape.is_wild() else f"N{self._added}"
        if self.rng.random() < 0.5:
            size = self.rng.choice([{"tick": self._price("", True)}, {"round_lot": self._number()}])
            return [("POST", "/api/symbols", {"symbol": name} | size)]
        login = {"name": name, "protocol": "ouch50", "firm": "NEW", "password": "secret"}
        return [("POST", "/api/logins", login | {self.rng.choice(LOGIN_LIMITS): self._number()})]

    def _numbers(self):
        body = {self.rng.choice(["next_in", "next_out"]): self._number()}
        return [("POST", f"/api/logins/{SPARE}/numbers", body)]

    def _fault(self):
        faults = [
            {"fault": "skip", "login": SPARE, "numbers": self._number()},
            {"fault": "hold", "login": SPARE, "seconds": self._number()},
            {"fault": "lose", "packets": self._number()},
        ]
        return [("POST", "/api/faults", self.rng.choice(faults))]
