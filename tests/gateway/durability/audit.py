"""The members of a run, and what must hold once they have all caught up."""

from collections import Counter
from random import Random

from contramid.gateway.prices import parse_price
from tests.gateway.durability.fix_member import FixMember
from tests.gateway.durability.members import FeedReader, SoupMember


def new_members(rng, shape, now_ns):
    return [
        SoupMember("OUCH4", "ouch42", Random(rng.random()), shape),
        SoupMember("OUCH5", "ouch50", Random(rng.random()), shape),
        SoupMember("RASH", "rash", Random(rng.random()), shape, cancel_on_disconnect=True),
        FixMember("FIX2", "fix42", Random(rng.random()), shape, now_ns),
        FixMember("FIX4", "fix44", Random(rng.random()), shape, now_ns, cancel_on_disconnect=True),
        FeedReader("FEED", "itch", Random(rng.random()), shape),
    ]


def audit(members, book):
    """`book` is the operator's view of XYZ."""
    for member in members:
        assert member.unanswered() == [], f"{member.name}'s orders were lost"
        assert member.position() == len(member.told) + 1, f"{member.name} was not told all again"
    held = Counter()
    for row in book["bids"] + book["asks"] + book["waiting"]:
        held[row["login"], row["token"]] += row["shares"]
    reported = {(m.name, name): shares for m in members for name, shares in m.leaves.items()}
    assert dict(held) == reported, "the book and the reports disagree"

    fills = Counter(fill for member in members for fill in member.fills)
    assert set(fills.values()) <= {2}, "a trade does not have two sides"
    assert sorted(match for match, *_ in fills) == list(range(1, len(fills) + 1))

    feed = members[-1].books.by_symbol["XYZ"]
    assert feed.volume == sum(shares for _, shares, _ in fills), "the feed has other trades"
    for side, levels in (("bids", feed.bids), ("asks", feed.asks)):
        shown = Counter()
        for row in book[side]:
            if row["shown_price"]:
                shown[parse_price(row["shown_price"])] += row["shares"]
        assert dict(shown) == dict(levels), "the book and the feed disagree"
