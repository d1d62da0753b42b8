"""The three ways to send a load. Each takes connected lines and closes them."""

import gc
import selectors
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from time import perf_counter, process_time, sleep

from ...gateway.errors import UserError
from .line import PATIENCE_S, Line

LINGER_S = 0.05  # for the fills that follow the last answer
SPIN_S = 0.0002  # a wait shorter than this is spun, since a sleep would overshoot it


@dataclass
class Result:
    orders: int
    seconds: float
    reports: Counter[str]
    latencies_s: list[float]  # sorted; empty when pipelined
    generator_busy: float = 0.0  # its share of a processor, when pipelined
    late_s: float = 0.0  # the generator's own 99th percentile of lateness, when paced

    @property
    def rate(self) -> float:
        return self.orders / self.seconds

    def percentile_s(self, percent: float) -> float:
        return percentile(self.latencies_s, percent)


def percentile(ordered: Sequence[float], percent: float) -> float:
    return ordered[min(len(ordered) - 1, int(len(ordered) * percent / 100))]


def pipelined(lines: Sequence[Line]) -> Result:
    """As fast as the venue reads."""
    with _running(lines), selectors.DefaultSelector() as selector:
        for line in lines:
            line.socket.setblocking(False)
            selector.register(line.socket, selectors.EVENT_READ | selectors.EVENT_WRITE, line)
        waiting, start_s, start_cpu_s = set(lines), perf_counter(), process_time()
        while waiting:
            for key, ready in selector.select(PATIENCE_S) or _give_up():
                line = key.data
                if ready & selectors.EVENT_READ and line.receive(line.tokens[-1]):
                    waiting.discard(line)
                if ready & selectors.EVENT_WRITE:
                    line.send(len(line.tokens))
                    if line.sent_bytes == len(line.data):
                        selector.modify(line.socket, selectors.EVENT_READ, line)
        seconds, cpu_s = perf_counter() - start_s, process_time() - start_cpu_s
    reports: Counter[str] = sum((line.tally()[0] for line in lines), Counter())
    return Result(sum(len(line.tokens) for line in lines), seconds, reports, [], cpu_s / seconds)


def one_at_a_time(line: Line) -> Result:
    """Each order waits for the last one's answer. That hides stalls, which `paced` shows."""
    sent_s = []
    with _running([line]):
        for token, message in zip(line.tokens, line.messages, strict=True):
            sent_s.append(perf_counter())
            line.socket.sendall(message)
            while not line.receive(token):
                pass
    return _timed(line, sent_s)


def paced(line: Line, rate: float) -> Result:
    """On a schedule that does not wait for answers, and timed from the planned send."""
    count, due, lateness_s = len(line.tokens), 0, []
    with _running([line]), selectors.SelectSelector() as selector:  # its timeout is the finest
        line.socket.setblocking(False)
        selector.register(line.socket, selectors.EVENT_READ)
        start_s = perf_counter()
        while True:
            elapsed_s = perf_counter() - start_s
            if due < count and elapsed_s * rate >= due:
                lateness_s.append(elapsed_s - due / rate)
                due = min(count, int(elapsed_s * rate) + 1)
            if line.sent_bytes < line.ends[due - 1]:
                with suppress(BlockingIOError):
                    line.send(due)
            wait_s = due / rate - elapsed_s - SPIN_S if due < count else SPIN_S
            if selector.select(max(0.0, wait_s)) and line.receive(line.tokens[-1]):
                break
            if start_s + elapsed_s - line.times_s[-1] > PATIENCE_S:
                _give_up()
    result = _timed(line, [start_s + number / rate for number in range(count)])
    result.late_s = percentile(sorted(lateness_s), 99)
    return result


def _timed(line: Line, sent_s: list[float]) -> Result:
    reports, answered_s = line.tally()
    latencies_s = sorted(end - start for start, end in zip(sent_s, answered_s, strict=True))
    return Result(len(sent_s), answered_s[-1] - sent_s[0], reports, latencies_s)


@contextmanager
def _running(lines: Sequence[Line]) -> Iterator[None]:
    collecting = gc.isenabled()
    gc.disable()  # the generator's own pauses would be charged to the venue
    try:
        yield
        sleep(LINGER_S)
        for line in lines:
            line.socket.setblocking(False)
            with suppress(BlockingIOError):
                while True:
                    line.receive(line.tokens[-1])
    except OSError as error:
        raise UserError(f"the connection failed under load: {error}") from None
    finally:
        if collecting:
            gc.enable()
        for line in lines:
            line.socket.close()


def _give_up() -> list[tuple[selectors.SelectorKey, int]]:
    raise UserError(f"the venue said nothing for {PATIENCE_S:.0f} s")
