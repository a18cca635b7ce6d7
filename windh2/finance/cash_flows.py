"""The one cash-flow model. Arrays are [year, case], a case being a path or a surface cell."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ..arrays import Array, inner_kernel
from ..scenario import Scenario
from ..scenario.assets.asset import KW_PER_MW, Costs
from ..timeline import MEAN_YEAR_HOURS
from .discounting import cash_times_years
from .tax import tax_eur

_Amount = TypeVar("_Amount", float, Array)


@dataclass(frozen=True)
class PlantCosts:
    """As planned, per MW of wind. Dictionaries go by the keys of the assets that are built."""

    assets: dict[str, Costs]
    grants_eur: dict[str, float]
    fixed_eur: Array  # [year, 1]
    decommissioning_eur: Array  # [year, 1]

    @property
    def investment_eur(self) -> float:
        return sum(each.investment_eur for each in self.assets.values())

    @property
    def grant_eur(self) -> float:
        return sum(self.grants_eur.values())

    def replacement_eur(self, parts: Mapping[str, Array]) -> Array:
        """Of this many parts of each asset."""
        return sum(
            (self.assets[key].replacement_eur * count for key, count in parts.items()),
            start=np.zeros_like(self.fixed_eur),
        )


@dataclass(frozen=True)
class CashFlows:
    """Real money per MW of wind; costs are positive. Yearly arrays broadcast to [year, case]."""

    investment_eur: Array  # per case, after overrun and grants
    power_revenue_eur: Array
    hydrogen_revenue_eur: Array  # subsidy included, less the cost of any shortfall
    wind_cover_eur: Array  # payout less premium
    variable_cost_eur: Array
    fixed_cost_eur: Array
    replacement_eur: Array
    saved_for_replacement_eur: Array  # as the parts wear; no cash flow unless a lender asks
    decommissioning_eur: Array
    tax_eur: Array
    net_eur: Array  # [1 + year, case]; the first row is the investment

    @property
    def revenue_eur(self) -> Array:
        return self.power_revenue_eur + self.hydrogen_revenue_eur + self.wind_cover_eur


def plant_costs(scenario: Scenario) -> PlantCosts:
    assets = {each.key: each.costs(scenario.wind.capacity_mw) for each in scenario.assets}
    discount, times = scenario.discount, cash_times_years(scenario)[1:, None]
    growth = (
        discount.growth(discount.risk_free_rate) if discount.applies_to == "power_price" else 1.0
    )
    share_paid = scenario.project.decommissioning_share * (times == times[-1])
    built_for_eur = sum(costs.investment_eur for costs in assets.values())
    if scenario.wind.existing:  # its cost is sunk, but it has yet to be taken down
        built_for_eur += KW_PER_MW * scenario.wind.investment_eur_kw
    return PlantCosts(
        assets,
        grants_eur={
            key: getattr(scenario.support, f"{key}_grant", 0) * costs.investment_eur
            for key, costs in assets.items()
        },
        fixed_eur=growth**times * sum(costs.fixed_eur_year for costs in assets.values()),
        decommissioning_eur=share_paid * built_for_eur,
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


operating_lines = inner_kernel(_operating_lines)


def project_cash_flows(
    scenario: Scenario,
    costs: PlantCosts,
    *,
    power_revenue_eur: Array,
    operating_cost_eur: Array,
    hydrogen_deductions_eur: Array | float,
    hydrogen_kg: Array,
    hydrogen_price_eur_kg: Array,
    wind_cover_eur: Array,
    parts_used: Mapping[str, Array],
    parts_bought: Mapping[str, Array],
    investment_factor: Array,
) -> CashFlows:
    """Before any debt. Replacements and decommissioning are deducted from tax when paid.

    The deductions are that part of the operating cost which is shown as less hydrogen revenue.
    """
    investment_eur = costs.investment_eur * investment_factor - costs.grant_eur
    replacement_eur = costs.replacement_eur(parts_bought)
    life_hours = MEAN_YEAR_HOURS * scenario.project.lifetime_years
    parts_saved_for = {
        asset.key: parts_used[asset.key]
        for asset in scenario.assets
        if min(asset.ageing.life_hours, MEAN_YEAR_HOURS * asset.ageing.life_years) < life_hours
    }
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
        hydrogen_revenue_eur - hydrogen_deductions_eur,
        wind_cover_eur,
        variable_cost_eur - hydrogen_deductions_eur,
        costs.fixed_eur,
        replacement_eur,
        costs.replacement_eur(parts_saved_for),
        costs.decommissioning_eur,
        tax,
        net_eur,
    )
