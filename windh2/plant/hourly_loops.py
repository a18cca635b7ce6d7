"""The operating rule over a run of hours: its flows, their sums, and a battery's gain."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, inner_kernel
from .hourly import (
    ANY,
    NO_ELECTROLYSER,
    PLANNED,
    USUAL,
    WITH_SOLAR,
    Bids,
    Flows,
    Hours,
    bids_at,
    flows_in_hour,
    sale_price,
)
from .layout import Plant


class Sums(NamedTuple):
    """Of a year's flows."""

    power_revenue_eur: Array
    operating_cost_eur: Array  # imports and battery cycling
    hydrogen_kg: Array  # from a new stack
    electrolyser_mwh: Array
    wind_mwh: Array
    wind_at_spot_eur: Array
    sold_mwh: Array
    import_mwh: Array
    spilled_mwh: Array
    discharge_mwh: Array
    mean_spot_eur_mwh: Array
    contract_mwh: Array  # the owed share
    contract_eur: Array  # all revenue but the spot price of what is not owed


@inner_kernel
def _revenue_and_cost_eur(
    hours: Hours, hour: int, flows: Flows, owed_share: float, plant: Plant
) -> tuple[Array, Array]:
    price, spot = hours.price_eur_mwh[hour], hours.spot_eur_mwh[hour]
    return (
        flows.sold_mw * sale_price(price, spot, owed_share) + flows.owed_sold_mw * price,
        flows.import_mw * (spot + plant.import_fee_eur_mwh)
        + plant.cycle_cost_eur_mwh * np.maximum(flows.battery_mw, 0.0),
    )


@inner_kernel
def hourly_flows(
    hours: Hours, battery_mw: Array, bids: Bids, owed_share: float, plant: Plant, flows: Array
) -> None:
    """Fills the rows of `Flows`."""
    kind = max(_kind_of(plant), ANY)
    for hour in range(len(battery_mw)):
        for row, flow in enumerate(
            flows_in_hour(hours, hour, battery_mw[hour], bids, owed_share, plant, kind)
        ):
            flows[row, hour] = flow


@inner_kernel
def battery_gains_eur(
    hours: Hours, battery_mw: Array, hydrogen_value: float, owed_share: float, plant: Plant
) -> Array:
    """Each hour's margin with this schedule, less that with the battery at rest."""
    if _kind_of(plant) == USUAL:
        return _gains_eur(hours, battery_mw, hydrogen_value, owed_share, plant, USUAL)
    return _gains_eur(hours, battery_mw, hydrogen_value, owed_share, plant, WITH_SOLAR)


@inner_kernel
def _kind_of(plant: Plant) -> int:
    if plant.plans_hydrogen:
        return PLANNED
    if plant.solar_mw > 0:
        return WITH_SOLAR
    if plant.electrolyser_mw == 0:
        return NO_ELECTROLYSER
    return ANY if plant.imports or plant.optimises_load else USUAL


@inner_kernel
def _gains_eur(
    hours: Hours,
    battery_mw: Array,
    hydrogen_value: float,
    owed_share: float,
    plant: Plant,
    kind: int,
) -> Array:
    bids, gains_eur = bids_at(hydrogen_value, plant), np.empty(len(battery_mw))
    worth_eur_kg = (hydrogen_value + plant.wear_eur_mwh) / plant.yield_kg_mwh

    def margin_eur(hour: int, flow_mw: float) -> Array:
        flows = flows_in_hour(hours, hour, flow_mw, bids, owed_share, plant, kind)
        revenue, cost = _revenue_and_cost_eur(hours, hour, flows, owed_share, plant)
        wear_eur = plant.wear_eur_mwh * flows.electrolyser_mw
        return revenue - cost + worth_eur_kg * flows.hydrogen_kg - wear_eur

    for hour in range(len(battery_mw)):
        gains_eur[hour] = margin_eur(hour, battery_mw[hour]) - margin_eur(hour, 0.0)
    return gains_eur


@inner_kernel
def weighted_sums(
    hours: Hours, battery_mw: Array, bids: Bids, owed_share: float, plant: Plant, weights: Array
) -> Sums:
    kind, is_plain = _kind_of(plant), plant.battery_mw == 0 and owed_share == 0
    if kind == NO_ELECTROLYSER and is_plain:
        return _sums(hours, battery_mw, bids, 0.0, plant, weights, NO_ELECTROLYSER, False)
    if kind == USUAL and is_plain:
        return _sums(hours, battery_mw, bids, 0.0, plant, weights, USUAL, False)
    if kind <= USUAL:
        return _sums(hours, battery_mw, bids, owed_share, plant, weights, USUAL, True)
    if kind == ANY:
        return _sums(hours, battery_mw, bids, owed_share, plant, weights, ANY, True)
    if kind == WITH_SOLAR:
        return _sums(hours, battery_mw, bids, owed_share, plant, weights, WITH_SOLAR, True)
    return _sums(hours, battery_mw, bids, owed_share, plant, weights, PLANNED, True)


@inner_kernel
def _sums(
    hours: Hours,
    battery_mw: Array,
    bids: Bids,
    owed_share: float,
    plant: Plant,
    weights: Array,
    kind: int,
    may_store: bool,
) -> Sums:
    revenue_eur = cost_eur = kg = load_mwh = wind_mwh = wind_eur = np.float64(0)
    sold_mwh = import_mwh = spilled_mwh = discharge_mwh = spot_eur = np.float64(0)
    contract_mwh = contract_eur = np.float64(0)
    for hour in range(len(weights)):
        weight, flow_mw = weights[hour], battery_mw[hour] if may_store else 0.0
        flows = flows_in_hour(hours, hour, flow_mw, bids, owed_share, plant, kind)
        revenue, cost = _revenue_and_cost_eur(hours, hour, flows, owed_share, plant)
        revenue_eur += weight * revenue
        cost_eur += weight * cost
        kg += weight * flows.hydrogen_kg
        load_mwh += weight * flows.electrolyser_mw
        wind_mwh += weight * flows.wind_mw
        wind_eur += weight * flows.wind_mw * hours.spot_eur_mwh[hour]
        sold_mwh += weight * (flows.sold_mw + flows.owed_sold_mw)
        import_mwh += weight * flows.import_mw
        spilled_mwh += weight * flows.spilled_mw
        discharge_mwh += weight * max(flow_mw, 0.0)
        spot_eur += hours.spot_eur_mwh[hour]
        contract_mwh += weight * flows.owed_sold_mw
        contract_eur += weight * (revenue - flows.sold_mw * hours.spot_eur_mwh[hour])
    money = revenue_eur, cost_eur
    energy = load_mwh, wind_mwh, wind_eur, sold_mwh, import_mwh, spilled_mwh, discharge_mwh
    contract = contract_mwh, contract_eur
    return Sums(*money, kg, *energy, spot_eur / len(weights), *contract)  # type: ignore[arg-type]
