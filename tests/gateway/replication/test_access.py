import pytest
import trustme

from contramid.gateway.config.load import parse_config
from contramid.gateway.errors import ConfigError
from tests.support.nats import NatsCluster
from tests.support.orders import ask, enter
from tests.support.venue import document

URL = "nats://127.0.0.1:4222"


@pytest.mark.parametrize(
    ("servers", "nats", "complaint"),
    [
        (["127.0.0.1:4222"], {}, r"journal.nats\[0\]: write it like"),
        (["nats://me:hush@127.0.0.1"], {}, r"journal.nats\[0\]: move the credentials"),
        ([URL, URL], {}, "is there twice"),
        ([], {"stream": "other"}, "list the servers in journal.nats"),
        ([URL], {"stream": "a.b"}, "nats.stream"),
        ([URL], {"user": "me"}, "give both user and password"),
        ([URL], {"user": "me", "password": "hush", "token": "hush"}, "give only one of"),
    ],
)
def test_a_bad_setting_is_named(tmp_path, servers, nats, complaint):
    with pytest.raises(ConfigError, match=complaint) as raised:
        parse_config(document(journal={"nats": servers}, nats=nats), tmp_path)
    assert "hush" not in str(raised.value)


async def test_credentials_and_tls(new_venue, tmp_path, monkeypatch):
    authority, files = trustme.CA(), {name: tmp_path / name for name in ("ca", "pem", "other")}
    authority.cert_pem.write_to_path(files["ca"])
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(files["pem"])
    trustme.CA().cert_pem.write_to_path(files["other"])
    ca, pem, other = map(str, files.values())
    guarded = f"""authorization {{ user: venue, password: hush }}
        tls {{ cert_file: "{pem}", key_file: "{pem}", ca_file: "{ca}", verify: true }}"""
    monkeypatch.setenv("NATS_SECRET", "hush")
    nats = {"user": "venue", "tls_ca": ca, "tls_certificate": pem, "tls_key": pem}

    with NatsCluster(tmp_path / "nats", 1, guarded) as cluster:
        journal = {"nats": cluster.urls}
        venue = await new_venue(journal=journal, nats=nats | {"password_env": "NATS_SECRET"})
        assert await ask(await venue.soup("OUCHA", "ouch"), enter(1)) == ["A 1"]
        assert "hush" not in repr(venue.config)
        await venue.stop()
        with pytest.raises(ConfigError, match="refused the credentials"):
            await venue.start(journal=journal, nats=nats | {"password": "wrong"})
        with pytest.raises(ConfigError, match="certificate is not trusted"):
            await venue.start(journal=journal, nats=nats | {"password": "hush", "tls_ca": other})
