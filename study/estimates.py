"""Ratios of sums, with intervals that allow for dependence within each cluster.

Neighbouring fills share the price moves that mark them, so a block of time, or a whole day, is the
independent unit. The variance is the delete-one-cluster jackknife's, with Student's t on one less
than the number of clusters. That holds up better than the usual cluster-robust variance when the
clusters are few, or when some of them carry much of the weight.
"""

from collections.abc import Iterable
from math import sqrt
from typing import NamedTuple

MIN_BLOCKS = 5
MIN_DAYS = 2
_Z = 1.959964  # 95%, two-sided
_FEW_DEGREES = {1: 12.7062, 2: 4.3027, 3: 3.1824}


class Estimate(NamedTuple):
    value: float | None = None  # None if nothing was observed
    low: float | None = None  # None with too few clusters
    high: float | None = None


class Ratio:
    def __init__(self, observations: Iterable[tuple[int, float, float]] = ()) -> None:
        """Each observation is a cluster, and what it adds to the numerator and the denominator."""
        self.clusters: dict[int, list[float]] = {}
        self.count = 0
        for observation in observations:
            self.add(*observation)

    def add(self, cluster: int, above: float, below: float, count: int = 1) -> None:
        if below > 0:
            self.count += count
            if sums := self.clusters.get(cluster):
                sums[0] += above
                sums[1] += below
            else:
                self.clusters[cluster] = [above, below]

    def out_of(self, whole: "Ratio") -> "Ratio":
        """This numerator over the denominator of `whole`."""
        part = Ratio(
            (cluster, self.clusters.get(cluster, [0])[0], below)
            for cluster, (_, below) in whole.clusters.items()
        )
        part.count = whole.count
        return part

    def less(self, part: "Ratio") -> "Ratio":
        rest = Ratio()
        for cluster, (above, below) in self.clusters.items():
            sums = part.clusters.get(cluster, [0, 0])
            rest.add(cluster, above - sums[0], below - sums[1])
        return rest

    def totals(self) -> tuple[float, float]:
        sums = self.clusters.values()
        return sum(each[0] for each in sums), sum(each[1] for each in sums)

    def without_each(self, clusters: Iterable[int]) -> list[float]:
        above, below = self.totals()
        left_out = (self.clusters.get(cluster, [0, 0]) for cluster in clusters)
        return [(above - sums[0]) / (below - sums[1]) for sums in left_out]


def estimate(ratio: Ratio, minus: Ratio | None = None, min_clusters: int = MIN_BLOCKS) -> Estimate:
    """A ratio, or the difference of two. A cluster leaves both at once, which pairs them."""
    terms = [ratio] if minus is None else [ratio, minus]
    fewest = min(len(each.clusters) for each in terms)
    if fewest == 0:
        return Estimate()
    value = _difference([above / below for above, below in map(Ratio.totals, terms)])
    if fewest < min_clusters:
        return Estimate(value)
    clusters = sorted({cluster for each in terms for cluster in each.clusters})
    columns = [each.without_each(clusters) for each in terms]
    replicas = [_difference(values) for values in zip(*columns, strict=True)]
    mean = sum(replicas) / len(replicas)
    variance = (1 - 1 / len(replicas)) * sum((each - mean) ** 2 for each in replicas)
    margin = student_t(fewest - 1) * sqrt(variance)
    return Estimate(value, value - margin, value + margin)


def _difference(values: list[float] | tuple[float, ...]) -> float:
    return values[0] - sum(values[1:])


def student_t(degrees: int) -> float:
    """The 97.5% point, by Abramowitz and Stegun 26.7.5. Good to three decimals from 4 degrees."""
    if degrees in _FEW_DEGREES:
        return _FEW_DEGREES[degrees]
    z = _Z
    series = (
        z,
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
        (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / 92_160,
    )
    return float(sum(term / degrees**power for power, term in enumerate(series)))
