"""How does the plant run?"""

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, html
from dash.development.base_component import Component

from windh2 import formatting as text
from windh2.figures.deliveries import deliveries_figure, rfnbo_figure
from windh2.figures.operation import price_duration_figure, week_figure
from windh2.figures.style import Figure
from windh2.summary.plant import RFNBO_NOTE, SHORT_BY_CHOICE, has_offtake, plant_figures
from windh2.valuation.operation import price_duration, week_of_dispatch

from ..jobs.tasks import DESIGN
from ..shell.panels import Page, View
from ..shell.widgets import block, chart, grid, key_figure
from . import shared

_WEEKS = 52
_FORESIGHT = "Its gain in margin is set against perfect foresight on one path, with no battery."


def _key_figures(view: View) -> list[Component]:
    design = view.result(DESIGN)
    plant = design.performance
    adjusted = ", risk-adjusted" if view.scenario.discount.applies_to == "power_price" else ""
    with_solar = ", solar included" * view.scenario.solar.is_built
    source = "power" if with_solar else "wind"
    has_hydrogen, has_battery = (
        plant.own_wind_share is not None,
        plant.battery_cycles_year is not None,
    )
    return [
        key_figure(
            "Wind farm",
            text.number(plant.wind_full_load_hours),
            f"at full load; {text.percent(plant.spilled_share, 1)} spilled{with_solar}",
            unit="hours a year",
        ),
        key_figure(
            "Electrolyser",
            text.number(plant.electrolyser_full_load_hours),
            "at full load",
            unit="hours a year",
        ),
        key_figure(
            "Hydrogen",
            text.number(plant.hydrogen_t_year),
            f"{text.percent(plant.own_wind_share)} from own {source}, hourly"
            if has_hydrogen
            else "none is made",
            unit="t a year",
        ),
        key_figure(
            "Capture price of wind",
            text.number(plant.capture_price_eur_mwh, 1),
            f"baseload {plant.baseload_price_eur_mwh:.1f}{adjusted}",
            unit="EUR/MWh",
        ),
        key_figure(
            "Price of exports",
            text.number(plant.export_price_eur_mwh, 1),
            "of the whole plant",
            unit="EUR/MWh",
        ),
        key_figure(
            "Battery cycles",
            text.number(plant.battery_cycles_year),
            "full cycles a year" if has_battery else "no battery chosen",
        ),
        *shared.key_figure_cards(plant_figures(view.scenario, design)),
    ]


def _notes(view: View) -> list[Component]:
    """The classes `has-…` show the charts of the same name."""
    scenario, notes = view.scenario, []
    if has_offtake(scenario):
        notes.append(
            html.Div(SHORT_BY_CHOICE * scenario.hydrogen.is_owed, className="has-deliveries")
        )
    if scenario.electrolyser.is_built and scenario.hydrogen.rfnbo:
        notes.append(html.Div(RFNBO_NOTE, className="has-rfnbo"))
    if has_offtake(scenario) and scenario.store.is_built:
        notes.append(html.Div(f"{scenario.store.caveat} {_FORESIGHT}"))
    return [*shared.warnings(view), *notes]


def _prices(view: View) -> Figure:
    shared.note_sampled_years(view)
    return price_duration_figure(
        price_duration(view.scenario), view.scenario.electrolyser.capacity_ratio > 0
    )


def _week(view: View) -> Figure:
    scenario = view.scenario
    year = min(max(int(view.options["week-year"]), 1), scenario.project.lifetime_years)
    week = min(max(int(view.options["week-number"]), 1), _WEEKS)
    view.sample = "one simulated week"
    return week_figure(week_of_dispatch(scenario, year - 1, week - 1))


def _browser() -> Component:
    def slider(name: str, label: str, highest: int) -> list[Component]:
        return [
            html.Span(label),
            dmc.Slider(
                id=name, min=1, max=highest, value=1, size="sm", thumbSize=16, thumbLabel=label
            ),
        ]

    return html.Div(
        [
            *slider("week-year", "Project year", 30),
            *slider("week-number", "Week", _WEEKS),
            dmc.Button("Earlier", id="week-earlier", variant="default", size="compact-sm"),
            dmc.Button("Later", id="week-later", variant="default", size="compact-sm"),
        ],
        className="card toolbar wide",
    )


def _register(app: Dash) -> None:
    app.clientside_callback(
        "state => state ? state.values['project.lifetime_years'] : dash_clientside.no_update",
        Output("week-year", "max"),
        Input("scenario", "data"),
    )
    app.clientside_callback(
        f"""(earlier, later, week) => {{
            const step = dash_clientside.callback_context.triggered_id === 'week-later' ? 1 : -1;
            return Math.min(Math.max(week + step, 1), {_WEEKS});
        }}""",
        Output("week-number", "value"),
        Input("week-earlier", "n_clicks"),
        Input("week-later", "n_clicks"),
        State("week-number", "value"),
        prevent_initial_call=True,
    )


PAGE = Page(
    name="Operation",
    path="/operation",
    layout=lambda: [
        block("operation-figures", "figures"),
        block("operation-notes", "notes"),
        grid(
            chart("deliveries", class_name="needs-deliveries"),
            chart("rfnbo", class_name="needs-rfnbo"),
            chart("wind-duration"),
            chart("price-duration"),
            _browser(),
            chart("dispatch-week", class_name="wide tall"),
        ),
    ],
    blocks={"operation-figures": _key_figures, "operation-notes": _notes},
    charts={
        "deliveries": lambda view: deliveries_figure(view.result(DESIGN)),
        "rfnbo": lambda view: rfnbo_figure(view.result(DESIGN)),
        "wind-duration": shared.draw_wind_duration,
        "price-duration": _prices,
        "dispatch-week": _week,
    },
    options=("week-year", "week-number"),
    register=_register,
)
