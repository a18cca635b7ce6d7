"""The best plant in words."""

from .. import formatting as text
from ..scenario import Scenario
from ..scenario.assets import Asset
from ..valuation.best_plant.mixes import Mix
from ..valuation.best_plant.search import BestPlant, Question
from ..valuation.design import WIND_ALONE, Design
from ..valuation.hydrogen_terms import why_impossible

GOALS = {"mean": "mean NPV", "cvar": "CVaR 95%"}


def sized_parts(mix: Mix, scenario: Scenario) -> list[str]:
    return [each.sized_name(scenario.wind.capacity_mw) for each in mix.built_in(scenario).additions]


def advice(question: Question, best: BestPlant, own: Design) -> tuple[str, str]:
    """A headline and its grounds. `own` is the scenario's own plant."""
    scenario, design, goal = question.scenario, best.design, GOALS[question.goal]
    parts = sized_parts(best.mix, scenario)
    headline = f"Build {text.listed(parts)}." if parts else "Add nothing to the wind farm."
    score_eur = question.score_eur(design.project_npv_eur)

    def beside(name: str, other_eur: float) -> str:
        side = "above" if score_eur >= other_eur else "below"
        return f"{text.money(abs(score_eur - other_eur))} {side} {name}"

    others = []
    if parts:
        others.append(beside("the farm alone", question.score_eur(design.npv_eur[WIND_ALONE])))
    is_own = best.mix == Mix.of(scenario)
    if scenario.additions and not is_own:
        others.append(beside("your plant", question.score_eur(own.project_npv_eur)))
    grounds = [", ".join([f"Its {goal} is {text.money(score_eur)}", *others]) + "."]
    if is_own:
        grounds.append("This is your plant.")
    if design.project_npv_eur.mean < 0:
        grounds.append("Even so, the project as a whole loses value.")
    if scenario.hydrogen.is_owed and not best.mix.electrolyser:
        grounds.append("The offtake is then not signed, and nothing is owed.")
    if not best.reaches_share:
        most = text.percent(best.highest_share, 2)
        grounds[:0] = [f"The most found is {most}. With no least share: {headline}"]
        headline = f"No mix was found that delivers {text.short(100 * question.least_share)}%."
    return headline, " ".join(grounds)


def cautions(question: Question, best: BestPlant) -> list[str]:
    """Where something other than the mean NPV set a size."""
    scenario, farm_mw = question.scenario, question.scenario.wind.capacity_mw
    built = best.mix.built_in(scenario)
    found = [reason] if (reason := why_impossible(built)) else []
    for asset in built.additions:
        size, sizes = getattr(best.mix, asset.key), best.ladders[asset.key]
        if size == sizes[-1]:
            found.append(
                f"{asset.sized_name(farm_mw)} is the most that was tried; more may be better."
            )
        elif size == sizes[1] and asset.key == "electrolyser" and scenario.hydrogen.is_owed:
            found.append("The electrolyser is the smallest that can make the volume.")
        elif size == sizes[1]:
            found.append(f"{asset.sized_name(farm_mw)} is the least tried above zero.")
        if best.design.adds_eur[asset.key].mean < 0:
            is_bound = question.least_share and scenario.hydrogen.is_owed and best.reaches_share
            purpose = "the delivered share" if is_bound else "the worst cases"
            if is_bound or question.goal == "cvar":
                found.append(f"The {asset.name} lowers the mean NPV, and is there for {purpose}.")
    return found


def size_text(asset: Asset, farm_mw: float) -> str:
    return f"{text.short(asset.size(farm_mw))} {asset.size_unit}" if asset.is_built else "none"


def range_text(asset: Asset, sizes: list[float], farm_mw: float) -> str:
    if len(sizes) > 1:
        return f"0 to {size_text(asset.resized(sizes[-1]), farm_mw)}"
    reasons = {"electrolyser": "volume too large", "solar": "market has no sun"}
    return reasons.get(asset.key, "nothing is owed")
