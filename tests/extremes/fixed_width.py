"""OUCH and RASH. A wild value goes to any field that the layout has, so none is forgotten."""

from contramid.protocols.layout import Kind
from contramid.protocols.ouch import layouts42, layouts50
from contramid.protocols.rash import layouts as rash
from tests.extremes.flow import Flow, Template

LETTERS = "YNABCDEILMOPQRSTWZcmn03567+-* ~"
WORDS = ["", "XYZ", "A", "ALFA", "BETA", "INET", "SCAN", "~" * 32, " A"]
NAMES = {"type", "token", "previous_token", "user_ref", "previous_user_ref"}


class FixedWidth(Flow):
    """`kinds` has each message's letter as often as it is to be drawn."""

    catalog = kinds = None
    changes = b"XMN"  # these name an earlier order, and no new one
    name_bytes = 14

    def attributes(self, symbol):
        """Sound sets of an order's attributes, of which a message takes up to two."""
        raise NotImplementedError

    def name(self, number):
        return b"%014d" % number

    def draw(self):
        letter = bytes([self.rng.choice(self.kinds)])
        refers, names = letter in self.changes + b"U", letter not in self.changes
        message = self.encode(self.catalog.layouts[letter])
        return Template(letter, refers, names, message[1 + self.name_bytes * (refers + names) :])

    def encode(self, layout, **fixed):
        shape, symbol = self.shape, self.shape.symbol()
        values = self.plain() | {"side": self.rng.choice("BBBSSTE"), "shares": shape.shares()}
        values |= {"stock": symbol, "price": shape.price(symbol)}
        for attribute in self.rng.sample(self.attributes(symbol), self.rng.choice([0, 1, 1, 2])):
            values |= attribute
        if layout.letter == b"X" and self.rng.random() < 0.7:
            values["shares"] = 0
        fields = {f.name: f for f in layout.fields + layout.optional if f.name not in NAMES}
        while shape.is_wild():
            numbers = [f for f in fields.values() if f.kind is not Kind.TEXT]
            pool = numbers if numbers and self.rng.random() < 0.7 else list(fields.values())
            for field in self.rng.sample(pool, min(len(pool), 1)):
                values[field.name] = self.wild(field)
        values = {name: _cut(values[name], fields[name]) for name in values if name in fields}
        return layout.encode(values | fixed)

    def plain(self):
        return {"time_in_force": self.rng.choice([99_999] * 5 + [99_998, 0, 1])}

    def wild(self, field):
        if field.kind is Kind.TEXT:
            return self.rng.choice(LETTERS if field.size == 1 else WORDS)
        if field.kind is Kind.SIGNED:
            half = 256**field.size // 2
            return self.rng.choice([-half, self.shape.edge(half), -self.shape.edge(half)])
        return self.shape.edge((10 if field.kind is Kind.DIGITS else 256) ** field.size)

    def marker(self):
        self.named += 1
        token = f"END{self.named:011}"
        return self.catalog.layouts[b"O"].encode({"token": token}), token.encode()


def _cut(value, field):
    return value[: field.size] if field.kind is Kind.TEXT else value


class Ouch42(FixedWidth):
    catalog, kinds = layouts42.INBOUND, b"OOOOOOOOUUXXXMN"

    def attributes(self, symbol):
        return [
            *({"display": each} for each in "APLNnMmWCcB"),
            {"iso": "Y"},
            {"display": "N", "min_shares": self.shape.shares()},
            {"cross_type": "C"},
            {"cross_type": "C", "price": layouts42.MARKET_PRICE},
            {"cross_type": "C", "display": "I"},
            {"cross_type": "E", "display": "M"},
        ]


class Ouch50(FixedWidth):
    catalog, kinds = layouts50.INBOUND, b"O" * 60 + b"U" * 16 + b"X" * 16 + b"M" * 6 + b"CE"
    changes, name_bytes = b"XM", 4

    def name(self, number):
        return number.to_bytes(4, "big")

    def draw(self):
        if self.rng.random() < 0.03:
            return Template(self._on_another_channel(), False, False, b"")
        return super().draw()

    def _on_another_channel(self):
        """An extreme UserRefNum uses up its channel, so the flow's own channel gets none."""
        layout = self.rng.choice(list(self.catalog.layouts.values()))
        numbers = {f.name: self.wild(f) for f in layout.fields if f.name.endswith("user_ref")}
        if layout is layouts50.DISABLE:
            numbers["firm"] = "BETA"  # its own firm goes on trading
        return self.encode(layout, user_ref_idx=self.rng.randint(1, 255), **numbers)

    def plain(self):
        return {"time_in_force": self.rng.choice("5555503")}

    def attributes(self, symbol):
        shape = self.shape
        return [
            *({"display": each} for each in "AN"),
            *({"price_type": each} for each in "Mm"),
            *({"price_type": each, "peg_offset": shape.offset()} for each in "PR"),
            *({"cross_type": each} for each in "CE"),
            {"price": self.rng.choice([0, layouts50.MARKET_PRICE, 2**63 - 1, 2**64 - 1])},
            {"cross_type": "C", "handle_inst": "I"},
            {"handle_inst": self.rng.choice("CB")},
            {"post_only": "P"},
            {"iso": "Y"},
            {"trade_now": "Y"},
            {"route": "SCAN"},
            {"display": "N", "min_shares": shape.shares()},
            {"max_floor": 499_900, "random_reserve": self.rng.choice([0, 100, 400_000])},
            {"discretion_price": shape.price(symbol)},
            {"discretion_price_type": self.rng.choice("MPR"), "discretion_offset": shape.offset()},
            {"time_in_force": "6", "expire_time": self.rng.choice([1, 86_399])},
            {"aiq_strategy": self.rng.choice("NYDOW"), "group": self.rng.choice([1, 65_535])},
        ]

    def marker(self):
        self.named += 1
        name = f"END{self.named:011}"
        return layouts50.ENTER.encode({"user_ref": self.named, "cl_ord_id": name}), name.encode()


class Rash(FixedWidth):
    catalog, kinds = rash.V11.inbound, b"OOOOOQQXX"

    def attributes(self, symbol):
        shape, sign, peg = self.shape, self.rng.choice("+-"), self.rng.choice("MPR")
        offset = abs(shape.offset())
        return [
            *({"display": each} for each in "APNnMWCcB"),
            *({"peg": each, "peg_sign": sign, "peg_difference": offset} for each in "PR"),
            {"peg": peg, "price": 0},
            {"iso": "Y"},
            {"route": "SCAN"},
            {"display": "N", "min_shares": shape.shares()},
            {"max_floor": 499_900, "random_reserve": self.rng.choice([0, 100, 400_000])},
            {"discretion_price": shape.price(symbol)},
            {"discretion_peg": peg, "discretion_sign": sign, "discretion_difference": offset},
            {"cross_type": "C"},
            {"cross_type": "C", "price": 0},
            {"cross_type": "E", "display": "M"},
        ]


class Rash10(Rash):
    catalog = rash.V10.inbound
