"""What a user must be told about a hydrogen contract, before and beside its value."""

from typing import NamedTuple

from .. import formatting as text
from ..errors import InputError
from ..plant.dispatch import dispatch_totals, margin_eur
from ..plant.layout import plant_per_mw
from ..scenario import Scenario
from .parallel import ignore_progress, map_chunks
from .simulator import Simulator

_YEAR_HOURS = 8760
# Delegated Regulation (EU) 2023/1184, articles 3, 4(2), 5 and 11.
_OLDEST_FARM_YEARS, _LOW_CARBON_G_MJ, _WAIVED_BEFORE_YEAR, _WAIVED_UNTIL_YEAR = 3, 18, 2028, 2038
_AID = ("tariff", "premium", "sliding_premium", "cfd")
NO_CERTIFICATION = "This is an estimate under the EU's RFNBO rules, and no certification."


class Foresight(NamedTuple):
    """What the store adds to a year's operating margin, on one path and with no battery."""

    as_run_eur: float
    with_foresight_eur: float


def why_impossible(scenario: Scenario) -> str:
    """Empty unless more is owed than could be made in the best case."""
    hydrogen, electrolyser, wind = scenario.hydrogen, scenario.electrolyser, scenario.wind
    if not (hydrogen.is_owed and electrolyser.is_built):
        return ""
    plant = plant_per_mw(scenario)
    t_per_mw = _YEAR_HOURS * plant.yield_kg_mwh * wind.capacity_mw / 1000
    owed = f"{text.short(hydrogen.offtake_t_year)} t of hydrogen are owed a year, but"
    if hydrogen.offtake_t_year > (most_t := plant.electrolyser_mw * t_per_mw):
        least_mw = electrolyser.size(wind.capacity_mw) * hydrogen.offtake_t_year / most_t
        return (
            f"{owed} {electrolyser.sized_name(wind.capacity_mw)} can make {most_t:,.0f} t at the "
            f"most. Owe less, or build more than {least_mw:,.1f} MW."
        )
    imported_mw = plant.grid_mw * (plant.imports and not plant.matches_imports)
    if hydrogen.offtake_t_year > (most_t := (plant.mean_output_mw + imported_mw) * t_per_mw):
        return (
            f"{owed} all the power that may be used makes {most_t:,.0f} t. Owe less, or add wind "
            f"or solar{'' if hydrogen.rfnbo or plant.imports else ', or allow imports'}."
        )
    return ""


def check_terms(scenario: Scenario) -> None:
    """The dashboard only warns, since a slider passes through such sizes."""
    if reason := why_impossible(scenario):
        raise InputError(reason)


def additionality_warning(scenario: Scenario) -> str:
    """Empty where the farm can be taken to be additional, which the valuation always does."""
    hydrogen, wind = scenario.hydrogen, scenario.wind
    is_exempt = hydrogen.is_in_renewable_zone or hydrogen.rfnbo_grid_g_mj < _LOW_CARBON_G_MJ
    if not (hydrogen.rfnbo and scenario.electrolyser.is_built) or is_exempt:
        return ""
    faults = []
    if wind.existing and wind.age_years > _OLDEST_FARM_YEARS:
        faults.append(f"is {text.short(wind.age_years)} years old, and the limit is 36 months")
    if scenario.contract.kind in _AID or scenario.support.wind_grant > 0:
        faults.append("receives aid, which bars it from covering grid power")
    if not faults:
        return ""
    waiver = f" An electrolyser this early is excused until {_WAIVED_UNTIL_YEAR}, for grid power."
    return (
        f"The farm may not count as additional: it {' and '.join(faults)}. The valuation assumes "
        f"that it does.{waiver * (scenario.project.start_year < _WAIVED_BEFORE_YEAR)}"
    )


def store_foresight(simulator: Simulator) -> Foresight | None:
    scenario = simulator.scenario.without(simulator.scenario.battery)
    plant = plant_per_mw(scenario)
    if plant.store_mwh == 0:
        return None
    as_run = simulator.conditions(simulator.path(0), scenario.hydrogen.price_eur_kg)
    runs = (
        (plant_per_mw(scenario.without(scenario.store)), as_run),
        (plant, as_run),
        (plant, as_run._replace(forecaster=None)),
    )

    def yearly_eur(numbers: range) -> float:
        run = runs[numbers[0]]
        return scenario.wind.capacity_mw * float(margin_eur(dispatch_totals(*run), *run).mean())

    without_eur, *with_eur = map_chunks(yearly_eur, len(runs), ignore_progress, 1)
    return Foresight(*(each - without_eur for each in with_eur))
