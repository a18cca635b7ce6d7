"""The paths of a grid of hydrogen prices and electrolyser sizes, by either method."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..finance.cash_flows import CashFlows
from ..finance.risk import Distribution
from ..plant.layout import plant_per_mw
from ..plant.sweep import CashTotals, Sweep
from ..scenario import Scenario, with_values
from .bidding import hydrogen_value_eur_mwh
from .margins import fold_margin, unfold_paths
from .memory import FITS, operating_inputs
from .method import is_fitted
from .parallel import Progress, ignore_progress, map_chunks, part_of
from .response import NO_FIT, Response, fitted_response
from .sampled_gain import SampledGain, needs_sample, sample_gain
from .settlement import NO_TOTALS, Settled, Settlement
from .simulator import Path, Simulator

_CHUNK_CELLS = 24_000  # paths times cells that are settled at once
_MOST_SWEPT_PATHS = 8
_PILOT_PRICES, _PILOT_SIZES = (0.25, 0.5, 0.75, 1), (0, 0.15, 0.5, 1)  # of the way along an axis


class Outcomes(NamedTuple):
    """Per MW of wind. Cells run through the prices for each size in turn."""

    settled: Settled
    fit_errors_eur: Array  # of the mean NPV: [group, cell], empty without a fit
    gain_stderr_eur: Array  # [cell]


@dataclass(frozen=True, eq=False)
class Grid:
    scenario: Scenario
    h2_prices: Array
    capacities: Array
    gain: SampledGain | None = None
    response: Response | None = None
    keeps_sweeps: bool = False  # of a few paths, for other discount rates and costs to reuse

    @property
    def _axes(self) -> tuple[bytes, bytes]:
        return self.h2_prices.tobytes(), self.capacities.tobytes()

    @property
    def _cells(self) -> int:
        return len(self.h2_prices) * len(self.capacities)

    @property
    def _chunk_paths(self) -> int:
        """As many as keep their totals in a cache. A fit alone needs no totals."""
        paths = _CHUNK_CELLS // max(self._cells, 100)
        if self.response:
            return max(paths, 4) * (1 if self.gain else 4)
        return max(min(paths, _MOST_SWEPT_PATHS, self.scenario.simulation.paths // 2), 1)

    @cached_property
    def _operating_inputs(self) -> Hashable:
        return operating_inputs(self.scenario)

    @cached_property
    def simulator(self) -> Simulator:
        return Simulator(self.scenario)

    @cached_property
    def _sweep(self) -> Sweep:
        simulator = self.simulator
        plants = [plant_per_mw(self.scenario, size) for size in self.capacities]
        return Sweep(
            plants, simulator.weights, simulator.hours.year_starts, simulator.contract.owed_shares
        )

    def prepared(self, progress: Progress) -> "Grid":
        """With the sample and the fit that its scenario needs."""
        gain = response = None
        scenario, fitting = self.scenario, progress
        if needs_sample(scenario):
            gain = sample_gain(
                self.simulator, self.h2_prices, self.capacities, part_of(progress, 0, 0.6)
            )
            fitting = part_of(progress, 0.6, 1)
        if is_fitted(scenario):
            # The axes stand for these inputs, and a sweep leaves other assets out.
            swept = with_values(
                scenario.without(*scenario.additions),
                {"hydrogen.price_eur_kg": 0},
            )
            cases = operating_inputs(swept), scenario.plans_hydrogen, self._axes
            response = fitted_response(self.simulator, cases, self._folded_totals, fitting)
        return replace(self, gain=gain, response=response)

    @lru_cache(maxsize=3)  # noqa: B019 (of all grids together: they are large, and wanted twice)
    def fitted_flows(self, row: int, column: int) -> CashFlows:
        """Of one cell, on all paths."""
        assert self.response
        simulator, scenario, price = self.simulator, self.scenario, float(self.h2_prices[row])
        case = column * len(self.h2_prices) + row
        totals = CashTotals(*self.response.totals_of_case(simulator, case))
        unfold_paths(simulator, totals, price)
        if self.gain:
            one_cell = CashTotals(*(each[:, :, None] for each in totals))
            self.gain.part([row], [column]).add_to(one_cell, simulator, slice(None))
            totals.electrolyser_mwh.clip(0, out=totals.electrolyser_mwh)  # a gain can overshoot
        sections = {
            "electrolyser": scenario.electrolyser.resized(self.capacities[column]),
            "hydrogen": scenario.hydrogen.model_copy(update={"price_eur_kg": price}),
        }
        cover_eur = simulator.expected_wind_cover_eur(slice(None))
        return simulator.cash_flows(scenario.model_copy(update=sections), totals, cover_eur)[0]

    def fitted_cell(self, row: int, column: int) -> tuple[Distribution, Array]:
        """One cell's NPV on all paths, and its mean cash flows."""
        assert self.response
        flows, case = self.fitted_flows(row, column), column * len(self.h2_prices) + row
        npv_eur = self.simulator.npv_eur(flows, self.response.errors_eur[:, :, case])
        gain_stderr_eur = float(self.gain.npv_stderr_eur[column, row]) if self.gain else 0.0
        return replace(npv_eur, other_stderr=gain_stderr_eur), flows.net_eur.mean(axis=1)

    def pilot_npv_eur(self) -> Array:
        """Of a few cells that span a fitted grid, on all paths: [path, cell]."""
        assert self.response
        prices, paths = len(self.h2_prices), self.scenario.simulation.paths
        rows = _nearest(self.h2_prices, _PILOT_PRICES)
        columns = _nearest(self.capacities, _PILOT_SIZES)
        pilots = Grid(
            self.scenario,
            self.h2_prices[rows],
            self.capacities[columns],
            self.gain and self.gain.part(rows, columns),
            self.response.part([column * prices + row for column in columns for row in rows]),
        )
        return pilots.outcomes(np.zeros(paths)).settled.npv_eur

    def outcomes(self, weights: Array, progress: Progress = ignore_progress) -> Outcomes:
        """Of the first paths, one for each weight. Means take these weights."""
        simulator, cells = self.simulator, self._cells
        settlement = Settlement(simulator, self.capacities, self.h2_prices)

        def settle(numbers: range) -> Settled:
            paths, fit = slice(numbers.start, numbers.stop), NO_FIT
            if self.response:
                totals, fit = NO_TOTALS, self.response.on_paths(simulator, paths)
                cover_eur = simulator.expected_wind_cover_eur(paths)
                if self.gain:
                    totals = CashTotals(*self._no_totals(numbers, np.float32))
            else:
                swept, cover_eur = self._swept_paths(numbers)
                totals = CashTotals(*swept)
            if self.gain:
                self.gain.add_to(totals, simulator, paths)
            return settlement.settle(paths, cover_eur, weights[paths], totals, fit)

        settled = Settled.joined(map_chunks(settle, len(weights), progress, self._chunk_paths))
        errors_eur = np.zeros((0, cells))
        if self.response:
            errors_eur = simulator.npv_errors_eur(self.response.errors_eur, settled.taxed_share)
        return Outcomes(
            settled, errors_eur, self.gain.npv_stderr_eur.ravel() if self.gain else np.zeros(cells)
        )

    def _received_eur_kg(self, path: Path) -> Array:
        return self.simulator.hydrogen_prices_eur_kg(
            slice(path.number, path.number + 1), self.h2_prices
        )

    def _swept(self, path: Path, dtype: type) -> CashTotals:
        values = hydrogen_value_eur_mwh(self.scenario, self._received_eur_kg(path)[:, 0])
        totals = self._sweep.totals(
            path.wind_level, path.price_eur_mwh, path.spot_eur_mwh, values, dtype
        )
        if (gain_eur := self.simulator.contract.baseload_gain_eur(path.spot_eur_mwh)).any():
            totals.power_revenue_eur[:] += gain_eur[:, None, None]
        return totals

    def _no_totals(self, numbers: range, dtype: type) -> Array:
        """[total, year, path, cell]"""
        shape = len(CashTotals._fields), self.simulator.hours.years, len(numbers), self._cells
        return np.zeros(shape, dtype)

    def _swept_paths(self, numbers: range) -> tuple[Array, Array]:
        """Their totals, and their wind cover as [year, path]."""
        simulator, dtype = self.simulator, np.float32 if self.keeps_sweeps else np.float64

        def sweep() -> tuple[Array, Array]:
            totals, covers_eur = self._no_totals(numbers, dtype), []
            for place, path in enumerate(map(simulator.path, numbers)):
                for total, own in zip(totals, self._swept(path, dtype), strict=True):
                    total[:, place] = own.reshape(-1, self._cells)
                covers_eur.append(simulator.wind_cover_eur(path))
            return totals, np.stack(covers_eur, axis=1)

        if not self.keeps_sweeps or self.scenario.support.cover_share:
            return sweep()
        totals, cover_eur = FITS.get((self._operating_inputs, self._axes, numbers), sweep)
        return totals.copy() if self.gain else totals, cover_eur

    def _folded_totals(self, path: Path) -> CashTotals:
        totals = CashTotals(
            *(each.reshape(len(each), 1, -1) for each in self._swept(path, np.float32))
        )
        fold_margin(self.scenario, totals, self._received_eur_kg(path))
        return CashTotals(*(each[:, 0] for each in totals))

    def __getstate__(self) -> dict[str, object]:
        """What is cached here is quicker to make again than to store."""
        return {name: getattr(self, name) for name in self.__dataclass_fields__}


def _nearest(axis: Array, shares: tuple[float, ...]) -> list[int]:
    return sorted({int(np.abs(axis - axis[0] - share * np.ptp(axis)).argmin()) for share in shares})
