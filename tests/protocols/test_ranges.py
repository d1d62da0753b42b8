"""Numbers at the ends of their fields, which must reach the core in range and come back whole."""

import msgspec
import pytest

from contramid.engine.reasons import BreakReason, RejectReason
from contramid.engine.terms import MAX_PRICE, MAX_SHARES
from contramid.gateway.streams import Cursor
from contramid.gateway.venue import records
from contramid.protocols.ouch.codes50 import REJECTS
from contramid.protocols.ranges import WIDEST_PRICE
from tests.fuzz import market
from tests.fuzz.messages import REPORTS, order
from tests.support.fix import body_fields

WIDE = [2**60 + 1, 2**62, 2**63 - 2, 2**63, 2**64 - 100_000, 2**64 - 2]


def venue_of(protocol):
    """PLAIN, LIMITS and OTHER, who speaks OUCH 4.2, with a drop copy of them all."""
    return market.open_day(market.config_of(protocol, protocol, 0))


def ask(venue, message, name="PLAIN"):
    member = venue.members[name]
    cursor = Cursor(member.stream, 0)
    market.send(venue, name, message)
    catalog = REPORTS.get(member.settings.protocol)
    return [catalog.decode(each) if catalog else body_fields(each) for each in cursor.messages()]


@pytest.mark.parametrize("price", WIDE)
@pytest.mark.parametrize(
    ("name", "field", "reason"),
    [
        ("PLAIN", "price", RejectReason.PRICE),
        ("PLAIN", "discretion_price", RejectReason.DISCRETION),
        ("LIMITS", "price", RejectReason.MAX_VALUE),
    ],
)
def test_a_price_of_eight_bytes_is_held_and_keeps_its_reason(name, field, reason, price):
    venue, commands = venue_of("ouch50"), []
    market.populate(venue)
    ask(venue, order("ouch50", 1, price=105_000, price_type="M"))
    venue.tap = lambda now_ns, command, events: commands.append(command)
    (answer,) = ask(venue, order("ouch50", 2, **{field: price}), name)
    assert (answer["type"], answer["reason"]) == ("J", REJECTS[reason])
    entered = getattr(commands[-1], "order", commands[-1])
    assert max(entered.limit, entered.terms.discretion) == WIDEST_PRICE


def test_a_market_price_of_all_ones_is_echoed():
    accepted = ask(venue_of("ouch50"), order("ouch50", 1, price=2**64 - 1, price_type="M"))[0]
    assert (accepted["type"], accepted["price"]) == ("A", 2**64 - 1)


def test_a_rash_reference_and_match_number_keep_their_last_nine_digits():
    venue = venue_of("rash")
    venue.market.last_ref = venue.market.last_match = 10**9 + 6
    ask(venue, order("ouch42", 1, "S"), "OTHER")
    accepted, executed = ask(venue, order("rash", 1))
    assert (accepted["ref"], executed["match"]) == (8, 7)


def test_a_fix_chains_totals_stay_within_the_ledgers_fields():
    venue = venue_of("fix44")
    ask(venue, order("fix44", 1, shares=MAX_SHARES, price=MAX_PRICE))
    ask(venue, order("ouch42", 1, "S", MAX_SHARES - 1, MAX_PRICE), "OTHER")
    for total in (MAX_SHARES + 1, 2**32, 10**12 - 1, 2**64):
        (refusal,) = ask(venue, b"35=G|11=%d|41=1|38=%d|" % (total, total))
        assert (refusal[35], refusal[58][:1]) == ("9", "Q")
    told = Cursor(venue.members["PLAIN"].stream, 0)
    market.apply(venue, records.BreakTrade(1, BreakReason.ERRONEOUS))
    (broken,) = map(body_fields, told.messages())
    assert (broken[19], broken[32], broken[31]) == ("1", "999998", "199999.99")


@pytest.mark.parametrize("protocol", ["ouch42", "ouch50", "rash", "fix44"])
def test_saved_state_of_the_wrong_shape_is_named(protocol):
    entry = venue_of(protocol).members["PLAIN"].entry
    key = next(iter(entry.save()))
    with pytest.raises(msgspec.ValidationError, match=key):
        entry.restore(entry.save() | {key: "text"})
