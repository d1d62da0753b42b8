"""How a measurement is taken and shown."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")


@dataclass
class Row:
    measure: str
    ours: str
    baseline: str = ""
    ratio: float | None = None
    at_least: float | None = None
    at_most: float | None = None
    goal: str = ""  # a target that is no ratio, with its verdict

    def markdown(self) -> str:
        ratio = "" if self.ratio is None else f"{self.ratio:.2f}x"
        return f"| {self.measure} | {self.ours} | {self.baseline} | {ratio} | {self._verdict()} |"

    def _verdict(self) -> str:
        if self.ratio is not None and self.at_least is not None:
            return f"{self.at_least:g}x or more: {_met(self.ratio >= self.at_least)}"
        if self.ratio is not None and self.at_most is not None:
            return f"{self.at_most:g}x or less: {_met(self.ratio <= self.at_most)}"
        return self.goal


HEADER = "| Measure | contramid | Baseline | Ratio | Target |\n|---|---|---|---|---|"


@dataclass(frozen=True)
class Build:
    """The installed venue, or another that `pip install --target` put in `folder`."""

    folder: Path | None = None

    @property
    def label(self) -> str:
        return "" if self.folder is None else f" ({self.folder.name})"


INSTALLED = Build()


@dataclass
class Effort:
    rounds: int
    scale: float
    builds: tuple[Build, ...] = (INSTALLED,)

    def at_most(self, rounds: int) -> "Effort":
        """For long runs, so that a group takes about a minute."""
        return replace(self, rounds=min(self.rounds, rounds))

    def of(self, count: int) -> int:
        return max(2, int(count * self.scale) // 2 * 2)

    def interleave(self, runs: Mapping[str, Callable[[], T]], times: int = 1) -> dict[str, list[T]]:
        """Each run in turn, round after round, so that a slow spell of the machine hits all."""
        results: dict[str, list[T]] = {name: [] for name in runs}
        for _ in range(self.rounds * times):
            for name, run in runs.items():
                results[name].append(run())
        return results


def per_second(rate: float) -> str:
    return f"{round(rate, -2):,.0f}/s"


def micros(seconds: float) -> str:
    return f"{seconds * 1e6:,.{0 if seconds >= 1e-5 else 2}f} µs"


def _met(met: bool) -> str:
    return "met" if met else "**missed**"
