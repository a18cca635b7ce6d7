"""The kernels of a sweep: hours into a table of wind by price, and that table into totals."""

import numpy as np

from ..arrays import Array, inner_kernel, kernel
from ..lanes import (
    Vector,
    aligned_rows,
    convert,
    filled,
    if_less,
    load,
    load_first,
    maximum,
    shuffle,
    store,
    store_first,
)

REVENUE, COST, HYDROGEN_KG, ELECTROLYSER_MWH = range(4)
# A term counts the hours priced below the hydrogen value, every hour while hydrogen is worth
# making, or every hour in any case.
CHEAP_HOURS, WHILE_RUNNING, ALWAYS = range(3)


@kernel
def add_years(
    wind_level: Array,
    hurdle: Array,
    paid: Array,
    lowest_paid: float,
    weights: Array,
    year_starts: Array,
    first_year: int,
    end_year: int,
    values: Array,
    wind_bin: Array,
    targets: Array,
    lines: Array,
    totals: Array,
) -> None:
    """To totals as [total, year, size, value]."""
    wind_bins, price_bins = wind_bin[-1] + 1, (values.shape[1] + 8) // 8 * 8  # in eights
    table = aligned_rows(wind_bins, 4 * price_bins, np.float64)
    table[:] = 0
    sums = aligned_rows(4, price_bins, np.float64)
    by_value = aligned_rows(4 * totals.shape[2], price_bins, np.float64)
    by_value[:] = 0
    amounts, is_used = np.zeros((len(by_value), 3)), np.zeros(len(by_value), np.bool_)
    for term in range(len(targets)):
        is_used[targets[term, 0] * totals.shape[2] + targets[term, 1]] = True
    row_places, most_hours = np.empty(len(wind_bin), np.uint32), 0
    for level in range(len(wind_bin)):
        row_places[level] = 4 * price_bins * wind_bin[level]
    for year in range(first_year, end_year):
        most_hours = max(most_hours, year_starts[year + 1] - year_starts[year])
    column_places = np.empty(most_hours, np.uint16)
    unweighted = np.ones(len(column_places))
    for year in range(first_year, end_year):
        hours = slice(year_starts[year], year_starts[year + 1])
        _find_columns(hurdle[hours], values[year], column_places)
        _add_hours(
            wind_level[hours],
            row_places,
            column_places,
            paid[hours],
            lowest_paid,
            weights[hours] if len(weights) else unweighted,
            table,
        )
        _drain(table, targets, lines, sums, by_value, amounts)
        _hand_over(by_value, amounts, is_used, values[year], year, totals)


@inner_kernel
def _find_columns(hurdle: Array, values: Array, places: Array) -> None:
    """Each hour's place in a row, from the number of hydrogen values at or below its price."""
    first, count = values[0], float(len(values))
    per_step = 1 / max((values[-1] - first) / max(count - 1, 1), 1e-12)
    for hour in range(len(hurdle)):
        places[hour] = 4 * np.int32(min(max((hurdle[hour] - first) * per_step + 1, 0.0), count))


@kernel
def _add_hours(
    wind_level: Array,
    row_places: Array,
    column_places: Array,
    paid: Array,
    lowest_paid: float,
    weights: Array,
    table: Array,
) -> None:
    """Neighbouring hours share a bin and would wait for each other, so six runs take turns."""
    run = len(wind_level) // 6  # a day is six times four hours, so nothing is left over
    for start in range(0, run, 4):
        for turn in range(6):
            first = start + turn * run
            weight, level = load(weights, first, 4), convert(load(wind_level, first, 4), np.float64)
            money = weight * maximum(convert(load(paid, first, 4), np.float64), lowest_paid)
            for later, sums in enumerate(_transposed(weight, weight * level, money, money * level)):
                hour = np.uint64(first + later)
                place = row_places[wind_level[hour]] + column_places[hour]
                store(table, place, load(table, place, 4) + sums)


@inner_kernel
def _transposed(a: Vector, b: Vector, c: Vector, d: Vector) -> tuple[Vector, ...]:
    ab_even, ab_odd = shuffle(a, b, "0426"), shuffle(a, b, "1537")
    cd_even, cd_odd = shuffle(c, d, "0426"), shuffle(c, d, "1537")
    return (
        shuffle(ab_even, cd_even, "0145"),
        shuffle(ab_odd, cd_odd, "0145"),
        shuffle(ab_even, cd_even, "2367"),
        shuffle(ab_odd, cd_odd, "2367"),
    )


@kernel
def _drain(
    table: Array, targets: Array, lines: Array, sums: Array, by_value: Array, amounts: Array
) -> None:
    """Empties the table, from the windiest row down, into a row for each total and size.

    sums[:, j] covers the rows so far and the price bins up to j. Terms that count every hour are
    the same for all values, and go to `amounts`.
    """
    sizes, columns, term = len(by_value) // 4, sums.shape[1], 0
    sums[:] = 0
    for row in range(len(table) - 1, -1, -1):
        _move_row_into_sums(table, row, sums)
        while term < len(lines) and targets[term, 3] == row:
            target, hours = targets[term, 0] * sizes + targets[term, 1], targets[term, 2]
            intercept, slope = lines[term, 0], lines[term, 1]
            flat = 2 if targets[term, 0] <= COST else 0  # money sums, or plain ones
            if hours == CHEAP_HOURS:
                for column in range(0, columns, 8):
                    place, source = target * columns + column, flat * columns + column
                    total = load(by_value, place, 8) + intercept * load(sums, source, 8)
                    store(by_value, place, total + slope * load(sums, source + columns, 8))
            else:
                amounts[target, hours] += intercept * sums[flat, -1] + slope * sums[flat + 1, -1]
            term += 1


@inner_kernel
def _hand_over(
    by_value: Array, amounts: Array, is_used: Array, values: Array, year: int, totals: Array
) -> None:
    """Leaves the first two at zero."""
    _, years, sizes, count = totals.shape
    for target in range(len(by_value)):
        if is_used[target]:
            total, size = divmod(target, sizes)
            running, always = amounts[target, WHILE_RUNNING], amounts[target, ALWAYS]
            source, place = (
                target * by_value.shape[1],
                ((total * years + year) * sizes + size) * count,
            )
            for first in range(0, by_value.shape[1], 8):
                made, left = load(by_value, source + first, 8) + running, count - first
                added = always + if_less(0, load_first(values, first, 8, left), made, 0)
                before = convert(load_first(totals, place + first, 8, left), np.float64)
                store_first(totals, place + first, before + added, left)
                store(by_value, source + first, filled(0.0, 8))
            amounts[target, WHILE_RUNNING] = amounts[target, ALWAYS] = 0


@inner_kernel
def _move_row_into_sums(table: Array, row: int, sums: Array) -> None:
    columns, running = sums.shape[1], filled(0.0, 4)
    for column in range(0, columns, 4):
        place = 4 * (row * columns + column)
        first, second, third, fourth = (
            load(table, place, 4),
            load(table, place + 4, 4),
            load(table, place + 8, 4),
            load(table, place + 12, 4),
        )
        store(table, place, filled(0.0, 16))
        second += first
        third += second
        fourth += third
        for moment, added in enumerate(
            _transposed(running + first, running + second, running + third, running + fourth)
        ):
            store(sums, moment * columns + column, load(sums, moment * columns + column, 4) + added)
        running += fourth
