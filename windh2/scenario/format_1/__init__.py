"""The presets and ready markets that scenario files of format 1 lean on. They never change."""

from pathlib import Path

from ..editing import with_values
from ..fitted_markets import read_market, read_values, whole_market
from ..model import Scenario

_HERE = Path(__file__).parent
_COUNTRIES = ("spain", "germany", "france", "denmark")

MARKETS = {name: read_market(_HERE / f"{name}.toml") for name in _COUNTRIES} | {
    "published": whole_market({})
}
_INVESTOR = with_values(Scenario(), read_values(_HERE / "investor.toml"))
PRESETS = {name: with_values(_INVESTOR, MARKETS[name]) for name in _COUNTRIES}
PRESETS["investor"] = PRESETS["spain"]
