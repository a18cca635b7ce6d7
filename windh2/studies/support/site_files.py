"""A table of sites, with the wind series that it names."""

import re

import numpy as np

from ...errors import InputError
from ...files.series import SourceFile, members_of, quoted, text_rows
from ...scenario.fields import bounded
from .series import fill_to_hours, quantiles
from .sites import Site
from .weather_files import read_weather

_MOST_SITES = 60
_NUMBERS = {
    "latitude": bounded(40, 60, "degrees north"),
    "longitude": bounded(-8, 18, "degrees east"),
    "capacity_mw": bounded(0.01, 100_000, "MW"),
    "mean_wind_m_s": bounded(2, 15, "m/s"),
    "height_m": bounded(2, 300, "m"),
}
_HEADERS = {
    "name": "name|site",
    "latitude": "lat",
    "longitude": "lon",
    "capacity_mw": r"(capacity\W*$|(capacity[ _(\[,]*)?mw\W*$)",
    "mean_wind_m_s": "mean|wind",
    "height_m": "height",
    "kind": "kind|type",
    "series": "series|file",
}
_REQUIRED = ("name", "latitude", "longitude", "capacity_mw")


def _rows(file: SourceFile) -> list[dict[str, str]] | None:
    """None if this is not a table of sites."""
    cells = text_rows(file)
    columns = {
        field: column
        for field, start in _HEADERS.items()
        for column, title in reversed(list(enumerate(cells[0] if cells else [])))
        if re.match(start, title, re.I)
    }
    if not set(_REQUIRED) <= set(columns):
        return None
    return [
        {field: row[column] for field, column in columns.items()} for row in cells[1:] if any(row)
    ]


def read_sites(files: list[SourceFile], warnings: list[str]) -> list[Site]:
    members = members_of(files)
    tables = [(file, rows) for file in members if (rows := _rows(file)) is not None]
    if len(tables) != 1:
        raise InputError(
            "Give one table of sites, with the columns name, latitude, longitude, capacity_mw, "
            f"and mean_wind_m_s or series; found {len(tables)}."
        )
    table, rows = tables[0]
    if not 1 <= len(rows) <= _MOST_SITES:
        raise InputError(f"{table.name} must list 1 to {_MOST_SITES} sites, a row each.")
    if len({row["name"] for row in rows} - {""}) < len(rows):
        raise InputError(f"Every site in {table.name} needs a name of its own.")
    for column in ("kind", "height_m"):
        if not all(row.get(column) for row in rows):
            taken = "onshore" if column == "kind" else "100 m"
            warnings.append(f"Where {table.name} gives no {column}, {taken} was taken.")
    by_name = {file.name.rpartition("/")[2]: file for file in members}
    return [_site(f"{table.name}, {quoted(row['name'])}", row, by_name, warnings) for row in rows]


def _site(
    where: str, row: dict[str, str], files: dict[str, SourceFile], warnings: list[str]
) -> Site:
    numbers = {}
    for field, allowed in _NUMBERS.items():
        typed = row.get(field, "")
        if typed or field in _REQUIRED:
            # 1,200 MW may be either number, so it is refused rather than guessed.
            doubtful = field == "capacity_mw" and re.fullmatch(r"\d+,\d{3}", typed)
            numbers[field] = allowed.checked(
                f"{where}: {field}", typed if doubtful else typed.replace(",", ".")
            )
    kind = row.get("kind", "").lower() or "onshore"
    if kind not in ("onshore", "offshore"):
        raise InputError(f"{where}: kind must be onshore or offshore; got {quoted(kind)}.")
    shape: tuple[float, ...] = ()
    if series := row.get("series"):
        if series not in files:
            raise InputError(f"{where} names the series {quoted(series)}; give that file too.")
        mean_m_s, shape = _distribution(files[series], warnings)
        numbers.setdefault("mean_wind_m_s", mean_m_s)
    if "mean_wind_m_s" not in numbers:
        raise InputError(f"{where} needs a mean_wind_m_s or a series.")
    return Site(row["name"][:60], offshore=kind == "offshore", speed_over_mean=shape, **numbers)


def _distribution(file: SourceFile, warnings: list[str]) -> tuple[float, tuple[float, ...]]:
    """The mean speed, and the hourly speeds over it."""
    speeds = read_weather(file, warnings).speed_m_s
    if speeds.shape[1] != 1:
        raise InputError(f"{file.name} needs one column of wind speed; it has {speeds.shape[1]}.")
    readings = speeds.iloc[:, 0].dropna()
    gaps_hours = np.diff(readings.index.to_numpy()) / np.timedelta64(1, "h")
    step_hours = max(1, round(np.median(gaps_hours))) if len(gaps_hours) else 1
    regular = readings.resample(f"{step_hours}h").mean()
    if step_hours > 24 or regular.count() * step_hours < 330 * 24:
        raise InputError(f"{file.name} must hold at least a year of wind speeds, daily or finer.")
    hourly_m_s = regular.to_numpy()
    if step_hours > 1:
        hourly_m_s = fill_to_hours(hourly_m_s, step_hours, np.random.default_rng(0))
        warnings.append(
            f"{file.name} was filled to hours from readings {step_hours} hours apart. If they are "
            "means, the hours vary too little."
        )
    return float(readings.mean()), tuple(quantiles(hourly_m_s) / np.nanmean(hourly_m_s))
