"""The prices and sizes of the surface, which a report must share with the screen."""

import math

import numpy as np

from ..arrays import Array
from ..scenario import Scenario

# The sliders' steps: moving them picks another cell of a surface that is already computed.
PRICE_STEP_EUR_KG, CAPACITY_STEP = 0.1, 0.05
# Finer towards zero, where a small electrolyser can live on power that would be spilled.
SIZE_NODES = np.union1d(
    np.arange(0, 1 + CAPACITY_STEP / 2, CAPACITY_STEP).round(9),
    [0.001, 0.005, 0.01, 0.015, 0.02, 0.03, 0.04, 0.075],
)


def surface_axes(scenario: Scenario) -> tuple[Array, Array]:
    """The sliders' steps, shifted or extended to pass through a value that was typed in."""
    price = scenario.hydrogen.price_eur_kg
    highest = 10 * max(math.ceil(price / 10), 1)
    below, above = (int(span / PRICE_STEP_EUR_KG + 1e-6) for span in (price, highest - price))
    prices = (price + PRICE_STEP_EUR_KG * np.arange(-below, above + 1)).round(9).clip(0, highest)
    return prices, np.union1d(SIZE_NODES, [scenario.electrolyser.capacity_ratio])


def interpolation(nodes: Array, axis: Array) -> Array:
    """Weights [point, node] of linear interpolation."""
    return np.array([np.interp(axis, nodes, unit) for unit in np.eye(len(nodes))]).T
