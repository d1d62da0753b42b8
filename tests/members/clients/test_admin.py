import pytest
import trustme

from contramid.gateway.errors import ConfigError
from contramid.members.clients.admin import AdminClient, AdminError
from tests.support.venue import TOKEN


def config_for(folder, address, extra=""):
    path = folder / "venue.toml"
    path.write_text(
        f'[market]\nsymbols = ["XYZ"]\n[listen]\nadmin = "{address}"\n'
        f'[admin]\ntoken = "{TOKEN}"\n{extra}'
    )
    return path


def test_with_no_options_it_is_the_demo():
    assert AdminClient.find(None, None, None).url == "http://127.0.0.1:15080"


def test_a_wildcard_listener_is_reached_on_loopback(tmp_path):
    path = config_for(tmp_path, "0.0.0.0:9")
    assert AdminClient.find(path, None, None).url == "http://127.0.0.1:9"


def test_a_free_port_cannot_be_found(tmp_path):
    with pytest.raises(ConfigError, match="give --url"):
        AdminClient.find(config_for(tmp_path, "127.0.0.1:0"), None, None)


async def test_it_finds_the_venue_and_names_each_refusal(venue, tmp_path):
    path = config_for(tmp_path, venue.server.addresses["admin"])
    async with AdminClient.find(path, None, None) as admin:
        assert await admin.get("/api/symbols") == ["XYZ", "AAPL"]
        with pytest.raises(AdminError, match="404: the symbol 'NOPE' is not listed"):
            await admin.post("/api/symbols/NOPE/halt")
    async with AdminClient.find(path, None, "wrong") as admin:
        with pytest.raises(AdminError, match="refused the token"):
            await admin.get("/api/symbols")
    await venue.stop()
    async with AdminClient.find(path, None, None) as admin:
        with pytest.raises(AdminError, match="no venue answers at"):
            await admin.get("/api/symbols")


async def test_over_tls_it_trusts_only_the_configured_certificate(new_venue, tmp_path):
    authority = trustme.CA()
    served, other = tmp_path / "served.pem", tmp_path / "other.pem"
    for path in (served, other):
        authority.issue_cert("venue.example").private_key_and_cert_chain_pem.write_to_path(path)
    venue = await new_venue(tls={"certificate": str(served), "key": str(served)})

    def client(pem):
        tls = f'[tls]\ncertificate = "{pem}"\nkey = "{pem}"'
        path = config_for(tmp_path, venue.server.addresses["admin"], tls)
        return AdminClient.find(path, None, None)

    async with client(served) as admin:
        assert await admin.get("/readyz") == "ready\n"
    async with client(other) as admin:
        with pytest.raises(AdminError, match="another certificate"):
            await admin.get("/readyz")
