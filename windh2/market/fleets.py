"""A market's wind, solar and flexibility in each year, from its outlook table."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..scenario.markets import Market
from ..scenario.outlooks import OUTLOOK_NAMES, TWH_PER_MW

_FARTHEST_STEPS = 2  # from central, where low and high are one step away


class Fleets(NamedTuple):
    """By year, over that year's mean load. So the rest of the market grows with the demand."""

    wind: Array
    solar: Array
    battery_hours: Array
    flexible: Array


def fitted_fleets(market: Market) -> Fleets:
    fit = market.residual_load
    return Fleets(*np.array([fit.wind_twh, fit.solar_twh, 0, 0]) / fit.demand_twh)


def outlook_fleets(market: Market, years: Array) -> Array:
    """[low, central or high, field of `Fleets`, year]. The fitted years replace earlier rows."""
    fit = market.residual_load
    start = (fit.year, *fit.as_row[2:])
    later = [row for row in market.outlook_table if row.year > fit.year]

    def of(outlook: str) -> Array:
        rows = [row[1:] for row in later if row.outlook == outlook]
        if not rows and outlook != "central":
            return of("central")
        known_years, *columns = np.transpose([start, *rows])
        wind, solar, demand, battery, flexible = (
            np.interp(years, known_years, column) for column in columns
        )
        load_gw = demand / TWH_PER_MW / 1000
        return np.array([wind / demand, solar / demand, battery / load_gw, flexible / load_gw])

    return np.array([of(outlook) for outlook in OUTLOOK_NAMES])


def fleets_at(outlooks: Array, chosen: str, steps: float) -> Fleets:
    """So many steps above the chosen outlook, on straight lines through the three."""
    low, central, high = outlooks
    place = list(OUTLOOK_NAMES).index(chosen) - 1 + steps
    towards = high if place > 0 else low
    return Fleets(*np.maximum(central + min(abs(place), _FARTHEST_STEPS) * (towards - central), 0))
