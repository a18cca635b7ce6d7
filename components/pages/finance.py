"""What do the owners and the lenders get?"""

import dash_mantine_components as dmc
from dash import Dash, Input, State, html
from dash.development.base_component import Component

from windh2 import formatting as text
from windh2.figures import finance
from windh2.figures.discount import discount_figure
from windh2.figures.style import Figure
from windh2.finance.discounting import capm_wacc
from windh2.summary.headline import finance_figures, irr_label, irr_note
from windh2.summary.plant import output_lines, output_note
from windh2.valuation.simulator import discount_curve

from ..jobs.tasks import DESIGN
from ..shell.panels import Page, View
from ..shell.state import TabState, edit_or_explain, scenario_of
from ..shell.widgets import block, chart, grid, key_figure, lead, table, table_card
from . import shared

_COLUMNS = {
    "investment_eur": "Investment",
    "power_revenue_eur": "Power",
    "hydrogen_revenue_eur": "Hydrogen",
    "wind_cover_eur": "Wind cover",
    "variable_cost_eur": "Variable",
    "fixed_cost_eur": "Fixed",
    "replacement_eur": "Replacement",
    "decommissioning_eur": "Closing",
    "tax_eur": "Tax",
    "net_eur": "Project",
    "additions_eur": "Of it, additions",
    "net_p90_eur": "P90",
    "net_p10_eur": "P10",
    "debt_eur": "Debt",
    "interest_tax_saving_eur": "Tax saved",
    "reserve_eur": "Set aside",
    "equity_eur": "Equity",
}


def _key_figures(view: View) -> list[Component]:
    scenario, appraisal = view.scenario, view.result(DESIGN).appraisal
    return [
        key_figure(irr_label(scenario), text.percent(appraisal.irr, 1), irr_note(scenario)),
        *shared.key_figure_cards(finance_figures(appraisal, scenario.wind.existing)),
    ]


def _cost_of_capital(view: View) -> list[Component]:
    scenario = view.scenario
    capm, debt = scenario.capm, scenario.debt
    return lead(
        f"CAPM gives a {scenario.project.money} WACC of {text.percent(capm_wacc(scenario), 2)}",
        f"from a bond yield of {text.percent(capm.risk_free_rate, 1)}, a beta of "
        f"{text.short(capm.equity_beta)}, a market premium of "
        f"{text.percent(capm.market_premium, 1)} and {text.percent(debt.gearing)} debt at "
        f"{text.percent(debt.interest_rate, 1)}.",
    )


def _discounting(view: View) -> Figure:
    view.sample = "no simulation"
    scenario = view.scenario
    return discount_figure(*discount_curve(scenario), scenario.discount.applies_to == "all_cash")


def _table(view: View) -> list[Component]:
    appraisal = view.result(DESIGN).appraisal
    lines = appraisal.cash_flows
    if view.scenario.wind.existing:
        lines = lines | {"additions_eur": lines["net_eur"] - appraisal.wind_alone["net_eur"]}
    shown = [name for name in _COLUMNS if name in lines and lines[name].any()]
    decimals = 2 if view.scenario.wind.capacity_mw >= 10 else 4
    return table(
        f"Mean cash flows, {view.scenario.project.money} EUR m",
        "Project is the sum of the columns before it; P90 is exceeded nine times in ten. Equity "
        "adds the debt, the tax that interest saves, and what is set aside for replacements. "
        "The factor discounts to today.",
        ["Year", *(_COLUMNS[name] for name in shown), "Factor"],
        (
            [
                str(year) if row else "Construction",
                *(
                    text.number(lines[name][row] / 1e6, decimals) if lines[name][row] else ""
                    for name in shown
                ),
                f"{lines['discount_factor'][row]:.4f}",
            ]
            for row, year in enumerate(appraisal.years)
        ),
    )


def _output_table(view: View) -> list[Component]:
    appraisal = view.result(DESIGN).appraisal
    if not (lines := output_lines(appraisal)):
        return []
    return table(
        "Output by year",
        output_note(appraisal),
        ["Year", *(line.label for line in lines)],
        (
            [str(year), *(text.number(line.values[row], line.decimals) for line in lines)]
            for row, year in enumerate(appraisal.years[1:], 1)
        ),
    )


def _register(app: Dash) -> None:
    @app.callback(
        Input("use-wacc", "n_clicks"), State("scenario", "data"), prevent_initial_call=True
    )
    def use_wacc(clicks: int | None, state: TabState) -> None:
        if clicks:
            wacc = round(capm_wacc(scenario_of(state)), 4)
            edit_or_explain(
                state,
                {
                    "discount.method": "flat",
                    "discount.applies_to": "all_cash",
                    "discount.rate": wacc,
                },
            )


PAGE = Page(
    name="Finance",
    path="/finance",
    layout=lambda: [
        block("finance-figures", "figures"),
        grid(
            html.Div(
                [
                    block("cost-of-capital"),
                    dmc.Button(
                        "Discount all cash at this WACC",
                        id="use-wacc",
                        variant="light",
                        size="compact-sm",
                    ),
                ],
                className="card toolbar wide",
            ),
            chart("cash-flows", class_name="wide"),
            chart("debt-cover"),
            chart("hydrogen-cost"),
            chart("discounting", class_name="wide short"),
            table_card("cash-flow-table", "wide"),
            table_card("output-table", "wide optional"),
        ),
    ],
    blocks={
        "finance-figures": _key_figures,
        "cost-of-capital": _cost_of_capital,
        "cash-flow-table": _table,
        "output-table": _output_table,
    },
    charts={
        "discounting": _discounting,
        "cash-flows": lambda view: finance.cash_flow_figure(
            view.result(DESIGN).appraisal, view.scenario
        ),
        "debt-cover": lambda view: finance.dscr_figure(
            view.result(DESIGN).appraisal, view.scenario
        ),
        "hydrogen-cost": lambda view: finance.lcoh_figure(
            view.result(DESIGN).appraisal, view.scenario
        ),
    },
    register=_register,
)
