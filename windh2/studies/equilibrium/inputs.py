"""What a user can vary. The defaults are those of the paper's market model."""

from typing import Any

from pydantic import ValidationError

from ...errors import InputError
from ...scenario.fields import FRACTION, Section, descriptions, number

CASES = {
    "flexible": "Flexible",
    "storage": "With storage",
    "inflexible": "Inflexible",
    "none": "No hydrogen",
}
# Wind and solar before curtailment, over the load. The first stands for almost none.
PAPERS_SUPPLIES = (0.01, 0.2, 0.4, 0.6, 0.8, 1.0, 1.2, 1.4)
SUPPLIES = (*PAPERS_SUPPLIES, 2.0, 3.0)  # one zone needs more before its values level off


class Inputs(Section):
    hydrogen_price_eur_kg: float = number(
        2, 0.5, 10, "EUR/kg", "Hydrogen price", "Earned by electrolysers, paid by turbines."
    )
    electrolyser_eur_kw: float = number(
        450, 50, 3000, "EUR/kW", "Electrolyser", "Investment per kW of power drawn."
    )
    hydrogen_store_eur_kwh: float = number(
        2, 0.01, 100, "EUR/kWh", "Hydrogen store", "Investment in salt caverns."
    )
    co2_price_eur_t: float = number(100, 0, 1000, "EUR/t", "CO2 price", "On what is not captured.")
    gas_price_eur_mwh: float = number(30, 5, 300, "EUR/MWh", "Gas price", "Per MWh of fuel.")
    storage_cost_factor: float = number(
        1, 0.1, 10, "times", "Power storage cost", "Scales batteries' and pumped hydro's cost."
    )
    # SMARD: Germany's hydro and biomass gave 6.4 GW from 20 March to 5 April 2020.
    hydro_and_bio_share: float = number(
        0.12, 0, 0.4, FRACTION, "Hydro and biomass", "A constant supply, over the mean load."
    )
    interest_rate: float = number(0.07, 0, 0.2, FRACTION, "Interest rate", "Real, for all plant.")


DESCRIPTIONS = descriptions(Inputs)


def read_inputs(changes: dict[str, Any]) -> Inputs:
    try:
        return Inputs.model_validate(changes)
    except ValidationError as error:
        name = str(error.errors()[0]["loc"][0])
    if name not in DESCRIPTIONS:
        raise InputError(f"There is no input called {name!r}; use {', '.join(DESCRIPTIONS)}.")
    about = DESCRIPTIONS[name]
    raise InputError(
        f"{about.label} ({name}) must be {about.allowed}; got {str(changes[name])[:40]!r}."
    )
