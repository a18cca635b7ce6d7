"""From a path's yearly totals to the NPV of every cell of a surface, in one pass.

It takes the same yearly steps as `Simulator.cash_flows`, but keeps none of the lines on the way.
"""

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


class Settlement:
    """Cells run through the prices for each size in turn."""

    def __init__(self, simulator: Simulator, capacities: Array, prices: int) -> None:
        scenario = simulator.scenario
        electrolyser, by_size = scenario.electrolyser, []
        for ratio in capacities:
            sized = scenario.model_copy(update={"electrolyser": electrolyser.resized(ratio)})
            costs = plant_costs(sized)
            bought = {key: parts.bought for key, parts in calendar_parts(sized).items()}
            standing_eur = (
                costs.fixed_eur + costs.decommissioning_eur + costs.replacement_eur(bought)
            )
            stack_eur = sized.electrolyser.costs(scenario.wind.capacity_mw).replacement_eur
            lives = stack_lives_per_mwh(electrolyser, ratio)
            by_size.append(
                (costs.investment_eur, costs.grant_eur, standing_eur[:, 0], stack_eur, lives)
            )
        self._overruns = simulator.market.risks.investment
        self._terms = (
            _Cells(
                *(np.repeat(np.stack(each, -1), prices, -1) for each in zip(*by_size, strict=True))
            ),
            float(scenario.hydrogen.variable_cost_eur_kg),
            electrolyser.ageing.loss_per_life,
            tax_rules(scenario),
            simulator.real_discount_factors,
        )

    def npv_eur(
        self,
        path: int,
        totals: CashTotals,
        received_eur_kg: Array,
        cover_eur: Array,
        cash_sum_eur: Array,
        kg_sum: Array,
    ) -> Array:
        """Also adds the path's net flows, [1 + year, cell], and hydrogen to the two sums.

        Totals are [year, size, price], and hydrogen prices [year, price].
        """
        by_cell = CashTotals(*(each.reshape(len(each), -1) for each in totals))
        return _settle(
            by_cell,
            received_eur_kg,
            cover_eur,
            self._overruns[path],
            *self._terms,
            cash_sum_eur,
            kg_sum,
        )


@kernel
def _lives_used(totals: CashTotals, costs: _Cells, year: int, cell: int) -> float:
    return min(totals.electrolyser_mwh[year, cell] * costs.stack_lives_per_mwh[cell], 1.0)


@kernel
def _settle(
    totals: CashTotals,
    received_eur_kg: Array,
    cover_eur: Array,
    overrun: float,
    costs: _Cells,
    variable_eur_kg: float,
    loss_per_life: float,
    rules: TaxRules,
    discount_factors: Array,
    cash_sum_eur: Array,
    kg_sum: Array,
) -> Array:
    years, cells = totals.hydrogen_kg.shape
    investment_eur = costs.planned_eur * overrun - costs.grant_eur
    prices = received_eur_kg.shape[1]
    cash_sum_eur[0] -= investment_eur
    npv_eur = -discount_factors[0] * investment_eur
    age, losses_eur, price_eur_kg = (
        np.zeros(cells),
        np.zeros(cells),
        np.empty((cells // prices, prices)),
    )
    by_cell_eur_kg = price_eur_kg.ravel()
    later = np.zeros(cells)
    for year in range(years):
        for cell in range(cells):
            later[cell] += _lives_used(totals, costs, year, cell)
    for year in range(years):
        for size in range(len(price_eur_kg)):
            for price in range(prices):
                price_eur_kg[size, price] = received_eur_kg[year, price]
        cover, discount = cover_eur[year], discount_factors[year + 1]
        tax_terms = (
            rules.written_off[year],
            rules.price_index[year],
            rules.rate,
            rules.share_carried,
        )
        for cell in range(cells):
            used = _lives_used(totals, costs, year, cell)
            later[cell] -= used
            kg, stacks, age[cell] = age_in_year(
                totals.hydrogen_kg[year, cell],
                used,
                age[cell],
                later[cell],
                loss_per_life,
            )
            profit = operating_lines(
                totals.power_revenue_eur[year, cell] + cover,
                totals.operating_cost_eur[year, cell],
                kg,
                by_cell_eur_kg[cell],
                variable_eur_kg,
                stacks * costs.stack_eur[cell],
                costs.standing_eur[year, cell],
            )[2]
            tax, losses_eur[cell] = tax_in_year(
                profit, investment_eur[cell], losses_eur[cell], *tax_terms
            )
            npv_eur[cell] += discount * (profit - tax)
            cash_sum_eur[year + 1, cell] += profit - tax
            kg_sum[cell] += kg
    return npv_eur
