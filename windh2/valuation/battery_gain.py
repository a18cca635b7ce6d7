"""What a battery adds to the yearly totals across a surface, estimated from a sample.

The gain is smooth in size and price, so it is dispatched on a coarse grid and interpolated. Each
sampled year comes from another path, which averages the lasting risks far better than a few whole
paths would.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, kernel
from ..finance.contracts import hydrogen_subsidy_eur_kg
from ..plant.dispatch import Conditions, dispatch_totals
from ..plant.layout import net_yield_kg_mwh, plant_per_mw
from ..plant.sweep import COST, HYDROGEN_KG, REVENUE, RUNNING_HOURS
from .parallel import Progress, map_chunks
from .simulator import Simulator

_PATHS_PER_ROUND = 200
_MOST_ROUNDS = 8
_FEWEST_YEARS = 16
# The gain bends most where a small electrolyser competes for curtailed power, and where the
# hydrogen value passes through the usual power prices.
_SIZE_NODES = (0, 0.025, 0.05, 0.1, 0.2, 0.35, 0.6, 1)
_PRICE_NODES_EUR_KG = (0, 1, 2, 3, 4, 5, 7, 10, 15, 30)


@dataclass(frozen=True)
class BatteryGain:
    mean_totals: Array  # [year, total, size, price]
    revenue_per_price_factor: Array  # [size, price]; the gain rises with the price level
    npv_stderr_eur: Array  # [size, price], before tax

    def add_to(self, totals: Array, power_price_factors: Array) -> None:
        """To one path's totals, with its yearly factors."""
        years, cells = len(totals), self.revenue_per_price_factor.size
        _add_gain(
            totals.reshape(years, 4, cells),
            self.mean_totals.reshape(years, 4, cells),
            self.revenue_per_price_factor.ravel(),
            power_price_factors,
        )


@kernel
def _add_gain(totals: Array, mean_gains: Array, slopes: Array, price_factors: Array) -> None:
    for year in range(len(totals)):
        own, gains, excess = totals[year], mean_gains[year], price_factors[year] - 1
        for cell in range(len(slopes)):
            own[REVENUE, cell] += gains[REVENUE, cell] + excess * slopes[cell]
            own[COST, cell] += gains[COST, cell]
            own[HYDROGEN_KG, cell] += gains[HYDROGEN_KG, cell]
            hours = own[RUNNING_HOURS, cell] + gains[RUNNING_HOURS, cell]
            own[RUNNING_HOURS, cell] = min(max(hours, 0.0), 8784.0)  # interpolation can overshoot


