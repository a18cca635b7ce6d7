"""The operating rule: where an hour's power goes, once the battery's flow is known.

The electrolyser takes power in merit order: what cannot be sold, then own power at the price that
it would fetch, and imports, each while it costs less than the hydrogen is worth.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, inner_kernel
from .curtailment import CAPPED, SHAVED, UNCURTAILED
from .layout import Plant

_DUST_MW = 1e-12
# Loops are compiled once for each of these, so that a usual plant skips what it does not have.
NO_ELECTROLYSER, USUAL, ANY, WITH_SOLAR, PLANNED = range(5)


class Hours(NamedTuple):
    capacity_factor: Array
    price_eur_mwh: Array  # after any contract; with an owed share, of that share alone
    spot_eur_mwh: Array
    curtailment: Array  # a state of `curtailment`
    solar_mw: Array  # may be empty for a plant with no solar, no battery and no planned hydrogen
    load_mw: Array  # these two are empty unless hydrogen is planned
    import_mw: Array


class Bids(NamedTuple):
    """What a MWh is worth in the electrolyser, after wear."""

    to_half_load_eur_mwh: float
    to_full_load_eur_mwh: float
    import_below_eur_mwh: float  # the spot price above which imports would not count as renewable


class Supply(NamedTuple):
    """An hour's power, before the electrolyser and the battery take any."""

    wind_mw: float  # curtailed power included
    allowed_mw: float  # by the grid operator
    owed_mw: float
    stranded_mw: float  # curtailed power that only the electrolyser can use
    own_mw: float  # the rest
    most_sold_mw: float  # beside what is owed


class Flows(NamedTuple):
    """Of one hour, or hourly series."""

    wind_mw: Array  # curtailed power included
    export_mw: Array
    electrolyser_mw: Array  # imports included
    import_mw: Array
    spilled_mw: Array
    battery_mw: Array  # negative when charging; what it takes from the grid is apart
    hydrogen_kg: Array  # from a new stack
    sold_mw: Array  # beside what is owed; compensated curtailment counts as sold
    owed_sold_mw: Array


@inner_kernel
def bids_at(
    hydrogen_value_eur_mwh: float, plant: Plant, import_below_eur_mwh: float = 1e12
) -> Bids:
    gain = plant.part_load_gain if plant.optimises_load else 0.0
    spread = gain * max(hydrogen_value_eur_mwh + plant.wear_eur_mwh, 0.0)
    return Bids(
        hydrogen_value_eur_mwh + spread, hydrogen_value_eur_mwh - spread, import_below_eur_mwh
    )


@inner_kernel
def supply_of(
    capacity_factor: float, solar_mw: float, state: int, owed_share: float, plant: Plant
) -> Supply:
    wind = (plant.saleable_mw + plant.curtailed_mw) * capacity_factor
    # In a spell the order holds for the whole connection, and so cuts the sun's share too.
    sun_share = plant.saleable_mw / max(plant.saleable_mw + plant.curtailed_mw, _DUST_MW)
    allowed_sun = solar_mw * (sun_share if (state == CAPPED) & (plant.spell_share > 0) else 1.0)
    made = wind + solar_mw
    allowed = made if state == UNCURTAILED else plant.saleable_mw * capacity_factor + allowed_sun
    paid_for = min(made if plant.curtailment_paid else allowed, plant.grid_mw)
    owed = min(owed_share * wind, paid_for) if owed_share > 0 else 0.0
    is_stranded = (not plant.curtailment_paid) & (
        (state == SHAVED) | (not plant.shared_electrolyser)
    )
    stranded = made - allowed if is_stranded else 0.0
    most_sold = (paid_for if state == CAPPED else plant.grid_mw) - owed
    return Supply(wind, allowed, owed, stranded, made - stranded - owed, most_sold)


@inner_kernel
def free_and_saleable_mw(supply: Supply, battery_mw: float, plant: Plant) -> tuple[float, float]:
    """Own power for the electrolyser: what could not be sold, and what could."""
    own = max(supply.own_mw + battery_mw, 0.0)
    saleable = min(own, supply.most_sold_mw)
    return own - saleable + (supply.stranded_mw if plant.shared_electrolyser else 0.0), saleable


@inner_kernel
def sale_price(price_eur_mwh: float, spot_eur_mwh: float, owed_share: float) -> float:
    """Of the power that is not owed."""
    return np.float64(spot_eur_mwh if owed_share > 0 else price_eur_mwh)


@inner_kernel
def _hydrogen_kg(load_mw: float, plant: Plant) -> float:
    return plant.yield_kg_mwh * (load_mw + part_load_bonus_mw(load_mw, plant))


