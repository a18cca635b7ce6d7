"""The equilibrium page's controls, its upload and its button."""

from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from windh2 import formatting as text
from windh2.studies.equilibrium.inputs import CASES, PAPERS_SUPPLIES, Inputs
from windh2.studies.equilibrium.synthetic import DEFAULT_SEED
from windh2.studies.equilibrium.year import HOURS

from ...shell.forms import Form
from ...shell.widgets import drop_box, switch
from ..common.files import keep_files
from .tasks import COLUMNS, COSTS, FILES, SEED, TIMEZONE

_FORMS = (SEED, TIMEZONE, COSTS, COLUMNS)
OPTIONS = ("eq-hours", "eq-case", "eq-supply", *(n for form in _FORMS for n in form.ids.values()))


def _field(form: Form, key: str, default: Any) -> Component:
    return html.Div(form.field(key, default), title=form.inputs[key].help)


def choices() -> Component:
    supply = switch("eq-supply", {str(each): text.percent(each) for each in PAPERS_SUPPLIES[1:]})
    supply.value = str(PAPERS_SUPPLIES[-2])  # type: ignore[attr-defined]
    hours = {"quick": "Quick", "checked": "Quick, checked", "all": f"All {HOURS:,} hours"}
    labelled = {
        "Electrolysers": switch("eq-case", CASES),
        "Wind and solar supply, over the load": supply,
        "Hours (all of them take minutes)": switch("eq-hours", hours),
    }
    return html.Div(
        [html.Div([html.Div(label), control]) for label, control in labelled.items()],
        className="card toolbar eq-choices",
    )


def assumptions() -> Component:
    fields = [_field(COSTS, key, default) for key, default in Inputs()]
    invitation = "Drop a year of hourly load, wind and solar here, or click to choose"
    corrections = [
        *(_field(COLUMNS, key, "As found") for key in COLUMNS.inputs),
        _field(TIMEZONE, "timezone", "As found"),
        dmc.Button("Clear the files", id="eq-clear", variant="default", size="xs"),
    ]
    return html.Div(
        [
            dcc.Store(id=FILES, storage_type="session"),
            *fields,
            html.Div(_field(SEED, "seed", DEFAULT_SEED), className="eq-synthetic"),
            drop_box("eq-upload", invitation, "eq-drop"),
            html.Div(corrections, id="eq-corrections"),
        ],
        className="card eq-fields",
    )


def register(app: Dash) -> None:
    keep_files(app, FILES, "eq-upload", "eq-clear")

    @app.callback(Output("eq-corrections", "className"), Input(FILES, "data"))
    def show_corrections(files: list[Any] | None) -> str:
        return "eq-has-files" if files else ""
