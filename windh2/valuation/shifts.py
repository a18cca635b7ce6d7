"""How the whole surface shifts with the inputs that most often decide the verdict.

It lets the verdict say what it hangs on at every price and size, with no further run.
"""

from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array
from ..scenario import Scenario, with_values
from .axes import interpolation, surface_axes
from .parallel import Progress, ignore_progress, part_of
from .sensitivity import scaled_curve
from .surface import npv_surface

POWER_PRICE_FACTORS = (0.6, 1.4)
INVESTMENT_FACTOR = 0.5
# A difference on shared and evenly drawn paths is right to a few percent of itself with so few.
_RUN = {"simulation.method": "fast", "simulation.paths": 8}
_PRICES = 21


class Shifts(NamedTuple):
    """Changes of the mean NPV per MW of wind, each [price, capacity]."""

    without_curtailment: Array
    cheaper_electrolyser: Array  # at INVESTMENT_FACTOR
    cheaper_power: Array  # these two at POWER_PRICE_FACTORS
    dearer_power: Array
    fixed_shape: Array  # the fitted years' hourly pattern, in place of the outlook's


def shifted_scenario(scenario: Scenario) -> Scenario:
    """A battery changes these differences little, and would take several times as long."""
    return with_values(scenario.without(scenario.battery), _RUN)


def surface_shifts(scenario: Scenario, progress: Progress = ignore_progress) -> Shifts:
    base, (prices, sizes) = shifted_scenario(scenario), surface_axes(scenario)
    nodes = np.linspace(prices[0], prices[-1], _PRICES)
    changes: list[dict[str, Any]] = [
        {},
        {"wind.curtailment": 0},
        {"electrolyser.investment_eur_kw": INVESTMENT_FACTOR * base.electrolyser.investment_eur_kw},
        *(scaled_curve(base, factor) for factor in POWER_PRICE_FACTORS),
        {"market.shape": "fixed"},
    ]
    unchanged, *others = (
        npv_surface(
            with_values(base, change),
            nodes,
            sizes,
            part_of(progress, done / len(changes), (done + 1) / len(changes)),
            keeps_sweeps=True,
        ).npv_per_mw
        for done, change in enumerate(changes)
    )
    return Shifts(
        *(
            np.einsum("pn,ns->ps", interpolation(nodes, prices), other - unchanged)
            for other in others
        )
    )
