"""How technology improves from one start year to the next: equations 13 to 17 and table 3."""

import math
from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...scenario.fields import bounded
from .sizing import KWH_PER_NM3

FIRST_YEAR, LAST_YEAR = 2005, 2050
YEARS = np.arange(FIRST_YEAR, LAST_YEAR + 1)
START_YEAR = bounded(FIRST_YEAR, LAST_YEAR, "", "Start year", whole=True)

FLOOR_EUR_KW = 200
_ELECTROLYSER_EUR_KW, _ELECTROLYSER_LEARNING = 600, 0.15
_WIND_EUR_MWH, _WIND_LEARNING = 55, 0.17
# Table 1's 5.3 kWh/Nm3 is 56.5%, which the paper shortens to 56%.
_EFFICIENCY = {2005: KWH_PER_NM3 / 5.3, 2020: 0.6, 2030: 0.66, 2040: 0.75}
# Hydrogen's share of EU energy demand. The paper prints no figure for 2005: this one is inferred
# from the years in which it says that electrolysers reach their floor.
_HYDROGEN_DEMAND = {2005: 0.00011, 2020: 0.01, 2030: 0.03, 2040: 0.14, 2050: 0.29}


@dataclass(frozen=True)
class Technology:
    """By start year."""

    wind_cost_eur_mwh: Array
    electrolyser_eur_kw: Array
    efficiency: Array

    @property
    def floor_year(self) -> int:
        """The first start year with electrolysers at their lowest price."""
        return int(YEARS[self.electrolyser_eur_kw.argmin()])


def year_index(year: int) -> int:
    return START_YEAR.checked("year", year) - FIRST_YEAR


def by_year(milestones: dict[int, float]) -> Array:
    """Straight lines between the milestones, and level beyond them."""
    return np.interp(YEARS, list(milestones), list(milestones.values()))


def learned_cost(initial_cost: float, experience_ratio: Array, exponent: float) -> Array:
    """Equation 13."""
    return initial_cost * experience_ratio**-exponent


def experience_exponent(learning_rate: float) -> float:
    """Equations 14 and 15, solved for the exponent."""
    return -math.log2(1 - learning_rate)


def market_stimulus(wind_ratio: Array, elasticity: float) -> Array:
    """Equation 16."""
    return wind_ratio**elasticity


def market_elasticity(growth_per_doubling: float) -> float:
    """Equation 17."""
    return math.log2(1 + growth_per_doubling)


def wind_capacity_ratio() -> Array:
    """EU onshore wind over that of 2005. It ends at 133 GW, short of the paper's 200 GW cap."""
    return np.cumprod(
        np.select([YEARS == FIRST_YEAR, YEARS <= 2010, YEARS <= 2030], [1, 1.13, 1.03], 1)
    )


def technology(wind_market_effect: float) -> Technology:
    wind_ratio, demand = wind_capacity_ratio(), by_year(_HYDROGEN_DEMAND)
    # Electrolysers keep their share of hydrogen supply, so that share cancels in the ratio.
    experience = (
        demand / demand[0] * market_stimulus(wind_ratio, market_elasticity(wind_market_effect))
    )
    electrolyser_eur_kw = learned_cost(
        _ELECTROLYSER_EUR_KW, experience, experience_exponent(_ELECTROLYSER_LEARNING)
    )
    return Technology(
        learned_cost(_WIND_EUR_MWH, wind_ratio, experience_exponent(_WIND_LEARNING)),
        np.maximum(electrolyser_eur_kw, FLOOR_EUR_KW),
        by_year(_EFFICIENCY),
    )
