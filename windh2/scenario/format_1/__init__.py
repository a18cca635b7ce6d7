"""What scenarios stored in format 1 mean: the presets that they lean on, which never change."""

from pathlib import Path
from typing import Any

from ..countries import COUNTRIES
from ..editing import with_values
from ..fitted_markets import read_market, read_values, whole_market
from ..model import Scenario
from ..presets import PUBLISHED_PRESETS, curtailment_defaults

_HERE = Path(__file__).parent
_COUNTRIES = ("spain", "germany", "france", "denmark")

OLD_CURTAILMENT = (
    "This scenario has the old curtailment rule: free power arrives in every hour, which flatters "
    "an electrolyser. Real curtailment is part of the farm's output and comes in spells."
)

MARKETS = {name: read_market(_HERE / f"{name}.toml") for name in _COUNTRIES} | {
    "published": whole_market({})
}
_INVESTOR = with_values(Scenario(), read_values(_HERE / "investor.toml"))
PRESETS = {name: with_values(_INVESTOR, MARKETS[name]) for name in _COUNTRIES}
PRESETS |= {"investor": PRESETS["spain"]} | PUBLISHED_PRESETS


def corrections(scenario: Scenario, preset_name: str) -> dict[str, Any]:
    """Format 1 let ageing turbines shrink the whole plant, which only the paper's plant should."""
    is_papers = preset_name in PUBLISHED_PRESETS or not scenario.electrolyser.shared
    return {} if is_papers else {"wind.degradation_scope": "turbines"}


def has_old_curtailment(scenario: Scenario, preset_name: str) -> bool:
    wind = scenario.wind
    return (
        preset_name not in PUBLISHED_PRESETS and wind.curtailment > 0 and not wind.comes_in_spells
    )


def new_curtailment(scenario: Scenario) -> dict[str, Any]:
    """The changes to today's rule. A level that the user chose is kept."""
    countries = (COUNTRIES[name] for name in _COUNTRIES if scenario.market.name == _name(name))
    if (country := next(countries, None)) is None:
        return {"wind.curtailment_basis": "deducted", "wind.curtailment_pattern": "windiest_hours"}
    changes = {key: each.value for key, each in curtailment_defaults(country).items()}
    if scenario.wind.curtailment != _INVESTOR.wind.curtailment:
        del changes["wind.curtailment"]
    return changes


def _name(country: str) -> str:
    return MARKETS[country]["market.name"]
