"""What should be built, what could change that, and why is it less than published?"""

from dash.development.base_component import Component

from windh2 import formatting as text
from windh2.figures import decisions
from windh2.figures.style import Figure

from ..jobs.tasks import JOINT_SIZING, TORNADO, WATERFALL
from ..shell.panels import Page, View
from ..shell.widgets import block, chart, grid, lead, table, table_card


def _summary(view: View) -> list[Component]:
    sizing = view.result(JOINT_SIZING)

    def plant(design: int) -> str:
        size_mw, battery_mwh = (
            sizing.capacity_ratio[design] * view.scenario.wind.capacity_mw,
            sizing.battery_mwh[design],
        )
        electrolyser = f"{text.short(size_mw)} MW of electrolyser" if size_mw else "no electrolyser"
        return f"{electrolyser} and " + (
            f"{text.short(battery_mwh)} MWh of battery" if battery_mwh else "no battery"
        )

    richest, safest = sizing.frontier[[0, -1]]
    cautious = "the same" if richest == safest else plant(safest)
    return lead(
        f"For the highest mean NPV, build {plant(richest)}.",
        f"For the mildest worst cases, build {cautious}."
        + " Even the best design loses value." * bool(sizing.mean_eur[richest] < 0),
    )


def _frontier_table(view: View) -> list[Component]:
    sizing, farm_mw = view.result(JOINT_SIZING), view.scenario.wind.capacity_mw
    return table(
        "The frontier, from the best mean to the best CVaR",
        f"No other of {len(sizing.mean_eur)} designs, with batteries up to "
        f"{text.short(sizing.battery_mwh.max())} MWh, beats these on both counts.",
        ["Electrolyser, MW", "Battery, MWh", "Mean NPV, EUR m", "CVaR 95%, EUR m"],
        (
            [
                text.short(sizing.capacity_ratio[design] * farm_mw),
                text.short(sizing.battery_mwh[design]),
                text.number(sizing.mean_eur[design] / 1e6, 2),
                text.number(sizing.cvar_eur[design] / 1e6, 2),
            ]
            for design in sizing.frontier
        ),
    )


def _tornado(view: View) -> Figure:
    result = view.result(TORNADO)
    view.sample = f"{result.paths:,} paths"
    return decisions.tornado_figure(result)


PAGE = Page(
    name="Decisions",
    path="/decisions",
    layout=lambda: [
        block("decisions-summary", "lead"),
        grid(
            chart("frontier", class_name="medium"),
            table_card("frontier-table"),
            chart("tornado", class_name="wide medium"),
            chart("waterfall", class_name="wide medium"),
        ),
    ],
    blocks={"decisions-summary": _summary, "frontier-table": _frontier_table},
    charts={
        "frontier": lambda view: decisions.frontier_figure(
            view.result(JOINT_SIZING), view.scenario.wind.capacity_mw
        ),
        "tornado": _tornado,
        "waterfall": lambda view: decisions.waterfall_figure(view.result(WATERFALL)),
    },
)
