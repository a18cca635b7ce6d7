"""The fast method: how each year's operation answers to the lasting risks.

A library of paths is simulated and dispatched hour by hour. For each project year, its totals are
fitted by least squares to that year's price, wind and hydrogen factors. The fit then gives the
totals of thousands of paths for next to nothing, and the scatter about it stands for the hourly
noise. It knows nothing of the market or the plant, so it holds whatever those are.

Where the fit misses the true curve, it misses it evenly to both sides, so the mean has no bias and
the miss counts in the error.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Array, inner_kernel, kernel
from ..lanes import Vector, convert, filled, load, load_first, prefetch, store
from .memory import FITS
from .method import library_paths
from .parallel import Progress, map_chunks, part_of
from .simulator import Path, Simulator, sums_by_span
from .terms import fitted_terms

ERROR_GROUPS, LANES = 16, 16
_CHUNK_PATHS, _CASES_AT_ONCE, _ROWS_AT_ONCE = 4, 4096, 4


class FittedPaths(NamedTuple):
    """A response on some paths, for a kernel."""

    coefficients: Array
    rows: Array
    noise_sd_eur: Array
    terms: Array  # [path, year, term]
    noise: Array  # [year, path]


def _empty(dimensions: int, dtype: type = np.float32) -> Array:
    return np.zeros((0,) * dimensions, dtype)


NO_FIT = FittedPaths(_empty(4), _empty(1, np.int64), _empty(2), _empty(3), _empty(2))


@dataclass(frozen=True)
class Response:
    """A case is one plant at one hydrogen price. The first total is the operating margin."""

    coefficients: Array  # [total that is not always zero, year, term, case]
    rows: Array  # each total's row among those, or -1
    noise_sd_eur: Array  # of the margin, [year, case]
    # Of the mean margin, [span of years, group of paths, case]. Groups are independent, but spans
    # are not: what the fit misses of a lasting risk, it misses in every year of that path.
    errors_eur: Array
    library: Array  # the totals that were fitted, [total, year, path, case], if they were kept

    def part(self, cases: list[int]) -> "Response":
        by_case = self.coefficients, self.noise_sd_eur, self.errors_eur
        coefficients, noise_sd_eur, errors_eur = (each.take(cases, axis=-1) for each in by_case)
        return Response(coefficients, self.rows, noise_sd_eur, errors_eur, np.zeros(0))

    def on_paths(self, simulator: Simulator, paths: slice) -> FittedPaths:
        terms = np.ascontiguousarray(fitted_terms(simulator)[:, :, paths].transpose(2, 0, 1))
        noise = simulator.hourly_noise[:, paths].astype(np.float32)
        return FittedPaths(self.coefficients, self.rows, self.noise_sd_eur, terms, noise)

    def totals_of_case(self, simulator: Simulator, case: int) -> list[Array]:
        """Each [year, path], on all paths."""
        terms, own = fitted_terms(simulator), self.coefficients[..., case]
        own = np.resize(own, (max(len(own), _ROWS_AT_ONCE), *own.shape[1:]))
        fitted = _product(own.swapaxes(0, 1), terms)
        totals = [
            fitted[:, row].astype(np.float64) if row >= 0 else np.zeros(fitted[:, 0].shape)
            for row in self.rows
        ]
        totals[0] += simulator.hourly_noise * self.noise_sd_eur[:, case, None]
        return totals


def fitted_response(
    simulator: Simulator,
    cases: Hashable,
    totals_of: Callable[[Path], Sequence[Array]],
    progress: Progress,
    keeps_library: bool = False,
) -> Response:
    """`totals_of` gives a path's totals, each [year, case]. `cases` is all that it depends on."""
    return FITS.get(cases, lambda: _fit(simulator, totals_of, progress, keeps_library))


