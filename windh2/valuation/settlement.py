"""From a path's yearly totals to the NPV of every cell of a surface, in one pass.

It takes the same yearly steps as `Simulator.cash_flows`, but keeps none of the lines on the way.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..arrays import Array, kernel
from ..finance.cash_flows import operating_lines, plant_costs
from ..finance.tax import TaxRules, tax_in_year, tax_rules
from ..plant.ageing import age_in_year, stack_lives_per_mwh
from ..plant.sweep import CashTotals
from .simulator import Simulator, calendar_parts


class _Cells(NamedTuple):
    """What each cell costs, per MW of wind."""

    planned_eur: Array
    grant_eur: Array
    standing_eur: Array  # [year, cell]: all that does not depend on the path
    stack_eur: Array
    stack_lives_per_mwh: Array


class Settled(NamedTuple):
    """Per MW of wind. All but the first are weighted sums over the paths."""

    npv_eur: Array  # [path, cell]
    cash_eur: Array  # net flows, [1 + year, cell]
    hydrogen_kg: Array  # of all years
    taxed_share: Array  # of the years, by their discount factors

    @staticmethod
    def joined(parts: Iterable["Settled"]) -> "Settled":
        first = next(parts := iter(parts))
        npv_eur, sums = [first.npv_eur], first[1:]
        for part in parts:
            npv_eur.append(part.npv_eur)
            for total, more in zip(sums, part[1:], strict=True):
                total += more
        return Settled(np.concatenate(npv_eur), *sums)


class Settlement:
    """Cells run through the prices for each size in turn."""

    def __init__(self, simulator: Simulator, capacities: Array, h2_prices: Array) -> None:
        scenario = simulator.scenario
        electrolyser, ends = scenario.electrolyser, []
        others = calendar_parts(scenario.without(electrolyser))
        bought = {key: parts.bought for key, parts in others.items()}
        for ratio in (0, 1):
            sized = scenario.model_copy(update={"electrolyser": electrolyser.resized(ratio)})
            costs = plant_costs(sized)
            standing_eur = (
                costs.fixed_eur + costs.decommissioning_eur + costs.replacement_eur(bought)
            )
            stack_eur = sized.electrolyser.costs(scenario.wind.capacity_mw).replacement_eur
            ends.append((costs.investment_eur, costs.grant_eur, standing_eur, stack_eur))
        sizes = np.repeat(capacities, len(h2_prices))
        # Costs are linear in the size.
        by_cell = (none + (whole - none) * sizes for none, whole in zip(*ends, strict=True))
        self._simulator, self._h2_prices = simulator, h2_prices
        self._terms = (
            _Cells._make([*by_cell, stack_lives_per_mwh(electrolyser, sizes)]),
            float(scenario.hydrogen.variable_cost_eur_kg),
            electrolyser.ageing.loss_per_life,
            tax_rules(scenario),
            simulator.real_discount_factors,
        )

    def settle(self, paths: slice, totals: CashTotals, cover_eur: Array, weights: Array) -> Settled:
        """Totals are [year, path, cell], and the wind cover [year, path]."""
        received_eur_kg = self._simulator.hydrogen_prices_eur_kg(paths, self._h2_prices)
        overruns = self._simulator.risks.investment[paths]
        cover_eur = np.ascontiguousarray(cover_eur)
        return _settle(totals, received_eur_kg, cover_eur, overruns, weights, *self._terms)


@kernel
def _settle(
    totals: CashTotals,
    received_eur_kg: Array,
    cover_eur: Array,
    overruns: Array,
    weights: Array,
    costs: _Cells,
    variable_eur_kg: float,
    loss_per_life: float,
    rules: TaxRules,
    discount_factors: Array,
) -> Settled:
    years, paths, cells = totals.hydrogen_kg.shape
    prices = received_eur_kg.shape[2]
    path_npv_eur = np.empty((paths, cells), np.float32)
    cash_eur, kg_sum, taxed = np.zeros((years + 1, cells)), np.zeros(cells), np.zeros(cells)
    state = np.empty((8, cells))
    investment_eur, npv_eur, age, later = state[0], state[1], state[2], state[3]
    losses_eur, price_eur_kg, kg, stacks = state[4], state[5], state[6], state[7]
    lives_per_mwh = costs.stack_lives_per_mwh
    for path in range(paths):
        weight = weights[path]
        for cell in range(cells):
            investment_eur[cell] = costs.planned_eur[cell] * overruns[path] - costs.grant_eur[cell]
            cash_eur[0, cell] -= weight * investment_eur[cell]
            npv_eur[cell] = -discount_factors[0] * investment_eur[cell]
            age[cell] = later[cell] = losses_eur[cell] = 0
        for year in range(years):
            for cell in range(cells):
                later[cell] += min(
                    totals.electrolyser_mwh[year, path, cell] * lives_per_mwh[cell], 1
                )
        for year in range(years):
            for first in range(0, cells, prices):
                for price in range(prices):
                    price_eur_kg[np.uint64(first + price)] = received_eur_kg[year, path, price]
            for cell in range(cells):
                used = min(totals.electrolyser_mwh[year, path, cell] * lives_per_mwh[cell], 1.0)
                later[cell] -= used
                kg[cell], stacks[cell], age[cell] = age_in_year(
                    totals.hydrogen_kg[year, path, cell],
                    used,
                    age[cell],
                    later[cell],
                    loss_per_life,
                )
                kg_sum[cell] += weight * kg[cell]
            cover, discount = cover_eur[year, path], discount_factors[year + 1]
            tax_terms = (
                rules.written_off[year],
                rules.price_index[year],
                rules.rate,
                rules.share_carried,
            )
            for cell in range(cells):
                profit = operating_lines(
                    totals.power_revenue_eur[year, path, cell] + cover,
                    totals.operating_cost_eur[year, path, cell],
                    kg[cell],
                    price_eur_kg[cell],
                    variable_eur_kg,
                    stacks[cell] * costs.stack_eur[cell],
                    costs.standing_eur[year, cell],
                )[2]
                tax, losses_eur[cell] = tax_in_year(
                    profit, investment_eur[cell], losses_eur[cell], *tax_terms
                )
                npv_eur[cell] += discount * (profit - tax)
                cash_eur[year + 1, cell] += weight * (profit - tax)
                taxed[cell] += weight * discount if tax > 0 else 0.0
        for cell in range(cells):
            path_npv_eur[path, cell] = npv_eur[cell]
    return Settled(path_npv_eur, cash_eur, kg_sum, taxed / discount_factors[1:].sum())
