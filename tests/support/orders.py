"""OUCH 4.2 in a few words, for the tests that are about the gateway rather than the protocol."""

from contramid.gateway.prices import parse_price
from contramid.protocols.ouch import layouts42 as ouch


def enter(token, side="B", shares=100, price="10.00", stock="XYZ", **fields):
    order = {"token": str(token), "side": side, "shares": shares, "stock": stock}
    order |= {"price": parse_price(price), "time_in_force": 99_999}
    return ouch.ENTER.encode(order | fields)


def replace(previous, token, shares=100, price="10.00"):
    order = {"previous_token": str(previous), "token": str(token), "shares": shares}
    return ouch.REPLACE.encode(order | {"price": parse_price(price), "time_in_force": 99_999})


def cancel(token, shares=0):
    return ouch.CANCEL.encode({"token": str(token), "shares": shares})


def gist(message):
    """Such as "A 1", "J 2 X", "C 1 100 U" or "E 1 100 105000"."""
    fields = ouch.OUTBOUND.decode(message)
    names = {
        "S": ["event"],
        "J": ["token", "reason"],
        "C": ["token", "shares", "reason"],
        "D": ["token", "shares", "reason"],
        "E": ["token", "shares", "price"],
        "B": ["token", "match", "reason"],
    }.get(fields["type"], ["token"])
    return " ".join([fields["type"], *(str(fields[name]) for name in names)])


async def hear(client, count=1):
    return [gist(message) for message in await client.messages(count)]


async def ask(client, *messages, answers=None):
    client.send(*messages)
    return await hear(client, answers or len(messages))


async def whole_stream(venue, name, listener="ouch"):
    """All that the login was sent today, by a replay from the first message."""
    client = await venue.soup(name, listener, sequence=1)
    stream = venue.venue.streams.by_name[listener if name in ("FEED", "TAPE") else f"login-{name}"]
    messages = await client.drain(stream)
    client.close()
    return messages
