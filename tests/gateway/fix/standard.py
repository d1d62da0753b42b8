"""A standard login's client, which checks all that it is sent against the stock dictionary."""

import re
from importlib.util import find_spec

from tests.support.fix import Decoder, need_quickfix, stock_checker
from tests.support.fix_client import FixClient
from tests.support.waiting import until

VERSIONS = {"fix42": "FIX.4.2", "fix44": "FIX.4.4"}


def check_stock(raw, version):
    """Without the quickfix extra, only the length of tag 58 is checked."""
    assert not re.search(rb"\x0158=[^\x01]{64}", raw), raw
    if find_spec("quickfix"):
        stock = stock_checker(version)
        stock.validate(need_quickfix().Message(raw.decode(), stock))


def entries_of(fields):
    """The entries of a W or an X, each as a dict."""
    fields = [(tag, value) for tag, value in fields if tag != 10]
    start = [tag for tag, _ in fields].index(268)
    entries = []
    for tag, value in fields[start + 1 :]:
        if tag == fields[start + 1][0]:
            entries.append({})
        entries[-1][tag] = value
    assert len(entries) == int(fields[start][1])
    return entries


class _Checking(Decoder):
    """A message's "fields" are all of them in order, for the sake of its groups."""

    def feed(self, data):
        self._parser.append_buffer(data)
        messages = []
        while (message := self._parser.get_message()) is not None:
            fields = [(int(tag), value.decode("latin-1")) for tag, value in message]
            messages.append(dict(fields) | {"fields": fields})
            check_stock(message.encode(raw=True), messages[-1][8])
        return messages


class StandardClient(FixClient):
    async def connect(self, address, **options):
        await super().connect(address, **options)
        self._decoder = _Checking()
        return self

    async def news(self, *texts):
        """All that it has been sent, up to the answers to these. A status request marks the end."""
        self.send(*texts, "35=g|335=END|263=0")
        messages = []
        while (message := await self.message()).get(335) != "END":
            messages.append(message)
        return messages


def data_request(name="M", wanted=1, depth=0, kinds="012", symbols=("XYZ",), extra=""):
    types = "".join(f"269={kind}|" for kind in kinds)
    named = "".join(f"55={symbol}|" for symbol in symbols)
    groups = f"267={len(kinds)}|{types}146={len(symbols)}|{named}"
    return f"35=V|262={name}|263={wanted}|264={depth}|{extra}{groups}"


async def is_away(venue, name="MEMBER"):
    await until(lambda: not venue.server.hub.by_login.get(name))
