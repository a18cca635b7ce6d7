"""What a battery can do in each hour, as offers to hold more energy at the hour's end.

An hour starts from the deepest useful discharge. For each use of the plant's power it offers to
discharge less and to charge; spare power charges for nothing.
"""

from ..arrays import Array, kernel
from .hourly import Bids, Hours, sale_price, supply_of
from .layout import Plant

# The uses: sales, the electrolyser, displacing its imports, and its load above half. A plant has
# the first one, two, three or four.
MOST_USES = 4
# A table of offers has a row for each one's cost per MWh stored, and `OFFERS` further on one for
# its MWh. After `SPARE`, each use has its offer to discharge less, then its offer to charge.
SPARE, OFFERS = 0, 1 + 2 * MOST_USES
DUST_MWH = 1e-12


@kernel
def count_uses(bids: Bids, plant: Plant) -> int:
    if plant.electrolyser_mw == 0 or bids.to_half_load_eur_mwh <= 0:
        return 1
    if bids.to_half_load_eur_mwh > bids.to_full_load_eur_mwh:
        return 4
    return 3 if plant.imports else 2


@kernel
def fill_offers(hours: Hours, bids: Bids, owed_share: float, plant: Plant, offers: Array) -> None:
    """Offers are [row, hour]."""
    if count_uses(bids, plant) <= 2:  # the usual plant gets a shorter copy of the loop
        _fill(hours, bids, owed_share, plant, offers, False)
    else:
        _fill(hours, bids, owed_share, plant, offers, True)


@kernel
def _fill(
    hours: Hours, bids: Bids, owed_share: float, plant: Plant, offers: Array, has_all: bool
) -> None:
    first_bid, second_bid = max(bids.to_half_load_eur_mwh, 0.0), max(bids.to_full_load_eur_mwh, 0.0)
    is_split = has_all and first_bid > second_bid
    first_size_mw = plant.electrolyser_mw / (2 if is_split else 1) if first_bid > 0 else 0.0
    second_size_mw = plant.electrolyser_mw / 2 if is_split and second_bid > 0 else 0.0
    importable_mw = plant.grid_mw if has_all and plant.imports else 0.0
    for hour in range(len(hours.capacity_factor)):
        spot = hours.spot_eur_mwh[hour]
        supply = supply_of(hours.capacity_factor[hour], hours.curtailment[hour], owed_share, plant)
        taken_mw = supply.stranded_mw if plant.shared_electrolyser else 0.0
        first_mw = max(first_size_mw - taken_mw, 0.0)
        second_mw = (
            max(second_size_mw - max(taken_mw - first_size_mw, 0.0), 0.0) if has_all else 0.0
        )
        # Where imports would fill the electrolyser, own power only displaces them.
        import_price = spot + plant.import_fee_eur_mwh
        into_first = min(first_mw, importable_mw) if has_all & (import_price < first_bid) else 0.0
        into_second = (
            min(second_mw, importable_mw - into_first)
            if has_all & (import_price < second_bid)
            else 0.0
        )
        values = (
            max(sale_price(hours.price_eur_mwh[hour], spot, owed_share), 0.0),
            first_bid,
            max(import_price, 0.0),
            second_bid,
        )
        sizes_mw = (
            supply.most_sold_mw,
            first_mw - into_first,
            into_first + into_second,
            second_mw - into_second,
        )
        spare_mw = supply.own_mw - (sizes_mw[0] + sizes_mw[1] + sizes_mw[2] + sizes_mw[3])
        offers[SPARE, hour] = 0.0
        offers[OFFERS + SPARE, hour] = (
            min(max(spare_mw, 0.0), plant.battery_mw) * plant.battery_efficiency
        )
        _fill_use(0, supply.own_mw, values, sizes_mw, plant, offers, hour)
        _fill_use(1, supply.own_mw, values, sizes_mw, plant, offers, hour)
        if has_all:
            _fill_use(2, supply.own_mw, values, sizes_mw, plant, offers, hour)
            _fill_use(3, supply.own_mw, values, sizes_mw, plant, offers, hour)


@kernel
def _fill_use(
    use: int,
    supply_mw: float,
    values: tuple[float, ...],
    sizes_mw: tuple[float, ...],
    plant: Plant,
    offers: Array,
    hour: int,
) -> None:
    """Cost and size of discharging less into a use that follows better ones, and of charging."""
    value, row, bottom_mw = values[use], 1 + 2 * use, 0.0
    for other in range(MOST_USES):
        goes_first = values[other] >= value if other > use else values[other] > value
        bottom_mw += sizes_mw[other] if goes_first else 0.0
    top_mw, kept_cost = bottom_mw + sizes_mw[use], value - plant.cycle_cost_eur_mwh
    kept_mwh = min(supply_mw + plant.battery_mw, top_mw) - max(supply_mw, bottom_mw)
    charge_mw = min(supply_mw, top_mw) - max(supply_mw - plant.battery_mw, bottom_mw)
    offers[row, hour] = kept_cost
    offers[OFFERS + row, hour] = max(kept_mwh, 0.0) if kept_cost > 0 else 0.0
    offers[row + 1, hour] = value * (1 / plant.battery_efficiency)
    offers[OFFERS + row + 1, hour] = max(charge_mw, 0.0) * plant.battery_efficiency
