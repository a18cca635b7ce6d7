"""Cash flows, debt cover and the cost of hydrogen."""

from .. import formatting as text
from ..scenario import Scenario
from ..valuation.appraisal import Appraisal
from .style import (
    HYDROGEN,
    INK,
    LOSS,
    MUTED,
    WIND,
    Figure,
    axis,
    band,
    figure,
    line,
    message_figure,
    millions,
    note,
    tint,
    upright,
    values,
)


def cash_flow_figure(appraisal: Appraisal, scenario: Scenario) -> Figure:
    table, years = appraisal.cash_flows, appraisal.years[1:]
    net, low, high = (
        millions(table[name][1:]) for name in ("net_eur", "net_p90_eur", "net_p10_eur")
    )
    bars = {
        "type": "bar",
        "name": "Mean",
        "x": values(years),
        "y": values(net),
        "marker": {"color": [tint(WIND if amount >= 0 else LOSS, 0.85) for amount in net]},
    }
    traces = [bars, *band("P90 to P10", years, low, high, MUTED)]
    if appraisal.lending:
        service = millions(-table["debt_eur"][1:])
        traces.append(
            line("Debt service", years[service > 0], service[service > 0], INK, 1.8, "dash")
        )
    invested = f"{text.money(-table['net_eur'][0])} invested"
    finding = f"{invested} returns {text.money(1e6 * net.mean())}"
    if scenario.wind.existing and scenario.additions:
        alone = millions(appraisal.wind_alone["net_eur"][1:])
        traces.append(line("The farm alone", years, alone, INK, 1.8))
        finding = f"{invested} adds {text.money(1e6 * (net - alone).mean())}"
    elif scenario.wind.existing:
        finding = f"The existing farm returns {text.money(1e6 * net.mean())}"
    return figure(
        f"{finding} a year after tax, on average",
        traces,
        xaxis=axis("Year", tickformat="d"),
        yaxis=axis(f"Project cash flow, {scenario.project.money} EUR m", hoverformat=",.2f"),
        hovermode="x unified",
        bargap=0.35,
    )


def dscr_figure(appraisal: Appraisal, scenario: Scenario) -> Figure:
    lending, covenant = appraisal.lending, scenario.debt.covenant_dscr
    if lending is None:
        return message_figure(
            "The project carries no debt", "Set a gearing under Assumptions, Debt."
        )
    years = lending.years
    return figure(
        f"Debt cover falls below {text.short(covenant)} in {text.percent(lending.breach_chance)} "
        "of paths",
        [
            *band("P90 to P10", years, lending.dscr_p90, lending.dscr_p10, WIND),
            line("Mean", years, lending.dscr, WIND),
            line("Covenant", years, [covenant] * len(years), LOSS, 1.5, "dash"),
        ],
        xaxis=axis("Year", tickformat="d"),
        yaxis=axis("DSCR: cash over debt service", rangemode="tozero", hoverformat=".2f"),
        hovermode="x unified",
    )


def lcoh_figure(appraisal: Appraisal, scenario: Scenario) -> Figure:
    if appraisal.lcoh_eur_kg is None:
        return message_figure(
            "The plant makes no hydrogen", "Raise the electrolyser's size or the hydrogen price."
        )
    parts = {name: cost for name, cost in appraisal.lcoh_parts_eur_kg.items() if abs(cost) > 1e-9}
    costs, price = [*parts.values(), appraisal.lcoh_eur_kg], scenario.hydrogen.price_eur_kg
    gross = appraisal.lcoh_gross_eur_kg
    steps = {
        "type": "waterfall",
        "orientation": "h",
        "name": "EUR/kg",
        "y": [*parts, "LCOH"],
        "x": values(costs),
        "measure": ["relative"] * len(parts) + ["total"],
        "text": [text.number(cost, 2) for cost in costs],
        "textposition": "outside",
        "cliponaxis": False,
        "hoverinfo": "skip",
        "increasing": {"marker": {"color": tint(HYDROGEN, 0.55)}},
        "decreasing": {"marker": {"color": WIND}},
        "totals": {"marker": {"color": HYDROGEN}},
        "connector": {"line": {"color": MUTED, "width": 0.5}},
    }
    return figure(
        f"Hydrogen costs {appraisal.lcoh_eur_kg:,.2f} EUR/kg to make, before tax"
        + (f"; {gross:,.2f} without grants" if gross != appraisal.lcoh_eur_kg else ""),
        [steps],
        xaxis=axis("Real EUR/kg", showgrid=True, rangemode="tozero"),
        yaxis={"autorange": "reversed", "showgrid": False, "ticksuffix": "  "},
        margin={"l": 140, "r": 44},
        shapes=[upright(price, INK)],
        annotations=[note("Hydrogen price", INK, x=price, y=1, yref="paper", yanchor="bottom")],
    )
