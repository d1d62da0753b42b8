"""Whatever a request holds, the venue goes on and answers in valid FIX."""

import random

import pytest

from contramid.gateway.venue.window import MarketWindow
from contramid.protocols.fix.requests.audience import Audience
from contramid.protocols.fix.requests.entry import RequestsEntry
from contramid.protocols.fix.wire import Envelope
from contramid.protocols.outbox import Outbox
from tests.gateway.fix.standard import VERSIONS, check_stock, data_request
from tests.support.fix import encode, limit_order, pairs
from tests.support.fix_desk import Desk
from tests.support.outbox import messages_in

REQUESTS = [
    *(data_request(name, wanted) for name in "MN" for wanted in (0, 1, 2)),
    *(f"35=g|335=S|336=DAY|263={wanted}" for wanted in (0, 1, 2)),
    *(f"35=x|320=L|559=0|55=XYZ|263={wanted}" for wanted in (0, 1, 2)),
    "35=H|11=A1|37=1|790=Q|55=XYZ|54=1",
    "35=AF|584=S|585=1|55=XYZ|54=1|453=1|448=ALFA",
    "35=q|11=Q{}|530=1|55=XYZ|54=1",
]
VALUES = ["", " ", "-1", "9" * 30, "1.5", "\xa0", "\xff", " " * 3000, "x" * 3000, *"012345678"]
EXTRA_TAGS = [50, 65, 115, 167, 265, 266, 336, 460, 461, 546]


@pytest.mark.parametrize("version", VERSIONS.values())
def test_odd_requests(version):
    desk, out, rng = Desk(version), Outbox(), random.Random(13)
    audience, was = Audience(MarketWindow(desk.engine.market)), desk.entries["ALPHA"]
    entry = RequestsEntry(was.profile, desk.day, was.orders, out, version, audience)
    desk.entries["ALPHA"] = entry

    def send(text):
        command = entry.receive(encode(text, 1, desk.now_ns, version=version), desk.now_ns)
        audience.publish([] if command is None else desk.apply(command), desk.now_ns)

    for count in range(1_000):
        kind, *fields = pairs(rng.choice(REQUESTS).format(count))
        at = rng.randrange(len(fields))
        change = rng.choice([fields[at][0], rng.choice(EXTRA_TAGS)]), rng.choice(VALUES)
        fields[at : at + rng.randrange(2)] = [change] * rng.randrange(3)
        send("|".join(f"{tag}={value}" for tag, value in [kind, *fields]))
        if count % 20 == 0:
            send(limit_order(f"A{count}", price=f"10.{count // 20:02}"))
    envelope = Envelope(version, b"NQPX", b"ALPHA")
    for body in messages_in(out):
        assert len(body) < 3_000
        text = body.decode("latin-1").encode()  # QuickFIX's binding takes only UTF-8
        check_stock(envelope.seal(text, 1, b"20240102-14:30:00"), version)
