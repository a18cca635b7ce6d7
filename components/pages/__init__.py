"""The pages, in the order of the menu."""

from ..jobs.tasks import VALUATIONS
from . import (
    battery_study,
    community_study,
    compare,
    contracts,
    decisions,
    equilibrium_study,
    finance,
    market_value_study,
    operation,
    overview,
    report,
    risk,
    scenarios,
    sizing,
    support_study,
    validation,
    your_data,
)

PAGES = tuple(
    module.PAGE
    for module in (
        overview,
        sizing,
        risk,
        operation,
        finance,
        contracts,
        decisions,
        your_data,
        scenarios,
        compare,
        battery_study,
        community_study,
        market_value_study,
        equilibrium_study,
        support_study,
        report,
        validation,
    )
)
COMPUTATIONS = (*VALUATIONS, *(each for page in PAGES for each in page.computations))
