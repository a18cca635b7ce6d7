"""The hours in which the grid operator curtails the farm."""

import numpy as np

from ..arrays import Array, kernel
from .layout import Plant

# CAPPED: the order caps the export, so a battery may take curtailed power but not export.
# SHAVED: a battery may export, but leaves curtailed power to the electrolyser.
UNCURTAILED, CAPPED, SHAVED = range(3)
_RANKS = 2048
# Among equally windy hours, as at full power, those go first that are windy some hours around.
_AROUND_HOURS, _AROUND_WEIGHT = 4, 0.05


def _clear_sky() -> Array:
    """The sine of the sun's height in each hour of a year, at 45 degrees north."""
    hours = np.arange(366 * 24) + 0.5
    declination = -np.radians(23.4) * np.cos(2 * np.pi * (hours / 24 + 10) / 365)
    height = np.sin(declination) + np.cos(declination) * np.cos(2 * np.pi * (hours - 13) / 24)
    return np.maximum(height / np.sqrt(2), 0).astype(np.float32)


_SUN = _clear_sky()


def curtailment_states(
    plant: Plant, capacity_factor: Array, spot_eur_mwh: Array, year_starts: Array
) -> Array:
    """Each hour's state."""
    if plant.spell_share > 0:
        sun = np.float32(plant.spell_sun_weight) * np.resize(_SUN, np.diff(year_starts).max())
        return _spells(capacity_factor, sun, year_starts, plant.spell_share)
    if plant.battery_mw > 0 and plant.curtailed_mw > 0 and plant.shared_electrolyser:
        return _capped_below_daily_mean(spot_eur_mwh)
    return np.full(len(capacity_factor), SHAVED, np.uint8)


@kernel
def _spells(capacity_factor: Array, sun: Array, year_starts: Array, share: float) -> Array:
    """The hours of each year with most wind and sun that hold this share of its wind."""
    states = np.empty(len(capacity_factor), np.uint8)
    ranks, energy = np.empty(len(sun), np.uint16), np.empty(_RANKS)
    per_score = np.float32((_RANKS - 1) / (1 + 2 * _AROUND_WEIGHT + sun.max()))
    for year in range(len(year_starts) - 1):
        hours = slice(year_starts[year], year_starts[year + 1])
        wind, own = capacity_factor[hours], states[hours]
        _rank(wind, sun, per_score, ranks)
        energy.fill(0)
        for hour in range(len(wind)):
            energy[ranks[hour]] += wind[hour]
        left, last = share * energy.sum(), _RANKS - 1
        while last > 0 and energy[last] < left:
            left -= energy[last]
            last -= 1
        for hour in range(len(wind)):
            own[hour] = CAPPED if ranks[hour] > last else UNCURTAILED
        for hour in range(len(wind)):
            if ranks[hour] == last:
                if left <= wind[hour] / 2:
                    break
                own[hour], left = CAPPED, left - wind[hour]
    return states


@kernel
def _rank(wind: Array, sun: Array, per_score: np.float32, ranks: Array) -> None:
    padded = np.zeros(len(wind) + 2 * _AROUND_HOURS, np.float32)
    before, now, after = padded, padded[_AROUND_HOURS:], padded[2 * _AROUND_HOURS :]
    for hour in range(len(wind)):
        now[hour] = wind[hour]
    for hour in range(len(wind)):
        score = now[hour] + np.float32(_AROUND_WEIGHT) * (before[hour] + after[hour]) + sun[hour]
        ranks[hour] = np.int32(min(max(score * per_score, np.float32(0)), np.float32(_RANKS - 1)))


@kernel
def _capped_below_daily_mean(spot_eur_mwh: Array) -> Array:
    """Where every hour is curtailed a little, a battery must choose between taking and exporting.

    Allowing both in one hour would let a tiny battery pass all curtailed power on to the grid.
    """
    states = np.empty(len(spot_eur_mwh), np.uint8)
    for start in range(0, len(states), 24):
        hours = range(np.uint64(start), np.uint64(min(start + 24, len(states))))
        total = 0.0
        for hour in hours:
            total += spot_eur_mwh[hour]
        mean = total / (min(start + 24, len(states)) - start)
        for hour in hours:
            states[hour] = CAPPED if spot_eur_mwh[hour] < mean else SHAVED
    return states
