"""A year of load, wind and solar from the user's files."""

from collections.abc import Mapping, Sequence

import pandas as pd

from ...errors import InputError
from ...files.series import HourlySeries, ReadOptions, SourceFile, listing
from ...files.zone_series import read_named
from .year import HOURS, SERIES, Year

_MOST_MISSING_HOURS = 175  # 2% of a year


def _read(
    files: Sequence[SourceFile], name: str, column: str | None, timezone: str | None
) -> HourlySeries | None:
    found = read_named(files, name, SERIES[name], ReadOptions(column=column, timezone=timezone))
    if found or name == "wind_offshore":
        return found
    raise InputError(
        f"No column for {SERIES[name].lower()} was found in "
        f"{listing([file.name for file in files])}. The study needs hourly load, onshore wind and "
        "solar with a time column, such as time_utc, load_mw, wind_onshore_mw, solar_mw."
    )


def read_year(
    files: Sequence[SourceFile], columns: Mapping[str, str], timezone: str | None = None
) -> Year:
    """The last 8,760 hours that all the series cover."""
    read = {name: _read(files, name, columns.get(name), timezone) for name in SERIES}
    found = {name: series for name, series in read.items() if series}
    if found["load"].unit != "MW":
        raise InputError(f"The load, {found['load'].column!r}, must be a power such as MW.")
    hours = pd.concat({name: each.values for name, each in found.items()}, axis=1, join="inner")
    if len(hours) < HOURS:
        raise InputError(
            f"Load, wind and solar share {len(hours):,} hours; the study needs {HOURS:,}."
        )
    hours = hours.iloc[-HOURS:].clip(lower=0)
    remarks = [
        f"{SERIES[name]} is {each.column!r}, in {each.timezone}." for name, each in found.items()
    ]
    for name in found:
        missing = hours[name].isna().sum()
        if missing > _MOST_MISSING_HOURS:
            raise InputError(
                f"{SERIES[name]} lacks {missing:,} of the last {HOURS:,} hours; at most "
                f"{_MOST_MISSING_HOURS} can be filled."
            )
        if not hours[name].max() > 0:
            raise InputError(f"{SERIES[name]} is never above zero in the last {HOURS:,} hours.")
        if missing:
            remarks.append(
                f"{SERIES[name]}: {missing} missing hours were filled by straight lines."
            )
    hours = hours.interpolate(limit_direction="both")
    if "wind_offshore" not in found:
        hours["wind_offshore"] = hours["wind_onshore"]
        remarks.append("There is no offshore column, so onshore wind takes its place.")
    first, last = hours.index[[0, -1]]
    return Year(
        f"{files[0].name}, {first:%d %b %Y} to {last:%d %b %Y} UTC",
        int(first.timestamp() // 3600),
        float(hours["load"].mean() / 1000),
        {name: (hours[name] / hours[name].mean()).to_numpy() for name in SERIES},
        tuple(remarks),
    )
