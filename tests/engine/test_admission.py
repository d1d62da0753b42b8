import pytest

from contramid.engine.commands import Command
from contramid.engine.engine import Engine
from contramid.engine.terms import Display, Peg, Terms, TimeInForce
from tests.engine.orders import CMO, CMO_POST_ONLY, HIDDEN, MIDPOINT, MPPO, POST_ONLY


@pytest.mark.parametrize(
    ("shares", "words", "changes", "reason"),
    [
        (0, ["10.20"], {}, "shares"),
        (1_000_000, ["10.20"], {}, "shares"),
        (100, ["10.20"], {"time_in_force": TimeInForce.TIMED}, "time_in_force"),
        (100, [CMO], {"display": Display.ANONYMOUS}, "display"),
        (100, ["10.20", HIDDEN], {"post_only": True}, "display"),
        (100, ["10.20", HIDDEN], {"cmo": True}, "peg"),
        (100, [MIDPOINT], {"peg_offset": "0.01"}, "peg"),
        (100, [POST_ONLY], {}, "order_type"),
        (100, [], {"iso": True}, "iso"),
        (100, ["10.20", Terms(peg=Peg.PRIMARY)], {"iso": True}, "iso"),
        (100, ["10.20", HIDDEN], {"min_shares": 101}, "min_shares"),
        (500, ["10.20", HIDDEN], {"max_floor": 100}, "max_floor"),
        (500, ["10.20"], {"max_floor": 150}, "max_floor"),
        (500, ["10.20"], {"max_floor": 1_000_000}, "max_floor"),
        (500, ["10.20"], {"max_floor": 100, "floor_range": 100}, "max_floor"),
        (100, ["10.20"], {"discretion": "10.19"}, "discretion"),
        (100, ["10.20"], {"discretion": "10.205"}, "discretion"),
        (100, [MPPO], {"discretion": "10.60"}, "discretion"),
        (100, [CMO_POST_ONLY], {"discretion": "10.60"}, "discretion"),
    ],
)
def test_a_reject_names_its_cause(m, shares, words, changes, reason):
    assert m.buy("A", shares, *words, **changes) == [f"A rejected: {reason}"]


def test_an_unknown_command_is_an_error():
    with pytest.raises(TypeError, match="no command Command"):
        Engine().apply(Command())
