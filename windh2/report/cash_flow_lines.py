"""The cash-flow sheet's lines: the model's tax and discounting, restated as formulas.

In a formula {line} is that line's cell in the same column, {line.before} the one to its left and
{line.first} the construction period's. Inputs go by their keys, with _ for the dot.
"""

from dataclasses import dataclass, field

import numpy as np

from ..arrays import Array
from ..finance.cash_flows import plant_costs
from ..finance.discounting import cash_times_years, money_index, price_index, rate_curve
from ..finance.tax import tax_eur
from ..scenario import Scenario
from ..scenario.catalogue import ASSETS
from ..summary.plant import output_lines
from ..valuation.appraisal import Appraisal
from .results import Report, taxed
from .sheet import EUR, FACTOR, TOTAL, Style, decimals

_OPERATION = {
    "power_revenue_eur": "Power revenue",
    "hydrogen_revenue_eur": "Hydrogen revenue, subsidy included",
    "wind_cover_eur": "Lack-of-wind cover, payout less premium",
    "variable_cost_eur": "Variable cost",
    "fixed_cost_eur": "Fixed cost",
    "replacement_eur": "Replacements",
    "decommissioning_eur": "Decommissioning",
}
_FINANCING = {
    "net_p90_eur": "Net cash flow beaten 9 times in 10 (P90)",
    "net_p10_eur": "Net cash flow beaten 1 time in 10 (P10)",
    "debt_eur": "Debt drawn and serviced",
    "interest_tax_saving_eur": "Tax saved by interest",
    "reserve_eur": "Replacement reserve, taken out less paid in",
    "equity_eur": "Cash flow to equity",
}
# Cash times are multiples of half a month, so on this calendar each falls on a whole day.
DAYS_A_YEAR, DAY_ZERO = 360, 36_000


@dataclass(frozen=True)
class Line:
    key: str
    label: str
    values: Array  # the construction period first; NaN leaves a cell empty
    formula: str = ""  # none for the simulation's numbers
    first_formula: str = ""  # the construction period's, if it differs
    style: Style = field(default_factory=lambda: EUR)


def live_inputs(scenario: Scenario) -> list[str]:
    """Those for which the formulas give just what a new simulation would.

    Each path's tax is proportional to the rate, and a rate on all cash leaves dispatch alone.
    """
    keys = ["tax.rate"]
    if scenario.discount.applies_to == "all_cash":
        keys.append("discount.rate")
        if scenario.discount.method == "sloped":
            keys.append("discount.long_rate")
    return keys


def cash_flow_sections(report: Report) -> dict[str, list[Line]]:
    scenario, table = report.scenario, report.design.appraisal.cash_flows
    money, profit_eur = scenario.project.money, _profit_eur(report.design.appraisal)
    tax_lines = _tax_lines(report)
    taxable, spread = (line.values for line in tax_lines[-2:])
    tax_share = scenario.tax.rate / _to_nominal(scenario)
    sections = {
        "Timing": _timing_lines(scenario),
        f"Investment, {money} EUR": _investment_lines(report),
        f"Operation, {money} EUR": [
            *(Line(key, label, _operating(table[key])) for key, label in _OPERATION.items()),
            Line(
                "profit",
                "Profit before depreciation and tax",
                _operating(profit_eur),
                "SUM({power_revenue_eur}:{decommissioning_eur})",
                style=EUR | TOTAL,
            ),
        ],
        "Taxable profit, nominal EUR": tax_lines,
        f"Net cash flow, {money} EUR": [
            Line(
                "tax",
                "Tax on the mean flows",
                -tax_share * taxable,
                "-tax_rate*{taxable}/{to_nominal}",
            ),
            Line(
                "spread_tax",
                "Reconciliation: tax from the spread between paths",
                -tax_share * spread,
                "-tax_rate*{spread}/{to_nominal}",
            ),
            Line(
                "net",
                "Net cash flow, after tax and before debt",
                table["net_eur"],
                "{profit}+{tax}+{spread_tax}",
                "{investment}",
                EUR | TOTAL,
            ),
            *(_additions_lines(report) if scenario.wind.existing else ()),
        ],
        "Discounting": _discounting_lines(report),
        f"Spread and financing, {money} EUR; these do not follow the live inputs": [
            Line(key, label, table[key]) for key, label in _FINANCING.items()
        ],
        "Output": [
            Line(key, label, _operating(values), style=decimals(places) if places else EUR)
            for key, label, values, places in output_lines(report.design.appraisal)
        ],
    }
    return {title: lines for title, lines in sections.items() if lines}


