"""The part of Sizing that searches for the best mix. The search is long, so it waits for a button.

The button notes the key of the task that was asked for. Any other scenario has another key, and
so shows its own stored answer or none.
"""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Dash, Input, State, dcc, html, set_props
from dash.development.base_component import Component

from windh2 import formatting as text
from windh2.figures.best_plant import firmness_figure
from windh2.figures.style import Figure, message_figure
from windh2.scenario import Scenario
from windh2.summary.best_plant import GOALS, advice, cautions, range_text, size_text
from windh2.valuation.best_plant.estimate import CVAR_CONFIDENCE, sampled_years
from windh2.valuation.best_plant.mixes import Mix
from windh2.valuation.best_plant.search import FIRM_SHARES, BestPlant, Question
from windh2.valuation.design import Design

from ..jobs.tasks import BEST_PLANT, DESIGN
from ..shell.panels import Draw, View
from ..shell.replacing import offer_button
from ..shell.state import TabState, scenario_of
from ..shell.widgets import block, chart, grid, lead, switch, table, table_card

_GOAL, _SHARE, _ASKED = "best-goal", "best-share", "best-asked"
_FIND = "find-best-plant"
OPTIONS, STORES = (_GOAL, _SHARE), (_ASKED,)


def layout() -> Component:
    shares = {"0": "Any"} | {str(each): f"{text.short(100 * each)}%" for each in FIRM_SHARES}
    goals = {goal: name[0].upper() + name[1:] for goal, name in GOALS.items()}
    controls = [
        html.H2("Best plant"),
        html.Div([html.Span("By"), switch(_GOAL, goals)], className="choice"),
        html.Div(
            [html.Span("Least delivered share"), switch(_SHARE, shares)],
            className="choice if-owed",
        ),
    ]
    return html.Div(
        [
            dcc.Store(id=_ASKED),
            html.Div(
                [html.Div(controls, className="toolbar"), block("best-answer")], className="card"
            ),
            grid(table_card("best-parts"), chart("firmness", class_name="if-firm")),
        ],
        className="best-plant",
    )


def _question(scenario: Scenario, goal: Any, share: str | None) -> Question:
    return Question(scenario=scenario, goal=goal or "mean", least_share=float(share or 0))


def _asked(view: View) -> Question:
    return _question(view.scenario, view.options.get(_GOAL), view.options.get(_SHARE))


def _best(view: View) -> BestPlant | None:
    """None if it was neither asked for nor found earlier."""
    key = BEST_PLANT.of(_asked(view)).key
    if view.options.get(_ASKED) != key and view.store.get(key) is None:
        return None
    view.will_need(DESIGN)
    return view.results(BEST_PLANT, [_asked(view)])[0]


def _answer(view: View) -> Component:
    best, scenario = _best(view), view.scenario
    marks = ["best-answer", *["is-owed"] * scenario.hydrogen.is_owed]
    if best is None:
        parts = ["electrolyser", "battery", *["solar"] * scenario.market.has_sun]
        parts += ["hydrogen store"] * scenario.hydrogen.is_owed
        invitation = f"Sizes the {text.listed(parts)} together. It takes up to half a minute."
        name = {"type": _FIND, "name": "search"}  # a pattern, since the button comes and goes
        button = dmc.Button("Find the best plant", id=name, size="compact-sm", className=_FIND)
        return html.Div([html.Div(invitation), button], className=" ".join(marks))
    marks += ["was-found", *["has-firmness"] * bool(best.cheapest)]
    words = lead(*advice(_asked(view), best, view.result(DESIGN)))
    if remarks := cautions(_asked(view), best):
        words.append(html.Ul([html.Li(each) for each in remarks], className="remarks"))
    is_own = best.mix == Mix.of(scenario)
    label = "In use" if is_own else "Use this plant"
    button = offer_button(label, best.mix.inputs, name="best-plant", disabled=is_own)
    return html.Div([html.Div(words), button], className=" ".join(marks))


def _figures(design: Design, is_owed: bool) -> dict[str, str]:
    npv_eur, performance = design.project_npv_eur, design.performance
    figures = {
        "Mean NPV": text.money(npv_eur.mean),
        "CVaR 95%": text.money(npv_eur.conditional_value_at_risk(CVAR_CONFIDENCE)),
    }
    if is_owed:
        figures["Delivered share"] = text.percent(performance.delivered_share, 1)
        figures["In 9 years of 10"] = text.percent(performance.delivered_share_p90, 1)
    return figures


def _parts(view: View) -> list[Component]:
    if (best := _best(view)) is None:
        return []
    scenario, farm_mw = view.scenario, view.scenario.wind.capacity_mw
    built, adds_eur = best.mix.built_in(scenario), best.design.adds_eur
    rows = [
        [
            (asset := getattr(built, key)).name.capitalize(),
            size_text(asset, farm_mw),
            text.money(adds_eur[key].mean, signed=True) if asset.is_built else "",
            size_text(getattr(scenario, key), farm_mw),
            range_text(asset, sizes, farm_mw),
        ]
        for key, sizes in best.ladders.items()
    ]
    found, own = (
        _figures(each, scenario.hydrogen.is_owed) for each in (best.design, view.result(DESIGN))
    )
    return table(
        "What each part adds",
        f"The mean NPV with a part less that without it, so parts that need each other both count "
        f"the gain. The best of {best.mixes_tried} mixes tried, valued as on the Overview.",
        ["", "Best plant", "Adds", "Your plant", "Searched"],
        rows + [[name, figure, "", own[name], ""] for name, figure in found.items()],
    )


def _firmness(view: View) -> Figure:
    best = _best(view)
    if best is None or not best.cheapest:
        return message_figure("The cost of firmness", "It needs a volume owed, and a search.")
    view.sample = f"{sampled_years(view.scenario)} sampled years"
    return firmness_figure(best, view.scenario)


BLOCKS: dict[str, Draw] = {"best-answer": _answer, "best-parts": _parts}
CHARTS: dict[str, Draw] = {"firmness": _firmness}


def register(app: Dash) -> None:
    @app.callback(
        Input({"type": _FIND, "name": ALL}, "n_clicks"),
        State("scenario", "data"),
        State(_GOAL, "value"),
        State(_SHARE, "value"),
        prevent_initial_call=True,
    )
    def find(clicks: list[int | None], state: TabState, goal: str, share: str) -> None:
        if any(clicks):
            question = _question(scenario_of(state), goal, share)
            set_props(_ASKED, {"data": BEST_PLANT.of(question).key})
