"""The hours in which the grid operator curtails the farm."""

import numpy as np

from ..arrays import Array, kernel
from .layout import Plant

# CAPPED: the order caps the export, so a battery may take curtailed power but not export.
# SHAVED: a battery may export, but leaves curtailed power to the electrolyser.
UNCURTAILED, CAPPED, SHAVED = range(3)
_RANKS = 2048
_CHEAPEST, _DEAREST = -1.0, 3.0  # prices over their mean, beyond which hours rank alike


def curtailment_states(
    plant: Plant, capacity_factor: Array, spot_eur_mwh: Array, year_starts: Array
) -> Array:
    """Each hour's state."""
    if plant.spell_share > 0:
        return _spells(
            capacity_factor, spot_eur_mwh, year_starts, plant.spell_share, plant.spell_price_weight
        )
    if plant.battery_mw > 0 and plant.curtailed_mw > 0 and plant.shared_electrolyser:
        return _capped_below_daily_mean(spot_eur_mwh)
    return np.full(len(capacity_factor), SHAVED, np.uint8)


@kernel
def _spells(
    capacity_factor: Array, spot: Array, year_starts: Array, share: float, price_weight: float
) -> Array:
    """The windiest and cheapest hours of each year that hold this share of its wind."""
    states = np.empty(len(spot), np.uint8)
    ranks, energy = np.empty(np.diff(year_starts).max(), np.uint16), np.empty(_RANKS)
    for year in range(len(year_starts) - 1):
        hours = slice(year_starts[year], year_starts[year + 1])
        wind, own = capacity_factor[hours], states[hours]
        _rank(wind, spot[hours], price_weight, ranks)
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
def _rank(wind: Array, spot: Array, price_weight: float, ranks: Array) -> None:
    total = np.float32(0)
    for hour in range(len(spot)):
        total += np.float32(abs(spot[hour]))
    per_mean = np.float32(len(spot) / max(float(total), 1e-6))
    per_score = np.float32((_RANKS - 1) / (1 + price_weight * (_DEAREST - _CHEAPEST)))
    cheapest, dearest, weight = (
        np.float32(_CHEAPEST),
        np.float32(_DEAREST),
        np.float32(price_weight),
    )
    for hour in range(len(spot)):
        cheapness = dearest - min(max(np.float32(spot[hour]) * per_mean, cheapest), dearest)
        score = (np.float32(wind[hour]) + weight * cheapness) * per_score
        ranks[hour] = np.int32(min(max(score, np.float32(0)), np.float32(_RANKS - 1)))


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
