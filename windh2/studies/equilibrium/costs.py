"""What can be built, and at what cost.

The figures are EMMA's for 2050: Hirth, Ruhnau and Sgarlato (2020), CC BY 4.0.
"""

from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...finance.discounting import annuity_factor
from ..common import equations
from .inputs import Inputs
from .year import HOURS

BATTERY, SHEDDING = "Battery", "Load shedding"
SHEDDING_EUR_MWH = 1000
# Settles the tie, at a price of zero, between curtailing power and wasting it in a store's losses.
DISCHARGE_EUR_MWH = 0.01
COAL_EUR_MWH = 10
HYDROGEN_MWH_KG = 0.0394  # higher heating value
YIELD_KG_MWH = 21
HYDROGEN_VARIABLE_EUR_KG = 0.1
HYDROGEN_LIFE_YEARS = 25
HYDROGEN_UPKEEP = 0.02  # of the investment, a year
# Peakers and storage earn the rest of their fixed cost in other markets.
_PEAKERS_SHARE = 0.7


class Plant(NamedTuple):
    fixed_eur_mw_year: float
    variable_eur_mwh: float


class Store(NamedTuple):
    fixed_eur_mw_year: float
    fixed_eur_mwh_year: float
    round_trip: float


def _yearly(inputs: Inputs, invest_per_k: float, years: int, upkeep_per_k: float = 0) -> float:
    """From EUR per kW or kWh to EUR a year per MW or MWh."""
    return 1000 * (invest_per_k * annuity_factor(inputs.interest_rate, years) + upkeep_per_k)


def plants(inputs: Inputs) -> dict[str, Plant]:
    gas, hydrogen = inputs.gas_price_eur_mwh, inputs.hydrogen_price_eur_kg / HYDROGEN_MWH_KG
    # EUR/kW, years, EUR/kW/year, EUR/MWh, fuel, t CO2 per MWh of fuel, efficiency, share of cost
    rows = {
        "Coal with CCS": (3000, 40, 60, 6, COAL_EUR_MWH, 0.04, 0.39, 1),
        "Gas with CCS": (1500, 40, 34, 3, gas, 0.02, 0.49, 1),
        "Gas, combined cycle": (750, 30, 15, 2, gas, 0.2, 0.63, 1),
        "Hydrogen turbine": (750, 30, 15, 2, hydrogen, 0, 0.63, 1),
        "Gas, open cycle": (550, 25, 7, 2, gas, 0.2, 0.4, _PEAKERS_SHARE),
    }
    return {
        name: Plant(
            share * _yearly(inputs, invest, years, upkeep),
            variable + (fuel + co2 * inputs.co2_price_eur_t) / efficiency,
        )
        for name, (invest, years, upkeep, variable, fuel, co2, efficiency, share) in rows.items()
    } | {SHEDDING: Plant(0, SHEDDING_EUR_MWH)}


def stores(inputs: Inputs) -> dict[str, Store]:
    # EUR/kW, EUR/kWh, years, EUR/kW/year, round trip
    rows = {"Pumped hydro": (443.5, 44.35, 40, 20, 0.7), BATTERY: (75, 150, 12, 13, 0.92)}
    share = _PEAKERS_SHARE * inputs.storage_cost_factor
    return {
        name: Store(
            share * _yearly(inputs, power, years, upkeep),
            share * _yearly(inputs, energy, years),
            round_trip,
        )
        for name, (power, energy, years, upkeep, round_trip) in rows.items()
    }


def dispatch_price_eur_mwh(inputs: Inputs) -> float:
    price_eur_kg = inputs.hydrogen_price_eur_kg
    return equations.dispatch_price_eur_mwh(price_eur_kg, HYDROGEN_VARIABLE_EUR_KG, YIELD_KG_MWH, 0)


def electrolyser_eur_mw_year(inputs: Inputs) -> float:
    invest = inputs.electrolyser_eur_kw
    return _yearly(inputs, invest, HYDROGEN_LIFE_YEARS, HYDROGEN_UPKEEP * invest)


def hydrogen_store_eur_mwh_year(inputs: Inputs) -> float:
    """For the hydrogen that one MWh of power makes."""
    invest = inputs.hydrogen_store_eur_kwh * YIELD_KG_MWH * HYDROGEN_MWH_KG
    return _yearly(inputs, invest, HYDROGEN_LIFE_YEARS, HYDROGEN_UPKEEP * invest)


def contenders(inputs: Inputs) -> dict[str, Plant]:
    """The plants that are cheapest for some number of hours a year. No other is ever built."""
    every = plants(inputs)
    fixed, variable = np.array(list(every.values())).T
    cheapest = set(np.argmin(fixed + variable * np.arange(HOURS + 1)[:, None], axis=1).tolist())
    return {name: every[name] for row, name in enumerate(every) if row in cheapest}


def check_bounded(inputs: Inputs) -> None:
    """Hydrogen sells at a fixed price, so making it from fuel at a profit would have no end."""
    cost_eur_mwh, name = min(
        (plant.fixed_eur_mw_year / HOURS + plant.variable_eur_mwh, name)
        for name, plant in plants(inputs).items()
    )
    excess = (
        dispatch_price_eur_mwh(inputs) - electrolyser_eur_mw_year(inputs) / HOURS - cost_eur_mwh
    )
    if excess >= 0:
        limit_eur_kg = np.floor(100 * (inputs.hydrogen_price_eur_kg - excess / YIELD_KG_MWH)) / 100
        raise InputError(
            f"Hydrogen price must be at most {limit_eur_kg:.2f} EUR/kg with these costs; got "
            f"{inputs.hydrogen_price_eur_kg:g}. Above that, electrolysers fed by {name} "
            "pay without limit, and there is no equilibrium."
        )
