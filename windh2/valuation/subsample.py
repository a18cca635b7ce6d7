"""Means over all paths, estimated from the first ones."""

import numpy as np

from ..arrays import Array
from ..finance.risk import sampling_stderr
from .simulator import Simulator


class Subsample:
    """Its weights give a few measures of each path's luck the means that they have on all paths.

    An NPV follows those measures closely, so its weighted mean is close to its full one.
    """

    def __init__(self, simulator: Simulator, paths: int) -> None:
        self._replicates = simulator.replicates(paths)
        self._measures = None
        self.weights = np.full(paths, 1 / paths)
        if paths < simulator.scenario.simulation.paths:
            measures = _measures(simulator)
            self._measures = measures[:paths]
            self._inverse = np.linalg.pinv(self._measures, rtol=1e-9)
            self.weights = measures.mean(axis=0) @ self._inverse

    def stderr(self, outcomes: Array) -> Array:
        """Of the weighted means of outcomes as [path, cell]."""
        if self._measures is None:
            return sampling_stderr(outcomes, self._replicates)
        coefficients = np.einsum("mp,pc->mc", self._inverse, outcomes.astype(np.float64))
        return sampling_stderr(
            outcomes - np.einsum("pm,mc->pc", self._measures, coefficients), None
        )


def _measures(simulator: Simulator) -> Array:
    risks, factors = simulator.risks, simulator.real_discount_factors[1:]
    power, hydrogen = risks.power_price, simulator.hydrogen_factors
    wind, noise = (
        risks.wind_year * risks.wind_yield[:, None],
        simulator.hourly_noise[:, : len(factors)],
    )
    yearly = (power * wind, hydrogen * wind, np.sqrt(power * hydrogen), hydrogen, wind, noise)
    sales, hydrogen_sales, *others = (
        np.einsum("py,y->p", each, factors) / factors.sum() for each in yearly
    )
    cost = risks.investment
    # Tax bends the NPV.
    squares = (
        sales**2,
        hydrogen_sales**2,
        sales * hydrogen_sales,
        sales * cost,
        hydrogen_sales * cost,
    )
    if simulator.scenario.market.evolves and risks.build_out.any():
        others.append(risks.build_out)
    return np.column_stack([np.ones_like(cost), cost, sales, hydrogen_sales, *others, *squares])
