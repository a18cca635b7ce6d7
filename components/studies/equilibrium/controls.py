"""The equilibrium page's controls, its upload and its button."""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Dash, Input, Output, State, ctx, dcc, html, no_update
from dash.development.base_component import Component

from windh2 import formatting as text
from windh2.studies.equilibrium.inputs import CASES, DESCRIPTIONS, PAPERS_SUPPLIES, Inputs
from windh2.studies.equilibrium.year import HOURS, SERIES

from ...jobs.uploads import keep_dropped
from ...shell.forms import text_field
from ...shell.state import TabState
from ...shell.widgets import drop_box, switch
from ..common.outlook import use_curve
from .tasks import COLUMNS, FIELDS, FILES, SEED, TIMEZONE

OPTIONS = ("eq-hours", "eq-case", "eq-supply", SEED, TIMEZONE, *FIELDS.values(), *COLUMNS.values())


def _field(name: str, label: str, placeholder: str, hint: str) -> Component:
    return html.Div(text_field(name, label, placeholder=placeholder), title=hint)


def choices() -> Component:
    supplies: Any = [
        {"value": str(each), "label": text.percent(each)} for each in PAPERS_SUPPLIES[1:]
    ]
    hours = {"quick": "Quick", "checked": "Quick, checked", "all": f"All {HOURS:,} hours"}
    labelled = {
        "Electrolysers": switch("eq-case", CASES),
        "Wind and solar supply, over the load": dmc.SegmentedControl(
            id="eq-supply",
            data=supplies,
            value=str(PAPERS_SUPPLIES[-2]),
            size="xs",
            persistence=True,
            persistence_type="memory",
        ),
        "Hours (all of them take minutes)": switch("eq-hours", hours),
    }
    return html.Div(
        [html.Div([html.Div(label), control]) for label, control in labelled.items()],
        className="card toolbar eq-choices",
    )


def assumptions() -> Component:
    defaults = Inputs().model_dump()
    fields = [
        _field(FIELDS[name], f"{about.label}, {about.unit}", f"{defaults[name]:g}", about.help)
        for name, about in DESCRIPTIONS.items()
    ]
    invitation = "Drop a year of hourly load, wind and solar here, or click to choose"
    corrections = [
        *(
            _field(COLUMNS[name], f"{label} column", "As found", "Its header, or a part of it.")
            for name, label in SERIES.items()
        ),
        _field(TIMEZONE, "Time zone", "As found", "Such as Europe/Berlin."),
        dmc.Button("Clear the files", id="eq-clear", variant="default", size="xs"),
    ]
    seed = _field(SEED, "Weather seed", "1", "Another number draws another synthetic year.")
    return html.Div(
        [
            dcc.Store(id=FILES, storage_type="session"),
            *fields,
            html.Div(seed, className="eq-synthetic"),
            drop_box("eq-upload", invitation, "eq-drop"),
            html.Div(corrections, id="eq-corrections"),
        ],
        className="card eq-fields",
    )


def outlook_button(forward_curve: dict[int, float], in_use: bool) -> list[Component]:
    """Drawn with its curve, so that it cannot set one that is not on the screen."""
    return [
        dmc.Button(
            "This outlook is in use" if in_use else "Use this outlook in the valuation",
            id={"type": "eq-use", "place": 0},
            size="compact-md",
            disabled=in_use,
        ),
        dcc.Store(id={"type": "eq-curve", "place": 0}, data=list(forward_curve.items())),
    ]


def register(app: Dash) -> None:
    @app.callback(
        Output(FILES, "data"),
        Output("eq-upload", "contents"),
        Input("eq-upload", "contents"),
        Input("eq-clear", "n_clicks"),
        State("eq-upload", "filename"),
        prevent_initial_call=True,
    )
    def keep_files(urls: list[str] | None, clear: int | None, names: list[str]) -> tuple[Any, None]:
        if ctx.triggered_id == "eq-clear" and clear:
            return [], None
        files = keep_dropped(names, urls) if urls else []
        return files or no_update, None

    @app.callback(Output("eq-corrections", "className"), Input(FILES, "data"))
    def show_corrections(files: list[Any] | None) -> str:
        return "eq-has-files" if files else ""

    @app.callback(
        Input({"type": "eq-use", "place": ALL}, "n_clicks"),
        State({"type": "eq-curve", "place": ALL}, "data"),
        State("scenario", "data"),
        prevent_initial_call=True,
    )
    def use_outlook(clicks: list[int | None], curves: list[Any], state: TabState) -> None:
        if any(clicks):
            use_curve(state, curves[0])
