"""A plant's sizes and operating limits, in the form that kernels take."""

import math
from typing import NamedTuple

from ..scenario import Scenario

# What a high sun counts for beside the farm's full power, in the ranking of surplus hours. Their
# price then is about that of Spain's real hours of most wind and sun.
_SUN_WEIGHT = 0.4
HOUR, DAY, MONTH, YEAR = range(4)
UNLIMITED = 1e12


class Plant(NamedTuple):
    """Powers are in MW; a scenario's plant is scaled to one MW of wind. Amounts are floats."""

    saleable_mw: float  # at full wind, in an hour of curtailment
    grid_mw: float
    electrolyser_mw: float
    curtailed_mw: float = 0.0  # the rest of such an hour's output
    spell_share: float = 0.0  # of the wind's energy; with no spells, every hour is curtailed
    spell_sun_weight: float = 0.0
    curtailment_paid: bool = False
    shared_electrolyser: bool = True
    sells_at_negative_prices: bool = False
    minimum_load: float = 0.0
    yield_kg_mwh: float = 0.0
    part_load_gain: float = 0.0
    wear_eur_mwh: float = 0.0
    # Whether the choice of load weighs the part-load gain and the minimum load too.
    optimises_load: bool = False
    imports: bool = False
    import_fee_eur_mwh: float = 0.0
    # A sweep leaves out all from here on.
    battery_mw: float = 0.0
    battery_efficiency: float = 1.0
    cycle_cost_eur_mwh: float = 0.0
    grid_charging: bool = False
    charging_fee_eur_mwh: float = 0.0
    reserve_mw: float = 0.0  # of the battery, beside `battery_mw`; it takes as much of the grid
    solar_mw: float = 0.0
    # The rest is for delivery.py. Hydrogen is in MWh of input at full load.
    plans_hydrogen: bool = False
    offtake_mwh_year: float = math.inf
    delivery: int = HOUR
    shortfall_eur_mwh: float = 0.0
    surplus_eur_mwh: float = 0.0  # like the hydrogen value, after the costs of making it
    making_eur_mwh: float = 0.0  # those costs: wear and consumables
    store_mwh: float = 0.0
    store_flow_mw: float = UNLIMITED  # in or out
    hourly_flow_mw: float = UNLIMITED  # the same, if it binds hour by hour
    store_compression: float = 0.0  # MWh of power for each MWh that goes in
    matches_imports: bool = False  # against the month's own generation, to count as renewable
    mean_output_mw: float = 0.0

    @property
    def peak_wind_mw(self) -> float:
        return self.saleable_mw + self.curtailed_mw


def plant_per_mw(scenario: Scenario, capacity_ratio: float | None = None) -> Plant:
    wind, electrolyser, battery = scenario.wind, scenario.running_electrolyser, scenario.battery
    ratio = electrolyser.capacity_ratio if capacity_ratio is None else capacity_ratio
    refused, spell_share = wind.curtailment, 0.0
    if wind.comes_in_spells and refused > 0:
        share = wind.curtailment / (1 + wind.curtailment * wind.adds_curtailment_to_wind)
        refused = max(wind.curtailment_depth, share)
        spell_share = share / refused
    is_on_top = wind.curtailment_basis == "on_top" and not wind.comes_in_spells
    battery_mw = battery.power_mw / wind.capacity_mw
    reserve_mw = min(battery.reserve_share * battery_mw, wind.grid_limit_ratio)
    plant = Plant(
        saleable_mw=float(wind.availability * (1 if is_on_top else 1 - refused)),
        grid_mw=float(wind.grid_limit_ratio),
        electrolyser_mw=float(ratio * electrolyser.availability),
        curtailed_mw=float(wind.availability * refused),
        spell_share=float(spell_share),
        spell_sun_weight=_SUN_WEIGHT * (wind.curtailment_pattern == "surplus_hours"),
        curtailment_paid=wind.curtailment_paid,
        shared_electrolyser=electrolyser.shared,
        sells_at_negative_prices=wind.negative_prices == "sell",
        minimum_load=float(electrolyser.minimum_load),
        yield_kg_mwh=electrolyser.net_yield_kg_mwh,
        part_load_gain=float(electrolyser.part_load_gain),
        wear_eur_mwh=electrolyser.wear_eur_mwh,
        # A contract can give all hours one price. They then switch at once, and a plain
        # threshold would make the margin jump.
        optimises_load=scenario.contract.is_on_exports,
        imports=electrolyser.grid_import,
        import_fee_eur_mwh=float(electrolyser.import_fee_eur_mwh),
        battery_mw=battery_mw - reserve_mw,
        battery_efficiency=float(battery.efficiency),
        cycle_cost_eur_mwh=float(battery.cycle_cost_eur_mwh),
        grid_charging=battery.grid_charging and battery.is_built,
        charging_fee_eur_mwh=float(battery.charging_fee_eur_mwh),
        reserve_mw=float(reserve_mw),
        solar_mw=scenario.solar.capacity_mw / wind.capacity_mw,
    )
    # With no electrolyser, no one would sign for hydrogen.
    return _with_deliveries(plant, scenario) if scenario.plans_hydrogen and ratio > 0 else plant


def _with_deliveries(plant: Plant, scenario: Scenario) -> Plant:
    hydrogen, store, kg_mwh = scenario.hydrogen, scenario.store, plant.yield_kg_mwh
    mwh_per_t = 1000 / kg_mwh / scenario.wind.capacity_mw
    making_eur_mwh = plant.wear_eur_mwh + kg_mwh * hydrogen.variable_cost_eur_kg
    sun = solar_capacity_factor(scenario) if plant.solar_mw else 0.0
    plant = plant._replace(
        plans_hydrogen=True,
        surplus_eur_mwh=kg_mwh * hydrogen.surplus_price_eur_kg - making_eur_mwh,
        making_eur_mwh=making_eur_mwh,
        matches_imports=hydrogen.rfnbo and not hydrogen.is_in_renewable_zone,
        mean_output_mw=scenario.wind.expected_capacity_factor + plant.solar_mw * sun,
    )
    if hydrogen.offtake_t_year == 0:
        return plant
    flow_mw = store.flow_kg_h / 1000 * mwh_per_t if store.is_built else UNLIMITED
    return plant._replace(
        offtake_mwh_year=hydrogen.offtake_t_year * mwh_per_t,
        delivery={"hour": HOUR, "day": DAY, "month": MONTH}.get(hydrogen.delivery, YEAR),
        shortfall_eur_mwh=kg_mwh * hydrogen.shortfall_eur_kg * hydrogen.is_owed,
        store_mwh=store.capacity_t * mwh_per_t,
        store_flow_mw=flow_mw,
        hourly_flow_mw=flow_mw if hydrogen.delivery == "hour" else UNLIMITED,
        store_compression=store.compression_kwh_kg / 1000 * kg_mwh,
    )


def solar_capacity_factor(scenario: Scenario) -> float:
    return (
        scenario.solar.mean_capacity_factor or scenario.market.residual_load.solar_capacity_factor
    )
