"""The electrolyser's load when hydrogen is owed, stored or must be renewable.

Hydrogen is counted in MWh of input at full load. What has been made for the present delivery
period counts as stock, so a monthly delivery is a store that is drawn on once a month.

For each cost of power there is a stock below which making more pays. It follows
`stock = clip(stock + owed - supply at that cost)` backwards through the day, from what stock is
worth at the day's end. That gives the exact optimum of a day, for all its costs side by side.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, kernel
from ..lanes import load, store
from .hourly import part_load_bonus_mw
from .layout import Plant
from .stock_values import (
    LANES,
    Duties,
    Forecast,
    Sources,
    expected_stocks,
    foreseen_stocks,
    stock_before,
)

# A day's costs: of own power in each hour, of spare power, some in between, and of imports.
_FREE, _IMPORTS, _COSTS = 24, 32, 64
_DUST_MWH = 1e-9
_BID_STEPS = 64  # per EUR/MWh; whole numbers let the search for a bid vectorise
# Imports may run ahead of the month's generation by this share of what it has yet to bring.
_BORROWED_SHARE = 0.25
LOAD, IMPORT, STOCK = range(3)
FIRST_BID, SECOND_BID, FIRST_MW = range(3)


class Deliveries(NamedTuple):
    """By year, in MWh of input."""

    delivered: Array
    surplus: Array
    short: Array
    unmatched: Array  # made from imports that do not qualify as renewable
    compression_eur: Array


_DELIVERED, _SURPLUS, _SHORT, _UNMATCHED, _COMPRESSION, _SUMS = range(6)


@kernel
def plan_hydrogen(
    sources: Sources,
    duties: Duties,
    year_starts: Array,
    values_eur_mwh: Array,
    forecast: Forecast,
    plant: Plant,
    plan: Array,
    wants: Array,
) -> Array:
    """Fills in the plan, and if it has room what the battery should bid: each [row, hour].

    Returns the rows of `Deliveries`. With an empty forecast it knows all later hours.
    """
    sums = np.zeros((_SUMS, len(values_eur_mwh)))
    costs, closing = np.zeros(_COSTS, np.float32), np.zeros(_COSTS, np.float32)
    stocks, steps = np.zeros((24, _COSTS), np.float32), np.zeros(_COSTS, np.int32)
    count = _COSTS if plant.imports else _IMPORTS
    floor = plant.surplus_eur_mwh if plant.surplus_eur_mwh > 0 else -1e6
    stock = in_store = matched_mwh = 0.0
    for year in range(len(values_eur_mwh)):
        top = values_eur_mwh[year] + plant.shortfall_eur_mwh
        start, end = year_starts[year], year_starts[year + 1]
        level_eur_mwh = max(sources.spot_eur_mwh[start:end].sum() / (end - start), 1.0)
        for first in range(start, end, 24):
            last = min(first + 24, end)
            _fill_costs(sources, first, last, floor, top, costs)
            if len(forecast.stocks):
                today = first - start, end - start
                bounds = max(floor, 0.0), top, level_eur_mwh
                expected_stocks(
                    forecast, year, today, duties, first, stock, bounds, plant, costs, closing
                )
            else:
                foreseen_stocks(sources, duties, last, plant, costs[:count], closing)
            _fill_stocks(sources, duties, first, last, plant, costs[:count], closing, stocks)
            for cost in range(count if wants.size else 0):
                steps[cost] = np.int32(_BID_STEPS * min(max(costs[cost], 0.0), max(top, 0.0)))

            borrowed_mwh = (
                _BORROWED_SHARE * plant.mean_output_mw * duties.month_left_hours[last - 1]
            )
            compression_eur_mwh = plant.store_compression * max(
                sources.spot_eur_mwh[first:last].sum() / (last - first), 0.0
            )
            for hour in range(first, last):
                owed, own = np.float64(duties.owed_mwh[hour]), stocks[hour - first]
                green_mw = float(np.float64(sources.green_import_mw[hour]))
                if plant.matches_imports:
                    green_mw = min(green_mw, max(matched_mwh + borrowed_mwh, 0.0))
                targets = own[_FREE], own[hour - first], own[_IMPORTS + hour - first]
                load_mw, import_mw = _owed_load(
                    sources, hour, green_mw, targets, stock, owed, top, plant
                )
                all_mw, all_import_mw = _with_surplus(
                    sources, hour, load_mw, import_mw, floor, plant
                )
                plan[LOAD, hour], plan[IMPORT, hour] = all_mw, all_import_mw
                made = load_mw + part_load_bonus_mw(load_mw, plant)
                stock += made
                sums[_SURPLUS, year] += all_mw + part_load_bonus_mw(all_mw, plant) - made

                is_free_of_rules = (not plant.matches_imports) & (green_mw > 0)
                sums[_UNMATCHED, year] += 0.0 if is_free_of_rules else all_import_mw - import_mw
                if plant.matches_imports:
                    taken_mw = max(all_mw - all_import_mw - sources.free_mw[hour], 0.0)
                    exported_mw = (sources.saleable_mw[hour] - taken_mw) * (
                        sources.own_eur_mwh[hour] > 0
                    )
                    matched_mwh += exported_mw - import_mw - sources.grid_charge_mw[hour]
                    if hour == last - 1 and duties.month_left_hours[hour] == 0:
                        stock -= _disqualify(max(-matched_mwh, 0.0), stock, sums[:, year])
                        matched_mwh, in_store = 0.0, min(in_store, stock)

                short = 0.0
                if owed > 0:
                    held_back = max(in_store - plant.store_flow_mw * duties.period_hours, 0.0)
                    delivered = min(owed, stock - held_back)
                    room = min(
                        plant.store_mwh, in_store + plant.store_flow_mw * duties.period_hours
                    )
                    kept, short = min(stock - delivered, room), owed - delivered
                    sums[_DELIVERED, year] += delivered
                    sums[_SHORT, year] += short
                    sums[_SURPLUS, year] += stock - delivered - kept
                    sums[_COMPRESSION, year] += compression_eur_mwh * max(kept - in_store, 0.0)
                    stock = in_store = kept
                plan[STOCK, hour] = in_store
                if wants.size:
                    less, more = _worth_eur_mwh(own[:count], steps, stock, max(floor, 0.0), top)
                    wants[FIRST_BID, hour], wants[SECOND_BID, hour] = less, min(more, less)
                    wants[FIRST_MW, hour] = min(load_mw + short, plant.electrolyser_mw)
    return sums


@kernel
def _fill_costs(
    sources: Sources, first: int, last: int, floor: float, top: float, costs: Array
) -> None:
    """Nothing costs less than the surplus price, since that is what it could earn instead."""
    for hour in range(last - first):
        costs[hour] = max(sources.own_eur_mwh[first + hour], floor)
        costs[_IMPORTS + hour] = max(sources.import_eur_mwh[first + hour], floor)
    lowest = costs[_FREE] = max(floor, 0.0)
    for step in range(1, 8):
        costs[_FREE + step] = lowest + (top - lowest) * (step / 7) ** 2
    for step in range(8):
        costs[_IMPORTS + 24 + step] = lowest + (top - lowest) * ((step + 0.5) / 8) ** 2


@kernel
def _fill_stocks(
    sources: Sources,
    duties: Duties,
    first: int,
    last: int,
    plant: Plant,
    costs: Array,
    closing: Array,
    stocks: Array,
) -> None:
    """[hour, cost]: the stock at the hour's end up to which more is worth that cost."""
    for block in range(0, len(costs), 2 * LANES):
        some, others = load(costs, block, LANES), load(costs, block + LANES, LANES)
        stock, other_stock = load(closing, block, LANES), load(closing, block + LANES, LANES)
        for hour in range(last - 1, first - 1, -1):
            store(stocks, (hour - first) * _COSTS + block, stock)
            store(stocks, (hour - first) * _COSTS + block + LANES, other_stock)
            stock = stock_before(stock, some, sources, duties, hour, plant)
            other_stock = stock_before(other_stock, others, sources, duties, hour, plant)


