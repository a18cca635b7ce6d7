"""The answer on one screen."""

from dash.development.base_component import Component

from windh2.figures.risk import npv_histogram_figure
from windh2.figures.sizing import staircase_figure
from windh2.summary.headline import (
    Headline,
    headline_of_design,
    headline_of_surface,
    key_figures,
    needs_design,
    verdict,
)

from ..jobs.tasks import DESIGN, SURFACE
from ..shell.panels import Page, View
from ..shell.widgets import block, chart, grid, lead
from . import shared


def headline(view: View) -> Headline:
    if needs_design(view.scenario):
        view.will_need(DESIGN)
        view.will_need(SURFACE)
        return headline_of_design(view.result(DESIGN))
    return headline_of_surface(view.scenario, view.result(SURFACE))


def draw_verdict(view: View) -> list[Component]:
    return lead(*verdict(view.scenario, headline(view), view.result(SURFACE)))


def _key_figures(view: View) -> list[Component]:
    return shared.key_figure_cards(key_figures(view.scenario, headline(view), view.result(SURFACE)))


PAGE = Page(
    name="Overview",
    path="/",
    layout=lambda: [
        block("verdict", "lead"),
        block("key-figures", "figures"),
        grid(
            shared.surface_chart("npv-surface"),
            chart("optimal-k"),
            chart("npv-histogram"),
            chart("duration-curve"),
        ),
    ],
    blocks={"verdict": draw_verdict, "key-figures": _key_figures},
    charts={
        "npv-surface": shared.draw_surface("npv-surface"),
        "optimal-k": lambda view: staircase_figure(view.result(SURFACE), view.scenario),
        "npv-histogram": lambda view: npv_histogram_figure(headline(view).npv_eur),
        "duration-curve": shared.draw_wind_duration,
    },
    options=("npv-surface-view",),
)
