"""The values of tag 76 in the FIX specifications of PSX and Nasdaq."""

from typing import Final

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
