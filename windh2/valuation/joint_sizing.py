"""Electrolyser and battery sized together, by mean NPV and by its worst cases."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..finance.risk import Distribution
from ..scenario import Scenario, with_values
from .axes import SIZE_NODES
from .parallel import Progress, ignore_progress, part_of
from .surface import npv_surface

CVAR_CONFIDENCE = 0.95
_BATTERY_MWH_PER_MW = (0, 0.1, 0.25, 0.5, 1, 2)


@dataclass(frozen=True)
class JointSizing:
    """One entry per design tried."""

    capacity_ratio: Array
    battery_mwh: Array
    mean_eur: Array
    cvar_eur: Array

    @property
    def frontier(self) -> Array:
        """The designs that no other beats on both counts, from the best mean to the best CVaR."""
        by_mean = np.lexsort((-self.cvar_eur, -self.mean_eur))
        best_so_far = np.maximum.accumulate(self.cvar_eur[by_mean])
        return by_mean[np.concatenate([[True], np.diff(best_so_far) > 0])]


def joint_sizing(scenario: Scenario, progress: Progress = ignore_progress) -> JointSizing:
    farm_mw, steps = scenario.wind.capacity_mw, len(_BATTERY_MWH_PER_MW)
    designs = []
    for done, ratio in enumerate(_BATTERY_MWH_PER_MW):
        battery_mwh = round(ratio * farm_mw, 6)
        surface = npv_surface(
            with_values(scenario, {"battery.energy_mwh": battery_mwh}),
            [scenario.hydrogen.price_eur_kg],
            SIZE_NODES,
            part_of(progress, done / steps, (done + 1) / steps),
        )
        for column, capacity in enumerate(SIZE_NODES):
            npv = Distribution(surface.path_npv_per_mw[:, 0, column].astype(np.float64) * farm_mw)
            designs.append(
                (capacity, battery_mwh, npv.mean, npv.conditional_value_at_risk(CVAR_CONFIDENCE))
            )
    return JointSizing(*np.array(designs).T)
