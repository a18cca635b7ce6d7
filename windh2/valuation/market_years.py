"""What a scenario's market looks like year by year, with no lasting risks."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..market.price_shape import price_shape
from ..scenario import Scenario, with_values
from ..scenario.catalogue import flatten
from .simulator import Simulator

_PATHS = 8


@dataclass(frozen=True)
class MarketYears:
    """By year. Wind is the whole zone's, and the solar capture is NaN if the market has no sun."""

    years: Array
    price_eur_mwh: Array
    wind_capture: Array
    solar_capture: Array
    negative_hours: Array
    daily_spread_eur_mwh: Array
    mean_day_eur_mwh: Array  # [year, hour of standard time]


def market_years(
    scenario: Scenario, first_year: int | None = None, years: int | None = None
) -> MarketYears:
    """Over the project's life unless told otherwise, in real money."""
    project = scenario.project
    calm = with_values(
        Scenario(),
        flatten(scenario.market, "market.")
        | {
            "market.wind_year_means": "pinned",
            "project.start_year": first_year or project.start_year,
            "project.lifetime_years": years or project.lifetime_years,
            "wind.mean_capacity_factor": scenario.wind.mean_capacity_factor,
            "discount.method": "flat",
            "discount.applies_to": "all_cash",
            "simulation.paths": _PATHS,
        },
    )
    simulator = Simulator(calm)
    hours, paths = simulator.hours, simulator.market
    price, wind = (np.array(each) for each in zip(*map(paths.simulate, range(_PATHS)), strict=True))
    each_year = [hours.year(year) for year in range(hours.years)]
    shapes = [price_shape(price[:, own].ravel(), wind[:, own].ravel(), None) for own in each_year]
    days = np.array([price[:, own].reshape(-1, 24).mean(axis=0, dtype=float) for own in each_year])
    wind_capture, solar_capture, spread_eur_mwh, _, negative_hours = np.transpose(shapes)
    return MarketYears(
        years=hours.start_year + np.arange(hours.years),
        price_eur_mwh=days.mean(axis=1),
        wind_capture=wind_capture,
        solar_capture=solar_capture,
        negative_hours=negative_hours,
        daily_spread_eur_mwh=spread_eur_mwh,
        mean_day_eur_mwh=days,
    )
