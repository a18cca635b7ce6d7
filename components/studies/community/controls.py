"""The community study's switches and sliders."""

import json
from typing import Any, NamedTuple

import dash_mantine_components as dmc
from dash import Dash, Input, Output, html
from dash.development.base_component import Component

from windh2.scenario.fields import FRACTION
from windh2.studies.community.inputs import DESCRIPTIONS, SCENARIO_NAMES, SCENARIOS
from windh2.studies.community.learning import FIRST_YEAR, LAST_YEAR

from ...shell.forms import labelled_slider
from ...shell.widgets import switch


class _Slider(NamedTuple):
    field: str
    step: int  # in the unit shown

    @property
    def scale(self) -> int:
        return 100 if DESCRIPTIONS[self.field].unit == FRACTION else 1

    def shown(self, scenario: int) -> int:
        return round(self.scale * getattr(SCENARIOS[scenario], self.field))


SLIDERS = {
    "cs-reference": _Slider("reference_level", 1),
    "cs-band": _Slider("band", 1),
    "cs-price": _Slider("hydrogen_price_eur_gj", 1),
    "cs-tax": _Slider("carbon_tax_eur_t", 5),
    "cs-certificate": _Slider("certificate_eur_mwh", 1),
}


_SET_BY_SCENARIO = ("cs-price", "cs-tax")


def toolbar() -> Component:
    sliders = []
    for name, slider in SLIDERS.items():
        about = DESCRIPTIONS[slider.field]
        low, high = (round(slider.scale * (end or 0)) for end in (about.low, about.high))
        sliders.append(labelled_slider(name, about.label, low, high, slider.step, slider.shown(1)))
    scenarios = {str(number): f"{number}: {name}" for number, name in SCENARIO_NAMES.items()}
    return html.Div(
        [
            switch("cs-case", {"paper": "The paper's case", "own": "Your scenario"}),
            switch("cs-scenario", scenarios),
            dmc.Button("Reset sliders", id="cs-reset", variant="default", size="compact-sm"),
            html.Div(
                [
                    *sliders,
                    labelled_slider("cs-year", "Start year", FIRST_YEAR, LAST_YEAR, 1, FIRST_YEAR),
                ],
                className="cs-sliders",
            ),
        ],
        className="card toolbar cs-controls",
    )


def register(app: Dash) -> None:
    units = {name: f" {DESCRIPTIONS[slider.field].unit}" for name, slider in SLIDERS.items()}
    for name, unit in (units | {"cs-year": "", "cs-week": ""}).items():
        app.clientside_callback(
            f"value => value + '{unit.replace(f' {FRACTION}', '%')}'",
            Output(f"{name}-value", "children"),
            Input(name, "value"),
        )
    shown: dict[int, Any] = {
        number: [slider.shown(number) for slider in SLIDERS.values()] for number in SCENARIOS
    }
    app.clientside_callback(
        f"""(scenario, clicks) => {{
            const cause = dash_clientside.callback_context.triggered_id;
            const setByScenario = {json.dumps([name in _SET_BY_SCENARIO for name in SLIDERS])};
            return {json.dumps(shown)}[scenario].map((value, slider) =>
                cause === 'cs-reset' || setByScenario[slider] ? value : dash_clientside.no_update);
        }}""",
        *(Output(name, "value") for name in SLIDERS),
        Input("cs-scenario", "value"),
        Input("cs-reset", "n_clicks"),
        prevent_initial_call=True,
    )
