"""What a committee and a lender ask of a design: cash flows, returns, levelised costs, cover."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..finance.cash_flows import CashFlows, PlantCosts
from ..finance.debt import Financing, finance
from ..finance.discounting import cash_times_years, money_index
from ..finance.returns import irr, payback_years
from ..finance.risk import Distribution
from ..plant.ageing import calendar_replacements
from ..plant.dispatch import Totals
from ..plant.rfnbo import emissions_kg_per_kg
from ..scenario import Scenario
from ..scenario.assets import Asset

_GRANTS = "Grants"
_INCOME_LINES = ("power_revenue_eur", "hydrogen_revenue_eur", "wind_cover_eur")
_COST_LINES = (
    "variable_cost_eur",
    "fixed_cost_eur",
    "replacement_eur",
    "decommissioning_eur",
    "tax_eur",
)


@dataclass(frozen=True)
class Case:
    """One plant on all paths, per MW of wind."""

    costs: PlantCosts
    flows: CashFlows
    mean_totals: Totals
    npv_eur: Distribution
    dispatched: Totals  # of the paths that were run hour by hour, [year, path]


@dataclass(frozen=True)
class Lending:
    debt_eur: float
    gearing: float
    years: Array  # those with debt service
    dscr: Array  # on mean cash flow
    dscr_p90: Array
    dscr_p10: Array
    breach_chance: float  # that any year falls below the covenant


@dataclass(frozen=True)
class Appraisal:
    """For the whole farm, in the scenario's kind of money. Returns are those of the mean flows.

    An existing farm costs nothing more, so the returns are then those of the additions.
    """

    years: Array  # the first stands for the construction period
    cash_flows: dict[str, Array]  # means by year; income is positive and outlays are negative
    wind_alone: dict[str, Array]  # its `net_eur` and `tax_eur`
    irr: float | None
    additions_irr: float | None  # of the flows less those of the farm alone
    equity_irr: float | None
    payback_years: float | None
    output: dict[str, Array]  # means by year; zero during construction
    # Levelised costs are real and before tax, and net of grants unless they are called gross.
    lcoe_eur_mwh: float | None
    lcoe_gross_eur_mwh: float | None
    lcoh_parts_eur_kg: dict[str, float]
    lending: Lending | None

    @property
    def lcoh_eur_kg(self) -> float | None:
        return sum(self.lcoh_parts_eur_kg.values()) if self.lcoh_parts_eur_kg else None

    @property
    def lcoh_gross_eur_kg(self) -> float | None:
        net = self.lcoh_eur_kg
        return None if net is None else net - self.lcoh_parts_eur_kg[_GRANTS]


def appraise(
    scenario: Scenario,
    real_discount_factors: Array,
    wind_alone: Case,
    without_electrolyser: Case,
    whole: Case,
) -> Appraisal:
    planned_eur = whole.costs.investment_eur - whole.costs.grant_eur
    financing = finance(scenario, whole.flows, planned_eur)
    index, times = money_index(scenario), cash_times_years(scenario)
    scale = index * scenario.wind.capacity_mw
    table = {name: line * scale for name, line in _mean_lines(whole.flows, financing).items()}
    alone = {
        "net_eur": wind_alone.flows.net_eur.mean(axis=1) * scale,
        "tax_eur": _project_lines(wind_alone.flows)["tax_eur"] * scale,
    }
    is_new = not scenario.wind.existing
    anyway_eur = 0 if is_new else alone["net_eur"]
    has_investment = is_new or bool(scenario.additions)
    lcoe, lcoe_gross = (
        _lcoe_eur_mwh(wind_alone, real_discount_factors, added_back_eur) if is_new else None
        for added_back_eur in (0, wind_alone.costs.grant_eur)
    )
    table["discount_factor"] = real_discount_factors / index
    years = scenario.project.start_year + np.arange(-1, scenario.project.lifetime_years)
    return Appraisal(
        years=years,
        cash_flows=table,
        wind_alone=alone,
        irr=irr(table["net_eur"] - anyway_eur, times),
        additions_irr=irr(table["net_eur"] - alone["net_eur"], times),
        equity_irr=irr(table["equity_eur"] - anyway_eur, times) if has_investment else None,
        payback_years=payback_years(table["net_eur"] - anyway_eur) if has_investment else None,
        output=_output(scenario, whole.mean_totals, index[1:]),
        lcoe_eur_mwh=lcoe,
        lcoe_gross_eur_mwh=lcoe_gross,
        lcoh_parts_eur_kg=_lcoh_parts_eur_kg(
            scenario, without_electrolyser, whole, real_discount_factors
        ),
        lending=_lending(scenario, financing, planned_eur, years[1:]),
    )


def _project_lines(flows: CashFlows) -> dict[str, Array]:
    """Signed means over paths, with the construction period in front."""
    lines = {"investment_eur": np.zeros(len(flows.net_eur))}
    lines["investment_eur"][0] = -flows.investment_eur.mean()
    for name in _INCOME_LINES + _COST_LINES:
        mean = getattr(flows, name).mean(axis=1)
        lines[name] = np.concatenate([[0], mean if name in _INCOME_LINES else 0 - mean])
    return lines


def _mean_lines(flows: CashFlows, financing: Financing) -> dict[str, Array]:
    net_eur, equity_eur = flows.net_eur.mean(axis=1), financing.equity_eur.mean(axis=1)
    debt_eur = np.concatenate([[financing.debt_eur], 0 - financing.service_eur])
    reserve_eur = np.append(0, financing.reserve_eur.mean(axis=1))
    return _project_lines(flows) | {
        "net_eur": net_eur,
        "net_p90_eur": np.quantile(flows.net_eur, 0.1, axis=1),
        "net_p10_eur": np.quantile(flows.net_eur, 0.9, axis=1),
        "debt_eur": debt_eur,
        "interest_tax_saving_eur": (equity_eur - net_eur - debt_eur - reserve_eur).round(6) + 0,
        "reserve_eur": reserve_eur.round(6) + 0,
        "equity_eur": equity_eur,
    }


def _present_values(case: Case, factors: Array) -> dict[str, float]:
    return {name: float(line @ factors) for name, line in _project_lines(case.flows).items()}


def _output(scenario: Scenario, totals: Totals, money_index: Array) -> dict[str, Array]:
    farm_mw = scenario.wind.capacity_mw
    lines = {
        "wind_mwh": farm_mw * totals.wind_mwh,
        "hydrogen_t": farm_mw * totals.hydrogen_kg / 1000,
        "capture_price_eur_mwh": money_index
        * totals.wind_at_spot_eur
        / np.maximum(totals.wind_mwh, 1e-12),
    }
    if scenario.solar.is_built:
        lines["solar_mwh"] = farm_mw * totals.solar_mwh
    if scenario.battery.is_built and scenario.battery.grid_charging:
        lines["grid_charge_mwh"] = farm_mw * totals.grid_charge_mwh
    if scenario.battery.is_built and scenario.battery.reserve_share:
        lines["reserve_revenue_eur"] = farm_mw * money_index * totals.reserve_eur
    if scenario.electrolyser.is_built and scenario.plans_hydrogen:
        delivered_kg = totals.hydrogen_kg - totals.surplus_kg - totals.stored_kg
        in_kg = {"delivered_t": delivered_kg, "surplus_t": totals.surplus_kg}
        in_kg |= {"shortfall_t": totals.short_kg} if scenario.hydrogen.is_owed else {}
        lines |= {name: farm_mw * np.maximum(kg, 0) / 1000 for name, kg in in_kg.items()}
    if scenario.electrolyser.is_built and scenario.hydrogen.rfnbo:
        unmatched_share = (totals.unmatched_kg / np.maximum(totals.hydrogen_kg, 1e-12)).clip(0, 1)
        lines["rfnbo_share"] = 1 - unmatched_share
        lines["emissions_kg_kg"] = emissions_kg_per_kg(scenario, unmatched_share)
    return {name: np.append(0, line) for name, line in lines.items()}


def _lcoe_eur_mwh(wind_alone: Case, factors: Array, added_back_eur: float) -> float | None:
    """The farm's own costs over what it would sell alone."""
    values = _present_values(wind_alone, factors)
    own_lines = ("investment_eur", "fixed_cost_eur", "replacement_eur", "decommissioning_eur")
    cost_eur = added_back_eur * float(factors[0]) - sum(values[name] for name in own_lines)
    energy_mwh = float(wind_alone.mean_totals.sold_mwh @ factors[1:])
    return cost_eur / energy_mwh if energy_mwh > 0 else None


