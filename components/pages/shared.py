"""Panels that more than one page shows."""

from collections.abc import Iterable

from dash import html
from dash.development.base_component import Component

from windh2.figures.operation import wind_duration_figure
from windh2.figures.style import Figure
from windh2.figures.surface import surface_figure
from windh2.summary.headline import KeyFigure
from windh2.summary.plant import term_warnings
from windh2.valuation.operation import wind_duration

from ..jobs.tasks import SURFACE
from ..shell.panels import Draw, View
from ..shell.widgets import chart, key_figure, switch


def surface_chart(name: str, class_name: str = "") -> Component:
    view = switch(f"{name}-view", {"flat": "Map", "3d": "3-D"})
    return chart(name, view, class_name=class_name, moves_sliders=True)


def draw_surface(name: str) -> Draw:
    return lambda view: surface_figure(
        view.result(SURFACE), view.scenario, view.options[f"{name}-view"] == "3d"
    )


def key_figure_cards(figures: Iterable[KeyFigure]) -> list[Component]:
    return [
        key_figure(each.label, each.shown, each.note, f"kpi-{each.key}", each.bad, each.unit)
        for each in figures
    ]


def warnings(view: View) -> list[Component]:
    return [html.P(each, className="warning") for each in term_warnings(view.scenario)]


def note_sampled_years(view: View) -> None:
    view.sample = f"{view.scenario.project.lifetime_years} sampled years"


def draw_wind_duration(view: View) -> Figure:
    note_sampled_years(view)
    return wind_duration_figure(wind_duration(view.scenario))
