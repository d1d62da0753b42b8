"""A desk in the standard dialect, whose every answer QuickFIX checks with its stock dictionary."""

from contramid.protocols.fix.wire import Envelope
from tests.support.fix import assert_match, limit_order, need_quickfix, stock_checker
from tests.support.fix_desk import Desk
from tests.support.outbox import messages_in

VERSIONS = ["FIX.4.2", "FIX.4.4"]


class StandardDesk(Desk):
    def __init__(self, version, **more):
        super().__init__(version, "standard", **more)
        self.entry = self.entries["ALPHA"]

    def sell(self, shares, price="10.10"):
        """Have BETA trade with ALPHA's bid, and return what ALPHA hears."""
        name = f"S{self.entries['BETA'].numbers.next_in}"
        self.send(limit_order(name, 2, shares, price, "59=3"), "BETA")
        return self.told()

    def status(self, name):
        assert self.entry.send_status(name.encode(), self.now_ns)
        return self.told()

    def expect(self, messages, *texts):
        """The texts are in FIX 4.4, and are put into FIX 4.2 if need be."""
        assert_match(messages, *(map(_in_42, texts) if self.version == "FIX.4.2" else texts))

    def check(self):
        """What holds for all that the two standard logins were sent."""
        for name in "ALPHA", "COPY":
            bodies = messages_in(self.entries[name].out)
            self._read[name] = 0
            told = self.told(name)
            ids = [each[17] for each in told if each.get(17, "0") != "0"]
            assert len(ids) == len(set(ids))
            assert all(len(each.get(58, "")) <= 63 for each in told)
            assert not any(each.get(58, "").endswith("...") for each in told)
            for each in told:
                if each.get(151, "0") != "0" and 19 not in each:
                    assert int(each[38]) == int(each[14]) + int(each[151]), each
            envelope, stock = Envelope(self.version, b"NQPX", b"ALPHA"), stock_checker(self.version)
            for body in bodies:
                text = envelope.seal(body, 1, b"20240102-14:30:00.000").decode()
                stock.validate(need_quickfix().Message(text, stock, True))


def _in_42(text):
    fields = dict(field.split("=", 1) for field in text.split("|"))
    kind = fields.get("150")
    if kind in ("F", "I"):
        fields |= {"150": fields["39"], "20": "0" if kind == "F" else "3"}
    if kind == "H":
        fields |= {"150": "1", "20": "1"}  # the tests break partial fills
    if kind == "5" and fields.get("39") == "0":
        fields["39"] = "5"
    return "|".join(f"{tag}={value}" for tag, value in fields.items())
