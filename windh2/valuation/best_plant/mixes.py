"""The sizes that the search may choose from, scaled to the farm and to the volume owed."""

import math
from typing import NamedTuple

import numpy as np

from ...plant.layout import plant_per_mw
from ...scenario import Scenario, with_values
from ...scenario.catalogue import INPUTS
from ..axes import SIZE_NODES

# Times the size that makes the volume at full load. The NPV bends most just above it.
_STEADY_MULTIPLES = (1.05, 1.1, 1.17, 1.25, 1.35, 1.45, 1.6, 1.8, 2, 2.25, 2.5, 2.8, 3.2, 3.6, 4, 5)
_UNOWED_MULTIPLES = (0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9)
_ROUND_SIZES = np.outer(10.0 ** np.arange(-5, 6), (1, 1.25, 1.6, 2, 2.5, 3.2, 4, 5, 6.4, 8)).ravel()
_MOST_BATTERY_MWH_PER_MW, _MOST_SOLAR_MW_PER_MW, _LEAST_PER_MW = 4, 2, 0.02
_YEAR_HOURS = 8760
_STORE_HOURS = {"tank": (3, 60 * 24), "cavern": (24, 180 * 24)}  # of the volume


class Mix(NamedTuple):
    """By the key of each asset, the value of its size input."""

    electrolyser: float = 0.0
    battery: float = 0.0
    solar: float = 0.0
    store: float = 0.0

    @classmethod
    def of(cls, scenario: Scenario) -> "Mix":
        assets = (getattr(scenario, key) for key in cls._fields)
        return cls(*(getattr(each, each.size_input) for each in assets))

    @property
    def inputs(self) -> dict[str, float]:
        return dict(zip(SIZE_INPUTS, self, strict=True))

    def built_in(self, scenario: Scenario) -> Scenario:
        return with_values(scenario, self.inputs)


SIZE_INPUTS = tuple(f"{key}.{getattr(Scenario(), key).size_input}" for key in Mix._fields)
Ladders = dict[str, list[float]]  # by asset, rising from zero; zero alone if it cannot apply


def size_ladders(scenario: Scenario) -> Ladders:
    farm_mw, hydrogen = scenario.wind.capacity_mw, scenario.hydrogen
    steady_ratio = _steady_ratio(scenario)
    least_mw = farm_mw * min(_LEAST_PER_MW, steady_ratio / 4 or math.inf)
    store_t = np.array(_STORE_HOURS[scenario.store.kind]) * hydrogen.offtake_t_year / _YEAR_HOURS
    electrolysers = _electrolyser_ratios(steady_ratio, hydrogen.is_owed)
    sizes = (
        electrolysers,
        _round_sizes(least_mw, _MOST_BATTERY_MWH_PER_MW * farm_mw),
        _round_sizes(least_mw, _MOST_SOLAR_MW_PER_MW * farm_mw) * scenario.market.has_sun,
        _round_sizes(*store_t) * (hydrogen.is_owed and bool(electrolysers)),
    )
    return {
        key: [0.0, *(size for size in own if 0 < size <= (INPUTS[name].description.high or 0))]
        for key, name, own in zip(Mix._fields, SIZE_INPUTS, sizes, strict=True)
    }


def _steady_ratio(scenario: Scenario) -> float:
    """The electrolyser that makes the volume if it never stops; zero with no volume."""
    if scenario.hydrogen.offtake_t_year == 0:
        return 0.0
    plant = plant_per_mw(scenario, 1)
    return plant.offtake_mwh_year / _YEAR_HOURS / plant.electrolyser_mw


def _electrolyser_ratios(steady_ratio: float, is_owed: bool) -> list[float]:
    """No one signs for more than the electrolyser can make."""
    if steady_ratio == 0:
        return SIZE_NODES.tolist()
    scale = 10 ** max(3, 1 - math.floor(math.log10(steady_ratio)))
    multiples = (*_UNOWED_MULTIPLES * (not is_owed), 1, *_STEADY_MULTIPLES)
    near = {math.ceil(scale * steady_ratio * each) / scale for each in multiples}
    near = {ratio for ratio in near if ratio <= 1}
    if is_owed and not near:
        return []
    return sorted(near | set(SIZE_NODES[max(near, default=0) < SIZE_NODES].tolist()))


def _round_sizes(least: float, most: float) -> list[float]:
    sizes = _ROUND_SIZES.round(9)
    return sizes[(least <= sizes) & (sizes <= most)].tolist()
