"""The functions of a year's lasting risks to which the fast method fits its totals."""

import numpy as np

from ..arrays import Array
from ..finance.contracts import hydrogen_fixed_shares
from .memory import FITS
from .simulator import Simulator


def fitted_terms(simulator: Simulator) -> Array:
    """[year, term, path]: uncorrelated over the paths, and the first is one."""
    scenario = simulator.scenario
    key = (
        scenario.risks,
        scenario.simulation,
        simulator.hours.years,
        hydrogen_fixed_shares(scenario).tobytes(),
        scenario.market.model,
        scenario.market.evolves,
    )
    return FITS.get(key, lambda: _orthonormal(_raw_terms(simulator)))


def _raw_terms(simulator: Simulator) -> list[Array]:
    """A margin doubles when both prices do. Terms that do the same stay tame in the tails."""
    risks = simulator.risks
    power, hydrogen = risks.power_price.T, simulator.hydrogen_factors.T
    wind = risks.wind_year.T * risks.wind_yield - 1
    ratio = np.cbrt(hydrogen / power)
    by_price = [np.ones_like(power), power, hydrogen, power * ratio, hydrogen / ratio]
    terms = [*by_price, *(wind * each for each in by_price[:3]), wind**2 * power]
    if simulator.scenario.market.evolves:
        # The outlooks end a step beyond low and high, so the effect of the build-out levels off.
        steps, levelled = risks.build_out, np.tanh(risks.build_out / 2)
        terms += [steps * power, steps * hydrogen, levelled * power, levelled**2 * power]
    # In the published market a windy year also lowers the price.
    return terms + [power * risks.wind_year.T] * (simulator.scenario.market.model == "published")


def _orthonormal(terms: list[Array]) -> Array:
    """In each year. A term that adds nothing, as when a risk is off, is zero or left out."""
    found: list[Array] = []
    for term in terms:
        rest = np.array(term, order="C")
        for earlier in found:
            rest -= np.einsum("yp,yp->y", rest, earlier)[:, None] / rest.shape[1] * earlier
        size = np.sqrt(np.mean(rest**2, axis=1, keepdims=True))
        if (size > 1e-8).any():
            found.append(rest * np.where(size > 1e-8, 1 / np.maximum(size, 1e-8), 0))
    return np.stack(found, axis=1, dtype=np.float32)
