"""What full dispatch adds to a sweep's totals, above all by a battery, estimated from a sample.

The gain is smooth in size and price, so it is dispatched on a coarse grid and interpolated. Each
sampled year comes from another path, which averages the lasting risks far better than a few whole
paths would.
"""

from collections import ChainMap
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, kernel
from ..finance.contracts import hydrogen_subsidy_eur_kg
from ..plant.dispatch import Conditions, dispatch_totals
from ..plant.layout import Plant, plant_per_mw
from ..plant.sweep import CashTotals, swept_plant
from ..scenario import Scenario
from .axes import interpolation
from .bidding import hydrogen_value_eur_mwh
from .margins import fold_margin, unfold_margin
from .method import is_fitted, unswept
from .parallel import Progress, map_chunks
from .simulator import Path, Simulator

_PATHS_PER_ROUND = 200
_MOST_ROUNDS = 8
_FEWEST_YEARS = 16
# For the fast method: dispatches of each project year, and paths that the years are taken from.
_MOST_FAST_DISPATCHES, _MOST_FAST_PATHS = 40, 32
# The gain bends most where a small electrolyser competes for curtailed power, and where the
# hydrogen value passes through the usual power prices.
_SIZE_NODES = (0, 0.025, 0.05, 0.1, 0.2, 0.35, 0.6, 1)
_PRICE_NODES_EUR_KG = (0, 1, 2, 3, 4, 5, 7, 10, 15, 30)


def needs_sample(scenario: Scenario) -> bool:
    """Whether a sweep alone would differ from full dispatch."""
    plant = plant_per_mw(scenario)
    is_linear = (
        plant.minimum_load == plant.part_load_gain == 0 and not scenario.electrolyser.stack_ageing
    )
    return bool(unswept(scenario)) or (plant.optimises_load and not is_linear)


@dataclass(frozen=True)
class SampledGain:
    mean: CashTotals  # [year, size, price]
    revenue_per_price_factor: Array  # [size, price]; the gain rises with the price level
    npv_stderr_eur: Array  # [size, price], before tax

    def part(self, row: int, columns: list[int]) -> "SampledGain":
        def picked(cells: Array) -> Array:
            return np.ascontiguousarray(cells[..., columns, row : row + 1])

        mean = CashTotals(*map(picked, self.mean))
        return SampledGain(mean, picked(self.revenue_per_price_factor), picked(self.npv_stderr_eur))

    def add_to(self, totals: CashTotals, power_price_factors: Array) -> None:
        """To totals as [year, path, cell], with those paths' yearly factors."""
        mean = CashTotals(*(each.reshape(len(each), -1) for each in self.mean))
        _add_gain(totals, mean, self.revenue_per_price_factor.ravel(), power_price_factors)


@kernel
def _add_gain(totals: CashTotals, mean: CashTotals, slopes: Array, price_factors: Array) -> None:
    years, paths, cells = totals.hydrogen_kg.shape
    for year in range(years):
        for path in range(paths):
            excess = price_factors[path, year] - 1
            for cell in range(cells):
                at = year, path, cell
                totals.power_revenue_eur[at] += (
                    mean.power_revenue_eur[year, cell] + excess * slopes[cell]
                )
                totals.operating_cost_eur[at] += mean.operating_cost_eur[year, cell]
                totals.hydrogen_kg[at] += mean.hydrogen_kg[year, cell]
                mwh = totals.electrolyser_mwh[at] + mean.electrolyser_mwh[year, cell]
                totals.electrolyser_mwh[at] = max(mwh, 0)  # interpolation can overshoot


