"""Hourly paths of spot price and wind output, from whichever model the market has."""

import math

import numpy as np

from ..arrays import Array, kernel
from ..scenario import Scenario
from ..timeline import WIND_LEVELS, Timeline
from .farm_wind import FarmWind, is_localised
from .history import History
from .jump_process import JumpProcess
from .lasting_risks import draw_risk_factors
from .levels import YearlyLevels, wind_levels
from .real_weeks import RealWeeks
from .shocks import yearly_mean_sd
from .two_factor import TwoFactorProcess

_ZONE_SAMPLE_YEARS = 30


class MarketPaths:
    """Makes any path of a scenario on demand; safe to share between threads."""

    def __init__(
        self, scenario: Scenario, hours: Timeline, price_adjustment: Array, history: History | None
    ) -> None:
        """A market of real weeks needs the history to draw them from."""
        market, wind = scenario.market, scenario.wind
        self.risks = draw_risk_factors(scenario)
        self._seed, self._hours = scenario.simulation.seed, hours
        self._published, self._two_factor, self._farm = None, None, None
        if market.model == "published":
            self._published = JumpProcess(scenario, hours, price_adjustment, self.risks)
        else:
            self._levels = YearlyLevels(scenario, hours, price_adjustment, self.risks)
            if market.model == "two_factor":
                self._two_factor = TwoFactorProcess(market.two_factor, hours)
                self._draw = self._two_factor.draw
            else:
                assert history is not None
                self._draw = RealWeeks(history, hours).draw
        if is_localised(scenario):
            sample = [
                self._zone_wind(path) for path in range(-(-_ZONE_SAMPLE_YEARS // hours.years))
            ]
            self._farm = FarmWind(np.concatenate(sample), wind, hours)

    def simulate(self, path: int) -> tuple[Array, Array]:
        """Each hour's price in EUR/MWh, and its wind output from 0 to WIND_LEVELS."""
        if not self._published:
            return self._on_levels(path, *self._draw(self._seed, path))
        price, level = self._published.simulate(self._seed, path)
        if not self._farm:
            return price, level
        wind = self._around_a_common_mean(level)
        self._farm.localise(self._seed, path, wind)
        means = self._hours.yearly_mean(level) / WIND_LEVELS
        return price, wind_levels(wind, self._hours.year_starts, means)

    def simulate_with_luck(self, path: int) -> tuple[Array, Array, Array]:
        """Also measures of each year's luck whose mean is known to be zero: [year, measure]."""
        if self._published:
            return *self.simulate(path), self._published.yearly_luck(self._seed, path)
        if not self._two_factor:
            return *self.simulate(path), np.zeros((self._hours.years, 0))
        price, wind, noise = self._two_factor.draw_with_noise(self._seed, path, self._hours.hours)
        price, level = self._on_levels(path, price, wind)
        # Whether windy hours happened to be dear is most of what a year's luck comes to.
        luck = _yearly_covariances(noise, level, self._hours.year_starts)
        return price, level, (luck * self.risks.power_price[path])[:, None]

    def _on_levels(self, path: int, price: Array, wind: Array) -> tuple[Array, Array]:
        self._levels.set_prices(path, price)
        if self._farm:
            self._farm.localise(self._seed, path, wind)
        return price, wind_levels(wind, self._hours.year_starts, self._levels.wind_means[path])

    def _zone_wind(self, path: int) -> Array:
        """The same sample for every seed and number of paths."""
        if self._published:
            return self._around_a_common_mean(self._published.calm_wind_level(0, path))
        return self._draw(0, path)[1]

    def _around_a_common_mean(self, level: Array) -> Array:
        """The published process comes with each year's level, which is no part of its shape."""
        means = np.maximum(self._hours.yearly_mean(level), 1)
        return level * self._hours.hourly((0.25 / means).astype(np.float32))


@kernel
def _yearly_covariances(noise: Array, level: Array, year_starts: Array) -> Array:
    covariances = np.empty(len(year_starts) - 1)
    for year in range(len(covariances)):
        noise_sum = level_sum = product_sum = np.float32(0)
        for hour in range(np.uint64(year_starts[year]), np.uint64(year_starts[year + 1])):
            noise_sum += noise[hour]
            level_sum += np.float32(level[hour])
            product_sum += noise[hour] * np.float32(level[hour])
        hours = year_starts[year + 1] - year_starts[year]
        covariances[year] = (product_sum - noise_sum * level_sum / hours) / hours
    return covariances * (50 / WIND_LEVELS)  # about one, as the fit's other terms are


def yearly_wind_sd(scenario: Scenario) -> float:
    """Standard deviation of one year's wind over its expectation, from all sources."""
    market, risks = scenario.market, scenario.risks
    is_free = market.model == "published" and market.wind_year_means == "free"
    return math.hypot(
        is_free * yearly_mean_sd(market.wind) / (100 * market.fitted_capacity_factor),
        risks.wind_year * risks.wind_year_sd,
        risks.wind_yield * risks.wind_yield_sd,
    )
