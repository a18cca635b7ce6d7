"""The NPV of every hydrogen price and electrolyser size, on every path."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..finance.returns import first_zeros, present_value
from ..finance.risk import Distribution, sampling_stderr
from ..scenario import Scenario, with_values
from .axes import PRICE_STEP_EUR_KG, SIZE_NODES, surface_axes
from .design import Design, value_design
from .grid import Grid
from .method import is_fitted
from .parallel import Progress, ignore_progress, part_of
from .sampled_gain import needs_sample
from .subsample import Subsample

_HIGHEST_PRICE_EUR_KG = 30
MOST_CELLS = 20_000
MOST_AXIS_POINTS = 1001
_MOST_SETTLED_CELLS, _FEWEST_SETTLED_PATHS = 1_000_000, 64  # of a fitted surface, times its paths
_MOST_STORED_VALUES = 100_000_000


class BestSizes(NamedTuple):
    capacity_ratio: Array
    npv_per_mw: Array


class Breakeven(NamedTuple):
    price_eur_kg: float | None = None
    stderr_eur_kg: float = 0.0


@dataclass(frozen=True, eq=False)
class Surface:
    """Per MW of wind. The last two axes of each array are [price, capacity]."""

    h2_prices: Array
    capacities: Array
    npv_per_mw: Array
    stderr_per_mw: Array
    path_npv_per_mw: Array  # [path, price, capacity], perhaps of the first paths alone
    hydrogen_kg_per_mw_year: Array
    cash_flow_per_mw: Array  # mean, in real money: [investment and years, price, capacity]
    grid: Grid
    subsample: Subsample | None = None

    @property
    def paths(self) -> int:
        return self.grid.scenario.simulation.paths

    @property
    def optimal_index(self) -> Array:
        return self.npv_per_mw.argmax(axis=1)

    @property
    def optimal_capacity(self) -> Array:
        return self.capacities[self.optimal_index]

    @cached_property
    def best_sizes(self) -> BestSizes:
        """At each price, from a parabola through the best node and its neighbours."""
        sizes, rows = self.capacities, np.arange(len(self.h2_prices))
        middle = self.optimal_index.clip(1, len(sizes) - 2)
        (x0, x1, x2), (y0, y1, y2) = zip(
            *((sizes[middle + step], self.npv_per_mw[rows, middle + step]) for step in (-1, 0, 1)),
            strict=True,
        )
        slope = (y1 - y0) / (x1 - x0)
        bend = np.minimum(((y2 - y1) / (x2 - x1) - slope) / (x2 - x0), -1e-9)
        peak = ((x0 + x1) / 2 - slope / (2 * bend)).clip(x0, x2).round(4)
        is_inside = middle == self.optimal_index
        npv = y0 + (peak - x0) * (slope + bend * (peak - x1))
        return BestSizes(
            np.where(is_inside, peak, self.optimal_capacity),
            np.where(is_inside, npv, self.npv_per_mw.max(axis=1)),
        )

    def npv_per_mw_at(self, row: int, column: int) -> Distribution:
        """On all paths. A fitted surface may have settled only the first ones."""
        if self.grid.response is None:
            gain = self.grid.gain
            return Distribution(
                self.path_npv_per_mw[:, row, column].astype(np.float64),
                self.grid.simulator.replicates(self.paths),
                other_stderr=float(gain.npv_stderr_eur[column, row]) if gain else 0.0,
            )
        return self._fitted_cell(row if self.capacities[column] else 0, column)[0]

    def quantiles_per_mw(self, row: int, chances: Sequence[float]) -> Array:
        """Of the NPV at one price, [chance, capacity]."""
        npv = self.path_npv_per_mw[:, row]
        return np.quantile(self.subsample.of_all_paths(npv) if self.subsample else npv, chances, 0)

    def cash_flow_per_mw_at(self, row: int, column: int) -> Array:
        if self.grid.response is None:
            return self.cash_flow_per_mw[:, row, column]
        return self._fitted_cell(row if self.capacities[column] else 0, column)[1]

    @cached_property
    def _fitted_cell(self) -> Callable[[int, int], tuple[Distribution, Array]]:
        """Kept, since each panel of a page asks."""
        grid = self.grid
        return lru_cache(maxsize=8)(lambda row, column: grid.fitted_cell(row, column))

    def added_per_mw(self, row: int, column: int) -> Distribution:
        """By the electrolyser, on each path."""
        added = self.npv_per_mw_at(row, column).minus(self.npv_per_mw_at(row, 0))
        return replace(added, other_stderr=math.hypot(*self._sample_errors(row, column)))

    def _sample_errors(self, row: int, column: int) -> Array:
        """The parts of the error in what the electrolyser adds that come from a sampled gain."""
        if self.grid.gain is None:
            return np.zeros(0)
        errors = self.grid.gain.npv_errors_eur
        return errors[:, column, row] - errors[:, 0, row]

    def cell(self, scenario: Scenario) -> tuple[int, int]:
        """The cell nearest the scenario's hydrogen price and electrolyser size."""
        return (
            int(np.abs(self.h2_prices - scenario.hydrogen.price_eur_kg).argmin()),
            int(np.abs(self.capacities - scenario.electrolyser.capacity_ratio).argmin()),
        )

    def breakeven_price_eur_kg(self, column: int) -> float | None:
        """The hydrogen price at which this size adds nothing; None if off the surface."""
        return self._breakeven_prices_eur_kg[column]

    @cached_property
    def _breakeven_prices_eur_kg(self) -> list[float | None]:
        """Kept, since every move of a slider draws them again."""
        return [None, *self._breakevens_eur_kg(slice(1, None), 0)]

    def breakeven(self, scenario: Scenario, design: Design | None = None) -> Breakeven:
        """The one price that is shown for this electrolyser, with its store if it has one.

        A surface that rests on a sample needs the design.
        """
        row, column = self.cell(scenario)
        if column == 0:
            return Breakeven()
        if design:
            added_eur = design.hydrogen_adds_eur or design.adds_eur[scenario.electrolyser.key]
            added_per_mw = added_eur.times(1 / scenario.wind.capacity_mw)
            return self._through(row, column, added_per_mw, is_dispatched=True)
        if (rough := self.breakeven_price_eur_kg(column)) is not None:
            row = int(np.abs(self.h2_prices - rough).argmin())
        return self._through(row, column, self.added_per_mw(row, column))

    def _through(
        self, row: int, column: int, added_per_mw: Distribution, is_dispatched: bool = False
    ) -> Breakeven:
        """Moved onto a better figure for one cell, so that its sign and the price always agree."""
        added = self.npv_per_mw[:, column] - self.npv_per_mw[:, 0]
        [price] = self._breakevens_eur_kg(slice(column, column + 1), added_per_mw.mean - added[row])
        if price is None or len(added) == 1:
            return Breakeven(price)
        # The error is that of the gain near this price, over how fast the gain rises there.
        near = int(np.abs(self.h2_prices - price).argmin())
        slope = np.gradient(added, self.h2_prices)[near]
        there = self.added_per_mw(near, column)
        stderr = there.stderr
        if is_dispatched and self.grid.gain:
            # The design replaces the sample at its own price, so only the change from there counts.
            change = self._sample_errors(near, column) - self._sample_errors(row, column)
            of_paths = max(replace(there, other_stderr=0).stderr, added_per_mw.stderr)
            stderr = math.hypot(of_paths, *change)
        return Breakeven(price, float(stderr / slope) if slope > 0 else 0.0)

    def _breakevens_eur_kg(self, columns: slice, extra_per_mw: float) -> list[float | None]:
        added = self.npv_per_mw[:, columns] - self.npv_per_mw[:, :1] + extra_per_mw
        is_known = (self.capacities[0] == 0) & ((added[0] <= 0) | (self.h2_prices[0] <= 0))
        prices = first_zeros(self.h2_prices, added)
        return [price if known else None for price, known in zip(prices, is_known, strict=True)]


