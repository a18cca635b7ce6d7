"""Yearly totals with the whole operating margin in place of the power revenue.

The margin is smooth in the prices, whereas sales of power and of hydrogen swap abruptly. So it is
what gets fitted and interpolated, and an error in the split between the two costs nothing.
"""

import numpy as np

from ..arrays import Array, inner_kernel, kernel
from ..lanes import Vector
from ..plant.dispatch import Totals
from ..plant.sweep import CashTotals
from ..scenario import Scenario
from .bidding import hydrogen_worth_eur_kg
from .simulator import Simulator


def fold_margin(scenario: Scenario, totals: CashTotals, received_eur_kg: Array) -> None:
    """In place. Totals are [year, path, cell], and hydrogen prices [year, path, price]."""
    _fold(
        totals,
        hydrogen_worth_eur_kg(scenario, received_eur_kg),
        scenario.electrolyser.wear_eur_mwh,
        1,
    )


def unfold_margin(
    scenario: Scenario, totals: CashTotals, received_eur_kg: Array, is_gain: bool = False
) -> None:
    """Unless the totals are a gain, what a fit has taken below zero becomes zero."""
    if not is_gain:
        _clip(totals.hydrogen_kg.ravel())
        _clip(totals.electrolyser_mwh.ravel())
    _fold(
        totals,
        hydrogen_worth_eur_kg(scenario, received_eur_kg),
        scenario.electrolyser.wear_eur_mwh,
        -1,
    )


def unfold_paths(simulator: Simulator, totals: Totals | CashTotals, h2_price_eur_kg: float) -> None:
    """Of one plant on all paths, each [year, path]. Paths stand in for a surface's prices."""
    received_eur_kg = simulator.hydrogen_prices_eur_kg(slice(None), np.array([h2_price_eur_kg]))
    cash = CashTotals(*(getattr(totals, name)[:, None] for name in CashTotals._fields))
    unfold_margin(simulator.scenario, cash, received_eur_kg.reshape(len(received_eur_kg), 1, -1))


@kernel
def _clip(amounts: Array) -> None:
    for index in range(len(amounts)):
        amounts[index] = max(amounts[index], 0)


@inner_kernel
def margin_beside_power(
    cost_eur: Vector, kg: Vector, mwh: Vector, worth_eur_kg: Vector, wear_eur_mwh: float
) -> Vector:
    return worth_eur_kg * kg - wear_eur_mwh * mwh - cost_eur


@kernel
def _fold(totals: CashTotals, worth_eur_kg: Array, wear_eur_mwh: float, sign: int) -> None:
    years, paths, prices = worth_eur_kg.shape
    for year in range(years):
        for path in range(paths):
            worth = worth_eur_kg[year, path]
            for first in range(0, totals.hydrogen_kg.shape[2], prices):
                cells = slice(first, first + prices)
                revenue, cost = (
                    totals.power_revenue_eur[year, path, cells],
                    totals.operating_cost_eur[year, path, cells],
                )
                kg, mwh = (
                    totals.hydrogen_kg[year, path, cells],
                    totals.electrolyser_mwh[year, path, cells],
                )
                for price in range(prices):
                    revenue[price] += sign * margin_beside_power(
                        cost[price], kg[price], mwh[price], worth[price], wear_eur_mwh
                    )