@inner_kernel
def part_load_bonus_mw(load_mw: float, plant: Plant) -> float:
    """Yield is higher by the part-load gain up to half load, and nominal at full load."""
    return plant.part_load_gain * min(load_mw, plant.electrolyser_mw - load_mw)


@inner_kernel
def _load_and_import(
    free_mw: float,
    saleable_mw: float,
    price: float,
    import_price: float,
    bids: Bids,
    plant: Plant,
    kind: int,
) -> tuple[float, float]:
    size, least = plant.electrolyser_mw, plant.minimum_load * plant.electrolyser_mw
    if kind == NO_ELECTROLYSER:
        return 0.0, 0.0
    importable_mw = plant.grid_mw if (kind >= ANY) & plant.imports else 0.0
    own_price = price if plant.sells_at_negative_prices else max(price, 0.0)
    before_import_mw = (free_mw if import_price >= min(own_price, 0.0) else 0.0) + (
        saleable_mw if import_price >= own_price else 0.0
    )

    def offered_mw(bid: float) -> float:
        priced_mw = (saleable_mw if price < bid else 0.0) + (
            importable_mw if import_price < bid else 0.0
        )
        return free_mw + priced_mw if bid > 0 else 0.0

    def import_mw(load_mw: float) -> float:
        return min(max(load_mw - before_import_mw, 0.0), importable_mw)

    first_bid = bids.to_half_load_eur_mwh
    if kind == USUAL:
        load = min(offered_mw(first_bid), size)
        return load if load >= least + _DUST_MW else 0.0, 0.0
    load = max(
        min(offered_mw(first_bid), size / 2), min(offered_mw(bids.to_full_load_eur_mwh), size)
    )
    topped_up_mw = import_mw(least)
    unsold_mw = max(least - topped_up_mw - free_mw, 0.0)
    tops_up = (
        plant.optimises_load
        & (first_bid > 0)
        & (unsold_mw <= saleable_mw)
        & (topped_up_mw * import_price + unsold_mw * own_price < least * first_bid)
    )
    load = load if load >= least + _DUST_MW else least if tops_up else 0.0
    return load, import_mw(load)


@inner_kernel
def flows_in_hour(
    hours: Hours,
    hour: int,
    battery_mw: float,
    bids: Bids,
    owed_share: float,
    plant: Plant,
    kind: int,
) -> Flows:
    state, spot = hours.curtailment[hour], hours.spot_eur_mwh[hour]
    price = sale_price(hours.price_eur_mwh[hour], spot, owed_share)
    solar = np.float64(hours.solar_mw[hour]) if kind >= WITH_SOLAR else 0.0
    supply = supply_of(hours.capacity_factor[hour], solar, state, owed_share, plant)
    free, saleable = free_and_saleable_mw(supply, battery_mw, plant)
    if kind == PLANNED:
        load, imported = hours.load_mw[hour], hours.import_mw[hour]
    else:
        load, imported = _load_and_import(
            free, saleable, price, spot + plant.import_fee_eur_mwh, bids, plant, kind
        )
    # In the published convention curtailed power has the whole electrolyser to itself as well.
    second_load = min(supply.stranded_mw, plant.electrolyser_mw)
    runs_twice = (
        (kind != NO_ELECTROLYSER)
        & (not plant.shared_electrolyser)
        & (bids.to_full_load_eur_mwh > 0)
        & (second_load >= plant.minimum_load * plant.electrolyser_mw + _DUST_MW)
    )
    second_load = second_load if runs_twice else 0.0

    sells = plant.sells_at_negative_prices
    sold = max(saleable - max(load - imported - free, 0.0), 0.0) if sells | (price >= 0) else 0.0
    owed_sold = supply.owed_mw if sells | (hours.price_eur_mwh[hour] >= 0) else 0.0
    export = min(sold + owed_sold, supply.allowed_mw + max(battery_mw, 0.0))
    spilled = max(supply.wind_mw + solar + battery_mw + imported - load - second_load - export, 0.0)
    hydrogen_kg = _hydrogen_kg(load, plant) + _hydrogen_kg(second_load, plant)
    flows = supply.wind_mw, export, load + second_load, imported, spilled, battery_mw, hydrogen_kg
    return Flows(*flows, sold, owed_sold)  # type: ignore[arg-type]


@inner_kernel
def part_of_hours(hours: Hours, start: int, end: int) -> Hours:
    return Hours(
        hours.capacity_factor[start:end],
        hours.price_eur_mwh[start:end],
        hours.spot_eur_mwh[start:end],
        hours.curtailment[start:end],
        hours.solar_mw[start:end],
        hours.load_mw[start:end],
        hours.import_mw[start:end],
    )
