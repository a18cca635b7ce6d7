"""The market value page's sliders and upload box, and the study that they describe."""

from functools import lru_cache
from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, ctx, dcc, html, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate
from pydantic import BaseModel

from windh2.errors import InputError
from windh2.studies.market_value.inputs import INPUTS, Ranges
from windh2.studies.market_value.profiles import TECHNOLOGIES, ProfileSet, built_in_profiles
from windh2.studies.market_value.reading import read_profiles
from windh2.studies.market_value.simulation import Study
from windh2.valuation.parallel import Progress

from ...jobs.computation import Computation
from ...jobs.data_tasks import Refusal
from ...jobs.uploads import Upload, keep_dropped
from ...shell.forms import labelled_slider
from ...shell.panels import Draw, View
from ...shell.widgets import drop_box, switch

SLIDERS = {f"mv-{name.replace('_', '-')}": name for name in INPUTS}
FILES = "mv-files"


class ProfileFiles(BaseModel):
    files: list[Upload]


def _read(subject: ProfileFiles, progress: Progress) -> ProfileSet | Refusal:
    try:
        return read_profiles([file.load() for file in subject.files])
    except InputError as error:
        return Refusal(str(error))


READING = Computation("Reading profiles", ProfileFiles, _read)
cached_study = lru_cache(maxsize=8)(Study)


def ranges_of(view: View) -> Ranges:
    # Two thumbs that meet can arrive in either order.
    return Ranges().changed({name: sorted(view.options[s]) for s, name in SLIDERS.items()})


def study_of(view: View) -> Study:
    """Raises InputError if the user's files were refused."""
    if not view.options[FILES]:
        return cached_study(built_in_profiles(), ranges_of(view))
    [profiles] = view.results(READING, [ProfileFiles(files=view.options[FILES])])
    if isinstance(profiles, Refusal):
        raise InputError(profiles.message)
    return cached_study(profiles, ranges_of(view))


def _readout(name: str) -> Draw:
    return lambda view: INPUTS[name].in_words(ranges_of(view).by_name[name])


READOUTS = {f"{slider}-shown": _readout(name) for slider, name in SLIDERS.items()}


def _slider(slider: str, name: str) -> Component:
    each = INPUTS[name]
    low, high = each.allowed.low, each.allowed.high
    return labelled_slider(slider, each.label, low, high, each.step, list(each.papers), "shown")


def layout() -> Component:
    drop = drop_box(
        "mv-upload",
        "Drop your own hourly output here: whole years, in columns such as de_solar_cf or "
        "wind_onshore_mw",
        "mv-drop",
    )
    onshore_first = {
        name: TECHNOLOGIES[name] for name in ("wind_onshore", "wind_offshore", "solar")
    }
    buttons = [
        dmc.Button(label, id=name, size="xs", variant="default")
        for name, label in {"mv-clear": "Built-in profiles", "mv-reset": "Paper's ranges"}.items()
    ]
    row = [switch("mv-technology", onshore_first), drop]
    return html.Div(
        [
            html.Div([_slider(*pair) for pair in SLIDERS.items()], className="mv-sliders"),
            html.Div(row + buttons, className="toolbar"),
            dcc.Store(id=FILES, storage_type="session"),
        ],
        className="card mv-controls",
    )


def register(app: Dash) -> None:
    @app.callback(
        Output(FILES, "data"),
        Input("mv-upload", "contents"),
        Input("mv-upload", "filename"),
        Input("mv-clear", "n_clicks"),
        prevent_initial_call=True,
    )
    def keep_files(urls: list[str] | None, names: list[str], clicks: int | None) -> list[Any]:
        if ctx.triggered_id == "mv-clear":
            return []
        if not urls:
            raise PreventUpdate
        set_props("mv-upload", {"contents": None})  # or the same file could not be dropped again
        return keep_dropped(names, urls)

    @app.callback(
        *(Output(slider, "value") for slider in SLIDERS),
        Input("mv-reset", "n_clicks"),
        prevent_initial_call=True,
    )
    def reset(clicks: int) -> list[list[float]]:
        return [list(each.papers) for each in INPUTS.values()]
