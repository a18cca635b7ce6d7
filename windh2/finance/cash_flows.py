"""The one cash-flow model. Arrays are [year, case], a case being a path or a surface cell."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ..arrays import Array, kernel
from ..scenario import Scenario
from .discounting import cash_times_years
from .tax import tax_eur

_KW_PER_MW = 1000
_Amount = TypeVar("_Amount", float, Array)


@dataclass(frozen=True)
class PlantCosts:
    """Planned costs per MW of wind, for each case."""

    investment_eur: Array
    grant_eur: Array
    fixed_eur: Array  # [year, case]
    decommissioning_eur: Array  # [year, case]
    stack_eur: Array  # one new stack
    cells_eur: float  # one new set of battery cells

    def paid_eur(self, investment_factor: Array | float) -> Array:
        """The investment after overrun and grants."""
        return self.investment_eur * investment_factor - self.grant_eur


@dataclass(frozen=True)
class CashFlows:
    """Real money per MW of wind; costs are positive. Yearly arrays broadcast to [year, case]."""

    investment_eur: Array  # per case, after overrun and grants
    power_revenue_eur: Array
    hydrogen_revenue_eur: Array  # subsidy included
    wind_cover_eur: Array  # payout less premium
    variable_cost_eur: Array
    fixed_cost_eur: Array
    replacement_eur: Array
    decommissioning_eur: Array
    tax_eur: Array
    net_eur: Array  # [1 + year, case]; the first row is the investment

    @property
    def revenue_eur(self) -> Array:
        return self.power_revenue_eur + self.hydrogen_revenue_eur + self.wind_cover_eur


def plant_costs(scenario: Scenario, capacity_ratios: Array) -> PlantCosts:
    wind, electrolyser, battery = scenario.wind, scenario.electrolyser, scenario.battery
    support, discount = scenario.support, scenario.discount
    electrolyser_kw = _KW_PER_MW * capacity_ratios
    battery_kwh = _KW_PER_MW * battery.energy_mwh / wind.capacity_mw
    battery_kw = battery_kwh / battery.duration_hours

    wind_eur = _KW_PER_MW * wind.investment_eur_kw
    electrolyser_eur = electrolyser_kw * electrolyser.investment_eur_kw
    battery_eur = battery_kwh * battery.investment_eur_kwh + battery_kw * battery.investment_eur_kw
    investment_eur = wind_eur + electrolyser_eur + battery_eur
    fixed_eur = (
        _KW_PER_MW * wind.fixed_cost_eur_kw_year
        + electrolyser_kw * electrolyser.fixed_cost_eur_kw_year
        + battery_kw * battery.fixed_cost_eur_kw_year
    )
    times = cash_times_years(scenario)[1:]
    growth = (
        discount.growth(discount.risk_free_rate) if discount.applies_to == "power_price" else 1.0
    )
    share_paid = scenario.project.decommissioning_share * (times == times[-1])
    return PlantCosts(
        investment_eur=investment_eur,
        grant_eur=(
            support.wind_grant * wind_eur
            + support.electrolyser_grant * electrolyser_eur
            + support.battery_grant * battery_eur
        ),
        fixed_eur=np.outer(growth**times, fixed_eur),
        decommissioning_eur=np.outer(share_paid, investment_eur),
        stack_eur=electrolyser_kw * electrolyser.stack_replacement_eur_kw,
        cells_eur=battery_kwh * battery.replacement_eur_kwh,
    )


def _operating_lines(
    other_income_eur: _Amount,
    operating_cost_eur: _Amount,
    hydrogen_kg: _Amount,
    hydrogen_price_eur_kg: _Amount,
    variable_eur_kg: float,
    replacement_eur: _Amount,
    standing_eur: _Amount,
) -> tuple[_Amount, _Amount, _Amount]:
    """Hydrogen revenue, variable cost, and profit before depreciation and tax."""
    hydrogen_revenue_eur = hydrogen_kg * hydrogen_price_eur_kg
    variable_cost_eur = operating_cost_eur + hydrogen_kg * variable_eur_kg
    outlays_eur = variable_cost_eur + replacement_eur + standing_eur
    return (
        hydrogen_revenue_eur,
        variable_cost_eur,
        other_income_eur + hydrogen_revenue_eur - outlays_eur,
    )


operating_lines = kernel(_operating_lines)


def project_cash_flows(
    scenario: Scenario,
    costs: PlantCosts,
    *,
    power_revenue_eur: Array,
    operating_cost_eur: Array,
    hydrogen_kg: Array,
    hydrogen_price_eur_kg: Array,
    wind_cover_eur: Array,
    stacks_bought: Array,
    cell_sets_bought: Array,
    investment_factor: Array,
) -> CashFlows:
    """Before any debt. Replacements and decommissioning are deducted from tax when paid."""
    investment_eur = costs.paid_eur(investment_factor)
    replacement_eur = stacks_bought * costs.stack_eur + cell_sets_bought * costs.cells_eur
    hydrogen_revenue_eur, variable_cost_eur, profit_eur = _operating_lines(
        power_revenue_eur + wind_cover_eur,
        operating_cost_eur,
        hydrogen_kg,
        hydrogen_price_eur_kg,
        scenario.hydrogen.variable_cost_eur_kg,
        replacement_eur,
        costs.fixed_eur + costs.decommissioning_eur,
    )
    tax = tax_eur(scenario, profit_eur, investment_eur)
    net_eur = np.vstack([-investment_eur, profit_eur - tax])
    return CashFlows(
        investment_eur,
        power_revenue_eur,
        hydrogen_revenue_eur,
        wind_cover_eur,
        variable_cost_eur,
        costs.fixed_eur,
        replacement_eur,
        costs.decommissioning_eur,
        tax,
        net_eur,
    )
