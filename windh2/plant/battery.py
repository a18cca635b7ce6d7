"""Optimal battery dispatch beside an electrolyser and a grid limit, without a solver.

The least cost of holding a given charge is convex and piecewise linear, so it is a list of
offers, cheapest first, to which each hour adds its own. The cheapest are taken to keep the charge
above zero, and the dearest are dropped to keep it within the capacity. The offers taken, booked to
their hours, are the optimal schedule.
"""

import numpy as np

from ..arrays import Array, kernel
from ..lanes import aligned_rows
from .battery_day import DAYS, plan_days
from .battery_long import plan_run
from .battery_offers import DUST_MWH, OFFERS, curtailment_hours, fill_offers
from .layout import Plant

_Hours = tuple[Array, Array, Array, Array]  # wind, price, spot, and `takes_curtailed`


@kernel
def schedule_battery(
    capacity_factor: Array,
    price_eur_mwh: Array,
    spot_eur_mwh: Array,
    year_starts: Array,
    hydrogen_values_eur_mwh: Array,
    energies_mwh: Array,
    plan_hours: int,
    plant: Plant,
) -> tuple[Array, Array]:
    """Each hour's discharge in MW, negative when charging, and whether it may take curtailed power.

    Every plan starts and ends empty.
    """
    takes_curtailed = curtailment_hours(spot_eur_mwh, plant)
    hours = capacity_factor, price_eur_mwh, spot_eur_mwh, takes_curtailed
    battery_mw = np.empty(len(capacity_factor))
    for year in range(len(year_starts) - 1):
        start, end = year_starts[year], year_starts[year + 1]
        value, energy_mwh = hydrogen_values_eur_mwh[year], energies_mwh[year]
        if plan_hours == 24:
            start = _schedule_days(hours, start, end, value, energy_mwh, plant, battery_mw)
        for first in range(start, end, plan_hours):
            run = slice(first, min(first + plan_hours, end))
            stored = battery_mw[run]
            offers = np.empty((2 * OFFERS, len(stored)))
            fill_offers(
                hours[0][run], hours[1][run], hours[2][run], hours[3][run], value, plant, offers
            )
            plan_run(offers, energy_mwh, stored)
            for hour in range(len(stored)):
                stored[hour] = _discharge_mw(stored[hour], plant)
    return battery_mw, takes_curtailed


@kernel
def _schedule_days(
    hours: _Hours,
    start: int,
    end: int,
    value: float,
    energy_mwh: float,
    plant: Plant,
    battery_mw: Array,
) -> int:
    """Returns the first hour that is left over, after the last whole day."""
    block, end = 24 * DAYS, end - (end - start) % 24
    if end - start < block:
        return start
    wind, price, spot = (
        np.empty(block, hours[0].dtype),
        np.empty(block, hours[1].dtype),
        np.empty(block, hours[2].dtype),
    )
    takes_curtailed, stored = np.empty(block, np.bool_), np.empty(block)
    offers, ahead = aligned_rows(2 * OFFERS, block), aligned_rows(OFFERS, block)
    for block_start in range(start, end, block):
        first = min(block_start, end - block)  # the last block overlaps the one before it
        _by_hour_of_day(hours[0], first, wind)
        _by_hour_of_day(hours[1], first, price)
        _by_hour_of_day(hours[2], first, spot)
        _by_hour_of_day(hours[3], first, takes_curtailed)
        fill_offers(wind, price, spot, takes_curtailed, value, plant, offers)
        plan_days(offers, energy_mwh, ahead, stored)
        for place in range(block):
            stored[place] = _discharge_mw(stored[place], plant)
        for hour in range(24):
            for day in range(DAYS):
                battery_mw[np.uint64(first + 24 * day + hour)] = stored[hour * DAYS + day]
    return end


@kernel
def _by_hour_of_day(series: Array, first: int, block: Array) -> None:
    for hour in range(24):
        for day in range(DAYS):
            block[hour * DAYS + day] = series[np.uint64(first + 24 * day + hour)]


@kernel
def _discharge_mw(stored_mwh: float, plant: Plant) -> float:
    change = stored_mwh if abs(stored_mwh) > DUST_MWH else 0.0
    return -change * (1 / plant.battery_efficiency) if change > 0 else -change
