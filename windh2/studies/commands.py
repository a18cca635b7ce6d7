"""`windh2 study`, with a command for each study."""

import typer

from .battery.command import battery
from .community.command import community
from .equilibrium.command import equilibrium
from .market_value.command import market_value
from .support.command import support

COMMANDS = (
    battery,
    community,
    market_value,
    equilibrium,
    support,
)

group = typer.Typer(
    help="The further published studies.", no_args_is_help=True, rich_markup_mode=None
)
for command in COMMANDS:
    group.command()(command)
