"""The validated studies, in the order in which they are shown."""

from collections.abc import Callable
from typing import NamedTuple

from ..valuation.parallel import Progress
from . import battery, community, core, equilibrium, market_value, support
from .model import About, Tables


class Validated(NamedTuple):
    about: About
    run: Callable[[Progress], Tables]


STUDIES = {
    module.ABOUT.key: Validated(module.ABOUT, module.run)
    for module in (core, battery, community, market_value, equilibrium, support)
}
