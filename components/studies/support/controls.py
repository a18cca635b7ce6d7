"""The support study's controls and uploads, and the simulation that they ask for."""

from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, ctx, dcc, html, no_update
from dash.development.base_component import Component
from pydantic import BaseModel

from windh2.errors import InputError
from windh2.studies.support import paper
from windh2.studies.support.inputs import DESCRIPTIONS, Terms, World, read_inputs
from windh2.studies.support.study import Study, run_study
from windh2.studies.support.value import Valuation
from windh2.valuation.parallel import Progress

from ...jobs.computation import Computation
from ...jobs.data_tasks import Refusal
from ...jobs.uploads import Upload, keep_dropped
from ...shell.forms import text_field, typed_text
from ...shell.panels import View
from ...shell.widgets import drop_box, switch

STORE = "ss-files"
SLOTS = {
    "sites": (
        "Sites",
        "name, latitude, longitude, capacity_mw, kind, and mean_wind_m_s or a series file",
    ),
    "past": ("Past weather", "date, temperature_c, wind_speed_ms; 32 years or more"),
    "ensemble": ("Climate models", "date, and each model's temperature and wind speed, to 2050"),
    "market": ("Market", "hourly price_eur_mwh, load_mw, wind_mw; with past weather"),
    "curve": ("Power curve", "wind speed in m/s, and power"),
}
_DEFAULTS = World().model_dump() | Terms().model_dump()
_MAIN = (
    "discount_percent",
    "tariff_eur_mwh",
    "premium_eur_mwh",
    "fleet_percent",
    "warming_c_decade",
    "wind_trend_percent",
)
OPTIONS = ("ss-country", "ss-demand", "ss-wind", *(f"ss-{name}" for name in DESCRIPTIONS))


class Request(BaseModel):
    world: World
    files: dict[str, list[Upload]]


def _simulate(request: Request, progress: Progress) -> Study | Refusal:
    try:
        files = {slot: [each.load() for each in given] for slot, given in request.files.items()}
        return run_study(request.world, files, progress)
    except InputError as error:
        return Refusal(str(error))


SIMULATION = Computation("Weather and prices", Request, _simulate)


def outlook_of(view: View) -> int:
    return paper.OUTLOOKS.index(
        paper.Outlook(float(view.options["ss-demand"]), view.options["ss-wind"])
    )


def valuation_of(view: View) -> Valuation:
    """Raises InputError if an entry or a file is refused."""
    typed = {name: typed_text(view, f"ss-{name}") for name in DESCRIPTIONS}
    world = read_inputs(World, typed, country=view.options["ss-country"])
    terms = read_inputs(Terms, typed)
    study = view.results(SIMULATION, [Request(world=world, files=view.options[STORE] or {})])[0]
    if isinstance(study, Refusal):
        raise InputError(study.message)
    return Valuation(study, terms)


def _field(name: str) -> Component:
    about = DESCRIPTIONS[name]
    return text_field(
        f"ss-{name}",
        ", ".join(filter(None, (about.label, about.unit))),
        f"ss-field-{name}",
        description=None if name in _MAIN else about.help,
        placeholder=f"{_DEFAULTS[name]:g}",
    )


def layout() -> list[Component]:
    growths = {str(each.demand_growth): f"+{each.demand_growth:.0%}" for each in paper.OUTLOOKS}
    demand = switch("ss-demand", growths)
    demand.value = list(growths)[1]  # type: ignore[attr-defined]
    switches = [
        switch("ss-country", paper.COUNTRIES),
        html.Span("Demand by 2050"),
        demand,
        html.Span("Wind fleet by 2030"),
        switch("ss-wind", {"low": "Low", "high": "High"}),
    ]
    drops = [
        drop_box(f"ss-upload-{slot}", [html.Strong(title), html.Div(columns)])
        for slot, (title, columns) in SLOTS.items()
    ]
    more = [
        html.Summary("Your files, costs and further inputs", id="ss-more"),
        html.Div(
            [_field(name) for name in DESCRIPTIONS if name not in _MAIN], className="ss-fields"
        ),
        html.Div(drops, className="ss-drops"),
        html.Div(
            [
                dmc.Button("Clear the files", id="ss-clear", variant="default", size="compact-sm"),
                html.Span(id="ss-file-names"),
            ],
            className="ss-row",
        ),
    ]
    card = [
        html.Div(switches, className="ss-row"),
        html.Div([_field(name) for name in _MAIN], className="ss-fields"),
        html.Details(more),
    ]
    return [
        dcc.Store(id=STORE, storage_type="session"),
        html.Div(card, className="card ss-controls"),
    ]


def register(app: Dash) -> None:
    @app.callback(
        Output(STORE, "data"),
        *(Output(f"ss-upload-{slot}", "contents") for slot in SLOTS),
        Input("ss-clear", "n_clicks"),
        *(Input(f"ss-upload-{slot}", "contents") for slot in SLOTS),
        *(State(f"ss-upload-{slot}", "filename") for slot in SLOTS),
        State(STORE, "data"),
        prevent_initial_call=True,
    )
    def keep(clear: int | None, *given: Any) -> list[Any]:
        # Emptying the drop zones lets the same file be dropped again.
        emptied = [None] * len(SLOTS)
        if ctx.triggered_id == "ss-clear" and clear:
            return [{}, *emptied]
        dropped = {
            slot: keep_dropped(names, urls)
            for slot, urls, names in zip(SLOTS, given, given[len(SLOTS) :], strict=False)
            if urls
        }
        return [(given[-1] or {}) | dropped if dropped else no_update, *emptied]

    @app.callback(Output("ss-file-names", "children"), Input(STORE, "data"))
    def name_files(stored: dict[str, list[dict[str, str]]] | None) -> str:
        return " · ".join(
            f"{SLOTS[slot][0]}: {', '.join(file['name'] for file in files)}"
            for slot, files in (stored or {}).items()
        )
