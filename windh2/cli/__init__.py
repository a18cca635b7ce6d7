"""The `windh2` command."""

import sys

import typer

from ..errors import InputError
from .calibrate import calibrate
from .dispatch import dispatch
from .inputs import inputs
from .read import read
from .report import report
from .study_battery import battery
from .study_community import community
from .study_equilibrium import equilibrium
from .study_market_value import market_value
from .study_support import support
from .surface import surface
from .validate import validate
from .value import value

app = typer.Typer(
    help="Value a wind farm with an electrolyser and a battery.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (surface, value, report, dispatch, read, calibrate, validate, inputs):
    app.command()(command)

studies = typer.Typer(
    help="The further published studies.", no_args_is_help=True, rich_markup_mode=None
)
for study in (battery, community, market_value, equilibrium, support):
    studies.command()(study)
app.add_typer(studies, name="study")


def main() -> None:
    try:
        app(prog_name="windh2")
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
