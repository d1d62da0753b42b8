"""JetStream as an operator may have set it up."""

import json

import pytest

from contramid.gateway.errors import ConfigError
from tests.support.nats import NatsCluster
from tests.support.nats_scene import leads, next_day, uploaded
from tests.support.orders import ask, enter, whole_stream
from tests.support.venue import RunningVenue
from tests.support.waiting import until

nats = pytest.importorskip("nats", reason="needs the nats extra")

ACCOUNT = "accounts {{ A {{ {}\nusers: [{{user: a, password: b}}] }} }}\nno_auth_user: a"
QUOTES = [{"symbol": "XYZ", "venue": "N", "bid": "9.00"}] * 1_000
STORE_BYTES = 200_000
SHORT_LEASE = {"lease_s": 2}  # a leader with no room cannot resign, so the next waits this long


async def api(server, action, body=None):
    async with await nats.connect(server.urls[0]) as client:
        data = json.dumps(body).encode() if body else b""
        answer = json.loads((await client.request(f"$JS.API.STREAM.{action}", data, 30)).data)
    assert "error" not in answer
    return answer


async def make_by_hand(server, name, changes):
    safe = {"name": name, "subjects": [f"{name}.journal"], "allow_direct": True}
    safe |= {"allow_atomic": True, "republish": {"src": f"{name}.journal", "dest": f"{name}.live"}}
    await api(server, f"CREATE.{name}", safe | changes)


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"storage": "memory", "max_age": 10**9}, 'storage is "memory".*max_age is 1 s'),
        ({"retention": "interest"}, "retention is"),
        ({"retention": "workqueue"}, "retention is"),
        ({"max_bytes": 1 << 20}, "max_bytes is 1048576 and discard is"),
        ({"max_msgs": 99}, "max_msgs is 99 and discard is"),
        ({"max_msgs_per_subject": 99, "discard": "new"}, "max_msgs_per_subject is 99"),
        ({"max_msg_size": 512}, "max_msg_size is 512"),
        ({"no_ack": True}, "no_ack is true"),
        ({"persist_mode": "async", "allow_atomic": False}, "persist_mode is.*allow_atomic is"),
        ({"allow_direct": False}, "allow_direct is false"),
        ({"republish": None}, "republish must"),
        ({"first_seq": 9}, "first_seq is 9"),
        ({"sources": [{"name": "other"}]}, "sources is set"),
        ({"subject_transform": {"src": ">", "dest": "x.>"}, "republish": None}, "subject_transf"),
        ({"deny_purge": True}, "deny_purge is true"),
        ({}, "num_replicas is 1 and nats.replicas is 3"),
    ],
)
async def test_an_unsafe_stream_is_refused_by_its_setting(server, node, tables, changes, named):
    await make_by_hand(server, tables()["nats"]["stream"], changes)
    with pytest.raises(ConfigError, match=named):
        await node(journal={"keep_days": 5}, nats={"replicas": 1 if changes else 3})


async def test_a_safe_stream_made_by_hand_is_used(server, node, tables):
    await make_by_hand(server, tables()["nats"]["stream"], {"compression": "s2"})
    assert await ask(await (await node()).soup("OUCHA", "ouch"), enter(1)) == ["A 1"]


@pytest.mark.parametrize(
    ("settings", "named"), [({"ttl": 60}, "max_age is 60 s"), ({"storage": "memory"}, "storage is")]
)
async def test_an_unsafe_bucket_is_refused_by_its_setting(server, node, tables, settings, named):
    bucket = tables()["nats"]["stream"] + "-snapshots"
    async with await nats.connect(server.urls[0]) as client:
        await client.jetstream().create_object_store(bucket, **settings)
    with pytest.raises(ConfigError, match=f"{bucket} is not safe for a venue: {named}"):
        await node()


