"""The market equilibrium, beside section 4.2 of Ruhnau (2021)."""

from ... import formatting as text
from ...validation.model import Table, Tables, Validation
from ...valuation.parallel import Progress
from .findings import Findings
from .inputs import PAPERS_SUPPLIES, Inputs
from .market import QUICK_STEPS, solve_supplies
from .synthetic import DEFAULT_SEED, synthetic_year
from .tables import LEFT_OUT, compare
from .year import HOURS


def run(progress: Progress) -> Tables:
    year = synthetic_year(DEFAULT_SEED)
    points = solve_supplies(Inputs(), year, PAPERS_SUPPLIES, QUICK_STEPS, progress)
    return {
        "values": Table(
            "Market values and the use of electrolysers",
            f"EUR/MWh, for onshore / offshore / solar at a supply of "
            f"{text.percent(PAPERS_SUPPLIES[-1])}; the one furthest out is judged. The paper's "
            "minimum is its mean across Europe.",
            compare(Findings(Inputs(), year, points)),
        )
    }


VALIDATION = Validation(
    key="equilibrium",
    title="Market equilibrium",
    source="Ruhnau (2021), How flexible electricity demand stabilizes wind and solar market "
    "values, section 4.2",
    setting=f"Reduced: the year's {HOURS:,} hours are merged into {QUICK_STEPS:,} steps, since the "
    "full year takes about a quarter of an hour. The study's page measures that error.",
    inferred=(
        "The paper's hours of 2010 are not available. A synthetic year fitted to Germany's 2025 "
        "stands in. No input is fitted to the results.",
        LEFT_OUT,
    ),
    misses=(
        "With flexible electrolysers our values stay further above the minimum than the paper's. "
        "They are still falling at its largest supply.",
        "With hydrogen storage, solar is on the other side of the minimum.",
        "Our first electrolysers come at a much higher share than the 40% below which the paper "
        "has none.",
        "The paper's figures 10 and 11 print no numbers, so they are compared through what its "
        "text says of them.",
    ),
    tables=("values",),
    run=run,
    seconds=15,
)
