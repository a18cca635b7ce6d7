"""The pages, in the order of the menu."""

from .. import studies
from ..jobs.tasks import VALUATIONS
from . import (
    compare,
    contracts,
    decisions,
    finance,
    market,
    operation,
    overview,
    report,
    risk,
    scenarios,
    sizing,
    your_data,
)

_OF_THE_VALUATION = (
    overview,
    sizing,
    risk,
    operation,
    finance,
    contracts,
    decisions,
    market,
    your_data,
    scenarios,
    compare,
    report,
)
PAGES = (*(module.PAGE for module in _OF_THE_VALUATION), *studies.PAGES)
COMPUTATIONS = (*VALUATIONS, *(each for page in PAGES for each in page.computations))
