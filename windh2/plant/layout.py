"""A plant's sizes and operating limits, in the form that kernels take."""

from typing import NamedTuple

from ..scenario import Scenario

# What a high sun counts for beside the farm's full power, in the ranking of surplus hours. Their
# price then is about that of Spain's real hours of most wind and sun.
_SUN_WEIGHT = 0.4


class Plant(NamedTuple):
    """Powers are in MW; a scenario's plant is scaled to one MW of wind. All numbers are floats."""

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
    battery_mw: float = 0.0
    battery_efficiency: float = 1.0
    cycle_cost_eur_mwh: float = 0.0

    @property
    def peak_wind_mw(self) -> float:
        return self.saleable_mw + self.curtailed_mw


def plant_per_mw(scenario: Scenario, capacity_ratio: float | None = None) -> Plant:
    wind, electrolyser, battery = scenario.wind, scenario.electrolyser, scenario.battery
    ratio = electrolyser.capacity_ratio if capacity_ratio is None else capacity_ratio
    refused, spell_share = wind.curtailment, 0.0
    if wind.comes_in_spells and refused > 0:
        share = wind.curtailment / (1 + wind.curtailment * wind.adds_curtailment_to_wind)
        refused = max(wind.curtailment_depth, share)
        spell_share = share / refused
    is_on_top = wind.curtailment_basis == "on_top" and not wind.comes_in_spells
    return Plant(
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
        battery_mw=battery.energy_mwh / battery.duration_hours / wind.capacity_mw,
        battery_efficiency=float(battery.efficiency),
        cycle_cost_eur_mwh=float(battery.cycle_cost_eur_mwh),
    )
