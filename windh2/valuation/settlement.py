"""From a path's yearly totals to the NPV of every cell of a surface, in one pass.

It takes the same yearly steps as `Simulator.cash_flows`, but keeps none of the lines on the way.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..arrays import Array, inner_kernel, kernel
from ..finance.cash_flows import operating_lines, plant_costs
from ..finance.tax import TaxRules, tax_in_year, tax_rules
from ..lanes import (
    Vector,
    aligned_rows,
    convert,
    filled,
    if_less,
    load,
    load_first,
    maximum,
    minimum,
    store,
    store_first,
)
from ..plant.ageing import age_in_year, stack_lives_per_mwh
from ..plant.binning import COST, ELECTROLYSER_MWH, HYDROGEN_KG, REVENUE
from ..plant.sweep import CashTotals
from .bidding import hydrogen_worth_eur_kg
from .margins import margin_beside_power
from .response import LANES, NO_FIT, FittedPaths, fitted_total, gather_cases
from .simulator import Simulator, calendar_parts

NO_TOTALS = CashTotals(*np.zeros((4, 0, 0, 0), np.float32))


class _Cells(NamedTuple):
    """What each cell costs, per MW of wind."""

    planned_eur: Array
    grant_eur: Array
    standing_eur: Array  # [year, cell]: all that does not depend on the path
    stack_eur: Array
    stack_lives_per_mwh: Array
    h2_price_eur_kg: Array


class _Paths(NamedTuple):
    # These two are straight lines in a cell's price: [at a price of 0 or 1, year, path].
    received_eur_kg: Array
    worth_eur_kg: Array
    cover_eur: Array
    overruns: Array
    weights: Array


class _Rules(NamedTuple):
    variable_eur_kg: float
    wear_eur_mwh: float
    loss_per_life: float
    tax: TaxRules
    discount_factors: Array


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
        electrolyser, ends = scenario.running_electrolyser, []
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
        prices = np.tile(h2_prices, len(capacities))
        self._simulator = simulator
        self._cells = _Cells._make([*by_cell, stack_lives_per_mwh(electrolyser, sizes), prices])
        self._rules = _Rules(
            float(scenario.hydrogen.variable_cost_eur_kg),
            float(scenario.electrolyser.wear_eur_mwh),
            electrolyser.ageing.loss_per_life,
            tax_rules(scenario),
            simulator.real_discount_factors,
        )

    def settle(
        self,
        paths: slice,
        cover_eur: Array,
        weights: Array,
        totals: CashTotals = NO_TOTALS,
        fit: FittedPaths = NO_FIT,
    ) -> Settled:
        """Of these totals as [year, path, cell] plus the fit's. The wind cover is [year, path]."""
        simulator = self._simulator
        received = np.array(
            [simulator.hydrogen_prices_eur_kg(paths, np.array([at]))[..., 0] for at in (0, 1)]
        )
        on_paths = _Paths(
            received,
            hydrogen_worth_eur_kg(simulator.scenario, received),
            np.ascontiguousarray(cover_eur),
            simulator.risks.investment[paths],
            weights,
        )
        return _settle(totals, fit, on_paths, self._cells, self._rules)


@kernel
def _settle(
    totals: CashTotals, fit: FittedPaths, paths: _Paths, cells: _Cells, rules: _Rules
) -> Settled:
    """A few cells at a time go through all paths, so that their numbers stay in a fast cache."""
    years, width = cells.standing_eur.shape
    npv_eur = np.empty((len(paths.weights), width), np.float32)
    sums = np.empty((years + 3, width))  # the cash flows, the hydrogen and the taxed years
    own_sums, standing_eur = (
        aligned_rows(len(sums), LANES, np.float64),
        aligned_rows(years, LANES, np.float64),
    )
    operation = aligned_rows(years, 4 * LANES, np.float64)
    fitted_rows = fit.coefficients.size // width + len(fit.noise_sd_eur)
    block = aligned_rows(fitted_rows, LANES, np.float32)
    for first in range(0, width, LANES):
        count = width - first
        gather_cases(fit, first, count, block)
        for year in range(years):
            standing = load_first(cells.standing_eur, year * width + first, LANES, count)
            store(standing_eur, year * LANES, standing)
        own_sums[:] = 0
        for path in range(len(npv_eur)):
            lives = _operate(totals, fit, block, paths, cells, rules, path, first, operation)
            own_npv_eur = _account(
                operation, lives, standing_eur, paths, cells, rules, path, first, own_sums
            )
            store_first(npv_eur, path * width + first, own_npv_eur, count)
        for row in range(len(sums)):
            store_first(sums, row * width + first, load(own_sums, row * LANES, LANES), count)
    return Settled(npv_eur, sums[:-2], sums[-2], sums[-1] / rules.discount_factors[1:].sum())


