"""Yearly totals for every electrolyser size and hydrogen value, in one pass over the hours.

Without a battery, an hour's flows depend on its price only through the side of the hydrogen value
that it is on, and on each side they are piecewise linear in the wind. So each hour is added to
one bin of a table (wind by price), and running sums over that table give every cell exactly.
The linear pieces are read off the operating rule itself, so the two cannot drift apart.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, kernel
from ..lanes import Vector, convert, filled, load, maximum, shuffle, store
from ..timeline import WIND_LEVELS
from .dispatch import Conditions, dispatch_flows
from .layout import Plant

REVENUE, COST, HYDROGEN_KG, RUNNING_HOURS = range(4)
# A term counts the hours priced below the hydrogen value, every hour while hydrogen is worth
# making, or every hour in any case.
_CHEAP_HOURS, _WHILE_RUNNING, _ALWAYS = range(3)


class _Curve(NamedTuple):
    """A flow at each wind level, to be summed over hours into one total of one size."""

    total: int
    size: int
    hours: int
    flow: Array


class _Terms(NamedTuple):
    wind_bin: Array  # of each wind level
    targets: Array  # per term: total, size, which hours, first wind bin; windiest first
    lines: Array  # per term: intercept and slope that apply from that bin on


class Sweep:
    """Prepared for a list of plants that differ only in their electrolyser's size."""

    def __init__(self, plants: list[Plant], weights: Array, year_starts: Array) -> None:
        """The weights carry each hour's degradation."""
        self._plant = plants[0]
        hours_per_weight = np.diff(year_starts) / np.add.reduceat(weights, year_starts[:-1])
        self._hours = weights, year_starts, hours_per_weight
        own: list[_Curve] = []
        import_cost: list[_Curve] = []
        import_sales: list[_Curve] = []
        for size, plant in enumerate(plants):
            dear, cheap, importing = (
                _flows_by_level(plant, price, spot) for price, spot in ((2, 2), (0, 2), (0, -1e9))
            )
            own.append(_Curve(REVENUE, size, _ALWAYS, dear[REVENUE]))
            own.append(_Curve(REVENUE, size, _CHEAP_HOURS, (cheap - dear)[REVENUE]))
            for total in (HYDROGEN_KG, RUNNING_HOURS):
                own.append(_Curve(total, size, _WHILE_RUNNING, dear[total]))
                own.append(_Curve(total, size, _CHEAP_HOURS, (cheap - dear)[total]))
            for total, flow in enumerate(importing - cheap):
                curves = import_sales if total == REVENUE else import_cost
                curves.append(_Curve(total, size, _CHEAP_HOURS, flow))
        self._own, self._import_cost, self._import_sales = map(
            _linear_terms, (own, import_cost, import_sales)
        )

    def fill_totals(
        self,
        wind_level: Array,
        price_eur_mwh: Array,
        spot_eur_mwh: Array,
        hydrogen_values_eur_mwh: Array,
        totals: Array,
    ) -> None:
        """Write one path's first four `Totals` into `totals`, [year, total, size, value].

        Hydrogen values are [year, value], rising in equal steps within each year.
        """
        lowest_paid = -np.inf if self._plant.sells_at_negative_prices else 0.0
        passes = [(self._own, price_eur_mwh, price_eur_mwh, lowest_paid)]
        if self._plant.imports:
            import_price = spot_eur_mwh + np.float32(self._plant.import_fee_eur_mwh)
            hurdle = np.maximum(import_price, price_eur_mwh)
            passes.append((self._import_cost, hurdle, import_price, -np.inf))
            if len(self._import_sales.lines):
                passes.append((self._import_sales, hurdle, price_eur_mwh, lowest_paid))
        for terms, hurdle, paid, lowest in passes:
            _sweep(
                wind_level,
                hurdle,
                paid,
                lowest,
                *self._hours,
                hydrogen_values_eur_mwh,
                *terms,
                totals,
                terms is self._own,
            )


def _flows_by_level(plant: Plant, price: float, spot: float) -> Array:
    """What each total counts per hour at each wind level, with hydrogen worth 1 EUR/MWh."""
    wind = np.arange(WIND_LEVELS + 1, dtype=np.float32) / WIND_LEVELS
    flows = dispatch_flows(
        plant, Conditions(wind, np.full_like(wind, price), np.full_like(wind, spot), 1)
    )
    return np.array(
        [flows.export_mw, flows.import_mw, flows.hydrogen_kg, flows.electrolyser_mw > 0]
    )


