"""Optimal battery dispatch beside an electrolyser and a grid limit, without a solver.

The least cost of holding a given charge is convex and piecewise linear, so it is a list of
offers, cheapest first, to which each hour adds its own. The cheapest are taken to keep the charge
above zero, and the dearest are dropped to keep it within the capacity. The offers taken, booked to
their hours, are the optimal schedule.
"""

import numpy as np

from ..arrays import Array, inner_kernel
from ..lanes import aligned_rows
from .battery_day import DAYS, MOST_DAILY_USES, plan_days
from .battery_long import plan_run
from .battery_offers import DUST_MWH, OFFERS, count_uses, fill_offers, grid_part_mwh
from .hourly import Bids, Hours, part_of_hours
from .hourly_loops import battery_gains_eur
from .layout import Plant


@inner_kernel
def schedule_battery(
    hours: Hours,
    wants: Array,
    bids: Bids,
    owed_share: float,
    energy_mwh: float,
    plan_hours: int,
    plant: Plant,
    battery_mw: Array,
    grid_charge_mw: Array,
) -> None:
    """Fills in each hour's discharge, negative when charging, and apart from that what it takes
    from the grid, if it may. Every plan starts and ends empty."""
    start, end, uses = 0, len(battery_mw), count_uses(bids, plant)
    if plan_hours == 24 and uses + plant.plans_hydrogen <= MOST_DAILY_USES:
        start = _schedule_days(
            hours, wants, bids, owed_share, energy_mwh, plant, battery_mw, grid_charge_mw
        )
    for first in range(start, end, plan_hours):
        last = min(first + plan_hours, end)
        stored, offers = battery_mw[first:last], np.empty((2 * OFFERS, last - first))
        own_hours, own_wants = part_of_hours(hours, first, last), wants[:, first:last].copy()
        fill_offers(own_hours, own_wants, bids, owed_share, plant, offers)
        plan_run(offers, uses, energy_mwh, stored)
        _as_flows(offers, uses, plant, stored, grid_charge_mw[first:last])

    # The offers do not know these two, so a plan can earn less than resting.
    is_bent = plant.electrolyser_mw * (plant.minimum_load + plant.part_load_gain) > 0
    if is_bent and not plant.plans_hydrogen:
        value = (bids.to_half_load_eur_mwh + bids.to_full_load_eur_mwh) / 2
        gains_eur = battery_gains_eur(hours, battery_mw, value, owed_share, plant)
        for hour, bought_mw in enumerate(grid_charge_mw):
            gains_eur[hour] -= bought_mw * (hours.spot_eur_mwh[hour] + plant.charging_fee_eur_mwh)
        for first in range(0, end, plan_hours):
            if gains_eur[first : first + plan_hours].sum() < 0:
                battery_mw[first : first + plan_hours] = 0
                grid_charge_mw[first : first + plan_hours] = 0


@inner_kernel
def _schedule_days(
    hours: Hours,
    wants: Array,
    bids: Bids,
    owed_share: float,
    energy_mwh: float,
    plant: Plant,
    battery_mw: Array,
    grid_charge_mw: Array,
) -> int:
    """Returns the first hour that is left over, after the last whole day."""
    block, end, uses = 24 * DAYS, len(battery_mw) // 24 * 24, count_uses(bids, plant)
    if end < block:
        return 0
    days = Hours(
        np.empty(block, hours.capacity_factor.dtype),
        np.empty(block, hours.price_eur_mwh.dtype),
        np.empty(block, hours.spot_eur_mwh.dtype),
        np.empty(block, np.uint8),
        np.zeros(block, np.float32),
        hours.load_mw,
        hours.import_mw,
    )
    offers = aligned_rows(2 * OFFERS, block, np.float64)
    ahead = aligned_rows(OFFERS, block, np.float64)
    stored, bought, day_wants = np.empty(block), np.empty(block), np.empty((len(wants), block))
    for block_start in range(0, end, block):
        first = min(block_start, end - block)  # the last block overlaps the one before it
        _by_hour_of_day(hours.capacity_factor, first, days.capacity_factor)
        _by_hour_of_day(hours.price_eur_mwh, first, days.price_eur_mwh)
        _by_hour_of_day(hours.spot_eur_mwh, first, days.spot_eur_mwh)
        _by_hour_of_day(hours.curtailment, first, days.curtailment)
        if plant.solar_mw > 0:
            _by_hour_of_day(hours.solar_mw, first, days.solar_mw)
        for row in range(len(wants)):
            _by_hour_of_day(wants[row], first, day_wants[row])
        fill_offers(days, day_wants, bids, owed_share, plant, offers)
        plan_days(offers, uses, plant.grid_charging, energy_mwh, ahead, stored)
        _as_flows(offers, uses, plant, stored, bought)
        _by_day(stored, first, battery_mw)
        if plant.grid_charging:
            _by_day(bought, first, grid_charge_mw)
    return end


@inner_kernel
def _as_flows(offers: Array, uses: int, plant: Plant, stored: Array, grid_charge_mw: Array) -> None:
    """Rewrites the changes in charge as the battery's flow on the plant's side."""
    if plant.grid_charging:
        grid_part_mwh(offers, uses, stored, grid_charge_mw)
        for hour in range(len(stored)):
            stored[hour] -= grid_charge_mw[hour]
            grid_charge_mw[hour] *= 1 / plant.battery_efficiency
    for hour in range(len(stored)):
        stored[hour] = _discharge_mw(stored[hour], plant)


@inner_kernel
def _by_day(block: Array, first: int, series: Array) -> None:
    for hour in range(24):
        for day in range(DAYS):
            series[np.uint64(first + 24 * day + hour)] = block[hour * DAYS + day]


@inner_kernel
def _by_hour_of_day(series: Array, first: int, block: Array) -> None:
    for hour in range(24):
        for day in range(DAYS):
            block[hour * DAYS + day] = series[np.uint64(first + 24 * day + hour)]


@inner_kernel
def _discharge_mw(stored_mwh: float, plant: Plant) -> float:
    change = stored_mwh if abs(stored_mwh) > DUST_MWH else 0.0
    return -change * (1 / plant.battery_efficiency) if change > 0 else -change