def _additions_lines(report: Report) -> list[Line]:
    """The farm's tax is given as taxable profit, so that it follows the live rate."""
    appraisal = report.design.appraisal
    alone = appraisal.wind_alone
    taxable_eur = (
        -report.taxed_design.appraisal.wind_alone["tax_eur"] / taxed(report.scenario).tax.rate
    )
    return [
        Line("farm", "The farm alone, before tax", alone["net_eur"] - alone["tax_eur"]),
        Line("farm_taxable", "The farm alone: taxable profit", taxable_eur),
        Line(
            "additions",
            "Net cash flow of the additions",
            appraisal.cash_flows["net_eur"] - alone["net_eur"],
            "{net}-{farm}+tax_rate*{farm_taxable}",
            style=EUR | TOTAL,
        ),
    ]


def _operating(values: Array) -> Array:
    return np.append(np.nan, values[1:])


def _profit_eur(appraisal: Appraisal) -> Array:
    return np.sum([appraisal.cash_flows[key] for key in _OPERATION], axis=0)


def _to_nominal(scenario: Scenario) -> Array:
    return price_index(scenario) / money_index(scenario)


def _timing_lines(scenario: Scenario) -> list[Line]:
    times = cash_times_years(scenario)
    early = "-0.5" if scenario.discount.timing == "mid_year" else ""
    return [
        Line(
            "year",
            "Year of operation",
            np.arange(len(times), dtype=float),
            "{year.before}+1",
            "0",
            {"num_format": "0"},
        ),
        Line(
            "time",
            "Years from the start of construction",
            times,
            f"project_construction_months/12+{{year}}{early}",
            "project_construction_months/12/2",
            decimals(3),
        ),
        Line(
            "to_nominal",
            "Factor to nominal money",
            _to_nominal(scenario),
            "(1+project_inflation)^{time}" if scenario.project.money == "real" else "1",
            style=FACTOR,
        ),
    ]


def _investment_lines(report: Report) -> list[Line]:
    scenario = report.scenario
    costs = plant_costs(scenario)
    scale = scenario.wind.capacity_mw * money_index(scenario)[0]
    planned_eur, grant_eur = -costs.investment_eur * scale, costs.grant_eur * scale
    mean_eur = report.design.appraisal.cash_flows["investment_eur"][0]

    def at_the_start(eur: float) -> Array:
        return np.append(eur, np.full(scenario.project.lifetime_years, np.nan))

    return [
        *(
            Line(
                f"planned_{key}",
                f"Planned investment: {ASSETS[key].name}",
                at_the_start(-own.investment_eur * scale),
            )
            for key, own in costs.assets.items()
        ),
        Line(
            "overrun",
            "Cost overrun, mean over paths",
            at_the_start(round(mean_eur - planned_eur - grant_eur, 4)),
        ),
        Line("grants", "Grants", at_the_start(grant_eur)),
        Line(
            "investment",
            "Investment",
            at_the_start(mean_eur),
            "SUM({planned_wind}:{grants})",
            style=EUR | TOTAL,
        ),
    ]