def npv_surface(
    scenario: Scenario,
    h2_prices: Sequence[float] | Array,
    capacities: Sequence[float] | Array,
    progress: Progress = ignore_progress,
    keeps_sweeps: bool = False,
) -> Surface:
    """Value the scenario at each hydrogen price (EUR/kg, in equal steps) and electrolyser size."""
    prices = _checked_axis(scenario, "hydrogen.price_eur_kg", h2_prices)
    sizes = _checked_axis(scenario, "electrolyser.capacity_ratio", capacities)
    _check_grid(prices, sizes, scenario.simulation.paths)
    grid, paths = (
        Grid(scenario, prices, sizes, keeps_sweeps=keeps_sweeps),
        scenario.simulation.paths,
    )
    preparing = 0.85 if is_fitted(scenario) else 0.7 * needs_sample(scenario)
    grid = grid.prepared(part_of(progress, 0, preparing))
    simulator, replicates = grid.simulator, grid.simulator.replicates(paths)
    settled_paths, sample = _settled_paths(len(prices) * len(sizes), paths), None
    if grid.response and settled_paths < paths:
        sample = Subsample(grid.pilot_npv_eur(), replicates, settled_paths)
    settled, errors_eur, gain_stderr_eur = grid.outcomes(
        sample.weights if sample else np.full(paths, 1 / paths), part_of(progress, preparing, 1)
    )
    of_paths_eur = (
        sample.stderr(settled.npv_eur) if sample else sampling_stderr(settled.npv_eur, replicates)
    )
    stderr_eur = np.sqrt(of_paths_eur**2 + (errors_eur**2).sum(axis=0) + gain_stderr_eur**2)

    def by_price_and_size(by_cell: Array) -> Array:
        return by_cell.reshape(*by_cell.shape[:-1], len(sizes), len(prices)).swapaxes(-1, -2)

    return Surface(
        h2_prices=prices,
        capacities=sizes,
        npv_per_mw=by_price_and_size(
            present_value(settled.cash_eur, simulator.real_discount_factors)
        ),
        stderr_per_mw=by_price_and_size(stderr_eur),
        path_npv_per_mw=by_price_and_size(settled.npv_eur),
        hydrogen_kg_per_mw_year=by_price_and_size(settled.hydrogen_kg / simulator.hours.years),
        cash_flow_per_mw=by_price_and_size(settled.cash_eur),
        grid=grid,
        subsample=sample,
    )


