"""The farm, its hours and its cost of capital: the paper's, or those of a user's scenario."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...finance.discounting import cash_times_years
from ...finance.returns import irr
from ...scenario import Scenario, with_values
from ...valuation.simulator import Simulator
from .costs import LIFETIME_YEARS
from .inputs import LOW_PENETRATION
from .sizing import HOURS_YEAR
from .wind import hourly_capacity_factor

PAPER_SEED = 1
_PAPER_MW, _PAPER_POWER_EUR_MWH, _PAPER_DISCOUNT_RATE = 20, 30, 0.05
# One path stands for them all, so it must not carry the luck of these risks.
_LASTING_RISKS = ("risks.power_price", "risks.wind_yield", "risks.wind_year", "risks.build_out")


@dataclass(frozen=True, eq=False)
class Site:
    capacity_mw: float
    capacity_factor: Array  # [year, hour]
    price_eur_mwh: Array  # [year, hour], without the certificate
    year_weights: Array  # what each year counts for in the levelised price
    discount_rate: float  # real, compounded yearly
    farm_grows: bool  # for more penetration; otherwise the community is smaller

    def wind_mw(self, penetration: float) -> float:
        """The paper holds other generation constant, so wind grows with the odds of its share."""
        if not self.farm_grows:
            return self.capacity_mw
        odds, base_odds = (share / (1 - share) for share in (penetration, LOW_PENETRATION))
        return self.capacity_mw * odds / base_odds


@lru_cache(maxsize=1)
def paper_site() -> Site:
    wind = hourly_capacity_factor(LIFETIME_YEARS, PAPER_SEED).astype(np.float32)
    price_eur_mwh = np.full_like(wind, _PAPER_POWER_EUR_MWH)
    weights = np.ones(LIFETIME_YEARS)
    return Site(_PAPER_MW, wind, price_eur_mwh, weights, _PAPER_DISCOUNT_RATE, farm_grows=True)


@lru_cache(maxsize=4)
def scenario_site(scenario: Scenario) -> Site:
    """The scenario's farm as new, on its first path, selling at the spot price."""
    simulator = Simulator(
        with_values(
            scenario, dict.fromkeys(_LASTING_RISKS, False) | {"wind.degradation_per_year": 0}
        )
    )
    path = simulator.path(0)
    hours = simulator.hours.year_starts[:-1, None] + np.arange(HOURS_YEAR)  # leap years lose a day
    price_eur_mwh = path.spot_eur_mwh[hours]
    if scenario.wind.negative_prices == "stop":
        price_eur_mwh = np.maximum(price_eur_mwh, 0)
    factors = simulator.real_discount_factors[1:]
    return Site(
        capacity_mw=scenario.wind.capacity_mw,
        capacity_factor=path.capacity_factor[hours] * np.float32(scenario.wind.availability),
        price_eur_mwh=price_eur_mwh,
        year_weights=factors,
        discount_rate=_level_rate(factors, cash_times_years(scenario)[1:]),
        farm_grows=False,
    )


def _level_rate(factors: Array, times_years: Array) -> float:
    """The flat rate at which a level yearly payment is worth what it is on the curve."""
    rate = irr(np.append(-factors.sum(), np.ones_like(factors)), np.append(0, times_years))
    if rate is None:
        raise InputError("No flat rate matches this discount curve; set discount.method to flat.")
    return rate
