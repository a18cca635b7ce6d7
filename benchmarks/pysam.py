"""A merchant wind farm in NREL's PySAM and here, on one of our paths and in the same run.

PySAM values one path a run. It is given the path, and is not charged for simulating it.
"""

import calendar
import time
from collections.abc import Iterator
from importlib.metadata import version
from importlib.util import find_spec
from typing import Any

import numba
import numpy as np

from windh2.arrays import Array
from windh2.finance.cash_flows import CashFlows
from windh2.finance.discounting import price_index
from windh2.finance.tax import tax_rules
from windh2.plant.dispatch import Totals, dispatch_totals
from windh2.plant.layout import plant_per_mw
from windh2.scenario import Scenario, change, preset
from windh2.valuation.design import value_design
from windh2.valuation.memory import forget
from windh2.valuation.simulator import Simulator

from .timing import median_seconds

# PySAM invests at the start, and counts each year's cash at its end.
FARM = change(
    preset("investor"),
    {
        "electrolyser.capacity_ratio": 0,
        "wind.curtailment": 0,
        "project.construction_months": 0,
        "discount.timing": "year_end",
    },
)
# With no fade, since a replacement did not restore what PySAM's table of fade had taken.
WITH_BATTERY = change(FARM, {"battery.energy_mwh": 50, "battery.fade_per_year": 0})
_LEAP_DAY = slice(59 * 24, 60 * 24)


class _FirstPath:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.simulator = scenario, Simulator(scenario)
        self.conditions = self.simulator.conditions(self.simulator.path(0), 0)
        starts = self.simulator.hours.year_starts
        self.is_kept = np.ones(starts[-1], bool)
        for year, start in enumerate(starts[:-1], scenario.project.start_year):
            self.is_kept[start:][_LEAP_DAY] = not calendar.isleap(year)
        self.index = price_index(scenario)[1:]
        self.spot_eur_mwh = self.conditions.spot_eur_mwh[self.is_kept] * self.index.repeat(8760)
        peak_kw = 1000 * scenario.wind.capacity_mw * plant_per_mw(scenario).peak_wind_mw
        self.wind_kw = peak_kw * self.conditions.capacity_factor[self.is_kept].astype(float)
        self.flows = self._flows(self.conditions.capacity_factor)

    def _flows(self, capacity_factor: Array) -> CashFlows:
        """Only the first path's column means anything."""
        conditions = self.conditions._replace(capacity_factor=capacity_factor)
        totals = np.array(dispatch_totals(plant_per_mw(self.scenario), conditions))
        by_path = Totals(*totals[:, :, None].repeat(self.scenario.simulation.paths, axis=2))
        return self.simulator.cash_flows(self.scenario, by_path, np.zeros((1, 1)))[0]

    def our_npvs_eur(self) -> Array:
        """As it is; with no wind on leap days; and also with tax losses refunded at once."""
        flows = self._flows(self.conditions.capacity_factor * self.is_kept)
        rules, net_eur = tax_rules(self.scenario), flows.net_eur[:, 0]
        profit_eur = net_eur[1:] + flows.tax_eur[:, 0]
        written_off_eur = flows.investment_eur[0] * rules.written_off / rules.price_index
        refunded_eur = [net_eur[0], *(profit_eur - rules.rate * (profit_eur - written_off_eur))]
        cash_eur = np.array([self.flows.net_eur[:, 0], net_eur, refunded_eur])
        return self.scenario.wind.capacity_mw * cash_eur @ self.simulator.real_discount_factors


def _merchant_plant(path: _FirstPath) -> Any:
    """With our costs, tax and discounting, and no debt, incentives, reserves or fees."""
    from PySAM import Merchantplant

    scenario, flows, farm_mw = path.scenario, path.flows, path.scenario.wind.capacity_mw
    model = Merchantplant.default("WindPowerMerchantPlant")
    unused = ("depr_alloc_macrs", "depr_alloc_sl", "construction_", "cost_debt", "debt_", "months_")
    for group in ("FinancialParameters", "Depreciation"):
        for name in filter(lambda name: name.startswith(unused), model.export()[group]):
            model.value(name, 0)
    costs_eur = flows.fixed_cost_eur + flows.replacement_eur + flows.decommissioning_eur
    inputs = {
        "analysis_period": scenario.project.lifetime_years,
        "system_use_lifetime_output": 1,
        "system_capacity": 1000 * farm_mw,
        "total_installed_cost": farm_mw * flows.investment_eur[0],
        "om_fixed": (farm_mw * costs_eur[:, 0] * path.index).tolist(),
        "om_capacity": [0],
        "inflation_rate": 100 * scenario.project.inflation,
        "real_discount_rate": 100 * scenario.discount.rate,
        "federal_tax_rate": [100 * scenario.tax.rate],
        "state_tax_rate": [0],
        "depr_alloc_custom_percent": 100,
        "depr_custom_schedule": (100 * tax_rules(scenario).written_off).tolist(),
        "dscr_reserve_months": 0,
        "ptc_fed_amount": [0],
    }
    for name, value in inputs.items():
        model.value(name, value)
    return model


