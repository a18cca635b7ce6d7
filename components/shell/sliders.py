"""The five controls that stay in place on every page. assets/js/scenario.js keeps them in step."""

from typing import Any

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from windh2.errors import InputError
from windh2.figures.discount import small_discount_figure
from windh2.figures.style import Figure
from windh2.scenario.catalogue import INPUTS
from windh2.scenario.countries import COUNTRIES
from windh2.scenario.editing import GRID_WIND_SHARE, WIND_SHARE
from windh2.scenario.examples import EXAMPLES
from windh2.scenario.money import DISCOUNT_METHODS
from windh2.valuation.axes import CAPACITY_STEP, PRICE_STEP_EUR_KG
from windh2.valuation.simulator import discount_curve

from .forms import entered_value
from .state import TabState, edit_or_explain, explain_refusal, scenario_of
from .widgets import graph

# Id, input, slider units per unit of the input, and the step.
_SLIDERS = (
    ("h2-price", "hydrogen.price_eur_kg", 1, PRICE_STEP_EUR_KG),
    ("capacity", "electrolyser.capacity_ratio", 1, CAPACITY_STEP),
    ("curtailment", "wind.curtailment", 100, 0.5),
    ("discount", "discount.rate", 100, 0.1),
    ("battery", "battery.energy_mwh", 1, 5),
)
SLIDER_KEYS = [key for _, key, _, _ in _SLIDERS]
# Beside the sliders, by id: the input and its description.
_CONTROLS = {
    "discount-method": ("discount.method", INPUTS["discount.method"].description),
    "long-rate": ("discount.long_rate", INPUTS["discount.long_rate"].description),
    "wind-share": (GRID_WIND_SHARE, WIND_SHARE),
}
_PRESET_NOTES = {
    "investor": "An example in Spain: its futures, tax and curtailment",
    **{name: f"The same in {each.name}" for name, each in COUNTRIES.items() if name != "spain"},
    **{name: f"An example: {each.summary}" for name, each in EXAMPLES.items()},
    "published": "Abadie and Chamorro, futures-implied curve",
    "published-flat": "Abadie and Chamorro, flat 5.1% on the power price",
}


def sidebar() -> Component:
    methods: Any = [{"value": value, "label": label} for value, label in DISCOUNT_METHODS.items()]
    return html.Aside(
        [
            _other_inputs(),
            _control("h2-price", "Hydrogen price", "Hydrogen price"),
            _control("capacity", ["Electrolyser size, k", html.Sub("h")], "Electrolyser size"),
            _control(
                "curtailment",
                "Curtailment",
                "Curtailment",
                _percent_row("wind-share", "Or set from the grid's wind share"),
            ),
            _control(
                "discount",
                "Discount curve",
                "Discount rate",
                dmc.SegmentedControl(id="discount-method", data=methods, size="xs", fullWidth=True),
                _percent_row("long-rate", "Long rate, in the last year"),
                graph("discount-curve"),
            ),
            _control("battery", "Battery size", "Battery size"),
            dcc.Store(
                id="slider-table",
                data=[{"id": name, "key": key, "scale": scale} for name, key, scale, _ in _SLIDERS],
            ),
            dcc.Store(id="curve-scenario"),
            dcc.Store(id="control-entry"),
        ]
    )


def _other_inputs() -> Component:
    presets = [
        dmc.MenuItem(
            [html.Strong(name), html.Div(note, className="hint")],
            id={"type": "preset", "name": name},
        )
        for name, note in _PRESET_NOTES.items()
    ]
    menu = dmc.Menu(
        [
            dmc.MenuTarget(dmc.Button("Preset", id="preset-menu", variant="default", size="xs")),
            dmc.MenuDropdown([dmc.MenuLabel("Reset every input to"), *presets]),
        ],
        position="bottom-start",
    )
    drawer_button = dmc.Button("Assumptions", id="open-assumptions", size="xs")
    return html.Div([menu, drawer_button], className="other-inputs")


def _control(name: str, title: Any, spoken_name: str, *extras: Component) -> Component:
    step = next(step for slider, _, _, step in _SLIDERS if slider == name)
    return html.Section(
        [
            html.Div(
                [html.Span(title), html.Output(id=f"{name}-value")], className="control-title"
            ),
            dmc.Slider(
                id=f"{name}-slider",
                step=step,
                precision=2,
                thumbLabel=spoken_name,
                size="sm",
                thumbSize=16,
                showLabelOnHover=False,
                updatemode="drag",
            ),
            html.Div(id=f"{name}-hint", className="hint"),
            *extras,
        ],
        id=name,
        className="control",
    )


def _percent_row(name: str, label: str) -> Component:
    field = dmc.TextInput(id=name, debounce=True, size="xs", rightSection="%", autoComplete="off")
    return html.Label([html.Span(label), field], id=f"{name}-row", className="inline-field")


def register(app: Dash) -> None:
    app.clientside_callback(
        ClientsideFunction("scenario", "onSliders"),
        *(Input(f"{name}-slider", "value") for name, *_ in _SLIDERS),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        ClientsideFunction("scenario", "show"),
        Input("scenario", "data"),
        State("slider-table", "data"),
        prevent_initial_call=True,
    )

    app.clientside_callback(
        ClientsideFunction("scenario", "onControls"),
        *(Input(name, "value") for name in _CONTROLS),
        prevent_initial_call=True,
    )

    @app.callback(
        Input("control-entry", "data"), State("scenario", "data"), prevent_initial_call=True
    )
    def apply(entry: dict[str, str], state: TabState) -> None:
        key, about = _CONTROLS[entry["id"]]
        try:
            value = entered_value(about, entry["text"])
        except InputError as error:
            explain_refusal(error)
        else:
            edit_or_explain(state, {key: value})

    @app.callback(
        Output("discount-curve", "figure"),
        Input("curve-scenario", "data"),
        prevent_initial_call=True,
    )
    def draw_curve(state: TabState) -> Figure:
        scenario = scenario_of(state)
        return small_discount_figure(
            *discount_curve(scenario), scenario.discount.applies_to == "all_cash"
        )
