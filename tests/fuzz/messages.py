"""Sound messages of each order-entry protocol, and ways to spoil one field of them."""

from contextlib import suppress
from functools import cache

from contramid.protocols.errors import ProtocolError
from contramid.protocols.fix import tags
from contramid.protocols.layout import Kind
from contramid.protocols.ouch import layouts42, layouts50
from contramid.protocols.rash import layouts as rash

NUMBERS = [0, 1, 2, 50, 99, 100, 101, 200, 300, 500, 9_999, 10_000, 99_998, 99_999, 999_999]
PRICES = [100_000, 100_100, 102_000, 104_000, 105_000, 105_050, 106_000, 110_000, 120_000]
EDGES = [1_999_999_900, 2_000_000_000, 2**31 - 1, 2**31, 2**32 - 1, 10**10 - 1, 2**63, 2**64 - 1]
LETTERS = "YNABCDEILMOPRSTWcmn03567+-* \x00\xff"
WORDS = [
    "",
    "XYZ",
    "AAPL",
    "NONE",
    "ALFA",
    "INET",
    "SCAN",
    "1",
    "2",
    "3",
    "4",
    "5",
    "6",
    "\x01\xa3\n",
]
FIX_TAGS = [tag for name, tag in vars(tags).items() if name.isupper() and isinstance(tag, int)]
FIX_VALUES = [
    *("10.00", "10.20", "10.40", "10.5", "10.505", "11.00", "0.01", "-0.01", "0.0001", "-0.50"),
    *("199999.99", "-199999.99", "1e5", ".", "-", "-1", "00100", "100.0", "f", "B", "b"),
    *("20260302-15:00:01", "20260302-21:00:00.123456789", "99991231-23:59:60"),
    *("00000000-00:00:00", "20260230-15:00:00"),
    *("M f", "9" * 19, "9" * 40, "0." + "1" * 40, "A" * 65, "FIX.4.4"),
]

CATALOGS = {"ouch42": layouts42.INBOUND, "ouch50": layouts50.INBOUND}
CATALOGS |= {"rash": rash.V11.inbound, "rash10": rash.V10.inbound}
REPORTS = {"ouch42": layouts42.OUTBOUND, "ouch50": layouts50.OUTBOUND}
REPORTS |= {"rash": rash.V11.outbound, "rash10": rash.V10.outbound}


def order(protocol, name, side="B", shares=100, price=100_000, **more):
    """A limit order in XYZ. For FIX, a body with bars for SOH."""
    if protocol.startswith("fix"):
        fields = f"35=D|11={name}|55=XYZ|54={'BS'.index(side) + 1}|38={shares}|40=2"
        return f"{fields}|44={price / 10_000:.4f}|{more.get('extra', '')}".encode()
    fields = {"side": side, "shares": shares, "stock": "XYZ", "price": price}
    if protocol == "ouch50":
        fields |= {"user_ref": name}
    else:
        fields |= {"token": str(name), "time_in_force": 99_999}
    return CATALOGS[protocol].layouts[b"O"].encode(fields | more)


@cache
def conversations(protocol):
    """Short lists of messages, which between them use every kind."""
    if protocol.startswith("fix"):
        return _fix_conversations()
    attributes = {
        "ouch42": [
            *({"display": each} for each in "NMWCcPB"),
            *({"cross_type": each} for each in "CE"),
            {"cross_type": "C", "display": "I"},
            {"time_in_force": 1},
        ],
        "ouch50": [
            *({"price_type": each} for each in "MPRm"),
            *({"cross_type": each} for each in "CE"),
            {"route": "SCAN", "price": 120_000},
            {"handle_inst": "C", "post_only": "P"},
            {"max_floor": 100, "random_reserve": 0, "discretion_price": 106_000},
            {"time_in_force": "6", "expire_time": 1, "aiq_strategy": "D", "group": 1},
        ],
    }.get(protocol) or [
        *({"peg": each} for each in "MPR"),
        *({"display": each} for each in "CB"),
        {"route": "SCAN", "price": 120_000},
        {"max_floor": 100, "discretion_price": 106_000},
    ]
    named = {"token": "1", "previous_token": "1", "user_ref": 1, "previous_user_ref": 1}
    named |= {"side": "B", "shares": 200, "price": 106_000, "stock": "XYZ"}
    others = []
    for letter, layout in CATALOGS[protocol].layouts.items():
        fields = {f.name: named[f.name] for f in layout.fields if f.name in named}
        if letter not in b"XMN":
            fields |= {
                name: new for name, new in (("token", "3"), ("user_ref", 3)) if name in fields
            }
        others.append(layout.encode(fields))
    contra = order(protocol, 2, "S", 100, 102_000)
    return [
        [order(protocol, 1, "B", 300, **({"price": 105_000} | more)), contra, other]
        for more in [{}, *attributes]
        for other in others
    ]


def _fix_conversations():
    extras = ["", "18=M|", "18=P|211=0.01|", "9140=C|", "9140=c|", "111=100|8020=0|", "110=100|"]
    extras += ["388=0|389=0.05|", "59=6|126=20260302-15:00:01|", "9391=R|9396=-0.01|", "9392=10|"]
    extras += ["59=7|", "9355=E|", "9140=B|", "9355=C|9140=I|", "76=SCAN|"]
    others = [b"35=F|11=3|41=1|", b"35=G|11=3|41=1|38=400|44=10.60|", b"35=PQ|11=3|22202=1|"]
    contra = order("fix", 2, "S", 100, 102_000)
    return [
        [order("fix", 1, "B", 300, 105_000, extra=extra), contra, other]
        for extra in extras
        for other in others
    ]


def spoil(protocol, message, rng):
    if protocol.startswith("fix"):
        return _spoil_fix(message, rng)
    with suppress(ProtocolError, ValueError):
        layout = CATALOGS[protocol].layout_of(message)
        field = rng.choice(layout.fields[1:] + layout.optional)
        if field.kind is Kind.TEXT:
            value = rng.choice(LETTERS if field.size == 1 else WORDS)
        else:
            value = rng.choice(rng.choice([NUMBERS, PRICES if field.price else NUMBERS, EDGES]))
            value = min(value, 10**field.size - 1) if field.kind is Kind.DIGITS else value
            value *= rng.choice([1, -1]) if field.kind is Kind.SIGNED else 1
        return layout.encode(layout.decode(message) | {field.name: value})
    return message


def _spoil_fix(message, rng):
    fields = message.removesuffix(b"|").split(b"|")
    value = str(rng.choice(rng.choice([FIX_VALUES, NUMBERS, EDGES, LETTERS, WORDS]))).encode()
    at = rng.randrange(len(fields))
    if rng.random() < 0.5:
        fields.append(b"%d=%b" % (rng.choice(FIX_TAGS), value))
    elif rng.random() < 0.8:
        fields[at] = b"%b=%b" % (fields[at].partition(b"=")[0], value)
    else:
        del fields[at]
    return b"|".join(fields) + b"|"
