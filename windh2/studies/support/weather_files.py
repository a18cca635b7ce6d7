"""Users' temperatures and wind speeds, of stations or of climate models."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Array
from ...errors import InputError
from ...files.series import Column, DatedTable, SourceFile, only_table, quoted
from .days import days_of, seasonal, year_of
from .paper import MEMBERS
from .weather import Record

_TEMPERATURE = re.compile(r"temperature(?:_[ck]\b)?|(?<![a-z])(?:temp|tas|t2m)(?![a-z])", re.I)
_SPEED = re.compile(r"wind[ _]?speed(?:_m_?s\b)?|sfcwind|speed|wind", re.I)
_MOST_MEMBERS, _MOST_YEARS, _MOST_MISSING = 3 * MEMBERS, 250, 0.1


class Readings(NamedTuple):
    """By time as written, with a column for each station or model."""

    temperature_c: pd.DataFrame
    speed_m_s: pd.DataFrame


def _check_range(dated: DatedTable, column: Column, values: Array, low: float, high: float) -> None:
    if len(wrong := np.flatnonzero((values < low) | (values > high))):
        raise dated.table.error(
            wrong[0],
            f"{quoted(column.name)} must be between {low:g} and {high:g}; got "
            f"{values[wrong[0]]:g}. Check its unit.",
        )


def read_weather(file: SourceFile, warnings: list[str]) -> Readings:
    dated = only_table(file, warnings)
    times = dated.times(may_be_daily=True)
    found: tuple[dict[str, Array], dict[str, Array]] = ({}, {})
    for column in dated.numeric:
        is_speed = not _TEMPERATURE.search(column.name)
        pattern = _SPEED if is_speed else _TEMPERATURE
        if not pattern.search(column.name) or re.search("direction|gust", column.name, re.I):
            continue
        values = dated.values(column)
        if is_speed and re.search(r"km.?h|kn(ots?)?\b|mph|[kmg]w\b|_cf", column.description, re.I):
            raise InputError(f"{quoted(column.name)} in {file.name} must be a wind speed in m/s.")
        if not is_speed and (values > 150).any():
            values = values - 273.15
        _check_range(dated, column, values, *((0, 75) if is_speed else (-60, 55)))
        if not np.isfinite(values).any() or np.nanstd(values) < 0.01:
            raise InputError(f"{quoted(column.name)} in {file.name} never changes; leave it out.")
        name = pattern.sub("", re.sub(r"[(\[].*?[)\]]", "", column.name)).strip(" _-")
        if name in found[is_speed]:
            raise InputError(
                f"{file.name} has two {'wind speeds' if is_speed else 'temperatures'} of one "
                f"station or model, the second being {quoted(column.name)}; keep one, or put a "
                "name of its own before each."
            )
        found[is_speed][name] = values
    index = pd.to_datetime((times.rows.midnight_s + times.rows.clock_s).to_numpy(), unit="s")
    return Readings(*(pd.DataFrame(each, index).groupby(level=0).mean() for each in found))


def read_records(files: list[SourceFile], warnings: list[str]) -> list[Record]:
    """A record for each pair of columns such as model_temperature_c and model_wind_speed_ms."""
    records = []
    for file in files:
        temperatures, speeds = read_weather(file, warnings)
        if temperatures.shape[1] == speeds.shape[1] == 1:
            speeds.columns = temperatures.columns
        if temperatures.empty or set(temperatures) != set(speeds):
            raise InputError(
                f"{file.name} needs a temperature and a wind speed for each station or model, in "
                "columns such as model_temperature_c and model_wind_speed_ms."
            )
        for name in temperatures:
            both = pd.DataFrame({"temperature": temperatures[name], "speed": speeds[name]})
            records.append(_record(f"{file.name} {name}".strip(), both, warnings))
    if len(records) > _MOST_MEMBERS:
        raise InputError(f"Give at most {_MOST_MEMBERS} weather series; got {len(records)}.")
    return records


def _record(name: str, both: pd.DataFrame, warnings: list[str]) -> Record:
    daily = both.groupby(both.index.to_numpy().astype("datetime64[D]")).mean()
    known = daily.dropna().index.to_numpy()
    years, counts = np.unique(year_of(known), return_counts=True)
    years = years[counts >= 330]
    if not len(years) or years[-1] - years[0] >= _MOST_YEARS:
        raise InputError(f"{name} must cover 1 to {_MOST_YEARS} whole years, daily or finer.")
    days = days_of(years[0], years[-1] - years[0] + 1)
    values = daily.reindex(days).to_numpy(copy=True)
    missing = np.isnan(values).any(axis=1)
    if missing.mean() > _MOST_MISSING:
        raise InputError(f"{name} lacks {missing.mean():.0%} of its days; at most 10% may be.")
    if missing.any():
        warnings.append(f"{name}: {missing.sum():,} missing days were copied from another year.")
        # A real day of the same season keeps the variance, which a straight line would not.
        season = np.column_stack([seasonal(days, [0, 1, 0]), seasonal(days, [0, 0, 1])])
        whole = np.flatnonzero(~missing)
        for day in np.flatnonzero(missing):
            gaps = np.isnan(values[day])
            values[day, gaps] = values[whole[(season[whole] @ season[day]).argmax()], gaps]
    return Record(name, days, *values.T)
