"""Full dispatch of a run of hours: the battery's schedule, then the operating rule."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, kernel
from .battery import schedule_battery
from .curtailment import curtailment_states
from .hourly import Flows, Hours, Totals, bids_at, hourly_flows, part_of_hours, weighted_sums
from .layout import Plant

_FLOWS, _TOTALS = len(Flows._fields), len(Totals._fields)


class Conditions(NamedTuple):
    """What the plant faces. With `year_starts`, the value, battery and owed share go by year."""

    capacity_factor: Array
    price_eur_mwh: Array  # after any contract; with an owed share, of that share alone
    spot_eur_mwh: Array
    hydrogen_value_eur_mwh: Array | float  # of electricity put into the electrolyser, after wear
    battery_mwh: Array | float = 0.0
    plan_hours: int = 24
    year_starts: Array | None = None
    owed_share: Array | float = 0.0  # of the farm's output
    curtailment: Array | None = None  # found from these hours, unless given

    def year(self, year: int) -> "Conditions":
        years = _by_year(self)
        hours = slice(*years.starts[year : year + 2])
        return Conditions(
            self.capacity_factor[hours],
            self.price_eur_mwh[hours],
            self.spot_eur_mwh[hours],
            years.hydrogen_value_eur_mwh[year],
            years.battery_mwh[year],
            self.plan_hours,
            owed_share=years.owed_share[year],
            curtailment=None if self.curtailment is None else self.curtailment[hours],
        )

    def curtailed_as(self, plant: Plant) -> "Conditions":
        """With the curtailment fixed, for other plants on the same farm to share."""
        return self._replace(curtailment=_hours(plant, self).curtailment)


class _Years(NamedTuple):
    starts: Array
    hydrogen_value_eur_mwh: Array
    battery_mwh: Array
    owed_share: Array


def dispatch_flows(plant: Plant, conditions: Conditions) -> Flows:
    hours, years = _hours(plant, conditions), _by_year(conditions)
    return Flows(*_flows(hours, years, _battery_mw(hours, years, conditions, plant), plant))


def dispatch_totals(plant: Plant, conditions: Conditions, weights: Array | None = None) -> Totals:
    """By year. Weights carry a degradation of the whole plant."""
    hours, years = _hours(plant, conditions), _by_year(conditions)
    battery_mw = _battery_mw(hours, years, conditions, plant)
    return Totals(
        *_totals(hours, years, battery_mw, plant, np.ones(0) if weights is None else weights)
    )


def _starts(conditions: Conditions) -> Array:
    starts = conditions.year_starts
    return np.array([0, len(conditions.capacity_factor)]) if starts is None else starts


def _by_year(conditions: Conditions) -> _Years:
    starts = _starts(conditions)
    yearly = conditions.hydrogen_value_eur_mwh, conditions.battery_mwh, conditions.owed_share
    return _Years(starts, *(np.full(len(starts) - 1, each, np.float64) for each in yearly))


def _hours(plant: Plant, conditions: Conditions) -> Hours:
    wind, spot, states = conditions.capacity_factor, conditions.spot_eur_mwh, conditions.curtailment
    if states is None:
        states = curtailment_states(plant, wind, spot, _starts(conditions))
    return Hours(wind, conditions.price_eur_mwh, spot, states)


def _battery_mw(hours: Hours, years: _Years, conditions: Conditions, plant: Plant) -> Array:
    """Empty without a battery."""
    if plant.battery_mw > 0 and years.battery_mwh.any():
        return _schedule(hours, years, conditions.plan_hours, plant)
    return np.zeros(0)


@kernel
def _schedule(hours: Hours, years: _Years, plan_hours: int, plant: Plant) -> Array:
    battery_mw = np.empty(len(hours.capacity_factor))
    for year in range(len(years.starts) - 1):
        start, end = years.starts[year], years.starts[year + 1]
        schedule_battery(
            part_of_hours(hours, start, end),
            years.hydrogen_value_eur_mwh[year],
            years.owed_share[year],
            years.battery_mwh[year],
            plan_hours,
            plant,
            battery_mw[start:end],
        )
    return battery_mw


@kernel
def _flows(hours: Hours, years: _Years, battery_mw: Array, plant: Plant) -> Array:
    flows = np.empty((_FLOWS, len(hours.capacity_factor)))
    at_rest = np.zeros(np.diff(years.starts).max())
    for year in range(len(years.starts) - 1):
        start, end = years.starts[year], years.starts[year + 1]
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
def _totals(hours: Hours, years: _Years, battery_mw: Array, plant: Plant, weights: Array) -> Array:
    totals, longest = np.empty((_TOTALS, len(years.starts) - 1)), np.diff(years.starts).max()
    at_rest, unweighted = np.zeros(longest), np.ones(longest)
    for year in range(len(years.starts) - 1):
        start, end = years.starts[year], years.starts[year + 1]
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
    return totals
