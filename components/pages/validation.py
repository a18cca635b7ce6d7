"""Do the numbers agree with the published studies?"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from weakref import WeakKeyDictionary

from dash import html
from dash.development.base_component import Component
from pydantic import BaseModel

from windh2.figures import validation as figures
from windh2.figures.style import Figure
from windh2.scenario import Scenario
from windh2.studies.battery.case import PAPERS_CASE
from windh2.studies.battery.findings import Findings
from windh2.studies.comparison import CLOSE, FITTED, MISS
from windh2.studies.equilibrium.inputs import PAPERS_SUPPLIES, Inputs
from windh2.studies.equilibrium.market import QUICK_STEPS
from windh2.studies.support.study import Study
from windh2.validation import battery, core, equilibrium, support
from windh2.validation.model import RULE, About, Tables, tally
from windh2.validation.studies import STUDIES

from ..jobs.computation import Computation
from ..jobs.store import ResultStore
from ..shell.panels import Draw, Page, View
from ..shell.widgets import block, chart, grid, key_figure, lead, table, table_card
from .battery_study import HOURLY, TYPICAL
from .equilibrium_tasks import SOLVE, Point
from .support_inputs import SIMULATION, Request


class WholeStudy(BaseModel):
    """One whose own page stores nothing that this page could share."""

    key: str


WHOLE = Computation(
    "Published figures", WholeStudy, lambda study, progress: STUDIES[study.key].run(progress)
)
GRID = Computation("Published NPV tables", Scenario, core.value_grid)


def _whole(key: str, view: View) -> Tables:
    return view.results(WHOLE, [WholeStudy(key=key)])[0]


def _grids(view: View) -> dict[str, core.Grid]:
    return dict(zip(core.SCENARIOS, view.results(GRID, list(core.SCENARIOS.values())), strict=True))


def _battery(view: View) -> Tables:
    farms = PAPERS_CASE.farms()
    # A verdict is never drawn from a preview.
    methods = {"typical": TYPICAL, "hourly": replace(HOURLY, preview=None)}
    for method in methods.values():
        for farm in farms.values():
            replace(view, scenario=farm).will_need(method)
    revenues = {name: view.results(each, list(farms.values())) for name, each in methods.items()}
    return battery.tables(
        {
            name: Findings(PAPERS_CASE, dict(zip(farms, found, strict=True)))
            for name, found in revenues.items()
        }
    )


def _support(view: View) -> Tables:
    found = view.results(SIMULATION, [Request(world=world, files={}) for world in support.WORLDS])
    return support.tables([each for each in found if isinstance(each, Study)])


def _equilibrium(view: View) -> Tables:
    points = [
        Point(inputs=Inputs(), source=equilibrium.SEED, supply=supply, steps=QUICK_STEPS)
        for supply in PAPERS_SUPPLIES
    ]
    return equilibrium.tables(dict(zip(PAPERS_SUPPLIES, view.results(SOLVE, points), strict=True)))


# Cheapest first, which is the order in which the job works.
_SOURCES: dict[str, Callable[[View], Tables]] = {
    "community": partial(_whole, "community"),
    "market-value": partial(_whole, "market-value"),
    "core": lambda view: core.tables(_grids(view)),
    "battery": _battery,
    "support": _support,
    "equilibrium": _equilibrium,
}
# No input reaches these tables, and the page is drawn again after each of some thirty results.
_FINISHED: WeakKeyDictionary[ResultStore, dict[str, Tables]] = WeakKeyDictionary()


def _tables(key: str, view: View) -> Tables:
    finished = _FINISHED.setdefault(view.store, {})
    if key not in finished:
        finished[key] = _SOURCES[key](view)
    return finished[key]


def _count(key: str, view: View) -> Component:
    counts = tally(_tables(key, view).values())
    misses = f"{counts[MISS] or 'No'} miss{'es' * (counts[MISS] > 1)}"
    note = f"{counts[CLOSE]} close" + f", {counts[FITTED]} fitted" * bool(counts[FITTED])
    return key_figure(STUDIES[key].about.title, misses, note, bad=counts[MISS] > 0)


def _table(key: str, name: str, view: View) -> list[Component]:
    found = _tables(key, view)[name]
    return table(found.title, found.note, found.header, found.rows)


def _chart(draw: Callable[[list[core.Curve]], Figure], view: View) -> Figure:
    run = core.SCENARIOS["published"].simulation
    view.footer = (
        f"Ours: {run.paths:,} paths · seed {run.seed}<br>"
        "Published: Abadie and Chamorro, Tables 8 and A2"
    )
    return draw(core.curves(_grids(view)))


def _section(about: About) -> Component:
    notes = [
        html.Div([html.H3(heading), html.Ul([html.Li(note) for note in each])], className="card")
        for heading, each in about.notes.items()
    ]
    charts = [chart(name, class_name="medium") for name in _CHARTS] if about is core.ABOUT else []
    cards = [table_card(f"va-{about.key}-{name}", "wide") for name in about.tables]
    return html.Section(
        [
            html.H2(about.title),
            html.P(f"{about.source}. {about.setting}"),
            grid(*charts, *notes, *cards),
        ],
        id=f"va-{about.key}",
    )


def _layout() -> list[Component]:
    counts = [html.A(block(f"va-{key}-count"), href=f"#va-{key}") for key in STUDIES]
    return [
        html.Div(
            lead(
                "Each published figure, beside the one that this product computes.",
                "Always on the papers' own inputs, so the sliders do not apply. A first visit "
                "takes about a minute.",
            ),
            className="lead",
        ),
        html.Div(counts, className="figures"),
        html.P(RULE),
        *(_section(each.about) for each in STUDIES.values()),
    ]


_CHARTS: dict[str, Draw] = {
    "va-npv": partial(_chart, figures.cells_figure),
    "va-gaps": partial(_chart, figures.gaps_figure),
}
PAGE = Page(
    name="Validation",
    path="/validation",
    layout=_layout,
    blocks={f"va-{key}-count": partial(_count, key) for key in _SOURCES}
    | {
        f"va-{key}-{name}": partial(_table, key, name)
        for key in _SOURCES
        for name in STUDIES[key].about.tables
    },
    charts=_CHARTS,
    computations=(WHOLE, GRID),
)