@kernel
def _owed_load(
    sources: Sources,
    hour: int,
    green_mw: float,
    targets: tuple[float, float, float],
    stock: float,
    owed: float,
    top: float,
    plant: Plant,
) -> tuple[float, float]:
    """Load and import for the buyer. The targets are the stocks for spare, own and bought power."""
    size, gain = plant.electrolyser_mw, plant.part_load_gain
    own_cost, import_cost = sources.own_eur_mwh[hour], sources.import_eur_mwh[hour]
    free_mw, saleable_mw = sources.free_mw[hour], sources.saleable_mw[hour]

    def offered_mw(cost: float) -> float:
        mw = (
            free_mw * (cost >= 0)
            + saleable_mw * (own_cost <= cost)
            + green_mw * (import_cost <= cost)
        )
        return min(mw, size) if cost < top else 0.0

    def wanted_mw(target: float) -> float:
        mwh = owed + min(max(target - stock, -plant.hourly_flow_mw), plant.hourly_flow_mw)
        return max(mwh * (1 / (1 + gain)), (mwh - gain * size) * (1 / (1 - gain)))

    offers_mw = offered_mw(0.0), offered_mw(own_cost), offered_mw(import_cost)
    load_mw = max(
        max(min(offers_mw[0], wanted_mw(targets[0])), min(offers_mw[1], wanted_mw(targets[1]))),
        max(min(offers_mw[2], wanted_mw(targets[2])), 0.0),
    )
    least_mw = plant.minimum_load * size
    is_worth_starting = (load_mw >= least_mw / 2) | ((load_mw > 0) & (stock + _DUST_MWH < owed))
    can_start = max(offers_mw[0], max(offers_mw[1], offers_mw[2])) >= least_mw
    load_mw = max(load_mw, least_mw) if is_worth_starting & can_start else 0.0
    return load_mw, min(max(load_mw - _before_imports_mw(sources, hour), 0.0), green_mw)


