"""What full dispatch adds to a sweep's totals, above all by a battery, estimated from a sample.

The gain is smooth in size and price, so it is dispatched on a coarse grid and interpolated. Each
sampled year comes from another path, which averages the lasting risks far better than a few whole
paths would.
"""

from collections import ChainMap
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from ..arrays import Array, kernel
from ..finance.contracts import hydrogen_subsidy_eur_kg
from ..plant.conditions import Conditions, in_a_row
from ..plant.dispatch import dispatch_totals
from ..plant.layout import Plant, plant_per_mw
from ..plant.sweep import CashTotals, swept_plant
from ..scenario import Scenario
from ..timeline import MEAN_YEAR_HOURS
from .axes import interpolation
from .bidding import hydrogen_value_eur_mwh
from .margins import fold_margin, unfold_margin
from .memory import FITS, operating_inputs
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
# With a volume it bends in the size instead. These are times the size that makes it at full load.
_OFFTAKE_SIZE_NODES = (0.5, 1, 1.2, 1.45, 1.75, 2.1, 2.6, 3.3, 4.5, 7, 12)
_OFFTAKE_PRICE_NODES_EUR_KG = (0, 2, 4, 6, 10, 16, 30)


def needs_sample(scenario: Scenario) -> bool:
    """Whether a sweep alone would differ from full dispatch."""
    plant = plant_per_mw(scenario)
    is_linear = (
        plant.minimum_load == plant.part_load_gain == 0 and not scenario.electrolyser.stack_ageing
    )
    return (
        bool(unswept(scenario))
        or scenario.plans_hydrogen
        or (plant.optimises_load and not is_linear)
    )


@dataclass(frozen=True)
class SampledGain:
    mean: CashTotals  # [year, size, price]
    slopes_eur: Array  # of a year's revenue in each of `_risk_excess`: [risk, size, price]
    # Independent parts, which cancel between cells: [part, size, price], before tax.
    npv_errors_eur: Array

    @cached_property
    def npv_stderr_eur(self) -> Array:
        return np.linalg.norm(self.npv_errors_eur, axis=0)

    def part(self, rows: list[int], columns: list[int]) -> "SampledGain":
        def picked(cells: Array) -> Array:
            return np.ascontiguousarray(cells[..., columns, :][..., rows])

        mean = CashTotals(*map(picked, self.mean))
        return SampledGain(mean, picked(self.slopes_eur), picked(self.npv_errors_eur))

    def add_to(self, totals: CashTotals, simulator: Simulator, paths: slice) -> None:
        """To totals as [year, path, cell]."""
        mean = CashTotals(*(each.reshape(len(each), -1) for each in self.mean))
        slopes = self.slopes_eur.reshape(len(self.slopes_eur), -1)
        _add_gain(totals, mean, slopes, _risk_excess(simulator, paths))


def _risk_excess(simulator: Simulator, paths: slice) -> Array:
    """[risk, path, year], each with a mean of zero: power price, hydrogen price and wind."""
    risks = simulator.risks
    wind = risks.wind_year[paths] * risks.wind_yield[paths, None]
    return np.stack([risks.power_price[paths], simulator.hydrogen_factors[paths], wind]) - 1


@kernel
def _add_gain(totals: CashTotals, mean: CashTotals, slopes: Array, excess: Array) -> None:
    years, paths, cells = totals.hydrogen_kg.shape
    for year in range(years):
        for path in range(paths):
            power, hydrogen, wind = (
                excess[0, path, year],
                excess[1, path, year],
                excess[2, path, year],
            )
            for cell in range(cells):
                at = year, path, cell
                moved_eur = (
                    power * slopes[0, cell] + hydrogen * slopes[1, cell] + wind * slopes[2, cell]
                )
                totals.power_revenue_eur[at] += mean.power_revenue_eur[year, cell] + moved_eur
                totals.operating_cost_eur[at] += mean.operating_cost_eur[year, cell]
                totals.hydrogen_kg[at] += mean.hydrogen_kg[year, cell]
                totals.electrolyser_mwh[at] += mean.electrolyser_mwh[year, cell]


