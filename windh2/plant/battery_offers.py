"""What a battery can do in each hour, as offers to hold more energy at the hour's end.

An hour starts from the deepest useful discharge. For each use of the plant's power it offers to
discharge less and to charge; spare power charges for nothing.
"""

import numpy as np

from ..arrays import Array, kernel
from .hourly import Bids, Hours, sale_price, supply_of
from .layout import Plant

# The uses: sales, the electrolyser, displacing its imports, and its load above half. A plant has
# the first two, three or four.
MOST_USES = 4
# A table of offers has a row for each one's cost per MWh stored, and `OFFERS` further on one for
# its MWh. After `SPARE`, each use has its offer to discharge less, then its offer to charge.
SPARE, OFFERS = 0, 1 + 2 * MOST_USES
DUST_MWH = 1e-12


@kernel
def count_uses(bids: Bids, plant: Plant) -> int:
    if bids.to_half_load_eur_mwh > bids.to_full_load_eur_mwh:
        return 4
    return 3 if plant.imports else 2


@kernel
def fill_offers(hours: Hours, bids: Bids, owed_share: float, plant: Plant, offers: Array) -> None:
    """Offers are [row, hour]."""
    uses, count = count_uses(bids, plant), len(hours.capacity_factor)
    supply_mw, values, sizes_mw = np.empty(count), np.empty((uses, count)), np.empty((uses, count))
    _fill_uses(hours, bids, owed_share, plant, supply_mw, values, sizes_mw)
    before_mw = np.empty(count)
    for use in range(uses):
        value, size_mw = values[use], sizes_mw[use]
        before_mw.fill(0)
        for other in range(uses):
            other_value, other_mw = values[other], sizes_mw[other]
            for hour in range(count if other != use else 0):
                is_tied = (other_value[hour] == value[hour]) & (other > use)
                goes_first = (other_value[hour] > value[hour]) | is_tied
                before_mw[hour] += other_mw[hour] if goes_first else 0.0
        _fill_use(supply_mw, value, before_mw, size_mw, plant, 1 + 2 * use, offers)
    for use in range(uses):
        size_mw = sizes_mw[use]
        for hour in range(count):
            supply_mw[hour] -= size_mw[hour]
    costs, spare_mwh = offers[SPARE], offers[OFFERS + SPARE]
    for hour in range(count):
        costs[hour] = 0.0
        spare_mwh[hour] = (
            min(max(supply_mw[hour], 0.0), plant.battery_mw) * plant.battery_efficiency
        )


@kernel
def _fill_uses(
    hours: Hours,
    bids: Bids,
    owed_share: float,
    plant: Plant,
    supply_mw: Array,
    values: Array,
    sizes_mw: Array,
) -> None:
    """What each use pays for the plant's own power, and how much it takes: [use, hour]."""
    uses, count = values.shape
    first_bid, second_bid = max(bids.to_half_load_eur_mwh, 0.0), max(bids.to_full_load_eur_mwh, 0.0)
    second_mw = plant.electrolyser_mw / 2 if uses == 4 and second_bid > 0 else 0.0
    first_mw = plant.electrolyser_mw / (2 if uses == 4 else 1) if first_bid > 0 else 0.0
    sale_values, sale_mw, first_left_mw = values[0], sizes_mw[0], sizes_mw[1]
    second_left_mw = sizes_mw[3] if uses == 4 else np.empty(count)
    values[1].fill(first_bid)
    values[3:].fill(second_bid)
    for hour in range(count):
        supply = supply_of(hours.capacity_factor[hour], hours.curtailment[hour], owed_share, plant)
        price = sale_price(hours.price_eur_mwh[hour], hours.spot_eur_mwh[hour], owed_share)
        supply_mw[hour], sale_mw[hour] = supply.own_mw, supply.most_sold_mw
        sale_values[hour] = max(price, 0.0)
        taken_mw = supply.stranded_mw if plant.shared_electrolyser else 0.0
        first_left_mw[hour] = max(first_mw - taken_mw, 0.0)
        second_left_mw[hour] = max(second_mw - max(taken_mw - first_mw, 0.0), 0.0)
    if uses > 2:
        # Where imports would fill the electrolyser, own power only displaces them.
        import_values, import_mw = values[2], sizes_mw[2]
        limit_mw = plant.grid_mw if plant.imports else 0.0
        for hour in range(count):
            price = hours.spot_eur_mwh[hour] + plant.import_fee_eur_mwh
            first = min(first_left_mw[hour], limit_mw) if price < first_bid else 0.0
            second = min(second_left_mw[hour], limit_mw - first) if price < second_bid else 0.0
            import_values[hour], import_mw[hour] = max(price, 0.0), first + second
            first_left_mw[hour] -= first
            second_left_mw[hour] -= second


@kernel
def _fill_use(
    supply_mw: Array,
    value: Array,
    before_mw: Array,
    size_mw: Array,
    plant: Plant,
    row: int,
    offers: Array,
) -> None:
    """Cost and size of discharging less into a use that follows better ones, and of charging."""
    kept_costs, kept_mwh = offers[row], offers[OFFERS + row]
    charge_costs, charge_mwh = offers[row + 1], offers[OFFERS + row + 1]
    for hour in range(len(supply_mw)):
        supply, bottom = supply_mw[hour], before_mw[hour]
        top, cost = bottom + size_mw[hour], value[hour] - plant.cycle_cost_eur_mwh
        kept = min(supply + plant.battery_mw, top) - max(supply, bottom)
        charge = min(supply, top) - max(supply - plant.battery_mw, bottom)
        kept_costs[hour], kept_mwh[hour] = cost, max(kept, 0.0) if cost > 0 else 0.0
        charge_costs[hour] = value[hour] * (1 / plant.battery_efficiency)
        charge_mwh[hour] = max(charge, 0.0) * plant.battery_efficiency
