"""The terms that the rule tests name."""

from dataclasses import replace

from contramid.engine.terms import Display, Peg, Pool, Terms, TimeInForce
from tests.support.worked_cases import CMO, CMO_POST_ONLY, HIDDEN, HIDDEN_IOC, MIDPOINT

__all__ = ["CMO", "CMO_POST_ONLY", "HIDDEN", "HIDDEN_IOC", "MIDPOINT"]

ATTRIBUTED = Terms(display=Display.ATTRIBUTED)
IOC = Terms(time_in_force=TimeInForce.IOC)
FILL_OR_KILL = Terms(time_in_force=TimeInForce.FILL_OR_KILL)
MARKET_HOURS = Terms(time_in_force=TimeInForce.MARKET_HOURS)
POST_ONLY = Terms(post_only=True)
PRIMARY_PEG = Terms(peg=Peg.PRIMARY)
MARKET_PEG = Terms(peg=Peg.MARKET)
MPPO = replace(MIDPOINT, post_only=True)
FIXED = replace(MIDPOINT, fixed=True)
FIXED_CMO = replace(CMO, fixed=True)
MELO = replace(MIDPOINT, pool=Pool.MELO)
MELO_CB = replace(MIDPOINT, pool=Pool.MELO_CB)
ON_CLOSE = Terms(pool=Pool.ON_CLOSE)
IMBALANCE_ONLY = Terms(pool=Pool.IMBALANCE_ONLY)
ROUTABLE = Terms(routable=True)
