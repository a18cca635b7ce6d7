"""What a user can vary. The defaults are those of the paper's market model."""

from ...scenario.fields import Section, descriptions, number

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
    """No unit is FRACTION, since the page takes fractions here and not percentages."""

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
        0.12, 0, 0.4, "of load", "Hydro and biomass", "A constant supply, over the mean load."
    )
    interest_rate: float = number(
        0.07, 0, 0.2, "as a fraction", "Interest rate", "Real, for all plant."
    )


DESCRIPTIONS = descriptions(Inputs)
