from random import Random
from statistics import mean, stdev

import pytest

from contramid.study.estimates import Ratio, estimate, student_t


@pytest.mark.parametrize(
    ("degrees", "table"), [(1, 12.706), (3, 3.182), (4, 2.776), (11, 2.201), (60, 2.000)]
)
def test_students_t_agrees_with_the_table(degrees, table):
    assert student_t(degrees) == pytest.approx(table, abs=0.001)


def test_with_equal_blocks_it_is_the_t_interval_of_their_means():
    values = [3, 1, 4, 1, 5]
    found = estimate(Ratio((block, value, 1) for block, value in enumerate(values)))
    margin = 2.776 * stdev(values) / 5**0.5
    assert found == pytest.approx([mean(values) + k * margin for k in (0, -1, 1)], abs=0.001)


def test_a_difference_is_paired():
    first, second = (Ratio((n, n * n + extra, 1) for n in range(9)) for extra in (2, 0))
    assert estimate(first, second) == pytest.approx((2, 2, 2))


def test_nothing_observed_is_no_estimate():
    assert estimate(Ratio([(1, 0, 0)])) == (None, None, None)


def test_intervals_cover_the_truth_when_fills_in_a_block_move_together():
    random, covered, covered_naively = Random(1), 0, 0
    for _ in range(400):
        fills = []
        for block in range(20):
            shock = random.gauss(0, 1)
            for _ in range(random.randint(1, 30)):
                shares = random.choice([10, 100])
                fills.append((block, (shock + random.gauss(0, 1)) * shares, shares))
        _, low, high = estimate(Ratio(fills))
        covered += low < 0 < high
        _, low, high = estimate(Ratio((n, *fill[1:]) for n, fill in enumerate(fills)))
        covered_naively += low < 0 < high
    assert 0.92 < covered / 400 < 0.98
    assert covered_naively / 400 < 0.7
