import pytest
from structlog.testing import capture_logs

from tests.gateway.fix.conftest import client, listener, venue_for  # noqa: F401
from tests.support.waiting import until


@pytest.fixture
def found():
    """Checks that a login's one finding is in the API, the log and the transcript alike."""
    with capture_logs() as logs:

        async def check(venue, name, kind, *quoted):
            dossiers, login = venue.server.hub.dossiers, venue.server.hub.access.find(name)
            await until(lambda: dossiers.of(login).findings.all())
            [finding] = await venue.get(f"/api/logins/{name}/findings")
            assert (finding["kind"], finding["count"]) == (kind, 1), finding
            assert [text for text in quoted if text not in finding["words"]] == [], finding
            assert [x["words"] for x in logs if x["event"] == "finding"] == [finding["words"]]
            lines = await venue.get(f"/api/logins/{name}/messages")
            placed = [each for line in lines for each in line["findings"]]
            assert placed == [{"kind": kind, "words": finding["words"]}], lines
            return finding

        yield check
        assert [x for x in logs if "examined" in x["event"]] == []
