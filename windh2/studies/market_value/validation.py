"""The floor under market value, beside section 4.1 of Ruhnau (2021)."""

from ... import formatting as text
from ...scenario import preset
from ...scenario.countries import COUNTRIES
from ...scenario.money_years import VALUATION_YEAR, in_valuation_money
from ...validation.comparison import TOLERANCE, stated
from ...validation.model import Table, Tables, Validation
from ...valuation.market_years import one_year
from ...valuation.parallel import Progress
from ..common.outlook import MONEY_YEAR, YEAR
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


def far_years() -> Table:
    """What wind and solar earn in the valuation's ready markets, beside this study's floor."""
    floors, rows = Study(built_in_profiles(), Ranges()).by_technology, []
    for name in COUNTRIES:
        market = preset(name).market
        ours, baseload_eur_mwh = one_year(market, YEAR), market.forward_curve[-1][1]
        for technology, label, rate in (
            ("wind_onshore", "wind", ours.wind_capture),
            ("solar", "solar", ours.solar_capture),
        ):
            value = rate * baseload_eur_mwh
            floor = in_valuation_money(floors[technology].mean, MONEY_YEAR)
            words = text.number(value), f"at least {text.number(floor)}"
            holds = value >= (1 - TOLERANCE) * floor
            rows.append(stated(f"{name.capitalize()}: {label}", *words, holds))
    return Table(
        f"Market values in {YEAR} beside the floor, EUR/MWh of {VALUATION_YEAR}",
        "The central outlook on each country's forward curve, and the study's mean floor.",
        rows,
        reference="Study",
    )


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
