"""The battery study, beside Erhard's Tables 3 and 4."""

from ... import formatting as text
from ...validation.comparison import Comparison, measured
from ...validation.model import Table, Tables, Validation, ours_column
from ...valuation.parallel import Progress
from . import paper
from . import tables as study
from .case import PAPERS_CASE
from .findings import HEADLINE_CONFIDENCE, METHOD_NAMES, Findings, findings_by_method


def run(progress: Progress) -> Tables:
    by_method = findings_by_method(PAPERS_CASE, progress)
    typical, hourly, other = by_method["typical"], by_method["hourly"], METHOD_NAMES["hourly"]
    return {
        "headlines": Table(
            "Headline figures, from our own revenues",
            f"At {study.terms_in_words(PAPERS_CASE)}. A WACC is close within "
            f"{study.WACC_TOLERANCE_POINTS} points.",
            study.compare(typical),
            {other: ours_column(study.compare(hourly))},
        ),
        "var": Table(
            "The rest of Table 3: value at risk",
            "The level of revenue was set to the paper's, so the relative figures are the test.",
            _value_at_risk(typical),
            {other: ours_column(_value_at_risk(hourly))},
        ),
        "thresholds": _thresholds(),
    }


def _value_at_risk(findings: Findings) -> list[Comparison]:
    relative = [
        study.compare_relative_var(findings, size_mwh, level)
        for size_mwh, level in paper.RELATIVE_VAR
        if level != HEADLINE_CONFIDENCE
    ]
    return relative + [
        measured(
            f"VaR {text.percent(level)}, {study.size_name(size_mwh).replace('No', 'no')}, EUR",
            findings.revenues[size_mwh].yearly_eur.value_at_risk(level),
            printed_eur,
            fitted=True,
        )
        for (size_mwh, level), printed_eur in paper.VAR_EUR.items()
    ]


def _thresholds() -> Table:
    waccs = [
        study.compare_critical_wacc(
            f"Critical WACC, {study.size_name(size_mwh)}, {terms.years} years, "
            f"{study.price_in_words(terms.price_eur_kwh)}, from {text.percent(terms.wacc, 1)}",
            paper.investment(size_mwh),
            terms,
            decimals=3,
        )
        for size_mwh, terms in paper.CRITICAL_WACC
    ]
    return Table(
        "Table 4 and the critical prices, from the paper's revenues",
        "This checks the finance alone, on four revenues inferred from the same table. WACCs are "
        f"in percent, and differ by at most {100 * paper.largest_table_4_gap():.3f} points.",
        [*study.compare_critical_prices(paper.investment(paper.LEAST_RISKY_MWH)), *waccs],
    )


VALIDATION = Validation(
    key="battery",
    title="Battery",
    source="Erhard, The Effects of Battery Storage on Risk and Cost of Capital of Wind Park "
    "Investments",
    setting="Ours uses the paper's method, typical days. The last column of the first two tables "
    f"simulates every hour of {paper.SCENARIO.simulation.paths:,} years, and is not judged.",
    inferred=(
        "The paper's farm data is not public. Germany's market of 2023-2024 stands in for one farm "
        "in 2013-2015, scaled to the paper's size, output and mean price.",
        f"That price, {paper.MEAN_PRICE_EUR_MWH} EUR/MWh, is the paper's revenue over its output.",
        "The paper's mean revenues, and so what each battery adds, are inferred from its Table 4.",
    ),
    misses=(
        "Our battery earns clearly more than the paper's, and the critical WACC and prices move "
        "with it. The likely cause is the daily price shape of 2023-2024; we did not tune it.",
        "The least risky size differs. In both studies 25 and 35 MWh are nearly level, but in ours "
        "the larger is ahead.",
        "Typical days hide most of the risk, and overstate revenue since they miss that prices "
        "fall when the wind blows. Decide on every hour.",
    ),
    tables=("headlines", "var", "thresholds"),
    run=run,
    seconds=6,
)
