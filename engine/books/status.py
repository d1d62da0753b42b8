"""What a symbol remembers of its halt and of its LULD bands. `pauses` has the rules."""

from ..terms import NO_PRICE, Stop


class Halt:
    """Why a symbol does not trade, and until when."""

    def __init__(self, reason: Stop = Stop.OPERATOR, until_ns: int = 0) -> None:
        self.reason = reason
        self.until_ns = until_ns  # 0 if only the operator can end it
        self.quoting = False  # orders are taken, for a Halt Cross
        # Of a LULD pause: the band that caused it, and the prices at which it may reopen.
        self.reference = NO_PRICE
        self.lower = NO_PRICE
        self.upper = NO_PRICE
        self.extensions = 0


class Second:
    """The trades of one second of the clock."""

    def __init__(self, start_ns: int, trades: int, prices: int) -> None:
        self.start_ns = start_ns
        self.trades = trades
        self.prices = prices  # their sum


class Luld:
    def __init__(self) -> None:
        self.prior_close = NO_PRICE
        self.last_price = NO_PRICE  # tomorrow's prior close
        self.reference = NO_PRICE
        self.reference_ns = 0  # when it was set
        self.window: list[Second] = []  # the last five minutes, oldest first
        self.trades = 0  # in the window
        self.prices = 0
        self.limit_band = NO_PRICE  # the band at which the symbol is in a limit state
        self.limit_ns = 0  # since when

    def add(self, second: Second) -> None:
        self.trades += second.trades
        self.prices += second.prices
        if self.window and self.window[-1].start_ns == second.start_ns:
            self.window[-1].trades += second.trades
            self.window[-1].prices += second.prices
        else:
            self.window.append(second)

    def forget_until(self, time_ns: int) -> None:
        while self.window and self.window[0].start_ns <= time_ns:
            second = self.window.pop(0)
            self.trades -= second.trades
            self.prices -= second.prices
