"""The options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from ..errors import InputError
from ..files.scenario_file import NamedScenario, load_named_scenario
from ..scenario import PRESETS, Scenario

ScenarioFile = Annotated[Path | None, typer.Argument(metavar="[SCENARIO.toml]", show_default=False)]
Preset = Annotated[str | None, typer.Option(help=f"{', '.join(PRESETS)}. Default: investor.")]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="See `windh2 inputs`.")
]
Paths = Annotated[int | None, typer.Option(help="Monte Carlo paths.")]
Seed = Annotated[int | None, typer.Option(help="The same seed gives the same numbers.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]


def scenario_from_options(
    file: Path | None,
    preset: str | None,
    settings: list[str] | None,
    paths: int | None,
    seed: int | None,
) -> Scenario:
    return named_scenario_from_options(file, preset, settings, paths, seed).scenario


def named_scenario_from_options(
    file: Path | None,
    preset: str | None,
    settings: list[str] | None,
    paths: int | None,
    seed: int | None,
) -> NamedScenario:
    changes: dict[str, object] = {}
    for setting in settings or []:
        key, equals, text = setting.partition("=")
        if not equals:
            raise InputError(
                f"--set takes KEY=VALUE, such as wind.capacity_mw=50; got {setting!r}."
            )
        changes[key.strip()] = _unquoted(text.strip())
    for key, number in (("simulation.paths", paths), ("simulation.seed", seed)):
        if number is not None:
            changes[key] = number
    return load_named_scenario(file, preset, changes)


def _unquoted(text: str) -> str:
    """Only a pair around the whole value goes, since a name may end in a quotation mark."""
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "\"'" else text
