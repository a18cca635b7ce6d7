"""`windh2 calibrate`"""

from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from ..files.data_sets import save_data_set
from ..files.scenario_file import toml_text
from ..market.fit_published import SeriesFit
from ..scenario.markets import MODEL_NAMES
from ..valuation.calibration import calibrate as fit_models
from ..valuation.check_table import ESTIMATE_HEADER, check_rows, estimate_rows
from ..valuation.market_check import measure, modelled_hours, real_hours
from ..valuation.parallel import part_of
from . import options
from .file_options import Files, PriceAndWind, takes_file_options
from .output import print_json, print_table, print_warnings, progress_bar, write_file

_SUMMARY = ("constant", "trend", "alpha", "kappa", "sigma", "jump_mean", "jump_sd", "jump_rate")


@takes_file_options
def calibrate(
    files: Files,
    first_year: Annotated[int | None, typer.Option("--from", help="First local year.")] = None,
    last_year: Annotated[int | None, typer.Option("--to", help="Last local year.")] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="MARKET.toml", help="Write the market as a scenario file."),
    ] = None,
    model: Annotated[
        Literal["two_factor", "weeks", "published"],
        typer.Option(help="The model to check and write."),
    ] = "two_factor",
    name: Annotated[
        str | None, typer.Option(help="For chart footers. Default: the file's.")
    ] = None,
    credit: Annotated[str, typer.Option(help="Who published the data.")] = "",
    *,
    reading: PriceAndWind,
    as_json: options.AsJson = False,
) -> None:
    """Fit a market to real hours of price and wind, and check it against them.

    With the market's solar and load, its shape can change over the years. --timezone is the
    market's zone too.
    """
    from ..files.market_hours import to_history  # spares other commands loading pandas

    hours = reading.read(files, with_zone=True)
    history = to_history(hours, reading.timezone or hours.attrs["timezone"], first_year, last_year)
    with progress_bar("Fitting") as progress:
        calibration = fit_models(history, part_of(progress, 0, 0.8))
        values = calibration.market_values(model, name or files[0].name.split(".")[0], credit)
        real, modelled = (
            measure(each, history)
            for each in (real_hours(history), modelled_hours(values, history))
        )
    if out:
        if model == "weeks":
            save_data_set(history, files[0].name)
        write_file(out, toml_text(values), "--out")

    print_warnings(hours.attrs["warnings"])
    published = calibration.published
    evolves = model == "two_factor" and calibration.residual_load is not None
    if as_json:
        print_json(
            {
                "price": _as_json(published.price),
                "wind": _as_json(published.wind),
                "correlation": published.correlation,
                "period": history.period,
                "model": model,
                "shape": "evolving" if evolves else "fixed",
                "shape_note": calibration.shape_note,
                "check": {
                    key: {"real": figure, "model": getattr(modelled, key)}
                    for key, figure in vars(real).items()
                    if isinstance(figure, float)
                },
                "warnings": hours.attrs["warnings"],
            }
        )
        return
    print_table(ESTIMATE_HEADER, estimate_rows(published))
    print(
        f"\nThe published method on {history.period}; its residuals correlate at "
        f"{published.correlation:.3f}.\n"
    )
    print_table(("", "Real", MODEL_NAMES[model]), check_rows([real, modelled]))
    print(f"\n{calibration.shape_note}")


def _as_json(fit: SeriesFit) -> dict[str, Any]:
    estimates = {
        name: {
            "value": each.value,
            "stderr": each.stderr,
            "p_value": each.p_value,
            "interval": list(each.interval),
        }
        for name, each in fit.estimates.items()
    }
    return {name: fit.value(name) for name in _SUMMARY} | {
        "residual_sd": fit.residual_sd,
        "estimates": estimates,
    }
