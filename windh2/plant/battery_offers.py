"""What a battery can do in each hour, as offers to hold more energy at the hour's end.

An hour starts from the deepest useful discharge. For each use of the plant's power, the grid and
the electrolyser, it offers to discharge less and to charge; spare power charges for nothing.
"""

import numpy as np

from ..arrays import Array, kernel
from .layout import Plant

# A table of offers has these rows for their cost per MWh stored, and the same again for their MWh.
SPARE, GRID_KEEP, GRID_CHARGE, ROOM_KEEP, ROOM_CHARGE = range(5)
OFFERS = 5
DUST_MWH = 1e-12


@kernel
def curtailment_hours(spot_eur_mwh: Array, plant: Plant) -> Array:
    """The hours in which the battery may take curtailed power: those below the day's mean price.

    In such an hour the curtailment order caps the export, so the battery cannot add to it. In
    the other hours it may export but leaves curtailed power alone. Allowing both in one hour would
    let a tiny battery pass all curtailed power on to the grid.
    """
    marked = np.zeros(len(spot_eur_mwh), np.bool_)
    if plant.curtailed_mw > 0 and plant.shared_electrolyser:
        for start in range(0, len(marked), 24):
            hours = range(np.uint64(start), np.uint64(min(start + 24, len(marked))))
            total = 0.0
            for hour in hours:
                total += spot_eur_mwh[hour]
            mean = total / (min(start + 24, len(marked)) - start)
            for hour in hours:
                marked[hour] = spot_eur_mwh[hour] < mean
    return marked


@kernel
def fill_offers(
    capacity_factor: Array,
    price_eur_mwh: Array,
    spot_eur_mwh: Array,
    takes_curtailed: Array,
    hydrogen_value: float,
    plant: Plant,
    offers: Array,
) -> None:
    """Offers are [row, hour]."""
    for hour in range(len(capacity_factor)):
        supply = plant.saleable_mw * capacity_factor[hour]
        curtailed = plant.curtailed_mw * capacity_factor[hour]
        grid_mw = plant.grid_mw
        room_mw = plant.electrolyser_mw if hydrogen_value > 0 else 0.0
        if takes_curtailed[hour]:
            grid_mw = min(grid_mw, supply)
            supply += curtailed
        elif plant.shared_electrolyser:
            room_mw = max(room_mw - curtailed, 0.0)
        price = np.float64(price_eur_mwh[hour])
        grid_value, room_value = max(price, 0.0), max(hydrogen_value, 0.0)
        import_value = max(spot_eur_mwh[hour] + plant.import_fee_eur_mwh, grid_value)
        if plant.imports & (price < hydrogen_value):
            # Own power is then worth only the import that it displaces.
            room_value = min(room_value, import_value)
        room_first = room_value >= grid_value
        grid = _of_use(supply, grid_value, room_mw if room_first else 0.0, grid_mw, plant)
        room = _of_use(supply, room_value, 0.0 if room_first else grid_mw, room_mw, plant)
        spare_mw = min(max(supply - grid_mw - room_mw, 0.0), plant.battery_mw)
        offers[SPARE, hour], offers[OFFERS + SPARE, hour] = 0.0, spare_mw * plant.battery_efficiency
        offers[GRID_KEEP, hour], offers[OFFERS + GRID_KEEP, hour] = grid[:2]
        offers[GRID_CHARGE, hour], offers[OFFERS + GRID_CHARGE, hour] = grid[2:]
        offers[ROOM_KEEP, hour], offers[OFFERS + ROOM_KEEP, hour] = room[:2]
        offers[ROOM_CHARGE, hour], offers[OFFERS + ROOM_CHARGE, hour] = room[2:]


@kernel
def _of_use(
    supply_mw: float, value: float, before_mw: float, size_mw: float, plant: Plant
) -> tuple[float, float, float, float]:
    """Cost and size of discharging less into a use that follows better ones, and of charging."""
    top_mw, kept_cost = before_mw + size_mw, value - plant.cycle_cost_eur_mwh
    kept_mwh = min(supply_mw + plant.battery_mw, top_mw) - max(supply_mw, before_mw)
    charge_mw = min(supply_mw, top_mw) - max(supply_mw - plant.battery_mw, before_mw)
    return (
        kept_cost,
        max(kept_mwh, 0.0) if kept_cost > 0 else 0.0,
        value * (1 / plant.battery_efficiency),
        max(charge_mw, 0.0) * plant.battery_efficiency,
    )
