"""Puts drawn hours on the scenario's yearly price and wind levels.

Each year's means are set exactly, so the lasting risks are the only source of yearly variation
and none is counted twice.
"""

from collections.abc import Callable

import numpy as np

from ..arrays import Array, kernel
from ..scenario import Scenario
from ..timeline import WIND_LEVELS, Timeline
from .lasting_risks import RiskFactors
from .seasonal import forward_prices_eur_mwh, trend_prices_eur_mwh

# From a seed and a path: each hour's price over its usual level, and its capacity factor.
Draw = Callable[[int, int], tuple[Array, Array]]


class OnYearlyLevels:
    def __init__(
        self,
        draw: Draw,
        scenario: Scenario,
        hours: Timeline,
        price_adjustment: Array,
        risks: RiskFactors,
    ) -> None:
        market = scenario.market
        fitted = trend_prices_eur_mwh(market, hours)
        levels = (
            forward_prices_eur_mwh(market, hours) if market.price_level == "forward" else fitted
        )
        self._draw, self._seed, self._year_starts = (
            draw,
            scenario.simulation.seed,
            hours.year_starts,
        )
        self._price_adjustment = price_adjustment.astype(np.float32)
        self._price_means = levels * risks.power_price
        self._swing_levels = (levels if market.swings == "scale" else fitted) * risks.power_price
        wind_factors = np.maximum(risks.wind_year, 0) * risks.wind_yield[:, None]
        self._wind_means = scenario.wind.mean_capacity_factor * wind_factors

    def simulate(self, path: int) -> tuple[Array, Array]:
        price, wind = self._draw(self._seed, path)
        wind_level = _set_levels(
            price,
            wind,
            self._year_starts,
            self._price_means[path],
            self._swing_levels[path],
            self._price_adjustment,
            self._wind_means[path],
        )
        return price, wind_level


@kernel
def _set_levels(
    price: Array,
    wind: Array,
    year_starts: Array,
    price_means: Array,
    swing_levels: Array,
    price_adjustment: Array,
    wind_means: Array,
) -> Array:
    """Rewrites the prices and returns the wind levels."""
    wind_level = np.empty(len(wind), np.uint16)
    for year in range(len(year_starts) - 1):
        hours = slice(year_starts[year], year_starts[year + 1])
        _set_price(price[hours], price_means[year], swing_levels[year], price_adjustment[hours])
        _set_wind(wind[hours], wind_means[year], wind_level[hours])
    return wind_level


@kernel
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


@kernel
def _total_and_slope(wind: Array, scale: np.float32) -> tuple[float, float]:
    total, slope = np.float32(0), np.float32(0)
    for hour in range(len(wind)):
        share, rise = _scaled(wind[hour], scale)
        total += share
        slope += rise
    return float(total), float(slope)


@kernel
def _scaled(share: np.float32, scale: np.float32) -> tuple[np.float32, np.float32]:
    """The scaled output and its derivative. Full power stays full, whether scaled up or down."""
    zero, one = np.float32(0), np.float32(1)
    share = min(max(share, zero), one)
    easing = one / (one + np.minimum(scale - one, zero) * share)
    scaled = scale * share * easing
    rise = share * (one - share) * easing * easing if scale < one else share
    return min(scaled, one), rise if scaled < one else zero
