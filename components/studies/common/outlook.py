"""Taking a study's price outlook into the valuation, as its forward curve."""

from collections.abc import Mapping, Sequence

from windh2.scenario import Scenario
from windh2.studies.common.outlook import market_alone, wind_values_eur_mwh

from ...jobs.computation import Computation
from ...shell.state import TabState, edit_or_explain

Curve = Mapping[int, float] | Sequence[tuple[int, float]]  # EUR/MWh by year
WIND_VALUES = Computation("Wind's capture rate", Scenario, wind_values_eur_mwh, market_alone)


def is_in_use(scenario: Scenario, curve: Curve) -> bool:
    market = scenario.market
    return market.price_level == "forward" and dict(market.forward_curve) == dict(curve)


def discount_caveat(scenario: Scenario) -> str:
    """A sentence to append to the offer, if a new curve would move more than the prices."""
    if scenario.discount.method != "futures":
        return ""
    return " Your discount curve is implied by the futures, so it changes too."


def use_curve(state: TabState, curve: Curve) -> None:
    edit_or_explain(state, {"market.forward_curve": curve, "market.price_level": "forward"})
