"""The journal in NATS JetStream, shared by one leader and any number of followers.

One stream holds the journal's frames in batches, and is the lease as well: whoever wrote its last
message leads, until that message's lease runs out. All agreement is JetStream's.

Each venue keeps an ordinary data folder, into which only confirmed records go. A leader's state
runs ahead of that, so one that steps down throws its state away and recovers from the folder.
"""

from importlib.util import find_spec

from ..errors import ConfigError

if find_spec("nats") is None:
    raise ConfigError("journal.nats: install the nats extra, with `pip install 'contramid[nats]'`")
