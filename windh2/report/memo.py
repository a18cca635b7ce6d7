"""The investment memo: one HTML file that holds its styles, its charts and Plotly itself."""

from importlib.resources import files
from itertools import groupby

from jinja2 import Environment, PackageLoader, StrictUndefined

from .. import formatting as text
from ..figures.deliveries import deliveries_figure, rfnbo_figure
from ..figures.finance import cash_flow_figure, dscr_figure, lcoh_figure
from ..figures.operation import wind_duration_figure
from ..figures.risk import npv_histogram_figure
from ..figures.sizing import staircase_figure
from ..figures.style import Figure, plain, with_footer
from ..figures.surface import surface_figure
from ..files.names import LONGEST_NAME
from ..summary.assumptions import OUTLOOK_HEADER, assumptions
from ..summary.plant import output_lines, output_note
from ..valuation.operation import wind_duration
from .limits import limits
from .results import Report
from .tables import (
    RISK_COLUMNS,
    RISK_NOTE,
    millions_decimals,
    part_rows,
    parts_note,
    project_text,
    risk_rows,
)

_TEMPLATES = Environment(
    loader=PackageLoader(__package__, "."),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def memo_bytes(report: Report) -> bytes:
    used = (row for row in assumptions(report.scenario, report.preset) if row.used)
    page = _TEMPLATES.get_template("memo.html").render(
        report=report,
        text=text,
        project=project_text(report.scenario),
        limits=limits(report),
        charts=memo_charts(report),
        parts_note=parts_note(report.headline),
        output=output_lines(report.design.appraisal),
        output_note=output_note(report.design.appraisal),
        part_rows=part_rows(report.scenario, report.headline),
        risk_columns=RISK_COLUMNS,
        risk_note=RISK_NOTE,
        risk_rows=risk_rows(report.design),
        decimals=millions_decimals(report.scenario),
        sections=[(title, list(rows)) for title, rows in groupby(used, lambda row: row.section)],
        outlook_header=OUTLOOK_HEADER,
        plotly=(files("plotly") / "package_data" / "plotly.min.js").read_text("utf-8"),
    )
    return page.encode()


def memo_charts(report: Report) -> dict[str, Figure]:
    """The dashboard's own figures, by the id of their place in the memo."""
    scenario, appraisal = report.scenario, report.design.appraisal
    charts = {
        "npv-histogram": npv_histogram_figure(report.headline.npv_eur),
        "npv-surface": surface_figure(report.surface, scenario, three_dimensional=False),
        "optimal-k": staircase_figure(report.surface, scenario),
        "duration-curve": wind_duration_figure(wind_duration(scenario)),
        "cash-flows": cash_flow_figure(appraisal, scenario),
    }
    if appraisal.lending:
        charts["debt-cover"] = dscr_figure(appraisal, scenario)
    if appraisal.lcoh_eur_kg is not None:
        charts["hydrogen-cost"] = lcoh_figure(appraisal, scenario)
    if report.design.performance.delivered_share is not None:
        charts["deliveries"] = deliveries_figure(report.design)
    if report.design.performance.rfnbo_share is not None:
        charts["rfnbo"] = rfnbo_figure(report.design)

    def footer(place: str) -> str:
        sample = f"{scenario.simulation.paths:,} paths"
        if place == "duration-curve":
            sample = f"{scenario.project.lifetime_years} sampled years"
        return (
            f"{plain(report.name, LONGEST_NAME)}<br>{plain(scenario.market.name)} · {sample} · "
            f"seed {scenario.simulation.seed}"
        ).removeprefix("<br>")

    return {place: with_footer(chart, footer(place)) for place, chart in charts.items()}
