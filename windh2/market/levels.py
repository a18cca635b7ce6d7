"""Puts drawn hours on the scenario's yearly price and wind levels.

Each year's means are set exactly, so the lasting risks are the only source of yearly variation
and none is counted twice.
"""

import numpy as np

from ..arrays import Array, inner_kernel, kernel
from ..scenario import Scenario
from ..timeline import WIND_LEVELS, Timeline
from .lasting_risks import RiskFactors
from .seasonal import forward_prices_eur_mwh, trend_prices_eur_mwh


class YearlyLevels:
    def __init__(
        self, scenario: Scenario, hours: Timeline, price_adjustment: Array, risks: RiskFactors
    ) -> None:
        market = scenario.real_market
        fitted = trend_prices_eur_mwh(market, hours)
        levels = (
            forward_prices_eur_mwh(market, hours) if market.price_level == "forward" else fitted
        )
        self.expected_eur_mwh = levels
        self._year_starts = hours.year_starts
        self._price_adjustment = price_adjustment.astype(np.float32)
        self._price_means = levels * risks.power_price
        scales = market.swings == "scale" or market.evolves  # which answers to the level by itself
        self._swing_levels = (levels if scales else fitted) * risks.power_price
        wind_factors = np.maximum(risks.wind_year, 0) * risks.wind_yield[:, None]
        self.wind_means = scenario.wind.expected_capacity_factor * wind_factors  # [path, year]

    def set_prices(self, path: int, price: Array) -> None:
        """Rewrites prices that are drawn relative to their usual level."""
        means, swings = self._price_means[path], self._swing_levels[path]
        _set_prices(price, self._year_starts, means, swings, self._price_adjustment)


@kernel
def _set_prices(
    price: Array, year_starts: Array, means: Array, swing_levels: Array, adjustment: Array
) -> None:
    for year in range(len(year_starts) - 1):
        hours = slice(year_starts[year], year_starts[year + 1])
        _set_price(price[hours], means[year], swing_levels[year], adjustment[hours])


@kernel
def wind_levels(wind: Array, year_starts: Array, means: Array) -> Array:
    """Capacity factors as levels from 0 to WIND_LEVELS, with these yearly means."""
    level = np.empty(len(wind), np.uint16)
    for year in range(len(year_starts) - 1):
        hours = slice(year_starts[year], year_starts[year + 1])
        _set_wind(wind[hours], means[year], level[hours])
    return level


@kernel
def capacity_factors(level: Array) -> Array:
    """NumPy takes three times as long over the change of type."""
    factors = np.empty(len(level), np.float32)
    for hour in range(len(level)):
        factors[hour] = np.float32(level[hour]) * np.float32(1 / WIND_LEVELS)
    return factors


@inner_kernel
def _set_price(
    price: Array, mean_eur_mwh: float, swing_level_eur_mwh: float, adjustment: Array
) -> None:
    total = np.float32(0)
    for hour in range(len(price)):
        total += price[hour]
    drawn_mean = float(total) / len(price)
    scale = swing_level_eur_mwh / max(drawn_mean, 0.2)
    # Exactly zero when swings scale, so that a zero price stays zero and not just below it.
    shift = mean_eur_mwh - swing_level_eur_mwh + scale * (max(drawn_mean, 0.2) - drawn_mean)
    for hour in range(len(price)):
        price[hour] = (price[hour] * np.float32(scale) + np.float32(shift)) * adjustment[hour]


@kernel
def _set_wind(wind: Array, mean_capacity_factor: float, level: Array) -> None:
    """Scales the wind to this mean, by Newton's method."""
    wanted, drawn = mean_capacity_factor * len(wind), np.float32(0)
    for hour in range(len(wind)):
        drawn += wind[hour]
    scale, total = max(wanted / max(float(drawn), 1e-6), 0.05), wanted
    for _ in range(10):
        total, slope = _total_and_slope(wind, np.float32(scale))
        step = (wanted - total) / max(slope, 1e-6)
        if abs(wanted - total) < 1e-3 * wanted or not 0.05 <= scale + step <= 50:
            break
        scale += step
    # The small remainder; a large one only when the hours at full power alone exceed the mean.
    levels = np.float32(WIND_LEVELS * (wanted / total if total > 1.001 * wanted else 1))
    if abs(wanted - total) < 1e-3 * wanted:
        scale = min(max(scale + step, 0.05), 50.0)
    for hour in range(len(wind)):
        level[hour] = np.int32(_scaled(wind[hour], np.float32(scale))[0] * levels + np.float32(0.5))


@inner_kernel
def _total_and_slope(wind: Array, scale: np.float32) -> tuple[float, float]:
    total, slope = np.float32(0), np.float32(0)
    for hour in range(len(wind)):
        share, rise = _scaled(wind[hour], scale)
        total += share
        slope += rise
    return float(total), float(slope)


@inner_kernel
def _scaled(share: np.float32, scale: np.float32) -> tuple[np.float32, np.float32]:
    """The scaled output and its derivative. Full power stays full, whether scaled up or down."""
    zero, one = np.float32(0), np.float32(1)
    share = min(max(share, zero), one)
    easing = one / (one + np.minimum(scale - one, zero) * share)
    scaled = scale * share * easing
    rise = share * (one - share) * easing * easing if scale < one else share
    return min(scaled, one), rise if scaled < one else zero
