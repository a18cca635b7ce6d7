"""The card that takes the floor into the main valuation."""

from dash import html
from dash.development.base_component import Component

from windh2.studies.market_value.profiles import TECHNOLOGIES
from windh2.studies.market_value.simulation import Study

from ...shell.panels import View
from ...shell.widgets import switch
from ..common.outlook import card, offer_wind_value

OPTIONS = ("mv-outlook-wind", "mv-outlook-level")
_LEVELS = {"mean": "Mean floor", "p90": "P90 floor"}


def offer(view: View, study: Study) -> list[Component]:
    technology, level = (view.options[name] for name in OPTIONS)
    name = TECHNOLOGIES[technology].lower()
    if technology not in study.pools:
        return [html.Div(f"Your profiles hold no {name}, so there is no floor to take over.")]
    spread = study.by_technology[technology]
    floor_eur_mwh = spread.mean if level == "mean" else float(spread.percentiles[10])
    finding = (
        "A floor is a stress and no forecast: it leaves out every hour in which power is dear. "
        f"That of {name} is {floor_eur_mwh:.2f} EUR/MWh"
        f"{', or more in nine draws of ten' * (level == 'p90')}."
    )
    return offer_wind_value(view, finding, floor_eur_mwh)


def layout() -> Component:
    winds = {name: label for name, label in TECHNOLOGIES.items() if name != "solar"}
    return card("mv-outlook", *map(switch, OPTIONS, (winds, _LEVELS)))
