"""What each approximation costs, against full dispatch or a mixed-integer optimum."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from tests.references.dispatch_lp import best_margin_with_features_eur
from windh2.plant.conditions import Conditions
from windh2.plant.dispatch import dispatch_totals
from windh2.plant.layout import Plant, plant_per_mw
from windh2.scenario import Scenario, change, preset
from windh2.valuation.design import value_design
from windh2.valuation.simulator import Simulator
from windh2.valuation.surface import npv_surface

_DAYS = 300
_PLAIN = {"electrolyser.minimum_load": 0, "electrolyser.part_load_gain": 0}
# At 2.5 EUR/kg the threshold sits among the usual power prices, where a simple rule errs most.
_CONTESTED = {"hydrogen.price_eur_kg": 2.5, "electrolyser.capacity_ratio": 0.3}
_BATTERY = {"battery.energy_mwh": 50}
_RULE_CASES: dict[str, dict[str, Any]] = {
    "Minimum load and part load, default case": {},
    "Minimum load and part load, 2.5 EUR/kg and k_h 0.3": _CONTESTED,
    "The same with a 20% minimum load": _CONTESTED | {"electrolyser.minimum_load": 0.2},
    "Battery, no electrolyser": _BATTERY | _PLAIN | {"electrolyser.capacity_ratio": 0},
    "Battery, default case": _BATTERY,
    "Battery, 2.5 EUR/kg and k_h 0.3": _BATTERY | _CONTESTED,
    "Battery and grid import, k_h 0.3": _BATTERY
    | {"electrolyser.grid_import": True, "electrolyser.capacity_ratio": 0.3},
}


def rows() -> Iterator[tuple[str, ...]]:
    yield "Approximation", "Measured against", "Error"
    for label, changes in _RULE_CASES.items():
        yield label, "Optimum of each day", _rule_shortfall(change(preset("investor"), changes))
    yield (
        "Bidding with the mid-life yield, 2.5 EUR/kg and k_h 0.3",
        "Bidding with a new or a worn stack's true yield",
        _ageing_shortfall(),
    )
    yield "Surface with a 50 MWh battery, six cells", "Full dispatch of each", _surface_error()


def _margin_eur(plant: Plant, conditions: Conditions, true_value_eur_mwh: float) -> float:
    totals = dispatch_totals(plant._replace(yield_kg_mwh=1.0), conditions)
    hydrogen_eur = totals.hydrogen_kg * (true_value_eur_mwh + plant.wear_eur_mwh)
    cost_eur = totals.operating_cost_eur + plant.wear_eur_mwh * totals.electrolyser_mwh
    return float((totals.power_revenue_eur + hydrogen_eur - cost_eur)[0])


def _rule_shortfall(scenario: Scenario) -> str:
    simulator, plant = (
        Simulator(scenario),
        plant_per_mw(scenario, scenario.electrolyser.capacity_ratio),
    )
    ours = best = 0.0
    for number in range(_DAYS):
        year = simulator.conditions(simulator.path(number), scenario.hydrogen.price_eur_kg).year(
            number % 30
        )
        days = year.curtailed_as(plant)._replace(year_starts=24 * np.arange(366))
        day = days.year(number * 365 // _DAYS)
        ours += _margin_eur(plant, day, day.hydrogen_value_eur_mwh)
        best += best_margin_with_features_eur(plant, day)
    return f"margin {100 * (1 - ours / best):.2f}% too low"


def _ageing_shortfall() -> str:
    scenario = change(preset("investor"), _CONTESTED | _PLAIN)
    simulator, plant = Simulator(scenario), plant_per_mw(scenario, 0.3)
    ours = best = 0.0
    for number in range(30):
        year = simulator.conditions(simulator.path(number), 2.5).year(number)
        for yield_share in (1.0, 0.9):
            true_value = year.hydrogen_value_eur_mwh * yield_share / 0.95
            ours += _margin_eur(plant, year, true_value)
            best += _margin_eur(plant, year._replace(hydrogen_value_eur_mwh=true_value), true_value)
    return f"margin {100 * (1 - ours / best):.2f}% too low"


def _surface_error() -> str:
    scenario = change(preset("investor"), _BATTERY)
    surface = npv_surface(scenario, np.linspace(0, 10, 101), np.linspace(0, 1, 21))
    errors_eur, stderrs_eur = [], []
    for price, size in ((5, 0), (1.5, 0.05), (2.5, 0.15), (3.5, 0.05), (6, 0.45), (8.5, 0.8)):
        design = change(
            scenario, {"hydrogen.price_eur_kg": price, "electrolyser.capacity_ratio": size}
        )
        npv = value_design(design).project_npv_eur
        errors_eur.append(abs(surface.npv_per_mw[surface.cell(design)] - npv.mean / 100))
        stderrs_eur.append(surface.stderr_per_mw[surface.cell(design)])
    return (
        f"NPV off by at most {max(errors_eur):,.0f} EUR/MW, or "
        f"{max(np.divide(errors_eur, stderrs_eur)):.1f} of the cell's stated errors"
    )
