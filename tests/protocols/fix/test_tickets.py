import pytest

from contramid.engine.commands import Enter
from contramid.protocols.entry import Day, Profile
from contramid.protocols.fix.message import parse
from contramid.protocols.fix.orders.causes import Refusal
from contramid.protocols.fix.orders.tickets import Tickets
from contramid.protocols.fix.wire import FIX42


@pytest.mark.parametrize(("kind", "longest"), [(b"40=2|44=10", 491), (b"40=1", 497)])
def test_an_orders_attributes_have_a_limit_on_their_length(kind, longest):
    def read(firm_bytes):
        text = b"55=XYZ|38=100|54=1|%b|109=%b|" % (kind, b"ALFA".ljust(firm_bytes))
        tickets = Tickets(Profile("ALPHA", "ALFA"), Day(0, 1), FIX42)
        return tickets.read(parse(text.replace(b"|", b"\x01")), b"A", 0)

    assert isinstance(read(longest), Enter)
    with pytest.raises(Refusal, match="over 512 bytes"):
        read(longest + 1)
