"""The search for the best mix."""

import itertools
from operator import attrgetter

import numpy as np
import plotly.graph_objects as go
import pytest
from pytest import approx

from tests.conftest import case
from windh2.figures.best_plant import firmness_figure
from windh2.scenario import change
from windh2.summary.best_plant import advice, cautions
from windh2.valuation.best_plant.climb import Aim, Climber, firmness
from windh2.valuation.best_plant.estimate import Estimate
from windh2.valuation.best_plant.mixes import Mix, size_ladders
from windh2.valuation.best_plant.search import Question, best_plant, value_in_full
from windh2.valuation.design import value_design
from windh2.valuation.hydrogen_terms import why_impossible

# Three years cannot repay the real costs.
OWED = case(
    "investor",
    128,
    project__lifetime_years=3,
    hydrogen__offtake_t_year=1000,
    hydrogen__delivery="hour",
    hydrogen__price_eur_kg=7.5,
    hydrogen__shortfall_eur_kg=6,
    electrolyser__investment_eur_kw=400,
    solar__investment_eur_kw=150,
    store__investment_tank_eur_kg=120,
)
LADDERS = {
    "electrolyser": [0, 0.072, 0.09, 0.13],
    "battery": [0],
    "solar": [0, 16],
    "store": [0, 2, 8, 40],
}


@pytest.fixture(scope="module")
def brute_force():
    mixes = itertools.starmap(Mix, itertools.product(*LADDERS.values()))
    return {mix: value_in_full(mix.built_in(OWED)) for mix in mixes}


@pytest.mark.parametrize(("goal", "share"), [("mean", 0), ("cvar", 0), ("mean", 0.99)])
def test_the_search_finds_what_brute_force_finds(brute_force, goal, share):
    question = Question(scenario=OWED, goal=goal, least_share=share)
    scores = {
        mix: question.score_eur(npv) for mix, (npv, own) in brute_force.items() if own >= share
    }
    best = best_plant(question, ladders=LADDERS)
    assert best.mix == max(scores, key=scores.get)
    assert best.mix.store > 0
    assert best.reaches_share
    assert best.design.performance.delivered_share == approx(brute_force[best.mix][1])
    assert question.score_eur(best.design.project_npv_eur) == approx(scores[best.mix], rel=1e-5)


def test_the_climb_finds_sizes_that_pay_only_together_and_follows_a_least_share():
    def estimate(point):
        first, second, third = point
        gain = 8 * (first * second) ** 0.3 - first - second - (third - 2) ** 2 / 10
        return Estimate(gain, 0, 1 - np.exp(-0.07 * first - 0.05 * second - 0.02 * third), 0, 0)

    grid = list(itertools.product(range(25), repeat=3))
    for share in (0, 0.9):
        aim = Aim(attrgetter("mean_eur"), firmness(share))
        climber = Climber([25] * 3, lambda points: list(map(estimate, points)))
        climber.climb([aim], 400)
        assert aim.rank(estimate(climber.best(aim))) == max(map(aim.rank, map(estimate, grid)))
        assert len(climber.tried) < len(grid) / 100


def test_firmness_costs_more_and_an_unreachable_share_and_the_end_of_a_range_are_told():
    question = Question(scenario=OWED, least_share=0.999)
    best = best_plant(question, ladders=LADDERS | {"store": [0, 0.5], "solar": [0]})
    headline, grounds = advice(question, best, best.design)
    assert headline == "No mix was found that delivers 99.9%."
    assert "With no least share: Build" in grounds
    assert any("0.5 t of hydrogen store is the most" in each for each in cautions(question, best))

    best = best_plant(Question(scenario=OWED), ladders=LADDERS)
    _, shares, costs = zip(*best.cheapest, strict=True)
    assert len(shares) > 1
    assert (sorted(shares), sorted(costs)) == (list(shares), list(costs))
    assert "adds" in go.Figure(firmness_figure(best, OWED)).layout.title.text


def test_with_no_other_part_the_cost_of_a_kg_is_the_levelised_cost_whatever_the_penalty():
    scenario = change(OWED, {"hydrogen.shortfall_eur_kg": 1})
    ladders = {"electrolyser": [0, 0.072], "battery": [0], "solar": [0], "store": [0]}
    best = best_plant(Question(scenario=scenario), ladders=ladders)
    assert best.chosen.cost_eur_kg == approx(best.design.appraisal.lcoh_eur_kg, rel=0.03)


def test_nothing_is_built_that_does_not_pay_and_a_free_battery_is():
    dear = case("published", 8, project__lifetime_years=2, hydrogen__price_eur_kg=0)
    assert best_plant(Question(scenario=dear)).mix == Mix()
    costs = ("investment_eur_kwh", "investment_eur_kw", "fixed_cost_eur_kw_year")
    free = change(dear, {f"battery.{cost}": 0 for cost in costs})
    best = best_plant(Question(scenario=free))
    assert best.mix == Mix(battery=best.ladders["battery"][-1])
    assert best.design.project_npv_eur.mean == (
        value_design(best.mix.built_in(free)).project_npv_eur.mean
    )


def test_the_ranges_leave_out_what_cannot_apply_and_follow_the_farm_and_the_volume():
    published = size_ladders(case("published"))
    assert published["solar"] == published["store"] == [0]
    assert size_ladders(change(OWED, {"hydrogen.delivery": "as_produced"}))["store"] == [0]
    assert size_ladders(change(OWED, {"hydrogen.offtake_t_year": 50_000}))["electrolyser"] == [0]
    usual = size_ladders(OWED)
    smallest = usual["electrolyser"][1]
    assert not why_impossible(Mix(smallest).built_in(OWED))
    assert why_impossible(Mix(0.98 * smallest).built_in(OWED))
    small = size_ladders(change(OWED, {"wind.capacity_mw": 10, "hydrogen.offtake_t_year": 100}))
    assert small["electrolyser"] == usual["electrolyser"]
    for key in ("battery", "solar", "store"):
        assert small[key] == approx(np.divide(usual[key], 10))
