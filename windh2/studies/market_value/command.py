"""`windh2 study market-value`"""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from ...cli import options
from ...cli.output import print_json, print_sections, write_file
from ...errors import InputError
from . import tables
from .inputs import INPUTS, Ranges
from .profiles import TECHNOLOGIES, ProfileSet, built_in_profiles
from .simulation import DRAWS, SEED, SENSITIVITY_DRAWS, Spread, Study


def market_value(
    profiles: Annotated[
        list[Path] | None,
        typer.Option(help="Hourly output, in columns such as de_solar_cf. May be repeated."),
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", help=f"KEY=VALUE or KEY=LOW:HIGH, of {', '.join(INPUTS)}."),
    ] = None,
    seed: options.Seed = None,
    credit: Annotated[str | None, typer.Option(help="Who published the profiles.")] = None,
    save_curves: Annotated[
        Path | None, typer.Option(help="Write the duration curves, in the built-in ones' form.")
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """The floor that flexible electrolysers put under the value of wind and solar power."""
    given = options.pairs("--set", settings, "hydrogen_price_eur_kg=2:4")
    ranges = Ranges().changed({key: ends.split(":") for key, ends in given.items()})
    if seed is not None and seed < 0:
        raise InputError(f"--seed must be a whole number from 0 up; got {seed}.")
    if credit and not profiles:
        raise InputError("--credit names the publisher of --profiles; give both, or neither.")
    chosen = _read(profiles, credit) if profiles else built_in_profiles()
    for remark in chosen.remarks:
        print(f"Note: {remark}", file=sys.stderr)
    if save_curves:
        write_file(save_curves, chosen.as_toml(), "--save-curves")
    study = Study(chosen, ranges, SEED if seed is None else seed)
    if as_json:
        print_json(_as_json(study))
    else:
        _print_study(study)


def _read(paths: list[Path], credit: str | None) -> ProfileSet:
    # Here, since pandas would slow the start of every command.
    from ...files.series import load_file
    from .reading import read_profiles

    return read_profiles([load_file(path) for path in paths], credit)


def _print_study(study: Study) -> None:
    print(f"{study.profiles.extent}, standing in for the paper's METIS profiles.")
    print(f"Source: {study.profiles.source}. {DRAWS:,} draws, seed {study.seed}.")
    sections = {
        "Minimum market value, EUR/MWh": tables.country_table(study).without(
            "Peak over mean", "25%", "75%"
        ),
        "At the centre of each range": tables.equations_table(study),
        "Mean with one input held, EUR/MWh": tables.input_table(study),
    }
    if study.ranges == Ranges():
        sections["Beside Ruhnau (2021)"] = tables.comparison_table(study)
    print_sections(sections)


def _figures(spread: Spread) -> dict[str, float]:
    quantiles = {f"q{percent:02}": spread.percentiles[percent] for percent in tables.QUANTILES}
    return {"mean": spread.mean, "sd": spread.sd} | quantiles


def _technology(study: Study, name: str) -> dict[str, Any]:
    if name not in study.pools:
        return {"mean": None, "sd": None, "profiles": 0}
    spread = study.by_technology[name]
    sweeps = {each: study.by_input(each) for each in INPUTS}
    return _figures(spread) | {
        "stderr": spread.sd / DRAWS**0.5,
        "profiles": len(study.pools[name].profiles),
        "base_case": study.base_value_eur_mwh(name),
        "by_country": {region: _figures(each) for region, each in study.by_country[name].items()},
        "by_input": {
            key: [
                {"value": level} | _figures(each)
                for level, each in zip(sweep.levels, sweep.spreads[name], strict=True)
            ]
            for key, sweep in sweeps.items()
        },
    }


def _as_json(study: Study) -> dict[str, Any]:
    return {name: _technology(study, name) for name in TECHNOLOGIES} | {
        "base_case": study.base._asdict(),
        "ranges": study.ranges.by_name,
        "draws": DRAWS,
        "sensitivity_draws": SENSITIVITY_DRAWS,
        "seed": study.seed,
        "source": study.profiles.source,
        "warnings": study.profiles.remarks,
    }