def _linear_terms(curves: list[_Curve]) -> _Terms:
    found = [
        ((curve.total, curve.size, curve.hours, level), (intercept, slope))
        for curve in curves
        for level, intercept, slope in _line_changes(curve.flow)
    ]
    found.sort(key=lambda term: -term[0][3])
    targets = np.array([target for target, _ in found], np.int64).reshape(-1, 4)
    first_levels = np.union1d(targets[:, 3], [0])
    wind_bin = np.searchsorted(first_levels, np.arange(WIND_LEVELS + 1), side="right") - 1
    targets[:, 3] = wind_bin[targets[:, 3]]
    lines = np.array([line for _, line in found], np.float64).reshape(-1, 2)
    return _Terms(wind_bin.astype(np.uint16), targets, lines)


@kernel
def _line_changes(flow: Array) -> list[tuple[int, float, float]]:
    """Split a flow into straight pieces: (first level, change of intercept, change of slope)."""
    changes = []
    first, intercept, slope = 0, 0.0, 0.0
    while first < len(flow):
        last = min(first + 1, len(flow) - 1)
        while (
            last + 1 < len(flow) and abs(flow[last + 1] - 2 * flow[last] + flow[last - 1]) < 1e-11
        ):
            last += 1
        new_slope = (flow[last] - flow[first]) / max(last - first, 1)
        new_intercept = flow[first] - new_slope * first
        if abs(new_slope - slope) > 1e-15 or abs(new_intercept - intercept) > 1e-12:
            changes.append((first, new_intercept - intercept, new_slope - slope))
            intercept, slope = new_intercept, new_slope
        first = last + 1
    return changes


@kernel
def _sweep(
    wind_level: Array,
    hurdle: Array,
    paid: Array,
    lowest_paid: float,
    weights: Array,
    year_starts: Array,
    hours_per_weight: Array,
    values: Array,
    wind_bin: Array,
    targets: Array,
    lines: Array,
    totals: Array,
    is_first: bool,
) -> None:
    wind_bins, price_bins = wind_bin[-1] + 1, (values.shape[1] + 4) // 4 * 4  # in fours
    table = np.zeros((wind_bins, price_bins, 4))
    row_places = (4 * price_bins * wind_bin).astype(np.uint32)
    column_places = np.empty(np.diff(year_starts).max(), np.uint16)
    for year in range(len(year_starts) - 1):
        hours = slice(year_starts[year], year_starts[year + 1])
        _find_columns(hurdle[hours], values[year], column_places)
        _add_hours(
            wind_level[hours],
            row_places,
            column_places,
            paid[hours],
            lowest_paid,
            weights[hours],
            table,
        )
        if is_first:
            totals[year].fill(0)
        first_running = int(np.searchsorted(values[year], 0.0, side="right"))
        _drain(table, targets, lines, first_running, hours_per_weight[year], totals[year])


@kernel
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


@kernel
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
    table: Array,
    targets: Array,
    lines: Array,
    first_running: int,
    hours_per_weight: float,
    totals: Array,
) -> None:
    """Empty the table into the totals, from the windiest row down.

    sums[:, j] covers the rows so far and the price bins up to j.
    """
    values, sums = totals.shape[2], np.zeros((4, table.shape[1]))
    term = 0
    for row in range(len(table) - 1, -1, -1):
        _move_row_into_sums(table, row, sums)
        while term < len(lines) and targets[term, 3] == row:
            total, size, hours = targets[term, 0], targets[term, 1], targets[term, 2]
            scale = hours_per_weight if total == RUNNING_HOURS else 1.0
            intercept, slope = scale * lines[term, 0], scale * lines[term, 1]
            flat = 2 if total <= COST else 0  # money sums, or plain ones
            first = np.uint64(0 if hours == _ALWAYS else first_running)
            if hours == _CHEAP_HOURS:
                for value in range(first, np.uint64(values)):
                    totals[total, size, value] += (
                        intercept * sums[flat, value] + slope * sums[flat + 1, value]
                    )
            else:
                amount = intercept * sums[flat, values] + slope * sums[flat + 1, values]
                for value in range(first, np.uint64(values)):
                    totals[total, size, value] += amount
            term += 1


@kernel
def _move_row_into_sums(table: Array, row: int, sums: Array) -> None:
    columns, running = table.shape[1], filled(0.0, 4)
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
