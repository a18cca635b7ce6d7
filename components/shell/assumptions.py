"""The drawer with every input, made from the table of inputs."""

import re
from dataclasses import replace
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Dash, Input, Output, State, ctx, dcc, get_relative_path, html, no_update
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from windh2.errors import InputError
from windh2.scenario import Scenario, preset
from windh2.scenario.catalogue import INPUTS, SECTION_TITLES, value_of
from windh2.scenario.fields import Description
from windh2.scenario.presets import source_of_default
from windh2.scenario.simulation import ACCURACIES
from windh2.summary.assumptions import TABLE, outlook_origin, outlook_summary

from .forms import as_shown, entered_value, field, shown_text
from .state import TabState, edit, preset_of, scenario_of

_YES_NO = {"true": "Yes", "false": "No"}
# Headings within a section, by the input that each stands above.
_HEADINGS = {
    "wind.mean_capacity_factor": "Output",
    "wind.curtailment": "Curtailment",
    "wind.investment_eur_kw": "Costs, ageing and connection",
    "hydrogen.offtake_t_year": "Offtake",
    "hydrogen.rfnbo": "EU rules for renewable hydrogen",
    "battery.grid_charging": "Charging from the grid",
    "battery.reserve_share": "Reserve",
    "solar.investment_eur_kw": "Costs",
    "store.investment_tank_eur_kg": "Costs",
    "store.tank_fill_hours": "Operation",
}


def drawer() -> Component:
    return dmc.Drawer(
        [
            html.P(
                "A change applies when you leave its field. Prices and costs are in real money.",
                className="hint",
            ),
            dmc.Accordion(
                [
                    dmc.AccordionItem(
                        [
                            dmc.AccordionControl(title),
                            dmc.AccordionPanel(html.Div(id={"type": "fields", "section": name})),
                        ],
                        value=name,
                    )
                    for name, title in SECTION_TITLES.items()
                ],
                id="assumption-sections",
                transitionDuration=0,
            ),
        ],
        id="assumptions",
        title="Assumptions",
        position="right",
        size=480,
        overlayProps={"backgroundOpacity": 0.08},
        closeButtonProps={"aria-label": "Close the assumptions"},
    )


def _field(key: str, scenario: Scenario, preset_name: str) -> Component:
    about = INPUTS[key].description
    if key == TABLE:
        link = dcc.Link("Edit it on the Market page.", href=get_relative_path("/market"))
        words = f"{outlook_summary(scenario)}. {outlook_origin(scenario)}. "
        hint = html.Div([words, link], className="hint")
        return html.Div([dmc.Text(about.label, size="sm", fw=500), hint], className="field")
    if INPUTS[key].value_type is bool:
        about = replace(about, options=_YES_NO)
    if key == "simulation.paths":
        about = _accuracy(scenario)
    default = _as_text(key, preset(preset_name))
    if about.low is not None:
        default = f"{default} {as_shown(about).unit}".strip()
    control = field(
        {"type": "field", "key": key},
        about,
        _as_text(key, scenario),
        long=about.low is None,
        description=about.help,
        size="sm",
    )
    origin = source_of_default(key, preset_name)
    source = f" Source: {origin}." if origin else ""
    words = f"Default: {about.options.get(default, default)}.{source}"
    heading = [html.H3(_HEADINGS[key])] if key in _HEADINGS else []
    return html.Div([*heading, control, html.Div(words, className="hint")], className="field")


def _accuracy(scenario: Scenario) -> Description:
    """In place of a number of paths. A stored scenario keeps its own among the options."""
    own = scenario.simulation.paths
    options = {
        str(paths): f"{name.capitalize()} ({paths:,} paths)" for paths, name in ACCURACIES.items()
    }
    return Description(
        "Accuracy",
        "Each step up about halves the errors, and takes up to four times as long.",
        options={str(own): f"As stored ({own:,} paths)"} | options
        if own not in ACCURACIES
        else options,
    )


def _as_text(key: str, scenario: Scenario) -> str:
    return shown_text(INPUTS[key].description, value_of(scenario, key))


def refusal(error: InputError, key: str, before: Scenario) -> str:
    """With inputs named as the drawer names them."""

    def label(found: re.Match[str]) -> str:
        if found[0] not in INPUTS:
            return found[0]
        name, section = INPUTS[found[0]].description.label, found[0].partition(".")[0]
        return name if found[0] == key else f"“{SECTION_TITLES[section]}: {name}”"

    in_use = _as_text(key, before)
    options = INPUTS[key].description.options or _YES_NO
    message = re.sub(r"[a-z]+\.[a-z_0-9]+", label, str(error))
    return f"{message} Still using {options.get(in_use, in_use)}."


def register(app: Dash) -> None:
    app.clientside_callback(
        "() => true",
        Output("assumptions", "opened"),
        Input("open-assumptions", "n_clicks"),
        prevent_initial_call=True,
    )

    @app.callback(
        Output({"type": "fields", "section": ALL}, "children"),
        Input("assumption-sections", "value"),
        Input("assumptions", "opened"),
        State("scenario", "data"),
        prevent_initial_call=True,
    )
    def show_section(open_section: str | None, opened: bool, state: TabState) -> list[Any]:
        scenario, preset_name = scenario_of(state), preset_of(state)
        return [
            [_field(key, scenario, preset_name) for key in INPUTS if key.startswith(f"{section}.")]
            if opened and section == open_section
            else []
            for section in SECTION_TITLES
        ]

    @app.callback(
        Output({"type": "field", "key": ALL}, "error"),
        Output({"type": "field", "key": ALL}, "value"),
        Input({"type": "field", "key": ALL}, "value"),
        State("scenario", "data"),
        prevent_initial_call=True,
    )
    def apply_fields(texts: list[str], state: TabState | None) -> tuple[list[Any], list[Any]]:
        """Applies each field that differs from the scenario. A refused one keeps its text."""
        if state is None or not texts:
            raise PreventUpdate
        keys = [entry["id"]["key"] for entry in ctx.inputs_list[0]]
        before = scenario_of(state)
        typed = {
            key: text
            for key, text in zip(keys, texts, strict=True)
            if text != _as_text(key, before)
        }
        after = before
        errors: dict[str, str] = {}
        accepted: dict[str, Any] = {}
        # Twice, since a later field may be what an earlier one was refused for.
        for key, text in 2 * list(typed.items()):
            if key in accepted:
                continue
            try:
                change = {key: entered_value(INPUTS[key].description, text)}
                after = edit(state, accepted | change)
                accepted |= change
                errors.pop(key, None)
            except InputError as error:
                errors[key] = refusal(error, key, before)
        return (
            [errors.get(key, False) for key in keys],
            [
                no_update if key in typed or _as_text(key, after) == text else _as_text(key, after)
                for key, text in zip(keys, texts, strict=True)
            ],
        )
