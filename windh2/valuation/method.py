"""When the fast method applies, and how many paths it simulates hour by hour."""

import math

from ..market.sobol import RUN_PATHS
from ..scenario import Scenario
from ..scenario.assets import Asset

_FEWEST_LIBRARY_PATHS, _PATHS_PER_LIBRARY_PATH = 32, 58
_PATHS_USED_UP = 17  # a fit spends one on each of its terms, and only the rest lower its error
_FEWEST_FITTED_PATHS, _MOST_PATHS_FOR_DIFFERENCES = 65, 1024
_WIDEST_LOG_SD = 0.7  # of a price factor; beyond it, years lie far outside those that were fitted


def unswept(scenario: Scenario) -> tuple[Asset, ...]:
    """The assets that a surface's sweep leaves out: all but the farm and the electrolyser."""
    return tuple(each for each in scenario.additions if each is not scenario.electrolyser)


def is_fitted(scenario: Scenario) -> bool:
    return scenario.simulation.method == "fast" and not why_not_fitted(scenario)


def why_not_fitted(scenario: Scenario) -> str:
    """Empty unless the fast method is asked for and every hour is simulated all the same."""
    risks, years = scenario.risks, scenario.project.lifetime_years
    if scenario.simulation.method != "fast":
        return ""
    if scenario.simulation.paths < _FEWEST_FITTED_PATHS:
        return "so few paths are quicker that way"
    if scenario.support.cover_share > 0 and scenario.market.model == "published":
        return "in the published market, lack-of-wind cover pays on the hours' own luck"
    for is_on, shock, half_life_years in (
        (risks.power_price, risks.power_price_volatility, risks.power_price_half_life_years),
        (
            risks.hydrogen_price,
            risks.hydrogen_price_volatility,
            risks.hydrogen_price_half_life_years,
        ),
    ):
        left = 0.25 ** (1 / half_life_years)
        if is_on and shock * math.sqrt((1 - left**years) / (1 - left)) > _WIDEST_LOG_SD:
            return "a price risk is too wide for the fast method's fit"
    return ""


def library_paths(scenario: Scenario) -> int:
    # The published process has four control variates to fit, and is quick to simulate.
    fewest = _FEWEST_LIBRARY_PATHS + 16 * (scenario.market.model == "published")
    # A battery beside planned hydrogen takes ten times as long as either, so it gets fewer.
    is_slow = scenario.plans_hydrogen and scenario.battery.is_built
    free = scenario.simulation.paths / _PATHS_PER_LIBRARY_PATH / (7 if is_slow else 1)
    return RUN_PATHS * math.ceil(max(_PATHS_USED_UP + free, fewest) / RUN_PATHS)


def paths_for_differences(scenario: Scenario) -> int:
    """On shared paths a difference is far less noisy than the NPV itself."""
    paths = scenario.simulation.paths
    return min(paths, _MOST_PATHS_FOR_DIFFERENCES) if is_fitted(scenario) else paths


def method_note(scenario: Scenario) -> str:
    if is_fitted(scenario):
        return "fast method"
    reason = why_not_fitted(scenario)
    return f"every hour simulated, as {reason}" if reason else "every hour simulated"
