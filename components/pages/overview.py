"""The answer on one screen."""

from dash import html
from dash.development.base_component import Component

from windh2.figures.risk import npv_histogram_figure
from windh2.figures.sizing import staircase_figure
from windh2.summary.headline import Headline, headline_of, key_figures
from windh2.summary.verdict import basis, hangs_on, verdict
from windh2.valuation.sampled_gain import needs_sample

from ..jobs.tasks import DESIGN, SHIFTS, SURFACE
from ..shell.panels import Page, View
from ..shell.widgets import block, chart, grid, lead
from . import shared


def headline(view: View) -> Headline:
    view.will_need(SURFACE)
    design = view.result(DESIGN) if needs_sample(view.scenario) else None
    return headline_of(view.scenario, view.result(SURFACE), design)


def draw_verdict(view: View) -> list[Component]:
    view.will_need(SURFACE)
    view.will_need(SHIFTS)
    scenario, figures, surface = view.scenario, headline(view), view.result(SURFACE)
    grounds = [basis(scenario), *hangs_on(scenario, figures, surface, view.result(SHIFTS))]
    return [
        *lead(*verdict(scenario, figures, surface)),
        *shared.warnings(view),
        html.P(" ".join(grounds), className="grounds"),
    ]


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
