"""The best mix by mean NPV or CVaR, and what firmer deliveries cost."""

import math
from dataclasses import dataclass
from operator import attrgetter
from typing import Literal, NamedTuple

from pydantic import BaseModel, ConfigDict, Field

from ...finance.risk import Distribution
from ...scenario import Scenario
from ..design import Design, value_design
from ..parallel import Progress, ignore_progress, part_of
from ..simulator import Simulator
from ..yearly_operation import operate
from .climb import Aim, Climber, Point, firmness, share_at
from .estimate import CVAR_CONFIDENCE, Estimate, Estimator
from .mixes import Ladders, Mix, size_ladders

FIRM_SHARES = (0.9, 0.95, 0.98, 0.99, 0.995)
_MOST_MIXES, _MOST_CHECKS = 400, 5
_MIXES_PER_CHECK, _USUAL_MIXES = 40, 200


class Question(BaseModel):
    """The scenario's own sizes play no part. The share counts only if a volume is owed."""

    model_config = ConfigDict(frozen=True)

    scenario: Scenario
    goal: Literal["mean", "cvar"] = "mean"
    least_share: float = Field(default=0, ge=0, le=1)

    def score_eur(self, npv_eur: Distribution) -> float:
        is_mean = self.goal == "mean"
        return npv_eur.mean if is_mean else npv_eur.conditional_value_at_risk(CVAR_CONFIDENCE)


class FirmMix(NamedTuple):
    """As the search estimates it."""

    mix: Mix
    delivered_share: float
    cost_eur_kg: float


@dataclass(frozen=True)
class BestPlant:
    mix: Mix
    design: Design  # at the scenario's own accuracy
    ladders: Ladders
    mixes_tried: int
    reaches_share: bool  # if not, the mix is the best with no least share
    highest_share: float  # of any mix that was tried
    cheapest: list[FirmMix]  # for rising shares; empty unless a volume is owed
    chosen: FirmMix | None  # the mix itself, if it delivers


class Search:
    """An electrolyser brings the duty to deliver, so plants with and without one climb apart."""

    def __init__(self, question: Question, ladders: Ladders, progress: Progress) -> None:
        self._question, self._progress = question, progress
        largest = Mix(*(sizes[-1] for sizes in ladders.values()))
        self._estimator = Estimator(question.scenario, largest, part_of(progress, 0, 0.1))
        self.tried: dict[Mix, Estimate] = {}
        self._score = attrgetter(f"{question.goal}_eur")
        # What the full valuation of one mix showed the estimates of firmness to lack.
        self._correction = 0.0
        power_only = self._climber(ladders | {"electrolyser": [0.0], "store": [0.0]})
        power_only.climb([Aim(self._score), mean := Aim(attrgetter("mean_eur"))], _MOST_MIXES)
        self._power_only_eur = power_only.tried[power_only.best(mean)].rest_eur
        sizes = ladders["electrolyser"][1:]
        self._hydrogen = self._climber(ladders | {"electrolyser": sizes}) if sizes else None

    def _climber(self, ladders: Ladders) -> Climber:
        def estimates(points: list[Point]) -> list[Estimate]:
            mixes = [
                Mix(*(sizes[rung] for sizes, rung in zip(ladders.values(), point, strict=True)))
                for point in points
            ]
            return self.estimates(mixes)

        return Climber([len(sizes) for sizes in ladders.values()], estimates)

    def estimates(self, mixes: list[Mix]) -> list[Estimate]:
        new = [mix for mix in mixes if mix not in self.tried]
        self.tried.update(zip(new, self._estimator.estimates(new, self._report), strict=True))
        return [self.tried[mix] for mix in mixes]

    def _report(self, _: float) -> None:
        """How many mixes it will take is not known in advance."""
        self._progress(1 - 0.9 * math.exp(-len(self.tried) / _USUAL_MIXES))

    def _aim(self, least_share: float, is_cost: bool = False) -> Aim:
        least = firmness(least_share) - self._correction if least_share else -math.inf
        return Aim(self._saving_eur_kg if is_cost else self._score, least)

    def _saving_eur_kg(self, estimate: Estimate) -> float:
        """Minus all that a delivered kg costs the best plant that makes no hydrogen."""
        return (estimate.rest_eur - self._power_only_eur) / max(estimate.delivered_kg, 1)

    def best(self, least_share: float, more_mixes: int = _MOST_MIXES) -> Mix:
        aim = self._aim(least_share)
        if self._hydrogen:
            self._hydrogen.climb([aim], len(self._hydrogen.tried) + more_mixes)
        return max(self.tried, key=lambda mix: aim.rank(self.tried[mix]))

    def trace_firmness(self) -> None:
        if self._hydrogen:
            self._hydrogen.climb([self._aim(each, True) for each in (0, *FIRM_SHARES)], _MOST_MIXES)

    def correct(self, mix: Mix, delivered_share: float) -> None:
        self._correction = firmness(delivered_share) - firmness(self.tried[mix].delivered_share)

    def firm_mix(self, mix: Mix) -> FirmMix:
        estimate = self.tried[mix]
        share = share_at(firmness(estimate.delivered_share) + self._correction)
        return FirmMix(mix, share, -self._saving_eur_kg(estimate))

    def delivering(self) -> list[FirmMix]:
        return [self.firm_mix(mix) for mix, each in self.tried.items() if each.delivered_share > 0]

    def best_that_delivers(self, least_share: float) -> Mix | None:
        """The estimate of a share can be on the wrong side of the limit, so check it in full."""
        passed: list[Mix] = []
        checked: set[Mix] = set()
        while len(checked) < (2 if passed else _MOST_CHECKS):
            mix = self.best(least_share, _MIXES_PER_CHECK)
            if mix in checked or not mix.electrolyser:
                break
            checked.add(mix)
            _, share = value_in_full(mix.built_in(self._question.scenario), self._report)
            self.correct(mix, share)
            passed += [mix] * (share >= least_share)
        return max(passed, key=lambda mix: self._score(self.tried[mix]), default=None)


