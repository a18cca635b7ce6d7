"""`windh2 read`"""

from typing import Annotated, Literal

import typer

from .. import formatting as text
from . import options
from .file_options import Files, OneSeries, takes_file_options
from .output import print_json, print_table, print_warnings

_UTC = "%Y-%m-%dT%H:%M:%SZ"


@takes_file_options
def read(
    files: Files,
    kind: Annotated[Literal["price", "wind"], typer.Option(help="What to look for.")],
    *,
    reading: OneSeries,
    as_json: options.AsJson = False,
) -> None:
    """What is understood of a price or wind file: column, unit, zone, period and gaps."""
    series = reading.read(files, kind)
    values = series.values
    first, last = values.index[[0, -1]].strftime(_UTC)
    if as_json:
        gaps = [{"first_hour_utc": at.strftime(_UTC), "hours": hours} for at, hours in series.gaps]
        keys = ("unit", "file_unit", "timezone", "step_minutes", "capacity_mw", "columns", "areas")
        print_json(
            {
                "column": series.column,
                "first_hour_utc": first,
                "last_hour_utc": last,
                "hours": values.count(),
                "mean": values.mean(),
                "warnings": series.warnings,
                "gaps": gaps,
            }
            | {key: getattr(series, key) for key in keys}
        )
        return
    print_table(
        (kind.capitalize(), ""),
        [
            ("Column", series.column or "unnamed"),
            ("Unit in the file", series.file_unit),
            ("Time zone", series.timezone),
            ("Step", f"{series.step_minutes} minutes"),
            ("First hour", first),
            ("Last hour", last),
            ("Hours with a value", f"{values.count():,}"),
            ("Hours without", f"{values.isna().sum():,}"),
            (f"Mean, {series.unit}", text.number(values.mean(), 3)),
        ],
        align_right=False,
    )
    print_warnings(series.warnings)
