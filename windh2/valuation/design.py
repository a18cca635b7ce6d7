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
from ..scenario import Scenario
from .appraisal import Appraisal, Case, appraise
from .bidding import bid_leans, leaning_bid
from .parallel import Progress, ignore_progress, map_chunks
from .simulator import Simulator

Additions = tuple[str, ...]  # the keys of the assets that a plant has beside the wind farm
WIND_ALONE: Additions = ()


@dataclass(frozen=True)
class Performance:
    """Means over paths and years, for the whole farm."""

    peak_wind_mw: float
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
    """The dictionaries hold wind alone, the plant less each addition, and last the whole plant."""

    npv_eur: dict[Additions, Distribution]
    yearly_revenue_eur: dict[Additions, Distribution]  # every year of every path, in real money
    performance: Performance
    appraisal: Appraisal

    @property
    def project_npv_eur(self) -> Distribution:
        return list(self.npv_eur.values())[-1]

    @property
    def adds_eur(self) -> dict[str, Distribution]:
        """By asset: the project with it less the project without it, path by path."""
        whole, npv = list(self.npv_eur.items())[-1]
        return {
            key: Distribution(npv.outcomes - self.npv_eur[_less(whole, key)].outcomes)
            for key in whole
        }

    @property
    def overlap_eur(self) -> float:
        """What wind alone and each asset's gain leave of the NPV; positive where assets compete."""
        added_eur = sum(each.mean for each in self.adds_eur.values())
        return round(self.project_npv_eur.mean - self.npv_eur[WIND_ALONE].mean - added_eur, 4) + 0


def _less(additions: Additions, key: str) -> Additions:
    return tuple(each for each in additions if each != key)


def value_design(scenario: Scenario, progress: Progress = ignore_progress) -> Design:
    additions = scenario.additions
    variants = [scenario.without(*additions), *map(scenario.without, additions[::-1]), scenario]
    plants = {tuple(asset.key for asset in each.additions): each for each in variants}

    simulator = Simulator(scenario)
    runs = [(name, lean) for name, plant in plants.items() for lean in bid_leans(plant)]
    totals, cover_eur, baseload_eur_mwh = _dispatch_paths(
        simulator, [(plants[name], lean) for name, lean in runs], progress
    )
    cases = {
        name: max(
            (
                _case(simulator, plant, own, cover_eur)
                for (of, _), own in zip(runs, totals, strict=True)
                if of == name
            ),
            key=lambda case: case.flows.net_eur.mean(axis=1) @ simulator.real_discount_factors,
        )
        for name, plant in plants.items()
    }
    (built, whole), farm_mw = list(cases.items())[-1], scenario.wind.capacity_mw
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
            cases[_less(built, scenario.electrolyser.key)],
            whole,
        ),
    )


def _dispatch_paths(
    simulator: Simulator, variants: list[tuple[Scenario, int]], progress: Progress
) -> tuple[list[Totals], Array, float]:
    """Each variant's totals and the wind cover, as [year, path], and the mean spot price."""
    scenario, years = simulator.scenario, simulator.hours.years
    plants = [(plant_per_mw(each), lean) for each, lean in variants]

    def dispatch(numbers: range) -> tuple[Array, Array, Array]:
        totals = np.empty((len(plants), len(Totals._fields), years, len(numbers)))
        cover_eur, baseload_eur_mwh = np.empty((years, len(numbers))), np.empty(len(numbers))
        for column, number in enumerate(numbers):
            path = simulator.path(number)
            cover_eur[:, column] = simulator.wind_cover_eur(path)
            baseload_eur_mwh[column] = path.spot_eur_mwh.mean()
            conditions = simulator.conditions(path, scenario.hydrogen.price_eur_kg)
            conditions = conditions.curtailed_as(plant_per_mw(scenario))
            for own, (plant, lean) in zip(totals, plants, strict=True):
                leaning = leaning_bid(scenario, conditions, lean)
                own[:, :, column] = dispatch_totals(plant, leaning, simulator.weights)
        return totals, cover_eur, baseload_eur_mwh

    chunks = map_chunks(dispatch, scenario.simulation.paths, progress, (scenario, plants))
    totals, cover_eur, baseload_eur_mwh = (
        np.concatenate(parts, axis=-1) for parts in zip(*chunks, strict=True)
    )
    return [Totals(*each) for each in totals], cover_eur, float(baseload_eur_mwh.mean())


def _case(simulator: Simulator, plant: Scenario, totals: Totals, cover_eur: Array) -> Case:
    flows, hydrogen_kg = simulator.cash_flows(plant, totals, cover_eur)
    means = Totals(*np.mean(totals._replace(hydrogen_kg=hydrogen_kg), axis=2))
    return Case(plant_costs(plant), flows, means)


def _performance(
    scenario: Scenario, wind_alone: Case, whole: Case, baseload_eur_mwh: float
) -> Performance:
    alone, plant = (Totals(*np.mean(case.mean_totals, axis=1)) for case in (wind_alone, whole))
    farm_mw = scenario.wind.capacity_mw

    def ratio(amount: Array | float, base: Array | float) -> float | None:
        return float(amount / base) if base > 0 else None

    return Performance(
        peak_wind_mw=farm_mw * plant_per_mw(scenario).peak_wind_mw,
        wind_full_load_hours=float(plant.wind_mwh),
        electrolyser_full_load_hours=ratio(
            plant.electrolyser_mwh, scenario.electrolyser.capacity_ratio
        ),
        hydrogen_t_year=float(plant.hydrogen_kg) * farm_mw / 1000,
        own_wind_share=ratio(plant.electrolyser_mwh - plant.import_mwh, plant.electrolyser_mwh),
        capture_price_eur_mwh=ratio(alone.power_revenue_eur, alone.sold_mwh),
        baseload_price_eur_mwh=baseload_eur_mwh,
        export_price_eur_mwh=ratio(plant.power_revenue_eur, plant.sold_mwh),
        spilled_share=ratio(plant.spilled_mwh, plant.wind_mwh) or 0.0,
        battery_cycles_year=ratio(plant.discharge_mwh * farm_mw, scenario.battery.energy_mwh),
    )
