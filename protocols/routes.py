"""The routes that PSX and Nasdaq list for FIX's tag 76. OUCH 5.0 and RASH take the same names."""

from typing import Final

from ..engine.editions import Correction, Edition

HERE: Final = frozenset([b"", b"INET"])
# The specifications do not say how each strategy routes, and here all behave alike.
STRATEGIES: Final = frozenset(
    b"PMOP PSTG PSCN PTFY PCRT TFYX XCST XDRK PSKN PSKP DOTA DOTD DOTI DOTM SCAR "
    b"TFTY MOPP STGY SCAN SKIP SKNY SAVE QSAV QTFY DOTZ LIST SOLV CART QSLV QCST QDRK MOPB RFTY "
    b"QRTY MIDP".split()
)
# Each names one other venue, which the router cannot be held to.
DIRECTED: Final = frozenset(
    b"ISAM ISPA ISBX ISCB ISCX ISCN ISNY ISBZ ISBY ISNA ISNX ISIX ISLT ISMX ISMI IS24 ISNQ "
    b"ISPX".split()
)
AWAY: Final = STRATEGIES | DIRECTED

_AWAY_AT_FIRST: Final = frozenset(b"SCAN SKIP SKNY STGY PSCN PSKP PSKN PSTG".split())


def is_known(route: bytes, edition: Edition) -> bool:
    return route in HERE or route in (_AWAY_AT_FIRST if edition.lacks(Correction.ROUTES) else AWAY)
