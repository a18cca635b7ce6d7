"""Calendar days: seasons, years and days off."""

from datetime import date, timedelta

import numpy as np
import pandas as pd

from ...arrays import Array

# National holidays as (month, day), and as days after Easter Sunday.
_HOLIDAYS = {
    "france": (
        [(1, 1), (5, 1), (5, 8), (7, 14), (8, 15), (11, 1), (11, 11), (12, 25)],
        [1, 39, 50],
    ),
    "germany": ([(1, 1), (5, 1), (10, 3), (12, 25), (12, 26)], [-2, 1, 39, 50]),
    "denmark": ([(1, 1), (12, 24), (12, 25), (12, 26)], [-3, -2, 1, 26, 39, 50]),
}


def days_of(first_year: int, years: int) -> Array:
    return np.arange(f"{first_year}-01-01", f"{first_year + years}-01-01", dtype="datetime64[D]")


def year_of(days: Array) -> Array:
    return days.astype("datetime64[Y]").astype(int) + 1970


def yearly_sum(days: Array, daily: Array) -> Array:
    return np.add.reduceat(daily, np.unique(year_of(days), return_index=True)[1], -1, np.float64)


def harmonics(days: Array, count: int) -> Array:
    """[day, (1, sine, cosine, ...)]."""
    angle = 2 * np.pi * (days - days.astype("datetime64[Y]")).astype(int) / 365.25
    waves = [wave(n * angle) for n in range(1, count + 1) for wave in (np.sin, np.cos)]
    return np.column_stack([np.ones(len(days)), *waves])


def seasonal(days: Array, terms: list[float]) -> Array:
    return harmonics(days, len(terms) // 2) @ terms


def days_off(days: Array, country: str) -> Array:
    """1 on weekends and holidays, else 0."""
    fixed, movable = _HOLIDAYS[country]
    holidays = []
    for year in np.unique(year_of(days)).tolist():
        easter = (pd.Timestamp(year, 1, 1) + pd.offsets.Easter()).date()
        holidays += [date(year, *day) for day in fixed] + [easter + timedelta(n) for n in movable]
    return (~np.is_busday(days, holidays=holidays)).astype(np.intp)
