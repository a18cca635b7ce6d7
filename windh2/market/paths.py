"""Hourly paths of spot price and wind output, from whichever model the market has."""

import math
from functools import cached_property

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..scenario import Scenario
from ..timeline import WIND_LEVELS, Timeline
from .evolving import SETTINGS, EvolvingProcess, Settings
from .farm_wind import FarmWind, is_localised
from .history import History
from .jump_process import JumpProcess
from .lasting_risks import draw_risk_factors
from .levels import YearlyLevels, wind_levels
from .luck import empty_samples, yearly_luck
from .real_weeks import RealWeeks
from .shocks import yearly_mean_sd
from .two_factor import Prepared, draw_hours, prepare

_ZONE_SAMPLE_YEARS = 30


class MarketPaths:
    """Makes any path of a scenario on demand; safe to share between threads."""

    def __init__(
        self,
        scenario: Scenario,
        hours: Timeline,
        price_adjustment: Array,
        history: History | None,
        settings: Settings = SETTINGS,
    ) -> None:
        """A market of real weeks needs the history to draw them from."""
        market, wind = scenario.market, scenario.wind
        self.risks = draw_risk_factors(scenario)
        self._seed, self._hours = scenario.simulation.seed, hours
        self._market, self._settings = market, settings
        self._published, self._weeks, self._farm = None, None, None
        if market.model == "published":
            self._published = JumpProcess(scenario, hours, price_adjustment, self.risks)
        else:
            self._levels = YearlyLevels(scenario, hours, price_adjustment, self.risks)
        if market.model == "weeks":
            assert history is not None
            self._weeks = RealWeeks(history, hours)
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
        wind, means = self._shape_and_means(level)
        self._farm.localise(self._seed, path, wind, empty_samples(len(wind)))
        return price, wind_levels(wind, self._hours.year_starts, means)

    def simulate_with_luck(self, path: int) -> tuple[Array, Array, Array]:
        """Also measures of each year's luck whose mean is known to be zero: [year, measure]."""
        if self._published:
            return *self.simulate(path), self._published.yearly_luck(self._seed, path)
        if self._weeks:
            return *self.simulate(path), np.zeros((self._hours.years, 0))
        price, wind, samples = self._draw(self._seed, path)
        price, level = self._on_levels(path, price, wind, samples)
        luck = yearly_luck(samples, price, level, self._hours.year_starts)
        return price, level, luck * self.risks.power_price[path][:, None]

    def solar_capacity_factor(self, path: int) -> Array:
        """Each hour's, of the market's whole fleet: the sun that this path's prices answer to."""
        if not self._market.has_sun:
            raise InputError(
                f"The market {self._market.name} has no sun; choose a ready market, or fit the "
                "two-factor model to a file with solar and load."
            )
        mean = np.float32(self._market.residual_load.solar_capacity_factor)
        return np.minimum(mean * self._evolving.solar_output(self._seed, path), 1)

    @cached_property
    def _fixed(self) -> Prepared:
        return prepare(self._market.two_factor, self._hours.start_year, self._hours.years)

    @cached_property
    def _evolving(self) -> EvolvingProcess:
        return EvolvingProcess(
            self._market, self._hours, self._levels.expected_eur_mwh, self._settings
        )

    def _draw(self, seed: int, path: int) -> tuple[Array, Array, Array]:
        """Prices over their usual level, the zone's wind, and samples of their luck."""
        if self._weeks:
            return *self._weeks.draw(seed, path), empty_samples(self._hours.hours)
        if not self._market.evolves:
            return draw_hours(self._fixed, seed, path)
        # The sample of the zone's wind may have more paths than the scenario.
        steps = self.risks.build_out[path % len(self.risks.build_out)]
        return self._evolving.draw(seed, path, steps)

    def _on_levels(
        self, path: int, price: Array, wind: Array, samples: Array
    ) -> tuple[Array, Array]:
        self._levels.set_prices(path, price)
        if self._farm:
            self._farm.localise(self._seed, path, wind, samples)
        return price, wind_levels(wind, self._hours.year_starts, self._levels.wind_means[path])

    def _zone_wind(self, path: int) -> Array:
        """The same sample for every seed and number of paths."""
        if self._published:
            return self._shape_and_means(self._published.calm_wind_level(0, path))[0]
        return self._draw(0, path)[1]

    def _shape_and_means(self, level: Array) -> tuple[Array, Array]:
        """The published process comes with each year's level, which is no part of its shape."""
        means = self._hours.yearly_mean(level)
        scales = (0.25 / np.maximum(means, 1)).astype(np.float32)
        return level * self._hours.hourly(scales), means / WIND_LEVELS


def weather_sd(scenario: Scenario) -> float:
    """Standard deviation of one year's wind over the site's long-term mean."""
    market, risks = scenario.market, scenario.risks
    is_free = market.model == "published" and market.wind_year_means == "free"
    return math.hypot(
        is_free * yearly_mean_sd(market.wind) / (100 * market.fitted_capacity_factor),
        risks.wind_year * risks.wind_year_sd,
    )


def yearly_wind_sd(scenario: Scenario) -> float:
    """The same over its expectation, so with the error of the yield study."""
    risks = scenario.risks
    return math.hypot(weather_sd(scenario), risks.wind_yield * risks.wind_yield_sd)
