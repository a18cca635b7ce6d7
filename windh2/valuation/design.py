"""One design, dispatched in full on every path, beside the simpler plants that it extends."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..finance.cash_flows import plant_costs
from ..finance.returns import present_value
from ..finance.risk import Distribution
from ..plant.dispatch import dispatch_totals
from ..plant.hourly import Totals
from ..plant.layout import plant_per_mw
from ..scenario import Scenario, with_values
from .appraisal import Appraisal, Case, appraise
from .parallel import Progress, ignore_progress, map_chunks
from .simulator import Simulator

WIND_ALONE, WITH_ELECTROLYSER, WITH_BATTERY = "wind", "electrolyser", "battery"


@dataclass(frozen=True)
class Performance:
    """Means over paths and years, for the whole farm."""

    wind_full_load_hours: float
    electrolyser_full_load_hours: float | None
    hydrogen_t_year: float
    own_wind_share: float | None  # of the hydrogen, matched hour by hour
    capture_price_eur_mwh: float | None  # of the farm alone
    baseload_price_eur_mwh: float
    export_price_eur_mwh: float | None
    spilled_share: float
    battery_cycles_year: float | None


@dataclass(frozen=True)
class Design:
    """The dictionaries go from wind alone to the whole plant, skipping what is not built."""

    npv_eur: dict[str, Distribution]
    yearly_revenue_eur: dict[str, Distribution]  # every year of every path, in real money
    performance: Performance
    appraisal: Appraisal

    @property
    def project_npv_eur(self) -> Distribution:
        return list(self.npv_eur.values())[-1]


def value_design(scenario: Scenario, progress: Progress = ignore_progress) -> Design:
    no_battery = with_values(scenario, {"battery.energy_mwh": 0})
    stages = {WIND_ALONE: with_values(no_battery, {"electrolyser.capacity_ratio": 0})}
    if scenario.electrolyser.capacity_ratio > 0:
        stages[WITH_ELECTROLYSER] = no_battery
    if scenario.battery.energy_mwh > 0:
        stages[WITH_BATTERY] = scenario

    simulator = Simulator(scenario)
    totals, cover_eur, baseload_eur_mwh = _dispatch_paths(
        simulator, list(stages.values()), progress
    )
    cases = {
        name: _case(simulator, stage, stage_totals, cover_eur)
        for (name, stage), stage_totals in zip(stages.items(), totals, strict=True)
    }
    whole, farm_mw = list(cases.values())[-1], scenario.wind.capacity_mw
    return Design(
        npv_eur={
            name: Distribution(
                farm_mw * present_value(case.flows.net_eur, simulator.real_discount_factors)
            )
            for name, case in cases.items()
        },
        yearly_revenue_eur={
            name: Distribution(farm_mw * case.flows.revenue_eur.ravel())
            for name, case in cases.items()
        },
        performance=_performance(scenario, cases[WIND_ALONE], whole, baseload_eur_mwh),
        appraisal=appraise(
            scenario,
            simulator.real_discount_factors,
            cases[WIND_ALONE],
            cases.get(WITH_ELECTROLYSER),
            whole,
        ),
    )


def _dispatch_paths(
    simulator: Simulator, stages: list[Scenario], progress: Progress
) -> tuple[Array, Array, float]:
    """Totals as [stage, total, year, path], wind cover as [year, path], and the mean spot price."""
    years, paths = simulator.hours.years, simulator.scenario.simulation.paths
    plants = [plant_per_mw(stage, stage.electrolyser.capacity_ratio) for stage in stages]

    def dispatch(numbers: range) -> tuple[Array, Array, Array]:
        totals = np.empty((len(stages), len(Totals._fields), years, len(numbers)))
        cover_eur, baseload_eur_mwh = np.empty((years, len(numbers))), np.empty(len(numbers))
        for place, number in enumerate(numbers):
            path = simulator.path(number)
            cover_eur[:, place] = simulator.wind_cover_eur(path)
            baseload_eur_mwh[place] = path.spot_eur_mwh.mean()
            conditions = simulator.conditions(path, simulator.scenario.hydrogen.price_eur_kg)
            for stage, plant in enumerate(plants):
                totals[stage, :, :, place] = dispatch_totals(plant, conditions, simulator.weights)
        return totals, cover_eur, baseload_eur_mwh

    chunks = map_chunks(dispatch, paths, progress, (simulator.scenario, plants))
    totals, cover_eur, baseload_eur_mwh = (
        np.concatenate(parts, axis=-1) for parts in zip(*chunks, strict=True)
    )
    return totals, cover_eur, float(baseload_eur_mwh.mean())


def _case(simulator: Simulator, stage: Scenario, totals: Array, cover_eur: Array) -> Case:
    costs = plant_costs(stage, np.array([stage.electrolyser.capacity_ratio]))
    prices = simulator.hydrogen_prices_eur_kg(slice(None), np.array([stage.hydrogen.price_eur_kg]))[
        :, :, 0
    ]
    flows, hydrogen_kg = simulator.cash_flows(
        costs, totals, prices, cover_eur, simulator.market.risks.investment
    )
    return Case(
        costs, flows, Totals(*totals.mean(axis=2))._replace(hydrogen_kg=hydrogen_kg.mean(axis=1))
    )


def _performance(
    scenario: Scenario, wind_alone: Case, whole: Case, baseload_eur_mwh: float
) -> Performance:
    alone, plant = (Totals(*np.mean(case.mean_totals, axis=1)) for case in (wind_alone, whole))
    farm_mw = scenario.wind.capacity_mw

    def ratio(amount: Array | float, base: Array | float) -> float | None:
        return float(amount / base) if base > 0 else None

    return Performance(
        wind_full_load_hours=float(plant.wind_mwh),
        electrolyser_full_load_hours=ratio(
            plant.electrolyser_mwh, scenario.electrolyser.capacity_ratio
        ),
        hydrogen_t_year=float(plant.hydrogen_kg) * farm_mw / 1000,
        own_wind_share=ratio(plant.electrolyser_mwh - plant.import_mwh, plant.electrolyser_mwh),
        capture_price_eur_mwh=ratio(alone.power_revenue_eur, alone.export_mwh),
        baseload_price_eur_mwh=baseload_eur_mwh,
        export_price_eur_mwh=ratio(plant.power_revenue_eur, plant.export_mwh),
        spilled_share=ratio(plant.spilled_mwh, plant.wind_mwh) or 0.0,
        battery_cycles_year=ratio(plant.discharge_mwh * farm_mw, scenario.battery.energy_mwh),
    )
