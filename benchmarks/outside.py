"""Dispatch on real German prices, beside two outside results. Needs ../shared."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from tests.references.real_markets import real_history
from windh2.arrays import Array
from windh2.finance.discounting import annuity_factor
from windh2.plant.conditions import Conditions
from windh2.plant.dispatch import dispatch_totals, margin_eur
from windh2.plant.layout import Plant
from windh2.scenario import preset
from windh2.scenario.money_years import in_valuation_money

from .zones import SHARED

ISEA_EUR_MW = {2024: 76_400, 2025: 89_300}  # Battery Revenue Index, day-ahead, two hours
# ACER, data item 965: total, investment and power, by running hours in 2024.
ACER_EUR_KG = {
    2000: (8.8, 4.9, 2.6),
    3000: (7.6, 3.3, 3.4),
    4000: (7.2, 2.5, 3.9),
    5000: (7.0, 2.0, 4.4),
    6000: (6.9, 1.7, 4.7),
    7000: (7.1, 1.4, 5.1),
}
ACER_CONSTANT_EUR_KG = 1.59  # in its power cost, beyond the day-ahead price
_EACH_WAY = 0.95


@cache
def _prices_eur_mwh(year: int) -> Array:
    price = real_history(SHARED, "germany", year, year).price_eur_mwh
    known = np.flatnonzero(np.isfinite(price))
    return np.interp(np.arange(len(price)), known, price[known])


def battery_year(
    year: int, plan_hours: int = 24, cycle_cost_eur_mwh: float = 0, fee_eur_mwh: float = 0
) -> tuple[float, float]:
    """Revenue per MW and cycles a day of the index's battery, with no farm."""
    price, usable_mwh = _prices_eur_mwh(year), 2 * _EACH_WAY
    plant = Plant(0.0, 1.0, 0.0, battery_mw=1.0, battery_efficiency=_EACH_WAY**2)._replace(
        grid_charging=True,
        cycle_cost_eur_mwh=float(cycle_cost_eur_mwh),
        charging_fee_eur_mwh=float(fee_eur_mwh),
    )
    conditions = Conditions(0 * price, price, price, 0.0, usable_mwh, plan_hours)
    totals = dispatch_totals(plant, conditions)
    discharged_mwh = float(totals.discharge_mwh[0])
    revenue_eur = (
        float(margin_eur(totals, plant, conditions)[0]) + cycle_cost_eur_mwh * discharged_mwh
    )
    return revenue_eur, discharged_mwh / usable_mwh / (len(price) / 24)


def hydrogen_cost_eur_kg(hours: int) -> tuple[float, float, float]:
    """Investment, power and the rest, in 2024 money, of the default electrolyser on the grid."""
    scenario, price = preset("germany"), _prices_eur_mwh(2024)
    electrolyser, to_2024 = scenario.electrolyser, 1 / in_valuation_money(1, 2024)
    plant = Plant(0.0, 1.0, 1.0, yield_kg_mwh=electrolyser.yield_kg_mwh, imports=True)
    totals = dispatch_totals(plant, Conditions(0 * price, price, price, np.sort(price)[hours]))
    kg, annuity = float(totals.hydrogen_kg[0]), annuity_factor(scenario.discount.rate, 30)
    rest_eur = 1000 * electrolyser.fixed_cost_eur_kw_year + electrolyser.wear_eur_mwh * hours
    return (
        to_2024 * 1000 * electrolyser.investment_eur_kw * annuity / kg,
        float(totals.operating_cost_eur[0]) / kg,
        to_2024 * (rest_eur / kg + scenario.hydrogen.variable_cost_eur_kg),
    )


def battery_rows() -> Iterator[tuple[str, ...]]:
    yield "Two-hour battery, EUR/MW (cycles a day)", *map(str, ISEA_EUR_MW)
    yield "ISEA's index", *(f"{eur:,}" for eur in ISEA_EUR_MW.values())
    for label, terms in {
        "Ours": {},
        "Skipping cycles that earn under 10 EUR/MWh": {"cycle_cost_eur_mwh": 10},
        "Skipping those under 20 EUR/MWh": {"cycle_cost_eur_mwh": 20},
        "Carrying charge over midnight": {"plan_hours": 8784},
        "With a charging fee of 20 EUR/MWh": {"fee_eur_mwh": 20},
    }.items():
        found = (battery_year(year, **terms) for year in ISEA_EUR_MW)
        yield label, *(f"{round(eur, -2):,.0f} ({cycles:.2f})" for eur, cycles in found)


def hydrogen_rows() -> Iterator[tuple[str, ...]]:
    yield "Running hours; ours / ACER, EUR/kg", "Investment", "Power", "The rest", "Total"
    for hours, (total, investment, power) in ACER_EUR_KG.items():
        ours, theirs = (
            hydrogen_cost_eur_kg(hours),
            (investment, power, total - investment - power, total),
        )
        yield (
            f"{hours:,}",
            *(f"{a:.1f} / {b:.1f}" for a, b in zip((*ours, sum(ours)), theirs, strict=True)),
        )
