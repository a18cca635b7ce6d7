"""Users' weather and market tables, read with the parts of the general reader."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...arrays import Array
from ...errors import InputError
from ...files.series import ReadOptions, SourceFile
from ...files.series.layout import Column, Table, find_table
from ...files.series.model import NothingToRead, listing, quoted
from ...files.series.time_columns import find_time_columns
from ...files.series.timing import Times, read_times
from ...files.series.units import currency_in
from ...files.series.unpacking import grids, unpack
from ...files.series.utc import intervals
from ...files.series.values import read_values
from .days import days_of, seasonal, year_of
from .paper import MEMBERS
from .weather import Record

_TEMPERATURE = re.compile(r"temperature(?:_[ck]\b)?|(?<![a-z])(?:temp|tas|t2m)(?![a-z])", re.I)
_SPEED = re.compile(r"wind[ _]?speed(?:_m_?s\b)?|sfcwind|speed|wind", re.I)
_ONSHORE, _OFFSHORE = (re.compile(f"{side}[ _-]?shore", re.I) for side in ("on", "off"))
_TOTAL = re.compile(r"^wind[\W_]*(mwh?\W*)?$|total|gesamt", re.I)
_MOST_MEMBERS, _MOST_YEARS, _MOST_MISSING = 3 * MEMBERS, 250, 0.1
_STANDARD_TIME_S = 3600  # of all three countries


@dataclass(frozen=True)
class MarketDays:
    days: Array
    price_eur_mwh: Array  # [day, hour]
    demand_gw: Array
    wind_gw: Array


def _dated(file: SourceFile, warnings: list[str]) -> tuple[Table, Times, list[Column]]:
    members = unpack(file)
    if len(members) > 1:
        raise InputError(f"{file.name} holds several files; unpack it and give them together.")
    table = find_table(grids(members[0])[0], warnings)
    found = find_time_columns(table)
    try:
        times = read_times(table, found, ReadOptions(), warnings)
    except NothingToRead:  # dates alone
        midnight = Column("", "", np.full(len(table.lines), "00:00", object))
        times = read_times(table, replace(found, clock=midnight), ReadOptions(), warnings)
    return table, times, [c for c in table.columns if c.numeric and c not in found.all]


def _values(table: Table, column: Column, numeric: list[Column], warnings: list[str]) -> Array:
    return read_values(table, column, numeric, np.arange(len(table.lines)), ReadOptions(), warnings)


def _check_range(table: Table, column: Column, values: Array, low: float, high: float) -> None:
    if len(wrong := np.flatnonzero((values < low) | (values > high))):
        raise table.error(
            wrong[0],
            f"{quoted(column.name)} must be between {low:g} and {high:g}; got "
            f"{values[wrong[0]]:g}. Check its unit.",
        )


def weather_columns(file: SourceFile, warnings: list[str]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Temperatures in °C and speeds in m/s, by time as written, with a column for each member."""
    table, times, numeric = _dated(file, warnings)
    found: tuple[dict[str, Array], dict[str, Array]] = ({}, {})
    for column in numeric:
        is_speed = not _TEMPERATURE.search(column.name)
        pattern = _SPEED if is_speed else _TEMPERATURE
        if not pattern.search(column.name) or re.search("direction|gust", column.name, re.I):
            continue
        values = _values(table, column, numeric, warnings)
        if is_speed and re.search(r"km.?h|kn(ots?)?\b|mph|[kmg]w\b|_cf", column.description, re.I):
            raise InputError(f"{quoted(column.name)} in {file.name} must be a wind speed in m/s.")
        if not is_speed and (values > 150).any():
            values = values - 273.15
        _check_range(table, column, values, *((0, 75) if is_speed else (-60, 55)))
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
    temperatures, speeds = (pd.DataFrame(each, index).groupby(level=0).mean() for each in found)
    return temperatures, speeds


def read_records(files: list[SourceFile], warnings: list[str]) -> list[Record]:
    """A record for each pair of columns such as model_temperature_c and model_wind_speed_ms."""
    records = []
    for file in files:
        temperatures, speeds = weather_columns(file, warnings)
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


