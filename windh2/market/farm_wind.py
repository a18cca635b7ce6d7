"""One farm's wind, from that of its zone.

The zone's output becomes a normal score, which is mixed with local weather and then mapped onto a
farm's distribution: Weibull wind speeds through a power curve. So the farm stays tied to the
zone's wind, and through it to the price. A user's site brings its own distribution, seasons, daily
shape and persistence.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import scipy
from scipy.special import log_ndtr, ndtri

from ..arrays import Array, kernel
from ..lanes import convert, filled, load, look_up, maximum, minimum, store
from ..scenario import Scenario
from ..scenario.assets.wind import SITE_HARMONICS, Wind
from ..timeline import WIND_LEVELS, Timeline
from .fit_site import LAG_HOURS, SITE_SCORES, fit_shape
from .history import autocorrelation
from .luck import LOCAL_WEATHER, keep_sample
from .randomness import LOCAL_WIND
from .shocks import decay_of, decay_over_eight_hours, draw_places, normal_table, revert
from .two_factor import seasonal_value

# Round figures that come close to Kelmarsh in 2018 (Cubico Sustainable Investments).
_WEIBULL_SHAPE, _CUT_IN_M_S, _RATED_M_S, _KNEE = 2.4, 2.5, 11.0, 4
_LOCAL_HALF_LIFE_HOURS = 8
_TABLE_SIZE, _TABLE_REACH = 4096, 4.5
_TABLE_SCORES = ((np.arange(_TABLE_SIZE) + 0.5) / _TABLE_SIZE * 2 - 1) * _TABLE_REACH
_BLOCK_HOURS = 1024


def is_localised(scenario: Scenario) -> bool:
    """A market that was fitted to one site keeps its hours, unless another site joins it."""
    wind = scenario.wind
    return wind.has_site or (wind.profile == "farm" and not scenario.market.wind_is_one_site)


class FarmWind:
    def __init__(self, zone_sample: Array, wind: Wind, hours: Timeline) -> None:
        """`zone_sample` holds enough whole paths of the zone's wind to show its distribution."""
        levels = np.rint(zone_sample.clip(0, 1) * WIND_LEVELS).astype(np.int64)
        shares = np.bincount(levels, minlength=WIND_LEVELS + 1) / len(levels)
        scores = ndtri((np.cumsum(shares) - shares / 2).clip(1e-5, 1 - 1e-5))
        if wind.has_site:
            mix = _site_mix(wind, scores[levels].reshape(-1, hours.hours), hours)
            output = np.interp(_TABLE_SCORES, SITE_SCORES, wind.site.quantiles).astype(np.float32)
        else:
            correlation = wind.zone_correlation
            mix = _Mix(correlation, 1 - correlation**2, 0.5 ** (1 / _LOCAL_HALF_LIFE_HOURS))
            output = _output_by_score(wind.expected_capacity_factor)
        self._terms = (
            (mix.zone_weight * scores).astype(np.float32),
            normal_table() * np.float32(math.sqrt(mix.local_variance * (1 - mix.persistence**2))),
            decay_over_eight_hours([mix.persistence]),
            output,
            mix.shift.astype(np.float32),
        )

    def localise(self, seed: int, path: int, wind: Array, samples: Array) -> None:
        """Rewrites the zone's capacity factors as the farm's, and samples its local weather."""
        _localise(seed, path, wind, samples, *self._terms)


class _Mix(NamedTuple):
    """The farm's score: the zone's times its weight, plus local weather, plus each hour's shift."""

    zone_weight: float
    local_variance: float
    persistence: float
    shift: Array = np.empty(0)


def _site_mix(wind: Wind, zone_scores: Array, hours: Timeline) -> _Mix:
    """Swaps the zone's seasons for the site's, and correlates the weather around them."""
    zone_shape = seasonal_value(hours, SITE_HARMONICS, fit_shape(hours, zone_scores.mean(axis=0)))
    site_shape = seasonal_value(hours, SITE_HARMONICS, wind.site.shape)
    weather, variance = zone_scores - zone_shape, max(1 - float(site_shape.var()), 0.05)
    shared = wind.zone_correlation**2
    weight = math.sqrt(shared * variance / max(float(weather.var()), 1e-6))
    # Local weather makes up what the zone's leaves of the site's autocorrelation.
    wanted = 0.5 ** (LAG_HOURS / wind.site.half_life_hours)
    of_zone = float(autocorrelation(weather, np.array([LAG_HOURS]))[0])
    local = min(max((wanted - shared * of_zone) / max(1 - shared, 1e-6), 0.05), 0.97)
    return _Mix(
        weight, (1 - shared) * variance, local ** (1 / LAG_HOURS), site_shape - weight * zone_shape
    )


@lru_cache(maxsize=8)
def _output_by_score(mean_capacity_factor: float) -> Array:
    speeds = (-log_ndtr(-_TABLE_SCORES)) ** (1 / _WEIBULL_SHAPE)
    chances = np.exp(-(_TABLE_SCORES**2) / 2)

    def output(scale_m_s: float) -> Array:
        power = ((scale_m_s * speeds) ** 3 - _CUT_IN_M_S**3) / (_RATED_M_S**3 - _CUT_IN_M_S**3)
        return np.maximum(power, 0) / (1 + power**_KNEE) ** (1 / _KNEE)

    wanted = min(mean_capacity_factor, 0.95)
    scale_m_s = scipy.optimize.brentq(
        lambda scale: np.average(output(scale), weights=chances) - wanted, 1, 100
    )
    return output(scale_m_s).astype(np.float32)


@kernel
def _localise(
    seed: int,
    path: int,
    wind: Array,
    samples: Array,
    zone_scores: Array,
    shocks: Array,
    decays: Array,
    output_by_score: Array,
    shift: Array,
) -> None:
    places, slots = np.empty(_BLOCK_HOURS, np.uint16), np.empty(_BLOCK_HOURS, np.uint16)
    decay, local = decay_of(decays, 0), filled(np.float32(0), 8)
    for first in range(0, len(wind), _BLOCK_HOURS):
        draw_places(seed, path, LOCAL_WIND, first, places)
        count = min(_BLOCK_HOURS, len(wind) - first)
        for hour in range(0, count, 8):
            level = load(wind, first + hour, 8) * WIND_LEVELS + 0.5
            store(slots, hour, convert(minimum(maximum(level, 0), WIND_LEVELS), np.uint16))
        for hour in range(0, count, 8):
            local = revert(local, look_up(shocks, places, hour, 1), decay)
            keep_sample(samples, LOCAL_WEATHER, first + hour, local)
            score = look_up(zone_scores, slots, hour, 1) + local
            if len(shift):
                score += load(shift, first + hour, 8)
            slot = score * (_TABLE_SIZE / (2 * _TABLE_REACH)) + _TABLE_SIZE / 2
            store(slots, hour, convert(minimum(maximum(slot, 0), _TABLE_SIZE - 1), np.uint16))
        for hour in range(0, count, 8):
            store(wind, first + hour, look_up(output_by_score, slots, hour, 1))
