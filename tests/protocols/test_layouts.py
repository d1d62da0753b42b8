"""Every layout against offsets and sizes written out from the specifications."""

import pytest

from contramid.protocols.errors import ProtocolError
from contramid.protocols.itch import layouts as itch
from contramid.protocols.layout import Layout, binary, numeric, signed, text
from contramid.protocols.mold import packets as mold
from contramid.protocols.ouch import layouts42, layouts50
from contramid.protocols.ouch.appendage import OPTIONS
from contramid.protocols.rash.layouts import V10, V11
from contramid.protocols.soup import packets as soup
from contramid.protocols.tape import layouts as tape

# For each type: the size of the fixed part, then name@offset for each field after the header.
OUCH42_IN = """
O 48 token@1 side@15 shares@16 stock@20 price@28 time_in_force@32 firm@36 display@40 capacity@41
  iso@42 min_shares@43 cross_type@47
U 47 previous_token@1 token@15 shares@29 price@33 time_in_force@37 display@41 iso@42 min_shares@43
X 19 token@1 shares@15
M 20 token@1 side@15 shares@16
N 15 token@1
"""
ECHO42 = """token@9 side@23 shares@24 stock@28 price@36 time_in_force@40 firm@44 display@48 ref@49
  capacity@57 iso@58 min_shares@59 cross_type@63 state@64"""
OUCH42_OUT = f"""
S 10 event@9
A 66 {ECHO42} bbo_weight@65
U 80 {ECHO42} previous_token@65 bbo_weight@79
C 28 token@9 shares@23 reason@27
D 37 token@9 shares@23 reason@27 prevented@28 price@32 liquidity@36
E 40 token@9 shares@23 price@27 liquidity@31 match@32
B 32 token@9 match@23 reason@31
G 45 token@9 shares@23 price@27 liquidity@31 match@32 reference_price@40 reference_type@44
F 41 token@9 shares@23 price@27 liquidity@31 match@32 correction@40
J 24 token@9 reason@23
P 23 token@9
I 23 token@9
N 23 token@9
T 36 token@9 price@23 display@27 ref@28
M 28 token@9 side@23 shares@24
"""
OUCH50_IN = """
O 45 user_ref@1 side@5 shares@6 stock@10 price@18 time_in_force@26 display@27 capacity@28 iso@29
  cross_type@30 cl_ord_id@31
U 38 previous_user_ref@1 user_ref@5 shares@9 price@13 time_in_force@21 display@22 iso@23
  cl_ord_id@24
X 9 user_ref@1 shares@5
M 10 user_ref@1 side@5 shares@6
C 17 user_ref@1 firm@5 stock@9
D 9 user_ref@1 firm@5
E 9 user_ref@1 firm@5
Q 1
"""
OUCH50_OUT = """
S 10 event@9
A 62 user_ref@9 side@13 shares@14 stock@18 price@26 time_in_force@34 display@35 ref@36 capacity@44
  iso@45 cross_type@46 state@47 cl_ord_id@48
U 66 previous_user_ref@9 user_ref@13 side@17 shares@18 stock@22 price@30 time_in_force@38
  display@39 ref@40 capacity@48 iso@49 cross_type@50 state@51 cl_ord_id@52
C 18 user_ref@9 shares@13 reason@17
D 32 user_ref@9 shares@13 reason@17 prevented@18 price@22 liquidity@30 aiq_strategy@31
E 34 user_ref@9 shares@13 price@17 liquidity@25 match@26
B 36 user_ref@9 match@13 reason@21 cl_ord_id@22
J 29 user_ref@9 reason@13 cl_ord_id@15
P 13 user_ref@9
I 13 user_ref@9
T 30 user_ref@9 price@13 display@21 ref@22
M 18 user_ref@9 side@13 shares@14
R 14 user_ref@9 reason@13
X 25 user_ref@9 firm@13 stock@17
G 17 user_ref@9 firm@13
K 17 user_ref@9 firm@13
Q 13 next_user_ref@9
"""
ENTER11 = """token@1 side@15 shares@16 stock@22 price@30 time_in_force@40 firm@45 display@49
  min_shares@50 max_floor@56 peg@62 peg_sign@63 peg_difference@64 discretion_price@74
  discretion_peg@84 discretion_sign@85 discretion_difference@86 capacity@96 random_reserve@97
  route@103 customer_id@107"""
