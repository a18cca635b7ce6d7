"""One farm's wind, from that of its zone.

The zone's output becomes a normal score, which is mixed with local weather and then mapped onto a
farm's distribution: Weibull wind speeds through a power curve. So the farm stays tied to the
zone's wind, and through it to the price.
"""

import math
from functools import lru_cache

import numpy as np
import scipy
from scipy.special import log_ndtr, ndtri

from ..arrays import Array, kernel
from ..lanes import convert, filled, load, look_up, maximum, minimum, store
from ..scenario.assets import Wind
from ..timeline import WIND_LEVELS
from .randomness import LOCAL_WIND
from .shocks import decay_of, decay_over_eight_hours, draw_places, normal_table, revert

# Round figures that come close to Kelmarsh in 2018 (Cubico Sustainable Investments).
_WEIBULL_SHAPE, _CUT_IN_M_S, _RATED_M_S, _KNEE = 2.4, 2.5, 11.0, 4
_LOCAL_HALF_LIFE_HOURS = 8
_TABLE_SIZE, _TABLE_REACH = 4096, 4.5
_BLOCK_HOURS = 1024


class FarmWind:
    def __init__(self, zone_sample: Array, wind: Wind) -> None:
        """`zone_sample` holds enough of the zone's capacity factors to show their distribution."""
        correlation = wind.zone_correlation
        levels = np.rint(zone_sample.clip(0, 1) * WIND_LEVELS).astype(np.int64)
        shares = np.bincount(levels, minlength=WIND_LEVELS + 1) / len(levels)
        scores = ndtri((np.cumsum(shares) - shares / 2).clip(1e-5, 1 - 1e-5))
        persistence = 0.5 ** (1 / _LOCAL_HALF_LIFE_HOURS)
        self._terms = (
            (correlation * scores).astype(np.float32),
            normal_table() * np.float32(math.sqrt((1 - correlation**2) * (1 - persistence**2))),
            decay_over_eight_hours([persistence]),
            _output_by_score(wind.expected_capacity_factor),
        )

    def localise(self, seed: int, path: int, wind: Array) -> None:
        """Rewrites the zone's capacity factors as the farm's."""
        _localise(seed, path, wind, *self._terms)


@lru_cache(maxsize=8)
def _output_by_score(mean_capacity_factor: float) -> Array:
    scores = ((np.arange(_TABLE_SIZE) + 0.5) / _TABLE_SIZE * 2 - 1) * _TABLE_REACH
    speeds, chances = (-log_ndtr(-scores)) ** (1 / _WEIBULL_SHAPE), np.exp(-(scores**2) / 2)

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
    zone_scores: Array,
    shocks: Array,
    decays: Array,
    output_by_score: Array,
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
            score = look_up(zone_scores, slots, hour, 1) + local
            slot = score * (_TABLE_SIZE / (2 * _TABLE_REACH)) + _TABLE_SIZE / 2
            store(slots, hour, convert(minimum(maximum(slot, 0), _TABLE_SIZE - 1), np.uint16))
        for hour in range(0, count, 8):
            store(wind, first + hour, look_up(output_by_score, slots, hour, 1))
