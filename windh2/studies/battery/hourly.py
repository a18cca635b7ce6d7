"""Revenue from every hour of many simulated years."""

import numpy as np

from ...arrays import Array
from ...finance.risk import Distribution
from ...scenario import Scenario
from ...valuation.parallel import Progress, ignore_progress, map_chunks
from .farm import AverageYear, Revenues


def hourly_revenues(farm: Scenario, progress: Progress = ignore_progress) -> Revenues:
    """Each path of the scenario is one independent year, with its yearly price and wind risks."""
    year = AverageYear(farm)
    month_starts = year.simulator.hours.month_starts

    def dispatch(numbers: range) -> list[Array]:
        return [
            year.revenue_eur(path.capacity_factor, path.spot_eur_mwh, month_starts)
            for path in map(year.simulator.path, numbers)
        ]

    monthly_eur = np.concatenate(list(map_chunks(dispatch, farm.simulation.paths, progress)))
    return Revenues(monthly_eur.mean(axis=0), Distribution(monthly_eur.sum(axis=1)))