def _lcoh_parts_eur_kg(
    scenario: Scenario, without: Case, whole: Case, factors: Array
) -> dict[str, float]:
    """All that the electrolyser costs the rest of the plant, the power sales given up included."""
    hydrogen_kg = float(whole.mean_totals.hydrogen_kg @ factors[1:])
    if hydrogen_kg <= 0:
        return {}
    before, after = _present_values(without, factors), _present_values(whole, factors)
    extra_eur = {name: before[name] - after[name] for name in before}
    totals = whole.mean_totals
    battery_eur = (
        scenario.battery.cycle_cost_eur_mwh * totals.discharge_mwh + totals.grid_charge_eur
    )
    others_eur = battery_eur + totals.compression_eur + totals.shortfall_eur + totals.forgone_eur
    import_eur = round(float((totals.operating_cost_eur - others_eur) @ factors[1:]), 6)
    grant_eur = (whole.costs.grant_eur - without.costs.grant_eur) * float(factors[0])
    parts_eur = {
        "Investment": extra_eur["investment_eur"] + grant_eur,
        "Power sales given up": extra_eur["power_revenue_eur"],
        "Imported power": import_eur,
        "Fixed cost": extra_eur["fixed_cost_eur"],
        "Stack replacement": extra_eur["replacement_eur"],
        "Variable cost": extra_eur["variable_cost_eur"] - import_eur,
        "Decommissioning": extra_eur["decommissioning_eur"],
        _GRANTS: -grant_eur,
    }
    if scenario.store.is_built:  # it serves nothing else, though the plant without hydrogen has it
        parts_eur["Hydrogen store"] = _own_cost_eur(scenario, scenario.store, whole.costs, factors)
    return {name: part_eur / hydrogen_kg for name, part_eur in parts_eur.items()}


