"""What can I lose?"""

from dash.development.base_component import Component

from windh2 import formatting as text
from windh2.figures.risk import stages_histogram_figure, variance_figure
from windh2.figures.style import Figure
from windh2.report.tables import RISK_COLUMNS, RISK_NOTE, RiskRow, risk_rows
from windh2.valuation.design import WIND_ALONE

from ..jobs.tasks import DESIGN, VARIANCE
from ..shell.panels import Page, View
from ..shell.widgets import block, chart, grid, lead, table, table_card


def _summary(view: View) -> list[Component]:
    design = view.result(DESIGN)
    npv = design.project_npv_eur
    detail = f"The worst 5% of paths average {text.money(npv.conditional_value_at_risk(0.95))}."
    if len(design.npv_eur) > 1 and view.scenario.wind.existing:
        added = text.percent(npv.minus(design.npv_eur[WIND_ALONE]).chance_of_loss)
        detail += f" That includes the existing farm; the additions lose value in {added}."
    elif len(design.npv_eur) > 1:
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


def _cells(row: RiskRow) -> list[str]:
    name, amounts_eur, chance_of_loss, _ = row
    chance = "" if chance_of_loss is None else text.percent(chance_of_loss, 1)
    return [name, *(text.number(eur / 1e6, 2) for eur in amounts_eur), chance]


def _table(view: View) -> list[Component]:
    rows = map(_cells, risk_rows(view.result(DESIGN)))
    return table("Value at risk, EUR m", RISK_NOTE, ["", *RISK_COLUMNS, "Chance of loss"], rows)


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