def _battery(path: _FirstPath) -> Any:
    """Ideal cells, with our size, losses and cost of cycling. Replacements are among the costs."""
    from PySAM import Battery, BatteryTools

    battery, years = path.scenario.battery, path.scenario.project.lifetime_years
    model = Battery.default("CustomGenerationBatteryMerchantPlant")
    for name in ("batt_ac_dc_efficiency", "batt_dc_ac_efficiency"):
        model.value(name, 100 * battery.efficiency**0.5)
    energy_kwh = 1000 * battery.energy_mwh
    BatteryTools.battery_model_sizing(model, energy_kwh / battery.duration_hours, energy_kwh, 500)
    inputs = {
        "analysis_period": years,
        "inflation_rate": 100 * path.scenario.project.inflation,
        "batt_minimum_SOC": 0,
        "batt_maximum_SOC": 100,
        "batt_voltage_choice": 1,
        "batt_voltage_matrix": [[0, 3.99], [50, 3.98], [100, 3.97]],
        "batt_resistance": 1e-6,
        "batt_calendar_choice": 0,
        "batt_lifetime_matrix": [[depth, n, 100] for depth in (20, 100) for n in (0, 10**6)],
        "batt_replacement_option": 0,
        "batt_dispatch_choice": 0,  # by the prices ahead
        "batt_look_ahead_hours": 6,  # earns the most of 4, 6, 8, 12 and 24
        "batt_cycle_cost_choice": 1,
        "batt_cycle_cost": [battery.cycle_cost_eur_mwh / 1000],
        "enable_interconnection_limit": 1,
        "grid_interconnection_limit_kwac": 1000 * path.scenario.wind.capacity_mw,
    }
    for name, value in inputs.items():
        model.value(name, value)
    return model


def _in_pysam(path: _FirstPath) -> tuple[float, float]:
    """The NPV, and the seconds that PySAM spends executing; handing it data is not counted."""
    plant, output_kw, spent_seconds = _merchant_plant(path), path.wind_kw, 0.0
    prices, scenario = path.spot_eur_mwh[:, None].tolist(), path.scenario

    def execute(model: Any) -> None:
        nonlocal spent_seconds
        model.value("gen", output_kw.tolist())
        model.value("mp_energy_market_revenue_single", prices)
        start = time.perf_counter()
        model.execute()
        spent_seconds += time.perf_counter() - start

    if scenario.battery.energy_mwh:
        execute(battery := _battery(path))
        output_kw = np.array(battery.value("gen"))
        discharge_kwh = np.maximum(battery.Outputs.batt_power, 0).reshape(-1, 8760).sum(axis=1)
        cycling_eur = discharge_kwh / 1000 * scenario.battery.cycle_cost_eur_mwh * path.index
        plant.value("om_fixed", (plant.value("om_fixed") + cycling_eur).tolist())
    # Like ours, this farm stops at negative prices and has a connection of its own size.
    output_kw = output_kw.clip(0, 1000 * scenario.wind.capacity_mw) * (path.spot_eur_mwh >= 0)
    plant.value("system_pre_curtailment_kwac", output_kw.tolist())
    plant.value("annual_energy_pre_curtailment_ac", output_kw[:8760].sum())
    execute(plant)
    return plant.Outputs.project_return_aftertax_npv, spent_seconds


def _column(scenario: Scenario, rounds: int) -> dict[str, str]:
    path, threads = _FirstPath(scenario), numba.config.NUMBA_NUM_THREADS
    ours, without_leap_days, refunded = path.our_npvs_eur()
    theirs, path_seconds = np.median([_in_pysam(path) for _ in range(rounds)], axis=0)
    npv = value_design(scenario).project_npv_eur
    our_seconds = median_seconds(lambda: (forget(), value_design(scenario)), 5)
    paths = (npv.sd / npv.stderr) ** 2
    their_seconds = paths * path_seconds / threads
    return {
        "NPV of one path, windh2": f"EUR {ours:,.0f}",
        "PySAM has no leap days": f"{without_leap_days - ours:+,.0f}",
        "PySAM refunds tax losses at once": f"{refunded - without_leap_days:+,.0f}",
        "The rest: with a battery, its own dispatch": f"{round(theirs - refunded):+,}",
        "NPV of that path, PySAM": f"EUR {theirs:,.0f}",
        "PySAM, one path on one core": f"{path_seconds:.2f} s",
        "Deviation of the NPV; our error on its mean": f"EUR {npv.sd:,.0f}; {npv.stderr:,.0f}",
        "Plain paths for that error": f"{paths:,.0f}",
        f"PySAM for those, extrapolated to {threads} cores": f"{their_seconds / 3600:,.1f} h",
        "windh2, the whole valuation": f"{our_seconds:.2f} s",
        "PySAM's time over ours": f"{their_seconds / our_seconds:,.0f}",
    }


def rows() -> Iterator[tuple[str, ...]]:
    if not find_spec("PySAM"):
        yield ("PySAM",)
        yield ("Skipped: it is not installed. Install windh2 with its `benchmark` extra",)
        return
    yield f"Beside PySAM {version('nrel-pysam')}", "100 MW of wind", "With a 50 MWh battery"
    alone, with_battery = _column(FARM, 5), _column(WITH_BATTERY, 1)
    for label in alone:
        yield label, alone[label], with_battery[label]
