import pytest
from click.testing import CliRunner

from contramid import PrivateVenue
from contramid.cli.main import main

CONFIG = """
market.symbols = ["XYZ", "LAST", {{ symbol = "ZREJ", answers = "rejects" }}]
listen.ouch = "{}:{}"
login = [{{ name = "OUCH42", password = "secret", firm = "FRMA", protocol = "ouch42" }}]
"""


@pytest.mark.parametrize(("flags", "traded"), [([], "LAST"), (["--symbol", "XYZ"], "XYZ")])
def test_the_load_passes_over_test_symbols(tmp_path, flags, traded):
    symbols = ["XYZ", "LAST", {"symbol": "ZREJ", "answers": "rejects"}]
    with PrivateVenue({"market": {"symbols": symbols}}) as venue:
        config = tmp_path / "venue.toml"
        config.write_text(CONFIG.format(*venue.address("ouch")))
        result = CliRunner().invoke(main, ["load", f"--config={config}", "--orders=20", *flags])
        assert "20 accepted" in result.output, result.output
        assert venue.get(f"/api/symbols/{traded}/trades")
