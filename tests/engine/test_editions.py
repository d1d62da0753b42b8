"""Release 1's rules, kept so that its days replay. tests/upgrades checks them against it."""

import pytest

from contramid.engine.commands import SetEdition
from contramid.engine.editions import CURRENT, FIRST
from tests.engine.orders import CMO, HIDDEN, PRIMARY_PEG
from tests.support.core_scene import Scene


class OldScene(Scene):
    """Without the reference venue, which knows only today's rules."""

    def apply(self, command):
        self.events = self.proof.engine.apply(command)
        self.proof.invariants.check(command, self.events, self.proof.engine)
        return [line for index in range(len(self.events)) if (line := self._line(index))]


@pytest.fixture
def old():
    scene = OldScene()
    scene.apply(SetEdition(FIRST))
    scene.quote("10.00", "11.00")
    return scene


def test_the_invariants_catch_a_cmo_left_crossed_with_a_minimum_that_it_meets(old):
    old.buy("A", 100, CMO)
    with pytest.raises(AssertionError, match="rest crossed"):
        old.sell("B", 200, "10.00", HIDDEN, min_shares=100)


def test_an_upgrade_says_nothing_and_a_waiting_peg_goes_on_under_the_new_rule(old):
    old.quote("10.00", None)
    assert old.buy("A", 100, PRIMARY_PEG) == ["A accepted"]
    assert old.apply(SetEdition(CURRENT)) == []
    assert old.buy("B", 100, "9.00", HIDDEN) == ["B accepted", "A shows 100 at 10.00"]