def sample_gain(
    simulator: Simulator, h2_prices: Array, capacities: Array, progress: Progress
) -> SampledGain:
    scenario, years = simulator.scenario, simulator.hours.years
    paths = scenario.simulation.paths
    size_nodes = _nodes(capacities, _SIZE_NODES)
    price_nodes = _nodes(h2_prices, _PRICE_NODES_EUR_KG)
    rounds = min(max(paths // _PATHS_PER_ROUND, 1), _MOST_ROUNDS)
    if is_fitted(scenario):
        rounds = min(rounds, max(_MOST_FAST_DISPATCHES // (len(size_nodes) * len(price_nodes)), 1))
        paths = _MOST_FAST_PATHS
    # With fewer paths than years, their own error dwarfs the gain's, and some years are enough.
    year_nodes = np.linspace(0, years - 1, min(max(paths, _FEWEST_YEARS), years)).round()
    year_of = np.tile(year_nodes.astype(np.int64), rounds)
    path_of = np.arange(len(year_of)) % paths

    plants = [plant_per_mw(scenario, size) for size in size_nodes]

    def sample(numbers: range) -> dict[int, Array]:
        own, drawn = (
            np.flatnonzero(np.isin(path_of, numbers)),
            {each: simulator.path(each) for each in numbers},
        )
        years = [(drawn[path_of[each]], year_of[each]) for each in own]
        gain = _gain_in_years(simulator, years, plants, price_nodes)
        return dict(zip(own, np.stack(gain, axis=1), strict=True))

    # Enough hours for a call to be worth making, and few enough to stay in the processor's cache.
    chunk_paths = 4 if len(price_nodes) == 1 else 1
    found = ChainMap(*map_chunks(sample, min(paths, len(year_of)), progress, chunk_paths))
    samples = CashTotals(*np.stack([found[each] for each in range(len(year_of))], axis=1))
    price_excess = simulator.risks.power_price[path_of, year_of] - 1
    slope = _slope(price_excess, samples.power_revenue_eur)
    samples.power_revenue_eur[:] -= np.multiply.outer(price_excess, slope)
    to_years, to_sizes, to_prices = (
        interpolation(year_nodes, np.arange(years)),
        interpolation(size_nodes, capacities),
        interpolation(price_nodes, h2_prices),
    )

    def on_surface(on_nodes: Array) -> Array:
        return np.einsum(
            "...sp,qp->...sq", np.einsum("...np,sn->...sp", on_nodes, to_sizes), to_prices
        )

    def by_year(sampled: Array) -> Array:
        means = sampled.reshape(rounds, len(year_nodes), *sampled.shape[1:]).mean(axis=0)
        return on_surface(np.einsum("yn,n...->y...", to_years, means)).copy()

    mean = CashTotals(*map(by_year, samples))
    expected_eur_kg = h2_prices + hydrogen_subsidy_eur_kg(scenario)[:, None, None]
    unfold_margin(scenario, _as_one_path(mean, years), expected_eur_kg, is_gain=True)

    # Differences between successive samples measure the noise without the drift over the years.
    margins = samples.power_revenue_eur
    noise = np.sqrt((np.diff(margins, axis=0) ** 2).sum(axis=0) / (2 * max(len(margins) - 1, 1)))
    weights = (simulator.real_discount_factors[1:, None] * to_years).sum(axis=0)
    stderr = noise * np.sqrt((weights**2).sum() / rounds)
    return SampledGain(mean, on_surface(slope), on_surface(stderr))


def _slope(cause: Array, effects: Array) -> Array:
    """Least squares along the first axis; zero when there is too little to fit."""
    centred = cause - cause.mean()
    if len(cause) < 10 or not centred.any():
        return np.zeros(effects.shape[1:])
    return np.einsum("n,n...->...", centred, effects) / (centred**2).sum()


def _gain_in_years(
    simulator: Simulator, years: list[tuple[Path, int]], plants: list[Plant], prices: Array
) -> CashTotals:
    """Each [year, size, price]. With the margin folded in."""
    scenario, received, hours = simulator.scenario, [], []
    wholes = {path.number: path for path, _ in years}
    conditions = {number: simulator.conditions(path, 0) for number, path in wholes.items()}
    for path, year in years:
        paths = slice(path.number, path.number + 1)
        received.append(simulator.hydrogen_prices_eur_kg(paths, prices)[year])
        hours.append(conditions[path.number].year(year).curtailed_as(plants[0]))
    received_eur_kg = np.stack(received)
    values_eur_mwh = hydrogen_value_eur_mwh(scenario, received_eur_kg[:, 0])
    weights = [simulator.weights[simulator.hours.year(year)] for _, year in years]
    at_all_prices = at_one_price = _in_a_row(hours, weights, values_eur_mwh)
    if len(prices) > 1:
        at_one_price = _in_a_row(hours, weights, values_eur_mwh[:, :1])
    gain = CashTotals(*np.empty((len(CashTotals._fields), len(years), len(plants), len(prices))))
    for row, plant in enumerate(plants):
        run = at_all_prices if plant.electrolyser_mw else at_one_price
        full, swept = (dispatch_totals(each, *run) for each in (plant, swept_plant(plant)))
        for name, total in gain._asdict().items():
            total[:, row] = (getattr(full, name) - getattr(swept, name)).reshape(len(years), -1)
    fold_margin(scenario, _as_one_path(gain, len(years)), received_eur_kg)
    return gain


def _in_a_row(
    years: list[Conditions], weights: list[Array], values_eur_mwh: Array
) -> tuple[Conditions, Array]:
    """Each year once for each of its hydrogen values, so that one call dispatches them all."""
    repeats = values_eur_mwh.shape[1]

    def joined(parts: Iterable[Any]) -> Array:
        return np.concatenate([part for part in parts for _ in range(repeats)], axis=None)

    return Conditions(
        capacity_factor=joined(each.capacity_factor for each in years),
        price_eur_mwh=joined(each.price_eur_mwh for each in years),
        spot_eur_mwh=joined(each.spot_eur_mwh for each in years),
        hydrogen_value_eur_mwh=values_eur_mwh.ravel(),
        battery_mwh=joined(each.battery_mwh for each in years),
        plan_hours=years[0].plan_hours,
        year_starts=np.append(0, joined(len(each.capacity_factor) for each in years).cumsum()),
        owed_share=joined(each.owed_share for each in years),
        curtailment=joined(each.curtailment for each in years),
    ), joined(weights)


def _as_one_path(totals: CashTotals, years: int) -> CashTotals:
    return CashTotals(*(each.reshape(years, 1, -1) for each in totals))


def _nodes(axis: Array, usual: tuple[float, ...]) -> Array:
    inner = [node for node in usual if axis[0] < node < axis[-1]]
    return axis if len(axis) <= len(inner) + 2 else np.array([axis[0], *inner, axis[-1]])
