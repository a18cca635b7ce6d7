"""Full dispatch of a run of hours: the battery's schedule, then the operating rule."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .battery import schedule_battery
from .hourly import Flows, hourly_flows, yearly_totals
from .layout import Plant


class Conditions(NamedTuple):
    """What the plant faces. With `year_starts`, the hydrogen value and the battery go by year."""

    capacity_factor: Array
    price_eur_mwh: Array  # received for exports, after any contract
    spot_eur_mwh: Array
    hydrogen_value_eur_mwh: Array | float  # of electricity put into the electrolyser
    battery_mwh: Array | float = 0.0
    plan_hours: int = 24
    year_starts: Array | None = None

    def year(self, year: int) -> "Conditions":
        starts, values, sizes_mwh = _by_year(self)
        wind, price, spot = (series[starts[year] : starts[year + 1]] for series in self[:3])
        return Conditions(wind, price, spot, values[year], sizes_mwh[year], self.plan_hours)

    def repeated(self, hydrogen_values_eur_mwh: Array) -> "Conditions":
        """A single year, once for each value, so that one call dispatches them all."""
        count = len(hydrogen_values_eur_mwh)
        wind, price, spot = (np.tile(series, count) for series in self[:3])
        sizes_mwh, starts = np.full(count, self.battery_mwh), np.arange(count + 1) * len(self[0])
        return Conditions(
            wind, price, spot, hydrogen_values_eur_mwh, sizes_mwh, self.plan_hours, starts
        )


def dispatch_flows(plant: Plant, conditions: Conditions) -> Flows:
    return Flows(*hourly_flows(*_rule_arguments(plant, conditions)))


def dispatch_totals(plant: Plant, conditions: Conditions, weights: Array) -> Array:
    """[field of `Totals`, year]"""
    return yearly_totals(*_rule_arguments(plant, conditions), weights)


def _by_year(conditions: Conditions) -> tuple[Array, Array, Array]:
    starts = conditions.year_starts
    return (
        np.array([0, len(conditions.capacity_factor)]) if starts is None else starts,
        np.array(conditions.hydrogen_value_eur_mwh, np.float64, ndmin=1),
        np.array(conditions.battery_mwh, np.float64, ndmin=1),
    )


def _rule_arguments(
    plant: Plant, conditions: Conditions
) -> tuple[Array, Array, Array, Array, Array, Array, Array, Plant]:
    wind, price, spot = conditions[:3]
    starts, values, sizes_mwh = _by_year(conditions)
    if plant.battery_mw > 0 and sizes_mwh.any():
        battery_mw, takes_curtailed = schedule_battery(
            wind, price, spot, starts, values, sizes_mwh, conditions.plan_hours, plant
        )
    else:
        battery_mw, takes_curtailed = _idle_battery(len(wind))
    return wind, price, spot, battery_mw, takes_curtailed, starts, values, plant


@lru_cache(maxsize=4)
def _idle_battery(hours: int) -> tuple[Array, Array]:
    return np.zeros(hours), np.zeros(hours, np.bool_)
