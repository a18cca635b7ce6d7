"""The community study, beside the figures in the text of Shaw and Peteves."""

from ...validation.model import Table, Tables, Validation
from ...valuation.parallel import Progress
from . import paper


def run(progress: Progress) -> Tables:
    return {
        "figures": Table(
            "Plant, costs and the four scenarios",
            "Scenario 1 unless stated. The paper gives most results as approximate.",
            paper.compare(),
        )
    }


VALIDATION = Validation(
    key="community",
    title="Community",
    source="Shaw and Peteves (2006), Bridging the European Wind Energy Market and a Future "
    "Renewable Hydrogen-Inclusive Economy, EUR 22608 EN",
    setting="The paper's own case, in full and in 2005 money.",
    inferred=(
        "The paper's wind duration curve is not public. Ours is solved for its stated capacity "
        "factor and hours above the reference level.",
        "Hydrogen demand in 2005 is not given. One value is chosen that yields all three years in "
        "which electrolysers reach their price floor.",
        "Storage is rented pro rata. We chose that knowing that whole units are further from the "
        "paper's cost in 2050.",
    ),
    misses=(
        "Our hydrogen costs more than the paper's in both years, and so the end user pays more.",
        "The paper's results are rounded figures from its text; its charts were not compared.",
    ),
    tables=("figures",),
    run=run,
    seconds=0.5,
)