def _own_cost_eur(scenario: Scenario, asset: Asset, plant: PlantCosts, factors: Array) -> float:
    """The present value of its planned costs, net of its grant."""
    costs, years = plant.assets[asset.key], len(factors) - 1
    yearly_eur = (
        costs.fixed_eur_year
        + costs.replacement_eur * calendar_replacements(asset, years).bought[:, 0]
    )
    yearly_eur[-1] += scenario.project.decommissioning_share * costs.investment_eur
    return float(
        np.append(costs.investment_eur - plant.grants_eur[asset.key], yearly_eur) @ factors
    )


def _lending(
    scenario: Scenario, financing: Financing, planned_eur: float, years: Array
) -> Lending | None:
    repaying = financing.repaying
    if not repaying.any():
        return None
    dscr = financing.available_eur[repaying] / financing.service_eur[repaying, None]
    return Lending(
        debt_eur=financing.debt_eur * money_index(scenario)[0] * scenario.wind.capacity_mw,
        gearing=financing.debt_eur / planned_eur,
        years=years[repaying],
        dscr=dscr.mean(axis=1),
        dscr_p90=np.quantile(dscr, 0.1, axis=1),
        dscr_p10=np.quantile(dscr, 0.9, axis=1),
        breach_chance=float((dscr.min(axis=0) < scenario.debt.covenant_dscr).mean()),
    )