def read_market(
    files: list[SourceFile], first_year: int, last_year: int, warnings: list[str]
) -> MarketDays:
    """Hourly or finer price in EUR/MWh, and load and wind in MW, from one file or several."""
    if last_year < first_year:
        raise InputError(f"The fit runs from {first_year} to {last_year}; swap the two years.")
    days = days_of(first_year, last_year - first_year + 1)
    first_hour = days[0].astype("datetime64[h]").astype(int)
    parts: dict[str, dict[str, list[pd.Series]]] = {"price": {}, "load": {}, "wind": {}}
    for file in files:
        table, times, numeric = _dated(file, warnings)
        zone = ReadOptions(timezone=None if times.stated_zone else "Europe/Berlin")
        if zone.timezone and times.rows.offset_s.isna().any():
            warnings.append(f"{file.name} states no time zone; Central European time was taken.")
        spans = intervals(file.name, times, np.ones(len(table.lines), bool), zone, warnings)
        hour = (spans.start_s + _STANDARD_TIME_S) // 3600 - first_hour
        for column in numeric:
            name = column.name.lower().replace("demand", "load")
            role = next((role for role in parts if role in name), None)
            if role is None or re.search("capacity|_cf|speed|forecast", name):
                continue
            other_unit = re.search(
                r"(?<![a-z])(kwh?|gwh?|ct|dkk)(?![a-z])", column.description, re.I
            )
            if other_unit or currency_in(column.description) not in ("EUR", None):
                raise InputError(f"{quoted(column.name)} in {file.name} must be in EUR/MWh or MW.")
            values = pd.Series(_values(table, column, numeric, warnings))
            parts[role].setdefault(column.name, []).append(values.groupby(hour).mean())

    hourly = {}
    for role, columns in parts.items():
        joined = {name: pd.concat(each).groupby(level=0).mean() for name, each in columns.items()}
        frame = pd.DataFrame(joined).reindex(range(24 * len(days))).dropna(axis=1, how="all")
        if frame.empty:
            raise InputError(
                f"The market has no {role} from {first_year} to {last_year}. It needs hourly "
                "price_eur_mwh, load_mw and wind_mw in the years to fit; check both."
            )
        values, used = _fleet_mw(frame) if role == "wind" else (frame.iloc[:, 0], list(frame)[:1])
        warnings.append(f"The market's {role} is {listing(used)}.")
        hourly[role] = values.to_numpy().reshape(-1, 24)
    load_gw, wind_gw = (
        pd.DataFrame(hourly[role]).dropna(thresh=20).mean(axis=1).reindex(range(len(days))) / 1000
        for role in ("load", "wind")
    )
    if not (load_gw.std() > 0 and wind_gw.std() > 0 and wind_gw.mean() > 0.001):
        raise InputError("The market's load and wind must be hourly, in MW, and must vary.")
    return MarketDays(days, hourly["price"], load_gw.to_numpy(), wind_gw.to_numpy())


def _fleet_mw(wind_mw: pd.DataFrame) -> tuple[pd.Series, list[str]]:
    """All wind, and the columns that gave it. A total is never added to its parts."""
    onshore = [name for name in wind_mw if _ONSHORE.search(name) and not _OFFSHORE.search(name)]
    offshore = [name for name in wind_mw if _OFFSHORE.search(name) and not _ONSHORE.search(name)]
    parts = onshore + offshore
    others = [name for name in wind_mw if name not in parts]
    parts_mw = _sum_mw(wind_mw[parts]) if parts else pd.Series(np.nan, wind_mw.index)
    if totals := [name for name in others if _TOTAL.search(name)]:
        total_mw = wind_mw[totals].bfill(axis=1).iloc[:, 0]  # files may name it differently
    elif others and not onshore:
        totals, total_mw = others, _sum_mw(wind_mw[others])
    else:
        return parts_mw, parts
    # What is often below its parts, beyond rounding, is not their total.
    if ((total_mw - 0.98 * parts_mw).dropna() < -1).mean() > 0.01:
        if onshore:
            return parts_mw, parts
        return _sum_mw(wind_mw[offshore].assign(onshore=total_mw)), totals + parts
    if onshore and (total_mw.isna() & parts_mw.notna()).any():
        return total_mw.fillna(parts_mw), totals + parts
    return total_mw, totals


def _sum_mw(parts_mw: pd.DataFrame) -> pd.Series:
    """A part is zero until it begins, as offshore wind may, and a later gap is one in the sum."""
    not_begun = parts_mw.ffill().isna() & parts_mw.notna().any(axis=1).to_numpy()[:, None]
    return parts_mw.mask(not_begun, 0).sum(axis=1, skipna=False)