def _settled_paths(cells: int, paths: int) -> int:
    if cells * paths <= _MOST_SETTLED_CELLS:
        return paths
    return max(2 ** (_MOST_SETTLED_CELLS // (8 * cells)).bit_length(), _FEWEST_SETTLED_PATHS)


def project_npv_eur(scenario: Scenario, progress: Progress = ignore_progress) -> Distribution:
    """By the surface's method, which is quicker than a design's."""
    cell = np.array(
        [[scenario.hydrogen.price_eur_kg], [scenario.electrolyser.capacity_ratio]], float
    )
    if is_fitted(scenario):
        npv_per_mw = Grid(scenario, *cell).prepared(progress).fitted_cell(0, 0)[0]
    else:
        npv_per_mw = npv_surface(scenario, cell[0], cell[1], progress).npv_per_mw_at(0, 0)
    return npv_per_mw.times(scenario.wind.capacity_mw)


def breakeven(
    scenario: Scenario, design: Design | None = None, progress: Progress = ignore_progress
) -> Breakeven:
    """As the dashboard shows it, or else from beyond its surface; None if no allowed price does."""
    if not scenario.electrolyser.is_built:
        return Breakeven()
    (prices, sizes), own = (
        surface_axes(scenario),
        np.array([0, scenario.electrolyser.capacity_ratio]),
    )
    if needs_sample(scenario):
        design = design or value_design(scenario)
    else:  # then the other sizes change nothing
        design, sizes = None, own
    found = npv_surface(scenario, prices, sizes, progress).breakeven(scenario, design)
    if found.price_eur_kg is not None:
        return found
    # The same steps, so that the design's price is among them.
    prices = np.arange(prices[0], _HIGHEST_PRICE_EUR_KG + 1e-9, PRICE_STEP_EUR_KG).round(9)
    return npv_surface(scenario, prices, own).breakeven(scenario, design)


def best_electrolyser_mw(scenario: Scenario, progress: Progress = ignore_progress) -> float:
    surface = npv_surface(scenario, [scenario.hydrogen.price_eur_kg], SIZE_NODES, progress)
    return float(surface.best_sizes.capacity_ratio[0]) * scenario.wind.capacity_mw


def _checked_axis(scenario: Scenario, key: str, points: Sequence[float] | Array) -> Array:
    axis = np.array(points, np.float64)
    if axis.ndim != 1 or not 1 <= len(axis) <= MOST_AXIS_POINTS:
        raise InputError(f"Give between 1 and {MOST_AXIS_POINTS} values of {key}.")
    for end in (axis.min(), axis.max()):
        with_values(scenario, {key: float(end)})
    if (np.diff(axis) <= 0).any():
        raise InputError(f"The values of {key} must rise.")
    return axis


def _check_grid(prices: Array, sizes: Array, paths: int) -> None:
    if np.abs(np.diff(prices, 2)).max(initial=0) > 1e-8:
        raise InputError("The hydrogen prices must rise in equal steps.")
    cells = len(prices) * len(sizes)
    most_cells = min(MOST_CELLS, _MOST_STORED_VALUES // paths)
    if cells > most_cells:
        raise InputError(
            f"The grid has {cells:,} cells, and at {paths:,} paths the limit is {most_cells:,}; "
            "take larger steps or fewer paths."
        )