def sample_gain(
    simulator: Simulator, h2_prices: Array, capacities: Array, progress: Progress
) -> SampledGain:
    scenario, years = simulator.scenario, simulator.hours.years
    paths = scenario.simulation.paths
    size_nodes = _size_nodes(scenario, capacities)
    price_nodes = _nodes(
        h2_prices,
        _OFFTAKE_PRICE_NODES_EUR_KG if scenario.hydrogen.offtake_t_year else _PRICE_NODES_EUR_KG,
    )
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

    def sample_all() -> Array:
        # Enough hours for a call to be worth making, and few enough to stay in a fast cache.
        chunk_paths = 4 if len(price_nodes) == 1 else 1
        found = ChainMap(*map_chunks(sample, min(paths, len(year_of)), progress, chunk_paths))
        return np.stack([found[each] for each in range(len(year_of))], axis=1)

    key = "gain", operating_inputs(scenario), size_nodes.tobytes(), price_nodes.tobytes(), paths
    samples = CashTotals(*FITS.get(key, sample_all).copy())
    excess = _risk_excess(simulator, slice(paths))[:, path_of, year_of]
    slopes = _slopes(excess, samples.power_revenue_eur)
    samples.power_revenue_eur[:] -= np.einsum("rn,r...->n...", excess, slopes)
    to_years, to_sizes, to_prices = (
        interpolation(year_nodes, np.arange(years)),
        interpolation(size_nodes, capacities),
        interpolation(price_nodes, h2_prices),
    )
    if scenario.hydrogen.offtake_t_year and len(price_nodes) > 2:
        # This gain takes back what the sweep earns beyond the volume, which is a smooth curve.
        to_prices = scipy.interpolate.CubicSpline(price_nodes, np.eye(len(price_nodes)))(h2_prices)

    def on_surface(on_nodes: Array) -> Array:
        return np.einsum(
            "...sp,qp->...sq", np.einsum("...np,sn->...sp", on_nodes, to_sizes), to_prices
        )

    def by_year(sampled: Array) -> Array:
        means = sampled.reshape(rounds, len(year_nodes), *sampled.shape[1:]).mean(axis=0)
        return on_surface(np.einsum("yn,n...->y...", to_years, means)).copy()

    mean = CashTotals(*map(by_year, samples))
    by_year_eur_kg = h2_prices * simulator.hydrogen_shape[:, None, None]
    expected_eur_kg = by_year_eur_kg + hydrogen_subsidy_eur_kg(scenario)[:, None, None]
    unfold_margin(scenario, _as_one_path(mean, years), expected_eur_kg, is_gain=True)

    margins = samples.power_revenue_eur
    weights = (simulator.real_discount_factors[1:, None] * to_years).sum(axis=0)
    # Differences between successive samples measure the noise without the drift over the years.
    scale = np.sqrt((weights**2).sum() / rounds / (2 * max(len(margins) - 1, 1)))
    of_sampling = on_surface(scale * np.diff(margins, axis=0))
    # How far another curve through the same nodes lies stands for the error between them.
    npv = np.einsum("n,n...->...", np.tile(weights, rounds) / rounds, margins)
    curved = _curve(price_nodes, _curve(size_nodes, npv, capacities).T, h2_prices).T
    errors = np.concatenate([of_sampling, [curved - on_surface(npv)]], dtype=np.float32)
    # The cash flows already sell the gain's hydrogen at each path's own price.
    slopes, share = on_surface(slopes), scenario.running_electrolyser.mid_life_yield_share
    slopes[1] -= excess[1].any() * share * (by_year_eur_kg * mean.hydrogen_kg).mean(axis=0)
    return SampledGain(mean, np.ascontiguousarray(slopes), errors)


def _curve(nodes: Array, values: Array, axis: Array) -> Array:
    """Smooth along the first axis, and with no swing beyond the nodes' values."""
    if len(nodes) == len(axis):
        return values
    return scipy.interpolate.PchipInterpolator(nodes, values)(axis)


def _slopes(causes: Array, effects: Array) -> Array:
    """Least squares of [sample, ...] on [cause, sample]; zero when there is too little to fit."""
    centred = causes - causes.mean(axis=1, keepdims=True)
    weights = np.linalg.pinv(centred.T, rtol=1e-6) * (len(effects) >= 10)
    return np.einsum("rn,n...->r...", weights, effects)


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
    joined = in_a_row([year for year in years for _ in range(repeats)])
    hourly_weights = np.concatenate([each for each in weights for _ in range(repeats)])
    return joined._replace(hydrogen_value_eur_mwh=values_eur_mwh.ravel()), hourly_weights


def _as_one_path(totals: CashTotals, years: int) -> CashTotals:
    return CashTotals(*(each.reshape(years, 1, -1) for each in totals))


def _size_nodes(scenario: Scenario, capacities: Array) -> Array:
    plant = plant_per_mw(scenario, 1)
    if scenario.hydrogen.offtake_t_year == 0:
        return _nodes(capacities, _SIZE_NODES)
    steady_size = plant.offtake_mwh_year / MEAN_YEAR_HOURS / plant.electrolyser_mw
    # The duty to deliver comes with the smallest electrolyser.
    usual = {*capacities[:2], *(steady_size * each for each in _OFFTAKE_SIZE_NODES)}
    return _nodes(capacities, tuple(sorted(usual)))


def _nodes(axis: Array, usual: tuple[float, ...]) -> Array:
    inner = [node for node in usual if axis[0] < node < axis[-1]]
    return axis if len(axis) <= len(inner) + 2 else np.array([axis[0], *inner, axis[-1]])
