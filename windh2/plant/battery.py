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
from .battery_offers import DUST_MWH, OFFERS, count_uses, fill_offers
from .hourly import Bids, Hours, battery_gains_eur, bids_at, part_of_hours
from .layout import Plant


@kernel
def schedule_battery(
    hours: Hours,
    hydrogen_value_eur_mwh: float,
    owed_share: float,
    energy_mwh: float,
    plan_hours: int,
    plant: Plant,
    battery_mw: Array,
) -> None:
    """Fills in each hour's discharge, negative when charging. Every plan starts and ends empty."""
    bids, start, end = bids_at(hydrogen_value_eur_mwh, plant), 0, len(battery_mw)
    if plan_hours == 24:
        start = _schedule_days(hours, bids, owed_share, energy_mwh, plant, battery_mw)
    for first in range(start, end, plan_hours):
        last = min(first + plan_hours, end)
        stored, offers = battery_mw[first:last], np.empty((2 * OFFERS, last - first))
        fill_offers(part_of_hours(hours, first, last), bids, owed_share, plant, offers)
        plan_run(offers, count_uses(bids, plant), energy_mwh, stored)
        for hour in range(len(stored)):
            stored[hour] = _discharge_mw(stored[hour], plant)

    # The offers do not know these two, so a plan can earn less than resting.
    if plant.electrolyser_mw * (plant.minimum_load + plant.part_load_gain) > 0:
        gains_eur = battery_gains_eur(hours, battery_mw, hydrogen_value_eur_mwh, owed_share, plant)
        for first in range(0, end, plan_hours):
            if gains_eur[first : first + plan_hours].sum() < 0:
                battery_mw[first : first + plan_hours] = 0


@kernel
def _schedule_days(
    hours: Hours, bids: Bids, owed_share: float, energy_mwh: float, plant: Plant, battery_mw: Array
) -> int:
    """Returns the first hour that is left over, after the last whole day."""
    block, end = 24 * DAYS, len(battery_mw) // 24 * 24
    if end < block:
        return 0
    days = Hours(
        np.empty(block, hours.capacity_factor.dtype),
        np.empty(block, hours.price_eur_mwh.dtype),
        np.empty(block, hours.spot_eur_mwh.dtype),
        np.empty(block, np.uint8),
    )
    offers, ahead = aligned_rows(2 * OFFERS, block), aligned_rows(OFFERS, block)
    stored = np.empty(block)
    for block_start in range(0, end, block):
        first = min(block_start, end - block)  # the last block overlaps the one before it
        _by_hour_of_day(hours.capacity_factor, first, days.capacity_factor)
        _by_hour_of_day(hours.price_eur_mwh, first, days.price_eur_mwh)
        _by_hour_of_day(hours.spot_eur_mwh, first, days.spot_eur_mwh)
        _by_hour_of_day(hours.curtailment, first, days.curtailment)
        fill_offers(days, bids, owed_share, plant, offers)
        plan_days(offers, count_uses(bids, plant), energy_mwh, ahead, stored)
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
