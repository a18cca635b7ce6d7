"""What a user can vary, and the paper's four scenarios."""

from typing import Any

from ...scenario import with_values
from ...scenario.fields import FRACTION, Section, bounded, descriptions, number
from .benefits import petrol_parity_eur_gj

LOW_PENETRATION, HIGH_PENETRATION = 0.1, 0.3


class Inputs(Section):
    """The defaults are scenario 1, from the paper's tables 1 to 3."""

    reference_level: float = number(
        0.2, 0, 0.8, FRACTION, "Reference level", "Output up to this share of the farm is sold."
    )
    band: float = number(
        0.2, 0.05, 0.8, FRACTION, "Electrolyser's band", "Electrolyser size over farm size."
    )
    hydrogen_price_eur_gj: float = number(
        round(petrol_parity_eur_gj()), 0, 100, "EUR/GJ", "Hydrogen price", "At the plant's gate."
    )
    carbon_tax_eur_t: float = number(
        20, 0, 300, "EUR/t", "Carbon tax", "On the gas and petrol that hydrogen replaces."
    )
    certificate_eur_mwh: float = number(
        30, 0, 90, "EUR/MWh", "Certificate price", "Earned by wind on top of the power price."
    )
    wind_market_effect: float = number(
        0.25, 0, 1, FRACTION, "Wind market's effect", "Electrolysers added as EU wind doubles."
    )
    penetration: float = number(
        LOW_PENETRATION, 0.01, 0.3, FRACTION, "Wind penetration", "Wind over all power consumed."
    )
    curtailed_share: float = number(
        0, 0, 1, FRACTION, "Curtailed share", "Of the diverted power, what could not be sold."
    )


_HIGH_WIND = {"penetration": HIGH_PENETRATION, "curtailed_share": 0.5}
_STRONG_POLICY = {"hydrogen_price_eur_gj": 50, "carbon_tax_eur_t": 50}
SCENARIOS = {
    1: Inputs(),
    2: Inputs(**_HIGH_WIND, **_STRONG_POLICY),
    3: Inputs(**_HIGH_WIND),
    4: Inputs(**_STRONG_POLICY),
}
SCENARIO_NAMES = {
    1: "10% wind, weak policy",
    2: "30% wind, strong policy",
    3: "30% wind, weak policy",
    4: "10% wind, strong policy",
}
DESCRIPTIONS = descriptions(Inputs)


def scenario_inputs(scenario: int, **changes: Any) -> Inputs:
    """One of the four scenarios, with these fields changed."""
    chosen = bounded(1, len(SCENARIOS), "", whole=True).checked("scenario", scenario)
    return with_values(SCENARIOS[chosen], changes)