async def test_an_account_that_requires_max_bytes_is_given_it(node, tables, tmp_path):
    account = ACCOUNT.format("jetstream { max_bytes_required: true }")
    with NatsCluster(tmp_path / "nats", 1, account) as strict:
        journal = {"nats": strict.urls, "snapshot_commands": 10}
        with pytest.raises(ConfigError, match=r"nats\.max_bytes: set it.*account requires"):
            await RunningVenue(tmp_path).start(**tables(journal=journal))
        leader = await node(journal=journal, nats={"max_bytes": 1 << 20})
        await ask(await leader.soup("OUCHA", "ouch"), *map(enter, range(20)))
        await uploaded(leader)
        await leader.stop()
        name = tables()["nats"]["stream"]
        for each in (name, f"OBJ_{name}-snapshots"):
            info = await api(strict, f"INFO.{each}")
            assert (info["config"]["max_bytes"], info["state"]["messages"] > 0) == (1 << 20, True)


@pytest.mark.parametrize(
    ("setup", "settings", "cause"),
    [
        ({"jetstream": None}, {}, "JetStream is not enabled"),
        ({"extra": ACCOUNT.format("")}, {}, "JetStream is not enabled"),
        ({}, {"replicas": 3}, "nats.replicas: set it to 1.*non-clustered"),
        ({}, {"max_bytes": 1 << 59}, "nats.max_bytes: lower it.*insufficient storage"),
    ],
)
async def test_a_server_that_cannot_keep_the_stream_says_why(
    node, tmp_path, setup, settings, cause
):
    with (
        NatsCluster(tmp_path / "nats", 1, **setup) as unfit,
        pytest.raises(ConfigError, match=cause),
    ):
        await node(journal={"nats": unfit.urls}, nats=settings)


async def test_more_replicas_than_a_cluster_has_servers_is_refused(node, tmp_path, monkeypatch):
    monkeypatch.setattr("contramid.gateway.replication.provision.PLACING_PATIENCE_S", 0.0)
    monkeypatch.setattr("contramid.gateway.replication.node.START_WAIT_S", 60.0)
    with NatsCluster(tmp_path / "nats", 2) as two, pytest.raises(ConfigError, match="lower it"):
        await node(journal={"nats": two.urls}, nats={"replicas": 3})


async def fill(leader):
    sequencer = leader.server.hub.sequencer
    while (await leader.request("POST", "/api/quotes", QUOTES))[0] == 200:
        pass
    assert "store is full" in sequencer.failure


@pytest.mark.parametrize(
    ("setup", "settings"),
    [
        ({}, {"max_bytes": STORE_BYTES}),
        ({"jetstream": f"max_file_store: {STORE_BYTES}"}, {}),
        ({"extra": ACCOUNT.format(f"jetstream {{ max_file: {STORE_BYTES} }}")}, {}),
    ],
    ids=["stream", "server", "account"],
)
async def test_a_full_store_says_so_and_a_lower_keep_days_frees_it(
    node, tables, tmp_path, setup, settings
):
    settings = settings | SHORT_LEASE
    with NatsCluster(tmp_path / "nats", 1, **setup) as small:
        leader = await node(journal={"nats": small.urls, "keep_days": 9}, nats=settings)
        for _ in range(5):
            await leader.post("/api/quotes", QUOTES)
        await next_day(leader)
        await ask(await leader.soup("OUCHA", "ouch"), enter(1))
        told = await whole_stream(leader, "OUCHA")
        await fill(leader)
        assert "lower journal.keep_days" in (await leader.request("GET", "/readyz"))[1]
        assert await leader.metric("contramid_store_full") == 1

        await leader.restart(**tables(journal={"nats": small.urls, "keep_days": 0}, nats=settings))
        await leads(leader)
        assert await whole_stream(leader, "OUCHA") == told
        for _ in range(3):
            await leader.post("/api/quotes", QUOTES)
        await leader.stop()


async def test_a_higher_max_bytes_frees_a_full_stream_and_a_lower_one_erases_nothing(node, tables):
    leader = await node(nats={"max_bytes": 1 << 16} | SHORT_LEASE)
    await ask(await leader.soup("OUCHA", "ouch"), enter(1))
    await fill(leader)
    for max_bytes in (1 << 20, 1 << 16):
        await leader.restart(**tables(nats={"max_bytes": max_bytes}))
        await leads(leader)
        await leader.post("/api/quotes", QUOTES * 4)
    standby = await node()
    await until(lambda: standby.venue.members["OUCHA"].account.orders)
