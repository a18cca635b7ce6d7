"""A market's wind, solar and flexibility in each year, from its outlook table."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..scenario.markets import Market
from ..scenario.outlooks import OUTLOOK_NAMES, TWH_PER_MW


class Fleets(NamedTuple):
    """By year, over that year's mean load. So the rest of the market grows with the demand."""

    wind: Array
    solar: Array
    battery_hours: Array
    flexible: Array


def fitted_fleets(market: Market) -> Fleets:
    fit = market.residual_load
    return Fleets(*np.array([fit.wind_twh, fit.solar_twh, 0, 0]) / fit.demand_twh)


def outlook_fleets(market: Market, years: Array) -> list[Fleets]:
    """A step below low, the three outlooks, and a step above high. The fit replaces past rows."""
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

    low, central, high = map(of, OUTLOOK_NAMES)
    rungs = 2 * low - central, low, central, high, 2 * high - central
    return [Fleets(*np.maximum(rung, 0)) for rung in rungs]


def on_ladder(rungs: Array, chosen: str, steps: float) -> Array:
    """So many steps above the chosen outlook, for anything that has a row for each of the five."""
    place = min(max(1 + list(OUTLOOK_NAMES).index(chosen) + steps, 0), len(rungs) - 1)
    below = min(int(place), len(rungs) - 2)
    return rungs[below] + (place - below) * (rungs[below + 1] - rungs[below])
