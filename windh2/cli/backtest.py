"""`windh2 backtest`"""

import re
from typing import Annotated

import typer

from .. import formatting as text
from ..errors import InputError
from ..valuation.backtest import SHAPES
from ..valuation.backtest import backtest as run_backtest
from . import options
from .file_options import Files
from .output import print_json, print_table, print_warnings, progress_bar

_ROWS = {
    "wind_capture": ("Wind capture rate", lambda rate: text.percent(rate, 1)),
    "solar_capture": ("Solar capture rate", lambda rate: text.percent(rate, 1)),
    "daily_spread_eur_mwh": ("Daily spread, EUR/MWh", lambda eur: text.number(eur, 1)),
    "electrolyser_margin_eur_mw": ("Electrolyser margin, EUR/MW", text.number),
    "negative_hours": ("Negative hours", text.number),
}


def backtest(
    files: Files,
    fit: Annotated[str, typer.Option(help="The local years to fit, such as 2022:2023 or 2023.")],
    test: Annotated[int, typer.Option(help="The local year to predict.")],
    timezone: Annotated[
        str | None, typer.Option(help="The market's, such as Europe/Madrid. Default: the file's.")
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """Fit a market to some years, and predict another from its mean price, wind, solar and load.

    The columns are time_utc, price_eur_mwh, wind_onshore_mw, solar_mw, load_mw and, if there is
    any, wind_offshore_mw.
    """
    # These spare other commands loading pandas.
    from ..files.market_hours import local_day_starts, to_history
    from ..files.series import load_file
    from ..files.zone_series import read_market

    years = re.fullmatch(r"(\d{4})(?:[:-](\d{4}))?", fit.strip())
    if not years or years[1] > (years[2] or years[1]):
        raise InputError(
            f"--fit must be a year, or the first and last as in 2022:2023; got {fit!r}."
        )
    with progress_bar("Backtesting") as progress:
        hours = read_market([load_file(file) for file in files], timezone)
        progress(0.5)
        zone = timezone or hours.attrs["timezone"]
        trial = run_backtest(
            to_history(hours, zone, int(years[1]), int(years[2] or years[1])),
            to_history(hours, zone, test, test),
            local_day_starts(test, zone),
        )
    print_warnings(hours.attrs["warnings"])
    columns = {name: getattr(trial, name)._asdict() for name in ("real", *SHAPES)}
    if as_json:
        print_json(
            columns | {"fit": trial.fit_years, "test": test, "warnings": hours.attrs["warnings"]}
        )
        return
    print_table(
        (f"{test}, from {trial.fit_years}", *map(str.capitalize, columns)),
        (
            [label, *(show(each[key]) for each in columns.values())]
            for key, (label, show) in _ROWS.items()
        ),
    )