@kernel
def _before_imports_mw(sources: Sources, hour: int) -> float:
    own_cost, import_cost = sources.own_eur_mwh[hour], sources.import_eur_mwh[hour]
    free_mw = sources.free_mw[hour] * (import_cost >= min(own_cost, 0))
    return np.float64(free_mw + sources.saleable_mw[hour] * (import_cost >= own_cost))


@kernel
def _with_surplus(
    sources: Sources, hour: int, load_mw: float, import_mw: float, floor: float, plant: Plant
) -> tuple[float, float]:
    """The rest of the electrolyser takes whatever costs less than the surplus is worth."""
    if floor <= 0:
        return load_mw, import_mw
    own_mw, room_mw = load_mw - import_mw, plant.electrolyser_mw - load_mw
    cheap_mw = sources.free_mw[hour] + sources.saleable_mw[hour] * (
        sources.own_eur_mwh[hour] < floor
    )
    importable_mw = (plant.grid_mw * plant.imports - sources.grid_charge_mw[hour] - import_mw) * (
        sources.import_eur_mwh[hour] < floor
    )
    bought_mw = room_mw - max(_before_imports_mw(sources, hour) - own_mw, 0.0)
    bought_mw = max(min(bought_mw, importable_mw), 0.0)
    all_mw = load_mw + bought_mw + min(max(cheap_mw - own_mw, 0.0), room_mw - bought_mw)
    if all_mw < plant.minimum_load * plant.electrolyser_mw:
        return load_mw, import_mw
    return all_mw, import_mw + bought_mw


@kernel
def _disqualify(excess_mwh: float, stock: float, sums: Array) -> float:
    """Imports beyond the month's generation become surplus. Returns what the stock loses."""
    from_stock = min(excess_mwh, stock)
    from_delivered = min(excess_mwh - from_stock, sums[_DELIVERED])
    sums[_DELIVERED] -= from_delivered
    sums[_SHORT] += from_delivered
    sums[_SURPLUS] += from_stock + from_delivered
    sums[_UNMATCHED] += from_stock + from_delivered
    return from_stock


@kernel
def _worth_eur_mwh(
    stocks: Array, steps: Array, stock: float, floor: float, top: float
) -> tuple[float, float]:
    """What one MWh less would cost at this stock, and what one more would earn."""
    less, more = np.int32(_BID_STEPS * max(top, floor)), np.int32(_BID_STEPS * floor)
    lowest, highest = more, less
    below, above = np.float32(stock * (1 - 1e-5) - 1e-6), np.float32(stock * (1 + 1e-5) + 1e-6)
    for cost in range(len(stocks)):
        less = min(less, steps[cost] if stocks[cost] < below else highest)
        more = max(more, steps[cost] if stocks[cost] > above else lowest)
    return max(less, lowest) / _BID_STEPS, more / _BID_STEPS