ENTER10 = """token@1 side@15 shares@16 stock@22 price@28 time_in_force@38 firm@43 display@47
  min_shares@48 max_floor@54 peg@60 peg_sign@61 peg_difference@62 discretion_price@72
  discretion_peg@82 discretion_sign@83 discretion_difference@84 capacity@94 random_reserve@95
  route@101 customer_id@105"""
ECHO11 = """token@9 side@23 shares@24 stock@30 price@38 time_in_force@48 firm@53 display@57 ref@58
  min_shares@67 max_floor@73 peg@79 peg_sign@80 peg_difference@81 discretion_price@91
  discretion_peg@101 discretion_sign@102 discretion_difference@103 capacity@113 random_reserve@114
  route@120 customer_id@124"""
ECHO10 = """token@9 side@23 shares@24 stock@30 price@36 time_in_force@46 firm@51 display@55 ref@56
  min_shares@65 max_floor@71 peg@77 peg_sign@78 peg_difference@79 discretion_price@89
  discretion_peg@99 discretion_sign@100 discretion_difference@101 capacity@111 random_reserve@112
  route@118 customer_id@122"""
RASH_CANCEL = "X 21 token@1 shares@15"
RASH_REPORTS = """
S 10 event@9
C 30 token@9 shares@23 reason@29
J 24 token@9 reason@23
E 49 token@9 shares@23 price@29 liquidity@39 match@40
B 33 token@9 match@23 reason@32
G 60 token@9 shares@23 price@29 liquidity@39 match@40 reference_price@49 reference_type@59
F 50 token@9 shares@23 price@29 liquidity@39 match@40 correction@49
"""
RASH11_IN = f"O 139 {ENTER11} Q 141 {ENTER11} iso@139 cross_type@140 {RASH_CANCEL}"
RASH10_IN = f"O 137 {ENTER10} Q 139 {ENTER10} iso@137 cross_type@138 {RASH_CANCEL}"
RASH11_OUT = f"A 156 {ECHO11} R 158 {ECHO11} iso@156 cross_type@157 {RASH_REPORTS}"
RASH10_OUT = f"A 154 {ECHO10} R 156 {ECHO10} iso@154 cross_type@155 {RASH_REPORTS}"
ITCH = """
S 12 event@11
R 39 stock@11 market_category@19 financial_status@20 round_lot@21 round_lots_only@25
  classification@26 sub_type@27 authenticity@29 short_sale_threshold@30 ipo@31 luld_tier@32 etp@33
  leverage@34 inverse@38
H 25 stock@11 state@19 reserved@20 reason@21
Y 20 stock@11 action@19
L 26 firm@11 stock@15 primary@23 mode@24 state@25
V 35 level_1@11 level_2@19 level_3@27
W 12 level@11
K 28 stock@11 release_s@19 qualifier@23 price@24
J 35 stock@11 reference@19 upper@23 lower@27 extensions@31
h 21 stock@11 market@19 action@20
A 36 ref@11 side@19 shares@20 stock@24 price@32
F 40 ref@11 side@19 shares@20 stock@24 price@32 firm@36
E 31 ref@11 shares@19 match@23
C 36 ref@11 shares@19 match@23 printable@31 price@32
X 23 ref@11 shares@19
D 19 ref@11
U 35 previous_ref@11 ref@19 shares@27 price@31
P 44 ref@11 side@19 shares@20 stock@24 price@32 match@36
Q 40 shares@11 stock@19 price@27 match@31 cross_type@39
B 19 match@11
I 50 paired@11 imbalance@19 direction@27 stock@28 far_price@36 near_price@40 reference_price@44
  cross_type@48 price_variation@49
N 20 stock@11 interest@19
O 48 stock@11 eligible@19 minimum@20 maximum@24 near_price@28 near_time@32 lower@40 upper@44
G 21 sequence@1
"""
TAPE = """
Q 41 stock@9 bid@17 bid_size@21 ask@29 ask_size@33
T 41 stock@9 match@17 shares@25 price@33 conditions@37
B 25 stock@9 match@17
H 18 stock@9 state@17
L 25 stock@9 lower@17 upper@21
"""
STAMPED = {"type": 0, "timestamp": 1}
RASH_STAMPED = {"timestamp": 0, "type": 8}
CATALOGS = {
    "ouch42-in": (layouts42.INBOUND, {"type": 0}, OUCH42_IN),
    "ouch42-out": (layouts42.OUTBOUND, STAMPED, OUCH42_OUT),
    "ouch50-in": (layouts50.INBOUND, {"type": 0}, OUCH50_IN),
    "ouch50-out": (layouts50.OUTBOUND, STAMPED, OUCH50_OUT),
    "rash11-in": (V11.inbound, {"type": 0}, RASH11_IN),
    "rash11-out": (V11.outbound, RASH_STAMPED, RASH11_OUT),
    "rash10-in": (V10.inbound, {"type": 0}, RASH10_IN),
    "rash10-out": (V10.outbound, RASH_STAMPED, RASH10_OUT),
    "itch": (itch.MESSAGES, {"type": 0, "locate": 1, "tracking": 3, "timestamp": 5}, ITCH),
    "tape": (tape.MESSAGES, STAMPED, TAPE),
}