def _tax_lines(report: Report) -> list[Line]:
    """The last two are the taxable profit of the mean flows, and what the spread adds to it."""
    scenario, appraisal = report.scenario, report.design.appraisal
    to_nominal, tax = _to_nominal(scenario), scenario.tax
    years = np.arange(scenario.project.lifetime_years + 1)
    written_off = np.minimum(years / tax.depreciation_years, 1)
    written_off[-1] = 1
    investment_eur = appraisal.cash_flows["investment_eur"][0] * to_nominal[0]
    depreciation_eur = investment_eur * np.diff(written_off, prepend=0)
    result_eur = _profit_eur(appraisal) * to_nominal + depreciation_eur
    carried_eur = np.zeros(len(years))
    for year in years[1:] if tax.carry_losses_forward else ():
        carried_eur[year] = min(result_eur[year] + carried_eur[year - 1], 0)
    taxable_eur = np.maximum(result_eur + np.append(0, carried_eur[:-1]), 0)
    return [
        Line(
            "depreciation",
            "Depreciation; the rest in the last year",
            _operating(depreciation_eur),
            "{investment.first}*{to_nominal.first}*(IF({year}<=tax_depreciation_years,"
            "1/tax_depreciation_years,0)+IF({year}=project_lifetime_years,"
            "MAX(1-{year}/tax_depreciation_years,0),0))",
        ),
        Line(
            "result",
            "Profit after depreciation",
            _operating(result_eur),
            "{profit}*{to_nominal}+{depreciation}",
        ),
        Line(
            "carried",
            "Losses carried to the next year",
            carried_eur,
            'IF(tax_carry_losses_forward="Yes",MIN({result}+{carried.before},0),0)',
            "0",
        ),
        Line(
            "taxable",
            "Taxable profit of the mean flows",
            _operating(taxable_eur),
            "MAX({result}+{carried.before},0)",
            style=EUR | TOTAL,
        ),
        Line("spread", "Added by the spread between paths", _operating(_spread_eur(report))),
    ]


def _spread_eur(report: Report) -> Array:
    """The mean of the paths' taxable profit, less that of the mean flows; nominal.

    Both sides come from the model's own tax, so a wrong formula on the sheet is not made good.
    """
    scenario, appraisal = taxed(report.scenario), report.taxed_design.appraisal
    index, table = money_index(scenario), appraisal.cash_flows
    on_mean_flows_eur = tax_eur(
        scenario,
        (_profit_eur(appraisal) / index)[1:, None],
        -table["investment_eur"][:1] / index[0],
    )
    extra_tax_eur = -table["tax_eur"] / index - np.append(0, on_mean_flows_eur)
    # Rounding keeps the noise of subtraction off the sheet.
    return (extra_tax_eur * price_index(scenario) / scenario.tax.rate).round(4) + 0


def _discount_formula(scenario: Scenario) -> str:
    discount = scenario.discount
    annual = discount.compounding == "annual"
    if discount.applies_to == "all_cash" and discount.method == "sloped":
        short, long = (
            f"LN(1+{rate})" if annual else rate for rate in ("discount_rate", "discount_long_rate")
        )
        on_slope = "MIN({time},project_lifetime_years)"
        return (
            f"EXP(-({short}*{on_slope}+({long}-{short})*{on_slope}^2/(2*project_lifetime_years)"
            f"+{long}*({{time}}-{on_slope})))"
        )
    rate = "discount_rate" if discount.applies_to == "all_cash" else "discount_risk_free_rate"
    return f"1/(1+{rate})^{{time}}" if annual else f"EXP(-{rate}*{{time}})"


def _discounting_lines(report: Report) -> list[Line]:
    scenario, table = report.scenario, report.design.appraisal.cash_flows
    times, factors = cash_times_years(scenario), table["discount_factor"]
    formula, lines = _discount_formula(scenario), []
    if scenario.discount.applies_to == "all_cash" and scenario.discount.method == "futures":
        implied = factors / rate_curve(scenario, times)
        lines.append(Line("implied", "Futures-implied factor", implied, style=FACTOR))
        formula = "{implied}*" + formula
    return [
        *lines,
        Line("factor", "Discount factor", factors, formula, style=FACTOR),
        Line(
            "present",
            "Present value",
            table["net_eur"] * factors,
            "{net}*{factor}",
            style=EUR | TOTAL,
        ),
        Line(
            "day",
            f"Day number for the IRR, at {DAYS_A_YEAR} days a year",
            DAY_ZERO + (DAYS_A_YEAR * times).round(),
            f"{DAY_ZERO}+ROUND({DAYS_A_YEAR}*{{time}},0)",
            style={"num_format": "0"},
        ),
    ]
