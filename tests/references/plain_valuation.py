"""The equations of docs/model.md in plain NumPy, hour by hour, for one cell and one path."""

import calendar

import numpy as np


def npv_per_mw(scenario, price, capacity_factor, h2_price, k, discount):
    """`price` is risk-adjusted; `discount` gives the factor for a time in years."""
    wind, electrolyser, tax = scenario.wind, scenario.electrolyser, scenario.tax
    first, years = scenario.project.start_year, scenario.project.lifetime_years
    lengths = [8784 if calendar.isleap(year) else 8760 for year in range(first, first + years)]
    elapsed = np.concatenate(
        [n + np.arange(1, hours + 1) / hours for n, hours in enumerate(lengths)]
    )

    value = electrolyser.yield_kg_mwh * (h2_price - scenario.hydrogen.variable_cost_eur_kg)
    size = k if value > 0 else 0
    paid = np.maximum(price, 0) if wind.negative_prices == "stop" else price
    from_curtailed = np.minimum(wind.curtailment * capacity_factor, size)
    room = size - from_curtailed if electrolyser.shared else size
    from_saleable = np.minimum(capacity_factor, room) * (paid < value)
    margin = paid * (capacity_factor - from_saleable) + value * (from_saleable + from_curtailed)
    decay = np.exp(-wind.degradation_per_year * elapsed)
    yearly_margin = np.add.reduceat(margin * decay, np.cumsum([0, *lengths[:-1]]))

    investment = 1000 * (wind.investment_eur_kw + k * electrolyser.investment_eur_kw)
    fixed = 1000 * (wind.fixed_cost_eur_kw_year + k * electrolyser.fixed_cost_eur_kw_year)
    npv, losses = -investment, 0
    for n, earned in enumerate(yearly_margin):
        depreciation = investment / tax.depreciation_years if n < tax.depreciation_years else 0
        taxable = earned - fixed - depreciation - losses
        losses = max(-taxable, 0) if tax.carry_losses_forward else 0
        npv += (earned - fixed - tax.rate * max(taxable, 0)) * discount(n + 0.5)
    hydrogen_kg = (
        electrolyser.yield_kg_mwh * ((from_saleable + from_curtailed) * decay).sum() / years
    )
    return npv, hydrogen_kg


def surface_of_path(scenario, price, capacity_factor, h2_prices, sizes):
    """Undiscounted, as the benchmarks' baseline: the work is in the hours."""
    return [
        [npv_per_mw(scenario, price, capacity_factor, h2_price, k, lambda years: 1) for k in sizes]
        for h2_price in h2_prices
    ]
