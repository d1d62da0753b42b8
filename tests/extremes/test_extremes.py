"""A quick share of `make extremes`, with an allocator that notices a misuse of memory."""

import pytest

from tests.extremes.shape import Shape
from tests.extremes.trial import FLOWS, Trial


@pytest.mark.parametrize("seed", [1, 2])
async def test_a_bystander_is_served_and_both_builds_agree(tmp_path, monkeypatch, seed):
    monkeypatch.setenv("PYTHONMALLOC", "debug")
    outcome = await Trial(tmp_path, seed).run(messages=8_000, batch=80)
    assert outcome.orders > 1_000, "the flow must get past the checks"
    assert outcome.trades > 200


@pytest.mark.parametrize("protocol", FLOWS)
def test_a_seed_always_gives_the_same_messages(protocol):
    first, again, other = (FLOWS[protocol](Shape(seed)).messages(50) for seed in (1, 1, 2))
    assert first == again != other
