"""Full dispatch of a run of hours: the schedule of what stores, then the operating rule."""

import itertools
from typing import NamedTuple

import numpy as np

from ..arrays import Array, kernel
from .conditions import NONE, Conditions, Years
from .hourly import Flows, Hours, bids_at, part_of_hours
from .hourly_loops import hourly_flows, weighted_sums
from .layout import Plant
from .schedule import Schedule, schedules

_FLOWS = len(Flows._fields)


class Totals(NamedTuple):
    """Of each year, which is the first axis. The first thirteen are the `Sums` of the flows."""

    power_revenue_eur: Array  # reserve included
    operating_cost_eur: Array  # imports, battery cycling, and the last four lines
    hydrogen_kg: Array  # from a new stack
    electrolyser_mwh: Array
    wind_mwh: Array
    wind_at_spot_eur: Array
    sold_mwh: Array
    import_mwh: Array  # by the electrolyser
    spilled_mwh: Array
    discharge_mwh: Array
    mean_spot_eur_mwh: Array
    contract_mwh: Array
    contract_eur: Array
    solar_mwh: Array
    grid_charge_mwh: Array
    reserve_eur: Array
    surplus_kg: Array
    stored_kg: Array  # the rise in stock
    short_kg: Array
    unmatched_kg: Array  # that does not count as renewable
    grid_charge_eur: Array
    compression_eur: Array
    shortfall_eur: Array
    forgone_eur: Array  # what surplus and stock earn less than the hydrogen price


def dispatch_flows(plant: Plant, conditions: Conditions) -> Flows:
    return dispatch(plant, conditions)[0]


def dispatch(plant: Plant, conditions: Conditions) -> tuple[Flows, Schedule]:
    plant = _less_reserve(plant)
    schedule = _best_schedule(plant, conditions)
    flows = _flows(schedule.hours, conditions.starts, schedule.years, schedule.battery_mw, plant)
    return Flows(*flows), schedule


def dispatch_totals(plant: Plant, conditions: Conditions, weights: Array = NONE) -> Totals:
    """Weights, if any, carry a degradation of the whole plant."""
    plant = _less_reserve(plant)
    return _totals_of(_best_schedule(plant, conditions), plant, conditions, weights)


def margin_eur(totals: Totals, plant: Plant, conditions: Conditions) -> Array:
    """By year: what the dispatch maximises."""
    worth_eur_mwh = conditions.years.hydrogen_value_eur_mwh + plant.wear_eur_mwh
    made_mwh = (
        totals.hydrogen_kg / plant.yield_kg_mwh if plant.yield_kg_mwh else totals.electrolyser_mwh
    )
    hydrogen_eur = worth_eur_mwh * made_mwh - plant.wear_eur_mwh * totals.electrolyser_mwh
    return totals.power_revenue_eur + hydrogen_eur - totals.operating_cost_eur


def _less_reserve(plant: Plant) -> Plant:
    return plant._replace(grid_mw=max(plant.grid_mw - plant.reserve_mw, 0.0))


def _best_schedule(plant: Plant, conditions: Conditions) -> Schedule:
    found = schedules(plant, conditions)
    first, second = next(found), next(found, None)
    if second is None:
        return first
    return max(
        itertools.chain([first, second], found),
        key=lambda each: margin_eur(
            _totals_of(each, plant, conditions, NONE), plant, conditions
        ).sum(),
    )


def _totals_of(schedule: Schedule, plant: Plant, conditions: Conditions, weights: Array) -> Totals:
    hours, starts, years = schedule.hours, conditions.starts, schedule.years
    rows = np.zeros((len(Totals._fields), len(starts) - 1))
    _add_up(hours, starts, years, schedule.battery_mw, plant, weights, rows)
    totals = Totals(*rows)
    if plant.solar_mw > 0:
        totals.solar_mwh[:] = _yearly_sums(hours.solar_mw, weights, starts)
    if len(bought_mw := schedule.grid_charge_mw):
        bought_mw = bought_mw * weights if len(weights) else bought_mw
        totals.grid_charge_mwh[:] = _yearly_sums(bought_mw, NONE, starts)
        totals.grid_charge_eur[:] = _yearly_sums(bought_mw, hours.spot_eur_mwh, starts)
        totals.grid_charge_eur[:] += plant.charging_fee_eur_mwh * totals.grid_charge_mwh
    if sums := schedule.deliveries:
        stored = np.diff(schedule.stock_mwh[starts[1:] - 1], prepend=0)
        short = sums.short * np.isfinite(plant.offtake_mwh_year)
        in_kg = totals.surplus_kg, totals.stored_kg, totals.short_kg, totals.unmatched_kg
        for kg, mwh in zip(in_kg, (sums.surplus, stored, short, sums.unmatched), strict=True):
            kg[:] = plant.yield_kg_mwh * mwh
        value = years.hydrogen_value_eur_mwh
        totals.forgone_eur[:] = (value - plant.surplus_eur_mwh) * sums.surplus
        totals.forgone_eur[:] += (value + plant.making_eur_mwh) * stored
        totals.shortfall_eur[:] = plant.shortfall_eur_mwh * short
        totals.compression_eur[:] = sums.compression_eur
    totals.reserve_eur[:] = plant.reserve_mw * years.reserve_eur_mw
    totals.power_revenue_eur[:] += totals.reserve_eur
    totals.operating_cost_eur[:] += rows[-4:].sum(axis=0)
    return totals


@kernel
def _yearly_sums(series: Array, weights: Array, starts: Array) -> Array:
    sums = np.empty(len(starts) - 1)
    for year in range(len(sums)):
        total = 0.0
        for hour in range(np.uint64(starts[year]), np.uint64(starts[year + 1])):
            total += series[hour] * (weights[hour] if len(weights) else 1.0)
        sums[year] = total
    return sums


@kernel
def _flows(hours: Hours, starts: Array, years: Years, battery_mw: Array, plant: Plant) -> Array:
    flows = np.empty((_FLOWS, len(hours.capacity_factor)))
    at_rest = np.zeros(np.diff(starts).max())
    for year in range(len(starts) - 1):
        start, end = starts[year], starts[year + 1]
        hourly_flows(
            part_of_hours(hours, start, end),
            battery_mw[start:end] if len(battery_mw) else at_rest[: end - start],
            bids_at(years.hydrogen_value_eur_mwh[year], plant),
            years.owed_share[year],
            plant,
            flows[:, start:end],
        )
    return flows


@kernel
def _add_up(
    hours: Hours,
    starts: Array,
    years: Years,
    battery_mw: Array,
    plant: Plant,
    weights: Array,
    totals: Array,
) -> None:
    longest = np.diff(starts).max()
    at_rest, unweighted = np.zeros(longest), np.ones(longest)
    for year in range(len(starts) - 1):
        start, end = starts[year], starts[year + 1]
        sums = weighted_sums(
            part_of_hours(hours, start, end),
            battery_mw[start:end] if len(battery_mw) else at_rest[: end - start],
            bids_at(years.hydrogen_value_eur_mwh[year], plant),
            years.owed_share[year],
            plant,
            weights[start:end] if len(weights) else unweighted[: end - start],
        )
        for row, total in enumerate(sums):
            totals[row, year] = total
