"""LULD bands that follow the trades, and the pauses that they cause."""

import pytest

from contramid.engine.commands import SetClosingTime, SetPriorClose
from contramid.engine.rulebook import NASDAQ, PSX
from contramid.engine.terms import SECOND_NS, Phase, Pool, Terms
from tests.engine.orders import CMO, HIDDEN
from tests.support.core_scene import SYMBOL, Scene, units

RESUMED = "HaltChanged"


def trade(scene, price):
    """What follows the trade."""
    scene.sell("S", 100, price, HIDDEN)
    return scene.buy("T", 100, price, HIDDEN)[2:]


def at_100(mirrored=False, rulebook=PSX):
    scene = Scene(mirrored, "100.00", rulebook, luld_tier=1)
    assert trade(scene, "100.00") == ["bands 95.00 to 105.00"]
    return scene


def paused():
    scene = at_100(rulebook=NASDAQ)
    scene.buy("A", 100, "106.00")
    return scene, scene.wait(15)


@pytest.mark.parametrize(
    ("tier", "close", "price", "usual", "late"),
    [
        (1, "3.01", "100.00", "95.00 to 105.00", "90.00 to 110.00"),
        (2, "3.01", "100.00", "90.00 to 110.00", None),
        (2, "3.00", "4.00", "3.20 to 4.80", "2.40 to 5.60"),
        (1, "0.75", "0.50", "0.40 to 0.60", "0.30 to 0.70"),
        (1, "0.7499", "0.50", "0.35 to 0.65", "0.20 to 0.80"),
        (2, "0.10", "0.10", "0.025 to 0.175", "none to 0.25"),
        (1, "10.00", "10.03", "9.53 to 10.53", "9.03 to 11.03"),
    ],
)
def test_the_width_goes_by_the_prior_close_and_doubles_late(tier, close, price, usual, late):
    scene = Scene(luld_tier=tier)
    scene.apply(SetClosingTime(26 * 60 * SECOND_NS))
    scene.apply(SetPriorClose(SYMBOL, units(close)))
    assert trade(scene, price) == [f"bands {usual}"]
    assert scene.wait(59) == []
    assert scene.wait(1) == ([f"bands {late}"] if late else [])


def test_the_reference_moves_by_one_percent_or_more_and_at_most_every_30_seconds():
    scene = at_100()
    assert trade(scene, "102.00") == scene.wait(29) == []
    assert scene.wait(1) == ["bands 95.95 to 106.05"]
    assert scene.wait(30) == trade(scene, "103.00") == []  # the mean is 101.67
    assert scene.wait(239) == []
    assert scene.wait(1) == ["bands 97.85 to 108.15"]  # only the last trade is left
    assert scene.wait(1_000) == []


def test_only_market_hours_have_bands_and_the_operator_cannot_set_them():
    scene = at_100()
    assert scene.bands("99.00", "101.00") == []
    assert scene.buy("A", 100, "104.00") == ["A accepted", "A shows 100 at 104.00"]
    scene.cancel("A")
    assert scene.phase(Phase.POST) == ["bands none to none", "PhaseChanged"]
    assert trade(scene, "50.00") == []


def test_the_opening_cross_gives_the_first_reference_price():
    scene = Scene(rulebook=NASDAQ, luld_tier=2)
    scene.phase(Phase.PRE)
    scene.buy("A", 100, "20.00", Terms(pool=Pool.ON_OPEN))
    scene.sell("B", 100, "20.00", HIDDEN)
    assert scene.phase(Phase.MARKET)[-2:] == ["cross of 100 at 20.00", "bands 18.00 to 22.00"]


def test_a_limit_state_that_is_left_in_time_causes_no_pause(mirrored):
    scene = at_100(mirrored)
    assert scene.buy("A", 100, "106.00") == ["A accepted at 105.00", "A shows 100 at 105.00"]
    scene.wait(14)
    scene.cancel("A")
    scene.quote("105.00", "106.00")
    assert scene.wait(14) == []
    assert scene.wait(1) == ["halted: luld", "bands none to none"]


def test_under_psx_a_pause_is_a_halt_of_five_minutes():
    scene = at_100()
    scene.quote("105.00", "105.10")
    scene.sell("C", 100, CMO)
    assert scene.wait(15) == ["halted: luld", "bands none to none", "C loses 100: halted"]
    assert scene.buy("B", 100, "100.00") == ["B rejected: halted"]
    assert scene.wait(299) == []
    assert scene.wait(1) == [RESUMED, "bands 99.75 to 110.25"]


def test_under_nasdaq_a_pause_ends_with_a_cross_whose_price_sets_the_bands():
    scene, lines = paused()
    assert lines == [
        "halted: luld",
        "bands none to none",
        "quoting: luld",
        "collar 95.00 to 110.25",
    ]
    scene.sell("B", 100, "106.00")
    assert scene.wait(300)[300:] == [
        *["A buys 100 from B", "cross of 100 at 106.00"],
        *[RESUMED, "bands 100.70 to 111.30"],
    ]


def test_a_price_beyond_the_collar_extends_the_pause():
    scene, _ = paused()
    scene.buy("B", 100, "112.00")
    scene.sell("C", 100, "112.00")
    assert scene.wait(300)[299] == "collar 95.00 to 115.50"
    assert scene.wait(300)[300:303] == ["B buys 100 from C", "cross of 100 at 112.00", RESUMED]


def test_the_close_ends_a_pause_within_its_collar():
    scene, _ = paused()
    scene.buy("B", 100, "112.00", Terms(pool=Pool.HALT_CROSS))
    scene.sell("C", 100, "112.00", HIDDEN)
    assert scene.phase(Phase.POST)[1:4] == ["cross of 0 at none", "B loses 100: cross", RESUMED]