def estimate_battery_gain(
    simulator: Simulator, h2_prices: Array, capacities: Array, progress: Progress
) -> BatteryGain:
    scenario, years, paths = (
        simulator.scenario,
        simulator.hours.years,
        simulator.scenario.simulation.paths,
    )
    size_nodes, price_nodes = (
        _nodes(capacities, _SIZE_NODES),
        _nodes(h2_prices, _PRICE_NODES_EUR_KG),
    )
    rounds = min(max(paths // _PATHS_PER_ROUND, 1), _MOST_ROUNDS)
    # With fewer paths than years, their own error dwarfs the gain's, and some years are enough.
    year_nodes = np.linspace(0, years - 1, min(max(paths, _FEWEST_YEARS), years)).round()
    year_of = np.tile(year_nodes.astype(np.int64), rounds)
    path_of = np.arange(len(year_of)) % paths

    def sample(numbers: range) -> list[Array]:
        return [
            _gain_in_year(
                simulator, int(path_of[each]), int(year_of[each]), size_nodes, price_nodes
            )
            for each in numbers
        ]

    subject = scenario, size_nodes.tolist(), price_nodes.tolist()
    samples = np.concatenate(list(map_chunks(sample, len(year_of), progress, subject)))
    price_excess = simulator.market.risks.power_price[path_of, year_of] - 1
    slope = _slope(price_excess, samples[:, REVENUE])
    samples[:, REVENUE] -= np.multiply.outer(price_excess, slope)
    margins = samples[:, REVENUE] - samples[:, COST]
    samples = samples.reshape(rounds, len(year_nodes), *samples.shape[1:])
    to_years, to_sizes, to_prices = (
        _interpolation(year_nodes, np.arange(years)),
        _interpolation(size_nodes, capacities),
        _interpolation(price_nodes, h2_prices),
    )

    def on_surface(on_nodes: Array) -> Array:
        return np.einsum(
            "...sp,qp->...sq", np.einsum("...np,sn->...sp", on_nodes, to_sizes), to_prices
        )

    totals = on_surface(np.einsum("yn,n...->y...", to_years, samples.mean(axis=0))).copy()
    expected_eur_kg = h2_prices + hydrogen_subsidy_eur_kg(scenario)[:, None]
    totals[:, REVENUE] -= (
        totals[:, HYDROGEN_KG] * _worth_eur_kg(simulator, expected_eur_kg)[:, None, :]
    )

    # Differences between successive samples measure the noise without the drift over the years.
    noise = np.sqrt((np.diff(margins, axis=0) ** 2).sum(axis=0) / (2 * max(len(margins) - 1, 1)))
    weights = (simulator.real_discount_factors[1:, None] * to_years).sum(axis=0)
    stderr = noise * np.sqrt((weights**2).sum() / rounds)
    return BatteryGain(totals, on_surface(slope), on_surface(stderr))


def _slope(cause: Array, effects: Array) -> Array:
    """Least squares along the first axis; zero when there is too little to fit."""
    centred = cause - cause.mean()
    if len(cause) < 10 or not centred.any():
        return np.zeros(effects.shape[1:])
    return np.einsum("n,n...->...", centred, effects) / (centred**2).sum()


def _gain_in_year(
    simulator: Simulator, number: int, year: int, sizes: Array, prices: Array
) -> Array:
    """[total, size, price]. The hydrogen's worth is folded into the revenue.

    That sum is smooth, whereas its two parts swap abruptly as the hydrogen price rises.
    """
    path, weights = simulator.path(number), simulator.weights[simulator.hours.year(year)]
    received_eur_kg = simulator.hydrogen_prices_eur_kg(slice(number, number + 1), prices)[year, 0]
    values_eur_mwh = simulator.hydrogen_value_eur_mwh(received_eur_kg)
    hours, runs = simulator.conditions(path, 0).year(year), values_eur_mwh > 0
    gain = np.empty((4, len(sizes), len(prices)))

    def gain_of(size: float, conditions: Conditions, weights: Array) -> Array:
        plant = plant_per_mw(simulator.scenario, size)
        without = dispatch_totals(plant._replace(battery_mw=0.0), conditions, weights)
        return (dispatch_totals(plant, conditions, weights) - without)[:4]

    if sizes[0] == 0 or not runs.all():  # wherever no hydrogen is made, the gain is the same
        gain[:] = gain_of(0, hours, weights)[:, :, None]
    at_each_value = hours.repeated(values_eur_mwh[runs]), np.tile(weights, runs.sum())
    for row in np.flatnonzero(sizes):
        gain[:, row, runs] = gain_of(sizes[row], *at_each_value)
    gain[REVENUE] += gain[HYDROGEN_KG] * _worth_eur_kg(simulator, received_eur_kg)
    return gain


def _worth_eur_kg(simulator: Simulator, received_eur_kg: Array) -> Array:
    """What a kg from a new stack earns after ageing and variable cost."""
    return simulator.hydrogen_value_eur_mwh(received_eur_kg) / net_yield_kg_mwh(simulator.scenario)


def _nodes(axis: Array, usual: tuple[float, ...]) -> Array:
    inner = [node for node in usual if axis[0] < node < axis[-1]]
    return axis if len(axis) <= len(inner) + 2 else np.array([axis[0], *inner, axis[-1]])


def _interpolation(nodes: Array, axis: Array) -> Array:
    """Weights [point, node] of linear interpolation."""
    return np.array([np.interp(axis, nodes, unit) for unit in np.eye(len(nodes))]).T