@inner_kernel
def _of(by_cell: Array, first: int) -> Vector:
    return load_first(by_cell, first, LANES, len(by_cell) - first)


@inner_kernel
def _at_prices(line: Array, year: int, path: int, prices: Vector) -> Vector:
    return line[0, year, path] + (line[1, year, path] - line[0, year, path]) * prices


@inner_kernel
def _given(total: Array, year: int, path: int, first: int) -> Vector:
    _, paths, width = total.shape
    place = (year * paths + path) * width + first
    return convert(load_first(total, place, LANES, width - first), np.float64)


@inner_kernel
def _operate(
    totals: CashTotals,
    fit: FittedPaths,
    block: Array,
    paths: _Paths,
    cells: _Cells,
    rules: _Rules,
    path: int,
    first: int,
    operation: Array,
) -> Vector:
    """Fills in each year's revenue, cost, hydrogen and stack lives, and gives all those lives."""
    prices, lives_per_mwh = _of(cells.h2_price_eur_kg, first), _of(cells.stack_lives_per_mwh, first)
    lives = filled(0.0, LANES)
    for year in range(len(operation)):
        revenue = cost = kg = mwh = filled(0.0, LANES)
        if len(block):
            cost = fitted_total(fit, block, COST, year, path)
            kg = maximum(fitted_total(fit, block, HYDROGEN_KG, year, path), 0)
            mwh = maximum(fitted_total(fit, block, ELECTROLYSER_MWH, year, path), 0)
            worth = _at_prices(paths.worth_eur_kg, year, path, prices)
            revenue = fitted_total(fit, block, REVENUE, year, path)
            revenue -= margin_beside_power(cost, kg, mwh, worth, rules.wear_eur_mwh)
        if len(totals.hydrogen_kg):
            revenue += _given(totals.power_revenue_eur, year, path, first)
            cost += _given(totals.operating_cost_eur, year, path, first)
            kg += _given(totals.hydrogen_kg, year, path, first)
            mwh = maximum(mwh + _given(totals.electrolyser_mwh, year, path, first), 0)
        used = minimum(mwh * lives_per_mwh, 1)
        lives += used
        for line, amount in enumerate((revenue, cost, kg, used)):
            store(operation, (4 * year + line) * LANES, amount)
    return lives


@inner_kernel
def _account(
    operation: Array,
    lives: Vector,
    standing_eur: Array,
    paths: _Paths,
    cells: _Cells,
    rules: _Rules,
    path: int,
    first: int,
    sums: Array,
) -> Vector:
    """Adds the path to the weighted sums, and gives its NPV."""
    weight, tax, years = paths.weights[path], rules.tax, len(operation)
    prices, stack_eur = _of(cells.h2_price_eur_kg, first), _of(cells.stack_eur, first)
    invested = _of(cells.planned_eur, first) * paths.overruns[path] - _of(cells.grant_eur, first)
    _add(sums, 0, -weight * invested)
    npv_eur = -rules.discount_factors[0] * invested
    age = losses_eur = all_kg = taxed = filled(0.0, LANES)
    for year in range(years):
        place, discount = 4 * year * LANES, rules.discount_factors[year + 1]
        used = load(operation, place + 3 * LANES, LANES)
        lives -= used
        new_kg = load(operation, place + 2 * LANES, LANES)
        kg, stacks, age = age_in_year(new_kg, used, age, lives, rules.loss_per_life)
        profit = operating_lines(
            load(operation, place, LANES) + paths.cover_eur[year, path],
            load(operation, place + LANES, LANES),
            kg,
            _at_prices(paths.received_eur_kg, year, path, prices),
            rules.variable_eur_kg,
            stacks * stack_eur,
            load(standing_eur, year * LANES, LANES),
        )[2]
        tax_terms = tax.written_off[year], tax.price_index[year], tax.rate, tax.share_carried
        tax_eur, losses_eur = tax_in_year(profit, invested, losses_eur, *tax_terms)
        npv_eur += discount * (profit - tax_eur)
        _add(sums, year + 1, weight * (profit - tax_eur))
        all_kg += kg
        taxed += if_less(0, tax_eur, discount, 0)
    _add(sums, years + 1, weight * all_kg)
    _add(sums, years + 2, weight * taxed)
    return npv_eur


@inner_kernel
def _add(sums: Array, row: int, amounts: Vector) -> None:
    store(sums, row * LANES, load(sums, row * LANES, LANES) + amounts)
