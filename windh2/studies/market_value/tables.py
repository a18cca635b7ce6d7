"""The study's tables, for the page and the command, and the paper's figures to set beside them."""

from collections.abc import Callable

from ... import formatting as text
from ...validation.comparison import Comparison, measured, side_by_side, spanned
from ..common.equations import HOURS, PAPERS_MEAN_EUR_MWH, cannibalisation_eur_mwh
from ..common.table import Table
from .inputs import INPUTS
from .profiles import TECHNOLOGIES
from .simulation import Spread, Study

# Ruhnau (2021), section 4.1, in EUR/MWh. Its text gives no deviation for offshore wind.
_PAPERS_SD_EUR_MWH = {"solar": 9, "wind_onshore": 8}
PAPERS_FLOOR = {
    name: f"{mean} ± {_PAPERS_SD_EUR_MWH[name]}" if name in _PAPERS_SD_EUR_MWH else str(mean)
    for name, mean in PAPERS_MEAN_EUR_MWH.items()
}
PAPERS_COSTS_2050 = {"solar": "14 to 50", "wind_onshore": "20 to 30", "wind_offshore": "30 to 70"}
QUANTILES = (5, 25, 50, 75, 95)


def one_decimal(value: float) -> str:
    return text.number(value, 1)


def mean_and_sd(spread: Spread) -> str:
    return f"{one_decimal(spread.mean)} ± {one_decimal(spread.sd)}"


def _by_technology(study: Study, rows: dict[str, Callable[[str], str]], corner: str) -> Table:
    header = [corner, *(TECHNOLOGIES[name] for name in study.pools)]
    return Table(header, [[label, *map(cell, study.pools)] for label, cell in rows.items()])


def equations_table(study: Study) -> Table:
    dispatch, fixed_cost, hours = study.base

    def ratio(name: str) -> float:
        return study.pools[name].peak_over_mean(hours)

    def taken_off(name: str) -> str:
        holds = hours < HOURS  # else no electrolyser is built
        return text.number(cannibalisation_eur_mwh(ratio(name), fixed_cost) if holds else None, 1)

    rows: dict[str, Callable[[str], str]] = {
        "(1) Dispatch price, EUR/MWh": lambda name: one_decimal(dispatch),
        "(2) Fixed cost, EUR/kW a year": lambda name: text.number(fixed_cost, 2),
        "(3) Zero-price hours": lambda name: text.number(hours),
        "(4) Output outside those hours": lambda name: text.percent(
            study.pools[name].mean_paid_share(hours), 1
        ),
        "(5) Output in them, over the mean": lambda name: text.number(ratio(name), 2),
        "(5) Lost in them, EUR/MWh": taken_off,
        "Floor, EUR/MWh": lambda name: one_decimal(study.base_value_eur_mwh(name)),
    }
    return _by_technology(study, rows, "Equation")


def country_table(study: Study) -> Table:
    header = ["Technology", "Country", "Profiles", "Peak over mean", "Mean", "SD"]
    rows = []
    for name, pool in study.pools.items():
        groups = [("All", pool, study.by_technology[name])]
        if len(pool.by_region) > 1:
            groups += [(at, pool.by_region[at], s) for at, s in study.by_country[name].items()]
        for region, local, spread in groups:
            ratio = text.number(local.peak_over_mean(study.base.zero_price_hours), 2)
            numbers = [spread.mean, spread.sd, *spread.percentiles[list(QUANTILES)]]
            count = str(len(local.profiles))
            rows.append([TECHNOLOGIES[name], region, count, ratio, *map(one_decimal, numbers)])
    return Table([*header, *(f"{percent}%" for percent in QUANTILES)], rows)


def input_table(study: Study) -> Table:
    rows = []
    for name, each in INPUTS.items():
        ends = study.by_input(name, 2).spreads.values()
        means = [" to ".join(one_decimal(spread.mean) for spread in pair) for pair in ends]
        rows.append([each.about.label, each.in_words(study.ranges.sweep(name)), *means])
    return Table(["Input", "From, to", *(TECHNOLOGIES[name] for name in study.pools)], rows)


def compare_floors(study: Study) -> list[Comparison]:
    """For a study on the paper's ranges."""
    rows = []
    for name, spread in study.by_technology.items():
        label = TECHNOLOGIES[name]
        rows.append(measured(f"{label}, mean", spread.mean, PAPERS_MEAN_EUR_MWH[name], 1))
        if name in _PAPERS_SD_EUR_MWH:
            rows.append(
                measured(f"{label}, standard deviation", spread.sd, _PAPERS_SD_EUR_MWH[name], 1)
            )
    return rows


def compare_effects(study: Study) -> list[Comparison]:
    """Each spans the technologies."""
    hydrogen, supplement = (
        study.by_input(name, 2) for name in ("hydrogen_price_eur_kg", "supplement_eur_mwh")
    )
    cheap, names = study.with_fixed("investment_eur_kw", 100), study.pools
    rows = [
        spanned("1 EUR/kg more for hydrogen", map(hydrogen.slope, names), 20, 1),
        spanned("1 EUR/MWh more supplement", map(supplement.slope, names), -1, 2),
        spanned("Electrolysers at 100 EUR/kW", (cheap[name].mean for name in names), (30, 40), 1),
    ]
    if all(len(regions) > 1 for regions in study.by_country.values()):
        gaps = map(study.country_gap_eur_mwh, names)
        rows.append(spanned("Best less worst country", gaps, (4, 6), 1))
    return rows


def comparison_table(study: Study) -> Table:
    """For a study on the paper's ranges."""
    rows = [
        [TECHNOLOGIES[name], mean_and_sd(spread), PAPERS_FLOOR[name]]
        for name, spread in study.by_technology.items()
    ]
    return Table(["EUR/MWh", "Ours", "Paper, about"], rows + side_by_side(compare_effects(study)))
