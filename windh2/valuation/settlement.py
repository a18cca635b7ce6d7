"""From a path's yearly totals to the NPV of every cell of a surface, in one pass.

It takes the same yearly steps as `Simulator.cash_flows`, but keeps none of the lines on the way.
"""

import numpy as np

from ..arrays import Array, kernel
from ..finance.cash_flows import operating_lines, plant_costs
from ..finance.tax import TaxRules, tax_in_year, tax_rules
from ..plant.ageing import StackWear, age_in_year, stack_wear
from ..plant.sweep import COST, HYDROGEN_KG, REVENUE, RUNNING_HOURS
from .simulator import Simulator


class Settlement:
    """Cells run through the prices for each size in turn."""

    def __init__(self, simulator: Simulator, capacities: Array, prices: int) -> None:
        scenario = simulator.scenario
        self._simulator = simulator
        self._costs = costs = plant_costs(scenario, np.repeat(capacities, prices))
        self._terms = (
            costs.fixed_eur + costs.decommissioning_eur,
            costs.stack_eur,
            simulator.cell_sets * costs.cells_eur,
            float(scenario.hydrogen.variable_cost_eur_kg),
            stack_wear(scenario.electrolyser),
            tax_rules(scenario),
            simulator.real_discount_factors,
        )

    def npv_eur(
        self,
        path: int,
        totals: Array,
        received_eur_kg: Array,
        cover_eur: Array,
        cash_sum_eur: Array,
        kg_sum: Array,
    ) -> Array:
        """Also adds the path's net flows, [1 + year, cell], and hydrogen to the two sums.

        Totals are [year, total, cell], and hydrogen prices [year, price].
        """
        investment_eur = self._costs.paid_eur(self._simulator.market.risks.investment[path])
        return _settle(
            totals, received_eur_kg, cover_eur, investment_eur, *self._terms, cash_sum_eur, kg_sum
        )


@kernel
def _settle(
    totals: Array,
    received_eur_kg: Array,
    cover_eur: Array,
    investment_eur: Array,
    standing_eur: Array,
    stack_eur: Array,
    cells_eur: Array,
    variable_eur_kg: float,
    wear: StackWear,
    rules: TaxRules,
    discount_factors: Array,
    cash_sum_eur: Array,
    kg_sum: Array,
) -> Array:
    years, _, cells = totals.shape
    prices = received_eur_kg.shape[1]
    cash_sum_eur[0] -= investment_eur
    npv_eur = -discount_factors[0] * investment_eur
    age, losses_eur, price_eur_kg = (
        np.zeros(cells),
        np.zeros(cells),
        np.empty((cells // prices, prices)),
    )
    by_cell_eur_kg = price_eur_kg.ravel()
    for year in range(years):
        for size in range(len(price_eur_kg)):
            for price in range(prices):
                price_eur_kg[size, price] = received_eur_kg[year, price]
        cover, new_cells, discount = cover_eur[year], cells_eur[year], discount_factors[year + 1]
        tax_terms = (
            rules.written_off[year],
            rules.price_index[year],
            rules.rate,
            rules.share_carried,
        )
        for cell in range(cells):
            kg, stacks, age[cell] = age_in_year(
                totals[year, HYDROGEN_KG, cell],
                totals[year, RUNNING_HOURS, cell],
                age[cell],
                years - 1 - year,
                wear,
            )
            profit = operating_lines(
                totals[year, REVENUE, cell] + cover,
                totals[year, COST, cell],
                kg,
                by_cell_eur_kg[cell],
                variable_eur_kg,
                stacks * stack_eur[cell] + new_cells,
                standing_eur[year, cell],
            )[2]
            tax, losses_eur[cell] = tax_in_year(
                profit, investment_eur[cell], losses_eur[cell], *tax_terms
            )
            npv_eur[cell] += discount * (profit - tax)
            cash_sum_eur[year + 1, cell] += profit - tax
            kg_sum[cell] += kg
    return npv_eur
