"""The drawer with every input, made from the table of inputs."""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Dash, Input, Output, State, ctx, html, no_update
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from windh2.errors import InputError
from windh2.scenario import Scenario, preset
from windh2.scenario.catalogue import INPUTS, SECTION_TITLES, curve_text, value_of
from windh2.scenario.fields import FRACTION
from windh2.scenario.presets import source_of_default

from .state import TabState, edit, preset_of, scenario_of

_YES_NO = {"true": "Yes", "false": "No"}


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


def shown_text(key: str, value: Any) -> str:
    if isinstance(value, tuple):
        return curve_text(value)
    if isinstance(value, bool | str):
        return str(value).lower()
    return f"{value * _scale(key):.12g}"


def entered_value(key: str, typed: str) -> Any:
    """The inverse of `shown_text`. Checks the range here, to state it in the field's own unit."""
    about = INPUTS[key].description
    if about.low is None or about.high is None:
        return typed
    try:
        number = round(float(typed) / _scale(key), 12)
    except (TypeError, ValueError):
        raise InputError(
            f"{about.label} must be a number such as 1200 or 4.5, with no comma."
        ) from None
    if not about.low <= number <= about.high:
        ends = f"{shown_text(key, about.low)} and {shown_text(key, about.high)} {_unit(key)}"
        raise InputError(f"{about.label} must be between {ends.rstrip()}.")
    return number


def _scale(key: str) -> int:
    return 100 if INPUTS[key].description.unit == FRACTION else 1


def _unit(key: str) -> str:
    unit = INPUTS[key].description.unit
    return "%" if unit == FRACTION else unit


def field(key: str, scenario: Scenario, preset_name: str) -> Component:
    entry, about = INPUTS[key], INPUTS[key].description
    options = _YES_NO if entry.value_type is bool else about.options
    default = shown_text(key, value_of(preset(preset_name), key))
    default_text = options.get(default) or (
        f"{default} {_unit(key)}".strip() if about.low is not None else default
    )
    common: dict[str, Any] = {
        "id": {"type": "field", "key": key},
        "value": _as_text(key, scenario),
        "label": about.label + (f" ({_unit(key)})" if about.unit else ""),
        "description": about.help,
        "size": "sm",
    }
    control: Component
    if options:
        data: Any = [{"value": value, "label": label} for value, label in options.items()]
        control = dmc.Select(data=data, allowDeselect=False, **common)
    elif about.low is None:
        control = dmc.Textarea(debounce=True, autosize=True, **common)
    else:
        # Plain text, since a number field would silently read 1,200 as 1.2.
        control = dmc.TextInput(debounce=True, **common)
    origin = source_of_default(key, preset_name)
    source = f" Source: {origin}." if origin else ""
    return html.Div(
        [control, html.Div(f"Default: {default_text}.{source}", className="hint")],
        className="field",
    )


def _as_text(key: str, scenario: Scenario) -> str:
    return shown_text(key, value_of(scenario, key))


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
            [field(key, scenario, preset_name) for key in INPUTS if key.startswith(f"{section}.")]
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
        after, errors = before, {}
        accepted: dict[str, Any] = {}
        for key, text in typed.items():
            try:
                change = {key: entered_value(key, text)}
                after = edit(state, accepted | change)
                accepted |= change
            except InputError as error:
                errors[key] = (
                    f"{str(error).replace(key, INPUTS[key].description.label)} Still using "
                    f"{_as_text(key, before)}."
                )
        return (
            [errors.get(key, False) for key in keys],
            [
                no_update if key in typed or _as_text(key, after) == text else _as_text(key, after)
                for key, text in zip(keys, texts, strict=True)
            ],
        )
