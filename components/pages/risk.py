"""What can I lose?"""

from dash.development.base_component import Component

from windh2 import formatting as text
from windh2.figures.risk import STAGE_NAMES, stages_histogram_figure, variance_figure
from windh2.figures.style import Figure
from windh2.finance.risk import CONFIDENCE_LEVELS, Distribution
from windh2.valuation.design import WIND_ALONE

from ..jobs.tasks import DESIGN, VARIANCE
from ..panels import Page, View
from ..widgets import block, chart, grid, lead, table, table_card


def _summary(view: View) -> list[Component]:
    design = view.result(DESIGN)
    npv = design.project_npv_eur
    detail = f"The worst 5% of paths average {text.money(npv.conditional_value_at_risk(0.95))}."
    if len(design.npv_eur) > 1:
        alone = text.percent(design.npv_eur[WIND_ALONE].chance_of_loss)
        detail += f" Wind alone, on the same paths, loses value in {alone}."
    if view.scenario.battery.energy_mwh == 0:
        detail += " Add a battery to compare it too."
    return lead(f"The project loses value in {text.percent(npv.chance_of_loss)} of paths.", detail)


def _npv_histogram(view: View) -> Figure:
    design = view.result(DESIGN)
    title = (
        "In 19 of 20 paths the NPV is above "
        f"{text.money(design.project_npv_eur.value_at_risk(0.95))}"
    )
    return stages_histogram_figure(design.npv_eur, title, "NPV", "paths")


def _revenue_histogram(view: View) -> Figure:
    stages = view.result(DESIGN).yearly_revenue_eur
    p90_eur = list(stages.values())[-1].value_at_risk(0.9)
    return stages_histogram_figure(
        stages,
        f"In 9 of 10 years revenue is above {text.money(p90_eur)} (P90)",
        "Yearly revenue, real",
        "years",
    )


def _row(name: str, outcomes: Distribution, can_lose: bool) -> list[str]:
    amounts = [
        outcomes.mean,
        outcomes.sd,
        *(outcomes.value_at_risk(level) for level in CONFIDENCE_LEVELS),
        *(outcomes.conditional_value_at_risk(level) for level in CONFIDENCE_LEVELS),
    ]
    return [
        name,
        *(text.number(eur / 1e6, 2) for eur in amounts),
        text.percent(outcomes.chance_of_loss, 1) if can_lose else "",
    ]


def _table(view: View) -> list[Component]:
    design = view.result(DESIGN)
    levels = [text.percent(level) for level in CONFIDENCE_LEVELS]
    return table(
        "Value at risk, EUR m",
        "VaR 95% is the outcome beaten in 95% of cases, and CVaR 95% the mean of the other 5%. "
        "Higher is better. "
        "Each plant includes the one before it.",
        [
            "",
            "Mean",
            "Deviation",
            *(f"VaR {level}" for level in levels),
            *(f"CVaR {level}" for level in levels),
            "Chance of loss",
        ],
        [
            _row(f"{quantity}, {STAGE_NAMES[stage].lower()}", outcomes, stages is design.npv_eur)
            for quantity, stages in (
                ("NPV", design.npv_eur),
                ("Yearly revenue", design.yearly_revenue_eur),
            )
            for stage, outcomes in stages.items()
        ],
    )


PAGE = Page(
    name="Risk",
    path="/risk",
    layout=lambda: [
        block("risk-summary", "lead"),
        grid(
            chart("npv-by-plant"),
            chart("revenue-by-plant"),
            table_card("risk-table", "wide"),
            chart("variance-shares", class_name="wide"),
        ),
    ],
    blocks={"risk-summary": _summary, "risk-table": _table},
    charts={
        "npv-by-plant": _npv_histogram,
        "revenue-by-plant": _revenue_histogram,
        "variance-shares": lambda view: variance_figure(view.result(VARIANCE)),
    },
)
