"""The NPV of every hydrogen price and electrolyser size, on every path."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..finance.returns import first_zero, present_value
from ..finance.risk import Distribution
from ..plant.layout import plant_per_mw
from ..plant.sweep import Sweep
from ..scenario import Scenario, with_values
from .axes import SIZE_NODES
from .bidding import hydrogen_value_eur_mwh
from .parallel import Progress, ignore_progress, map_chunks, part_of
from .sampled_gain import needs_sample, sample_gain
from .settlement import Settlement
from .simulator import Simulator

_HIGHEST_PRICE_EUR_KG = 30
MOST_CELLS = 20_000
MOST_AXIS_POINTS = 1001
_MOST_STORED_VALUES = 100_000_000


class BestSizes(NamedTuple):
    capacity_ratio: Array
    npv_per_mw: Array


@dataclass(frozen=True)
class Surface:
    """Per MW of wind. The last two axes of each array are [price, capacity]."""

    h2_prices: Array
    capacities: Array
    npv_per_mw: Array
    stderr_per_mw: Array
    path_npv_per_mw: Array  # [path, price, capacity]
    hydrogen_kg_per_mw_year: Array
    cash_flow_per_mw: Array  # mean, in real money: [investment and years, price, capacity]

    @property
    def paths(self) -> int:
        return len(self.path_npv_per_mw)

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

    def added_per_mw(self, row: int, column: int) -> Distribution:
        """By the electrolyser, on each path."""
        npv = self.path_npv_per_mw[:, row].astype(np.float64)
        return Distribution(npv[:, column] - npv[:, 0])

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
        columns = range(len(self.capacities))
        return [self.shifted_breakeven_price_eur_kg(column, 0) for column in columns]

    def shifted_breakeven_price_eur_kg(self, column: int, extra_per_mw: float) -> float | None:
        """If this size added so much more at every price."""
        added = self.npv_per_mw[:, column] - self.npv_per_mw[:, 0] + extra_per_mw
        if column == 0 or self.capacities[0] != 0 or (added[0] > 0 and self.h2_prices[0] > 0):
            return None
        return first_zero(self.h2_prices, added)


def npv_surface(
    scenario: Scenario,
    h2_prices: Sequence[float] | Array,
    capacities: Sequence[float] | Array,
    progress: Progress = ignore_progress,
) -> Surface:
    """Value the scenario at each hydrogen price (EUR/kg, in equal steps) and electrolyser size."""
    prices = _checked_axis(scenario, "hydrogen.price_eur_kg", h2_prices)
    sizes = _checked_axis(scenario, "electrolyser.capacity_ratio", capacities)
    _check_grid(prices, sizes, scenario.simulation.paths)
    simulator = Simulator(scenario)
    years, paths, cells = simulator.hours.years, scenario.simulation.paths, len(sizes) * len(prices)

    gain = None
    if needs_sample(scenario):
        gain = sample_gain(simulator, prices, sizes, part_of(progress, 0, 0.7))
        progress = part_of(progress, 0.7, 1)
    plants = [plant_per_mw(scenario, size) for size in sizes]
    sweep = Sweep(
        plants, simulator.weights, simulator.hours.year_starts, simulator.contract.owed_shares
    )
    settlement = Settlement(simulator, sizes, len(prices))

    def value_chunk(numbers: range) -> tuple[Array, Array, Array]:
        cash_sum, kg_sum = np.zeros((years + 1, cells)), np.zeros(cells)
        npv = np.empty((len(numbers), cells), np.float32)
        received = simulator.hydrogen_prices_eur_kg(slice(numbers.start, numbers.stop), prices)
        received = np.ascontiguousarray(received.swapaxes(0, 1))
        for number, received_eur_kg, values_eur_mwh in zip(
            numbers, received, hydrogen_value_eur_mwh(scenario, received), strict=True
        ):
            path = simulator.path(number)
            totals = sweep.totals(
                path.wind_level, path.price_eur_mwh, path.spot_eur_mwh, values_eur_mwh
            )
            if gain is not None:
                gain.add_to(totals, simulator.market.risks.power_price[number])
            npv[number - numbers.start] = settlement.npv_eur(
                number, totals, received_eur_kg, simulator.wind_cover_eur(path), cash_sum, kg_sum
            )
        return npv, cash_sum, kg_sum

    cash_sum, kg_sum = np.zeros((years + 1, cells)), np.zeros(cells)
    path_npv, done = np.empty((paths, cells), np.float32), 0
    subject = scenario, prices.tolist(), sizes.tolist()
    for chunk_npv, chunk_cash, chunk_kg in map_chunks(value_chunk, paths, progress, subject):
        path_npv[done : done + len(chunk_npv)] = chunk_npv
        done += len(chunk_npv)
        cash_sum += chunk_cash
        kg_sum += chunk_kg

    def by_price_and_size(by_cell: Array) -> Array:
        return by_cell.reshape(*by_cell.shape[:-1], len(sizes), len(prices)).swapaxes(-1, -2)

    variance_of_mean = path_npv.var(axis=0, ddof=1).astype(np.float64) / paths
    if gain is not None:
        variance_of_mean += gain.npv_stderr_eur.ravel() ** 2
    return Surface(
        h2_prices=prices,
        capacities=sizes,
        npv_per_mw=by_price_and_size(
            present_value(cash_sum / paths, simulator.real_discount_factors)
        ),
        stderr_per_mw=by_price_and_size(np.sqrt(variance_of_mean)),
        path_npv_per_mw=by_price_and_size(path_npv),
        hydrogen_kg_per_mw_year=by_price_and_size(kg_sum / (paths * years)),
        cash_flow_per_mw=by_price_and_size(cash_sum / paths),
    )


def npv_paths_eur(scenario: Scenario, progress: Progress = ignore_progress) -> Array:
    """The whole project's NPV on each path, by the surface's fast method."""
    surface = npv_surface(
        scenario, [scenario.hydrogen.price_eur_kg], [scenario.electrolyser.capacity_ratio], progress
    )
    return surface.path_npv_per_mw[:, 0, 0].astype(np.float64) * scenario.wind.capacity_mw


def breakeven_price_eur_kg(
    scenario: Scenario, progress: Progress = ignore_progress
) -> float | None:
    """The hydrogen price at which the electrolyser adds nothing; None if no allowed price does."""
    if scenario.electrolyser.capacity_ratio == 0:
        return None
    sizes = [0, scenario.electrolyser.capacity_ratio]
    prices = np.linspace(0, _HIGHEST_PRICE_EUR_KG, 301)
    price = npv_surface(scenario, prices, sizes, progress).breakeven_price_eur_kg(1)
    if price is None or not needs_sample(scenario):
        return price
    # The sampled gain is interpolated between few prices, so look again close to the answer.
    nearby = np.linspace(max(price - 0.2, 0), min(price + 0.2, _HIGHEST_PRICE_EUR_KG), 9)
    return npv_surface(scenario, nearby, sizes).breakeven_price_eur_kg(1) or price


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
