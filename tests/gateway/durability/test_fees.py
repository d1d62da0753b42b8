import json
import signal

from tests.gateway.durability.process import VenueProcess, until
from tests.gateway.venue.test_fees import TAKER, trade


async def test_the_totals_outlast_a_kill_after_a_background_snapshot(tmp_path):
    venue = VenueProcess(tmp_path, journal={"snapshot_commands": 1})
    with (tmp_path / "venue.toml").open("a") as file:
        file.write('\n[fees.per_share]\nR = "0.003"\n')
    try:
        assert await venue.start()
        await trade(venue, 1)
        await until(lambda: any(tmp_path.glob("data/*/snapshot")))
        await trade(venue, 2, 50)
        await venue.stop(signal.SIGKILL)
        assert await venue.start()
        [row] = json.loads((await venue.request(f"/api/fees?firm={TAKER}"))[1])["firms"]
        assert (row["shares"], row["net"]) == (150, "0.45")
    finally:
        await venue.stop(signal.SIGKILL)