def best_plant(
    question: Question, progress: Progress = ignore_progress, ladders: Ladders | None = None
) -> BestPlant:
    scenario = question.scenario
    ladders, is_owed = ladders or size_ladders(scenario), scenario.hydrogen.is_owed
    least_share = question.least_share * is_owed
    search = Search(question, ladders, part_of(progress, 0, 0.85))
    search.best(least_share, _MOST_MIXES // 2)
    if is_owed:
        search.trace_firmness()
    firm = search.best_that_delivers(least_share) if least_share else None
    mix = firm or search.best(0, _MIXES_PER_CHECK)
    design = value_design(mix.built_in(scenario), part_of(progress, 0.85, 1))
    if not firm and (simpler := _without_idle_part(question, mix, design)):
        mix, design = simpler, value_design(simpler.built_in(scenario), part_of(progress, 1, 1))
    share = design.performance.delivered_share if is_owed else None
    if share:
        search.estimates([mix])
        search.correct(mix, share)
    delivering = search.delivering()
    return BestPlant(
        mix,
        design,
        ladders,
        mixes_tried=len(search.tried),
        reaches_share=bool(firm) or not least_share,
        highest_share=max((each.delivered_share for each in delivering), default=0),
        cheapest=_cheapest(delivering),
        chosen=search.firm_mix(mix) if share else None,
    )


def value_in_full(
    plant: Scenario, progress: Progress = ignore_progress
) -> tuple[Distribution, float]:
    """The NPV and the delivered share of one plant, without the simpler ones of a design."""
    simulator, farm_mw = Simulator(plant), plant.wind.capacity_mw
    totals, cover_eur, errors_eur, _ = operate(simulator, [(plant, 0)], progress)[0]
    npv_eur = simulator.npv_eur(simulator.cash_flows(plant, totals, cover_eur)[0], errors_eur)
    volume_kg = 1000 * plant.hydrogen.offtake_t_year / farm_mw * plant.electrolyser.is_built
    share = 1 - max(float(totals.short_kg.mean()), 0) / volume_kg if volume_kg else 0.0
    return npv_eur.times(farm_mw), round(share, 6)


def _without_idle_part(question: Question, mix: Mix, design: Design) -> Mix | None:
    """A part that barely pays on the search's sample may not pay on all paths."""
    *others, whole = design.npv_eur
    best = max([whole, *others], key=lambda parts: question.score_eur(design.npv_eur[parts]))
    if best == whole:
        return None
    kept = Mix(**{key: getattr(mix, key) for key in best})
    return kept if kept.electrolyser else kept._replace(store=0.0)


def _cheapest(delivering: list[FirmMix]) -> list[FirmMix]:
    found = (
        min(
            (each for each in delivering if each.delivered_share >= share),
            key=attrgetter("cost_eur_kg"),
            default=None,
        )
        for share in (0, *FIRM_SHARES)
    )
    return list(dict.fromkeys(filter(None, found)))