def _fit(
    simulator: Simulator,
    totals_of: Callable[[Path], Sequence[Array]],
    progress: Progress,
    keeps_library: bool,
) -> Response:
    library, luck, places = _dispatch_library(simulator, totals_of, part_of(progress, 0, 0.9))
    _, years, count, cases = library.shape
    terms = fitted_terms(simulator)[:, :, :count].swapaxes(1, 2)
    # The hours' own luck, where its mean is known to be zero, takes noise out of the fit.
    known, kept = np.concatenate([terms, luck], axis=2, dtype=np.float32), terms.shape[2]
    weights = np.linalg.pinv(known.astype(np.float64), rtol=1e-4).astype(np.float32)
    rows = np.full(len(library), -1)
    rows[places] = range(len(places))
    coefficients = np.empty((len(places), years, kept, cases), np.float32)
    squares = np.zeros((years, cases), np.float32)
    errors = np.zeros((years, ERROR_GROUPS, cases), np.float32)
    # A fit leans towards its own points, so their residuals are too small by this factor.
    shrinkage = np.sqrt(np.maximum(1 - np.einsum("ypt,ytp->yp", known, weights), 0.05))
    widening = 1 / shrinkage
    # The first term is one and the others have a mean of zero, so the first is the mean.
    # Residuals add up to zero, which hides one group's share of its error.
    mean_weights = weights[:, 0] * np.float32((ERROR_GROUPS / (ERROR_GROUPS - 1)) ** 0.5)

    def fit_years(numbers: range) -> None:
        """So few that their totals stay in a fast cache."""
        now = slice(numbers.start, numbers.stop)
        margins = library[0, now]
        of_margins = _product(weights[now], margins)
        coefficients[0, now] = of_margins[:, :kept]
        for place in places[1:]:
            _combine(
                weights[now, :kept].copy(), library[place, now], coefficients[rows[place], now]
            )
        fitted = _product(known[now], of_margins)
        lucky = _product(luck[now], of_margins[:, kept:].copy())
        _add_residuals(
            margins, fitted, lucky, widening[now], mean_weights[now], squares[now], errors[now]
        )

    list(map_chunks(fit_years, years, part_of(progress, 0.9, 1), max(_CASES_AT_ONCE // cases, 1)))
    noise_sd_eur = np.sqrt(squares / np.float32(count))
    return Response(
        coefficients,
        rows,
        noise_sd_eur,
        sums_by_span(errors),
        library if keeps_library else np.zeros(0),
    )


def _dispatch_library(
    simulator: Simulator, totals_of: Callable[[Path], Sequence[Array]], progress: Progress
) -> tuple[Array, Array, list[int]]:
    """[total, year, path, case], luck as [year, path, measure], and the totals that are in use."""
    count, places = library_paths(simulator.scenario), {0}
    libraries: dict[int, Array] = {}  # the first thread to know its shape makes the one

    def dispatch(numbers: range) -> list[Array]:
        lucks = []
        for path, luck in map(simulator.path_with_luck, numbers):
            totals = totals_of(path)
            if not libraries:
                years, cases = totals[0].shape
                libraries.setdefault(0, np.zeros((len(totals), years, count, cases), np.float32))
            for place, values in enumerate(totals):
                if place in places or values.any():  # memory that stays zero is never claimed
                    libraries[0][place, :, path.number] = values
                    places.add(place)
            lucks.append(luck)
        return lucks

    lucks = [
        each for chunk in map_chunks(dispatch, count, progress, _CHUNK_PATHS) for each in chunk
    ]
    return libraries[0], np.stack(lucks, axis=1), sorted(places)


def _product(weights: Array, totals: Array) -> Array:
    """[year, out, in] times [year, in, case]."""
    sums = np.empty((*weights.shape[:2], totals.shape[2]), np.float32)
    _combine(np.ascontiguousarray(weights, np.float32), totals, sums)
    return sums


@kernel
def _combine(weights: Array, rows: Array, sums: Array) -> None:
    """A matrix product for each year. BLAS would bring threads of its own, to fight ours."""
    years, outputs, inputs = weights.shape
    columns = rows.shape[2]
    for year in range(years):
        own, source, target = weights[year], rows[year], sums[year]
        if columns < LANES or outputs < _ROWS_AT_ONCE:
            for output in range(outputs):
                for column in range(columns):
                    total = np.float32(0)
                    for row in range(inputs):
                        total += own[output, row] * source[row, column]
                    target[output, column] = total
            continue
        # Blocks at the edges overlap those before them.
        for block in range(0, columns, LANES):
            column = min(block, columns - LANES)
            for group in range(0, outputs, _ROWS_AT_ONCE):
                output = min(group, outputs - _ROWS_AT_ONCE)
                first = second = third = fourth = filled(np.float32(0), LANES)
                for row in range(inputs):
                    values = load(source, row * columns + column, LANES)
                    prefetch(source, row * columns + column + 3 * LANES)
                    first += own[output, row] * values
                    second += own[output + 1, row] * values
                    third += own[output + 2, row] * values
                    fourth += own[output + 3, row] * values
                for later, total_lanes in enumerate((first, second, third, fourth)):
                    store(target, (output + later) * columns + column, total_lanes)


@inner_kernel
def gather_cases(fit: FittedPaths, first: int, count: int, block: Array) -> None:
    """The coefficients of a few cases and then their noise, close together, for `fitted_total`."""
    years, cases = fit.noise_sd_eur.shape
    rows = len(block) - years
    for row in range(rows):
        prefetch(fit.coefficients, row * cases + first + 2 * LANES)
        store(block, row * LANES, load_first(fit.coefficients, row * cases + first, LANES, count))
    for year in range(years):
        sd_eur = load_first(fit.noise_sd_eur, year * cases + first, LANES, count)
        store(block, (rows + year) * LANES, sd_eur)


@inner_kernel
def fitted_total(fit: FittedPaths, block: Array, total: int, year: int, path: int) -> Vector:
    """Of the gathered cases, with noise in the margin."""
    _, years, terms = fit.terms.shape
    found = filled(np.float32(0), LANES)
    if fit.rows[total] >= 0:
        first = (fit.rows[total] * years + year) * terms
        for term in range(terms):
            found += fit.terms[path, year, term] * load(block, (first + term) * LANES, LANES)
    if total == 0:
        found += fit.noise[year, path] * load(block, (len(block) - years + year) * LANES, LANES)
    return convert(found, np.float64)


@kernel
def _add_residuals(
    margins: Array,
    fitted: Array,
    lucky: Array,
    widening: Array,
    mean_weights: Array,
    squares: Array,
    errors: Array,
) -> None:
    for year in range(margins.shape[0]):
        for path in range(margins.shape[1]):
            widen, weight = np.float32(widening[year, path]), np.float32(mean_weights[year, path])
            own_squares, own_errors = squares[year], errors[year, path % ERROR_GROUPS]
            for case in range(margins.shape[2]):
                residual = widen * (margins[year, path, case] - fitted[year, path, case])
                own_squares[case] += (residual + lucky[year, path, case]) ** 2
                own_errors[case] += weight * residual
