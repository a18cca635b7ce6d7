"""The floor under market value, beside section 4.1 of Ruhnau (2021)."""

from ...validation.model import Table, Tables, Validation
from ...valuation.parallel import Progress
from .inputs import Ranges
from .profiles import built_in_profiles
from .simulation import DRAWS, SEED, Study
from .tables import compare_effects, compare_floors


def run(progress: Progress) -> Tables:
    study = Study(built_in_profiles(), Ranges())
    return {
        "floors": Table(
            "The floor and what moves it, EUR/MWh",
            "The last four rows span the technologies, and the one furthest out is judged. The "
            "paper gives those as approximate.",
            compare_floors(study) + compare_effects(study),
        )
    }


VALIDATION = Validation(
    key="market-value",
    title="Market value",
    source="Ruhnau (2021), How flexible electricity demand stabilizes wind and solar market "
    "values, section 4.1",
    setting=f"The paper's input ranges, with {DRAWS:,} draws and seed {SEED}.",
    inferred=(
        "The paper's METIS profiles of 34 countries are not available. Metered output of Germany, "
        "France, Spain and western Denmark stands in. No input is fitted to the results.",
    ),
    misses=(
        "Our countries are fewer than the paper's, and differ less.",
        "Hydrogen's price and the supplement move solar's floor less than the paper's round "
        "figures. The supplement's slope is taken from 0 to 20 EUR/MWh, over which that floor "
        "flattens towards zero.",
    ),
    tables=("floors",),
    run=run,
    seconds=1,
)
