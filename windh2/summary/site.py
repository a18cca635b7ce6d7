"""Whose wind a scenario has, and what ties it to the market's."""

from .. import formatting as text
from ..market.farm_wind import is_localised
from ..scenario import Scenario
from ..scenario.assets import Wind
from ..valuation.own_site import is_measured, p50_gwh


def wind_origin(scenario: Scenario) -> str:
    if scenario.wind.has_site:
        return f"your site's ({scenario.wind.site.name})"
    if is_localised(scenario):
        return "a generic farm's"
    if scenario.market.wind_is_one_site:
        return "that of the site that the market was fitted to"
    return "the whole zone's"


def level_note(wind: Wind) -> str:
    when = "before" if wind.curtailment_basis == "deducted" else "after"
    return (
        f"The P50 is {text.number(p50_gwh(wind), 1)} GWh a year from "
        f"{text.short(wind.capacity_mw)} MW, a capacity factor of "
        f"{text.percent(wind.mean_capacity_factor, 1)}, {when} curtailment."
    )


def correlation_note(scenario: Scenario) -> str:
    """Empty where the market's own wind is used as it is."""
    wind = scenario.wind
    if not is_localised(scenario):
        return ""
    value = f"{wind.zone_correlation:.2f}"
    if wind.has_site and is_measured(wind):
        how = f"is {value}, as measured on {wind.site.measured_against}"
    elif wind.zone_correlation == Wind().zone_correlation:
        how = f"is assumed to be {value}, as for one English farm, and was not measured here"
    else:
        how = f"is assumed to be {value}, as entered"
    return (
        f"The farm's correlation with the wind of {scenario.market.name} {how}. The higher it "
        "is, the less the farm's power fetches."
    )
