"""The card that takes the floor into the main valuation."""

import dash_mantine_components as dmc
from dash import ALL, Dash, Input, State, ctx, html
from dash.development.base_component import Component

from windh2 import formatting as text
from windh2.errors import InputError
from windh2.studies.common.outlook import YEAR, outlook
from windh2.studies.market_value.profiles import TECHNOLOGIES
from windh2.studies.market_value.simulation import Study

from ...shell.panels import View
from ...shell.state import TabState
from ...shell.widgets import block, switch
from ..common.outlook import WIND_VALUES, discount_caveat, is_in_use, use_curve

OPTIONS = ("mv-outlook-wind", "mv-outlook-level")
_LEVELS = {"mean": "Mean floor", "p90": "P90 floor"}


def offer(view: View, study: Study) -> list[Component]:
    technology, level = (view.options[name] for name in OPTIONS)
    name, scenario = TECHNOLOGIES[technology].lower(), view.scenario
    if technology not in study.pools:
        return [html.Div(f"Your profiles hold no {name}, so there is no floor to take over.")]
    spread = study.by_technology[technology]
    floor_eur_mwh = spread.mean if level == "mean" else float(spread.percentiles[10])
    try:
        curve, capture_rate = outlook(scenario, view.result(WIND_VALUES), floor_eur_mwh)
    except InputError as error:
        return [html.Div(str(error))]
    points = " and ".join(f"{price:.2f} EUR/MWh in {year}" for year, price in curve.items())
    words = (
        f"The floor of {name} is {floor_eur_mwh:.2f} EUR/MWh. At that level, wind in your market "
        f"({scenario.market.name}) earns {text.percent(capture_rate, 1)} of the baseload price. "
        f"The button therefore replaces the whole forward curve with baseload prices of {points}"
        f"{', joined by a straight line and flat afterwards' * (len(curve) > 1)}, and makes the "
        "yearly mean price follow that curve. The study's euros are taken as your real money. "
        f"Your own hydrogen price stays at {scenario.hydrogen.price_eur_kg:.2f} EUR/kg."
    )
    in_use = is_in_use(scenario, curve)
    # The button's id holds the curve, so that a click sets just what is on the screen.
    typed = ",".join(f"{year}:{round(100 * price)}" for year, price in curve.items())
    button = dmc.Button(
        "In use in the valuation" if in_use else "Use in the valuation",
        id={"type": "mv-apply", "cents": typed},
        disabled=in_use,
    )
    return [html.Div(words + discount_caveat(scenario)), button]


def layout() -> Component:
    winds = {name: label for name, label in TECHNOLOGIES.items() if name != "solar"}
    heading = html.H2(f"Stress your valuation: let wind's value fall to its floor by {YEAR}")
    note = html.P(
        "A floor is no forecast: it leaves out every hour in which power is dear. P90 is the "
        "floor that nine draws in ten exceed."
    )
    return html.Div(
        [
            html.Div(
                [html.Div([heading, note]), *map(switch, OPTIONS, (winds, _LEVELS))],
                className="mv-outlook-head",
            ),
            block("mv-outlook"),
        ],
        className="card table-card wide",
    )


def register(app: Dash) -> None:
    @app.callback(
        Input({"type": "mv-apply", "cents": ALL}, "n_clicks"),
        State("scenario", "data"),
        prevent_initial_call=True,
    )
    def apply(clicks: list[int | None], state: TabState) -> None:
        if any(clicks):
            points = (point.split(":") for point in ctx.triggered_id["cents"].split(","))
            use_curve(state, {int(year): int(cents) / 100 for year, cents in points})