def offsets(layout):
    return {field.name: layout.offset(field.name) for field in layout.fields}


@pytest.mark.parametrize("name", CATALOGS)
def test_offsets_and_sizes(name):
    catalog, header, table = CATALOGS[name]
    expected = {}
    for word in table.split():
        if word.isalpha():
            letter = word.encode()
        elif word.isdigit():
            fields = {"type": 0} if (name, letter) == ("itch", b"G") else dict(header)
            expected[letter] = (int(word), fields)
        else:
            field, offset = word.split("@")
            fields[field] = int(offset)
    assert {key: (each.size, offsets(each)) for key, each in catalog.layouts.items()} == expected


def test_soup_and_mold_offsets():
    login = {"type": 0, "username": 1, "password": 7, "session": 17, "sequence": 27}
    assert (offsets(soup.LOGIN), soup.LOGIN.size, soup.LOGIN.max_size) == (login, 47, 52)
    assert (offsets(soup.SHORT_LOGIN), soup.SHORT_LOGIN.size) == (login, 37)
    assert (soup.ACCEPTED.offset("sequence"), soup.ACCEPTED.size) == (11, 31)
    assert offsets(mold.HEADER) == {"session": 0, "sequence": 10, "count": 18}
    assert mold.HEADER.size == 20


def test_ouch50_option_sizes():
    by_size = {
        1: [4, 6, 10, 12, 16, 17, 18, 25, 27, 28, 29],
        2: [24, 30],
        4: [2, 3, 5, 7, 11, 13, 14, 15, 22, 26],
        8: [1, 9, 23],
    }
    expected = {tag: size for size, tags in by_size.items() for tag in tags}
    assert {tag: field.size for tag, field in OPTIONS.items()} == expected


def test_ouch50_messages_that_always_have_an_appendage_length():
    def always(catalog):
        layouts = catalog.layouts.items()
        return {key for key, each in layouts if len(each.encode({})) == each.size + 2}

    assert always(layouts50.INBOUND) == {b"O", b"U", b"C", b"D", b"E"}
    assert always(layouts50.OUTBOUND) == {b"A", b"U", b"E", b"R", b"X", b"G", b"K"}


def test_ouch50_options_on_the_wire():
    options = {"handle_inst": "C", "post_only": "P", "peg_offset": -100}
    message = layouts50.ENTER.encode(options)
    assert message[45:].hex(" ") == "00 0c 05 07 ff ff ff 9c 02 0c 50 02 11 43"
    assert layouts50.ENTER.decode(message).items() >= options.items()


@pytest.mark.parametrize(
    ("field", "value"),
    [
        (text("f", 2), "abc"),
        (text("f"), 1),
        (binary("f", 1), 256),
        (binary("f", 1), -1),
        (signed("f", 1), 128),
        (signed("f", 1), -129),
        (numeric("f", 2), 100),
    ],
)
def test_a_value_that_does_not_fit_is_not_cut(field, value):
    with pytest.raises(ValueError, match="does not fit"):
        Layout("Test", [field]).encode({"f": value})


@pytest.mark.parametrize("name", CATALOGS)
def test_a_message_cut_anywhere_is_an_error(name):
    catalog = CATALOGS[name][0]
    for layout in catalog.layouts.values():
        message = layout.encode({})
        assert layout.encode(catalog.decode(message)) == message
        for size in range(len(message)):
            with pytest.raises(ProtocolError):
                catalog.decode(message[:size])
