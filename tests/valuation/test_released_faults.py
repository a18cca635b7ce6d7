"""Cases that format 1's `investor` valued wrongly, each with its right value."""

import numpy as np
import pytest

from windh2.files.scenario_file import read_scenario_file
from windh2.plant.dispatch import dispatch_flows
from windh2.plant.layout import plant_per_mw
from windh2.scenario import change
from windh2.summary.headline import finance_figures, headline_of
from windh2.summary.verdict import verdict
from windh2.valuation.axes import surface_axes
from windh2.valuation.design import value_design
from windh2.valuation.sensitivity import LASTING_RISKS
from windh2.valuation.simulator import Simulator
from windh2.valuation.surface import best_electrolyser_mw, npv_surface

from ..conftest import case
from ..plant.test_dispatch import margin_eur
from ..references.dispatch_lp import best_margin_with_features_eur

CALM = {f"risks.{risk}": False for risk in LASTING_RISKS}
IMPORTING = CALM | {"electrolyser.grid_import": True}


def released(changes, paths=4):
    stored = read_scenario_file(b'format = 1\npreset = "investor"', "old.toml").scenario
    return change(stored, {"simulation.paths": paths} | changes)


def npv_eur(scenario):
    return value_design(scenario).project_npv_eur.mean


def test_a_battery_beside_limited_imports_gains_what_the_solver_gains():
    scenario = released(
        IMPORTING
        | {
            "electrolyser.capacity_ratio": 0.5,
            "hydrogen.price_eur_kg": 8,
            "wind.grid_limit_ratio": 0.1,
            "battery.cycle_cost_eur_mwh": 0,
            "battery.energy_mwh": 100,
        }
    )
    simulator, plant = Simulator(scenario), plant_per_mw(scenario)
    year = simulator.conditions(simulator.path(0), 8).year(0)
    days = year._replace(year_starts=24 * np.arange(366))
    ours = best = without = 0
    for day in map(days.year, range(0, 365, 9)):
        ours += margin_eur(plant, day)
        best += best_margin_with_features_eur(plant, day)
        without += margin_eur(plant._replace(battery_mw=0.0), day)
    # The rest is lost to the rule for curtailment in every hour.
    assert 0.85 * (best - without) < ours - without <= best - without


@pytest.mark.parametrize("basis", ["exports", "output"])
@pytest.mark.parametrize("imports", [True, False])
def test_the_npv_rises_smoothly_with_the_ppa_price(basis, imports):
    scenario = released(
        CALM
        | {
            "electrolyser.grid_import": imports,
            "electrolyser.capacity_ratio": 0.4,
            "contract.kind": "ppa",
            "contract.basis": basis,
        },
        paths=2,
    )
    prices = np.arange(76, 90, 0.5)
    steps = np.diff([npv_eur(change(scenario, {"contract.ppa_eur_mwh": each})) for each in prices])
    all_output_eur = 0.5 * 100 * 0.38 * 8766 * 10  # half a euro on all of it, for 15 years
    assert 0 < steps.min() < steps.max() < all_output_eur
    before, after = (
        npv_eur(change(scenario, {"contract.ppa_eur_mwh": each})) for each in (85.9, 86)
    )
    assert 0 < after - before < all_output_eur / 5


def with_stacks_at(eur_kw):
    changes = {"debt.tenor_years": 17, "electrolyser.stack_life_hours": 70_000}
    return released(CALM | changes | {"electrolyser.stack_replacement_eur_kw": eur_kw})


def test_a_dearer_stack_lowers_the_cover_of_every_year():
    covers = [value_design(with_stacks_at(eur)).appraisal.lending.dscr for eur in (0, 300, 600)]
    assert (np.diff(covers, axis=0) < 0).all()


def test_the_reserve_holds_each_replacement_before_it_is_due():
    table = value_design(
        change(with_stacks_at(300), {"battery.energy_mwh": 20})
    ).appraisal.cash_flows
    balance_eur, spent_eur = -np.cumsum(table["reserve_eur"]), -table["replacement_eur"]
    assert balance_eur.min() > -1e-3
    assert balance_eur[17:] == pytest.approx(0, abs=1e-3)
    assert balance_eur[11] > 11 / 12 * 20_000 * 150  # the cells, due in year 12
    # Equity sees an even saving, and nothing of the years in which parts are bought.
    saved_eur = (spent_eur - table["reserve_eur"])[1:17]
    assert spent_eur[1:17].max() > 3 * saved_eur.max()
    assert np.ptp(saved_eur) < 0.1 * saved_eur.mean()
    lines = ("net_eur", "debt_eur", "interest_tax_saving_eur", "reserve_eur")
    assert sum(table[line] for line in lines) == pytest.approx(table["equity_eur"], abs=1e-2)


def test_a_small_electrolyser_is_found_between_the_slider_steps():
    scenario = released(
        {"hydrogen.price_eur_kg": 4, "wind.curtailment": 0.03, "electrolyser.capacity_ratio": 0},
        paths=24,
    )
    fine = npv_surface(scenario, [4], np.arange(0, 0.0501, 0.0005))
    added_eur = 100 * (fine.npv_per_mw[0] - fine.npv_per_mw[0, 0])
    assert added_eur[-1] < 0 < 1.5e6 < added_eur.max()
    assert best_electrolyser_mw(scenario) == pytest.approx(100 * fine.optimal_capacity[0], abs=0.1)
    surface = npv_surface(scenario, *surface_axes(scenario))
    assert verdict(scenario, headline_of(scenario, surface), surface).ruling.startswith(
        "An electrolyser would pay"
    )


@pytest.mark.parametrize("price", [6, 7.5])
def test_a_large_best_size_is_found_between_the_nodes_too(price):
    scenario = case("investor", paths=8, hydrogen__price_eur_kg=price)
    fine = npv_surface(scenario, [price], np.arange(0, 1.001, 0.002))
    assert best_electrolyser_mw(scenario) == pytest.approx(100 * fine.optimal_capacity[0], abs=0.5)


@pytest.mark.parametrize("price", [4.0, 4.2, 4.3, 4.6])
def test_beside_a_battery_the_verdict_and_the_breakeven_price_agree(price):
    scenario = released({"battery.energy_mwh": 50, "hydrogen.price_eur_kg": price}, paths=16)
    design, surface = value_design(scenario), npv_surface(scenario, *surface_axes(scenario))
    headline = headline_of(scenario, surface, design)
    for asset in scenario.additions:
        gain_eur = design.project_npv_eur.mean - npv_eur(scenario.without(asset))
        assert headline.adds_eur[asset.key].mean == pytest.approx(gain_eur)
    assert (headline.adds_eur["electrolyser"].mean > 0) == (price > headline.breakeven_eur_kg)
    parts_eur = [headline.wind_alone_eur, *(each.mean for each in headline.adds_eur.values())]
    assert sum(parts_eur) + headline.overlap_eur == pytest.approx(headline.npv_eur.mean)
    assert headline.overlap_eur > 0
    assert (
        "their overlap, which either would earn, is" in verdict(scenario, headline, surface).detail
    )


@pytest.mark.parametrize("share", [0.7, 1])
def test_a_share_of_the_output_is_delivered_before_the_electrolyser_takes_any(share):
    scenario = case(
        "investor",
        contract__kind="ppa",
        contract__share=share,
        wind__curtailment=0,
        electrolyser__capacity_ratio=0.5,
        hydrogen__price_eur_kg=9,
        battery__energy_mwh=40,
    )
    simulator = Simulator(scenario)
    conditions = simulator.conditions(simulator.path(0), 9)
    within, after = (
        dispatch_flows(plant_per_mw(scenario), conditions.year(year)) for year in (14, 15)
    )
    assert (within.export_mw >= share * within.wind_mw - 1e-9).all()
    assert within.electrolyser_mw.sum() <= (1 - share) * within.wind_mw.sum() + 1e-9
    assert after.electrolyser_mw.sum() > 0.7 * after.wind_mw.sum()


def test_ageing_turbines_leave_the_electrolyser_its_size():
    changes = CALM | {
        "electrolyser.capacity_ratio": 0.005,
        "electrolyser.stack_ageing": False,
        "hydrogen.price_eur_kg": 12,
    }
    output = value_design(released(changes)).appraisal.output
    assert output["wind_mwh"][29] / output["wind_mwh"][1] == pytest.approx(
        np.exp(-0.008 * 28), rel=1e-3
    )
    assert output["hydrogen_t"][29] / output["hydrogen_t"][1] == pytest.approx(1, abs=0.005)
    published = value_design(
        case(
            "published",
            paths=30,
            **{key.replace(".", "__"): value for key, value in changes.items()},
        )
    )
    tonnes = published.appraisal.output["hydrogen_t"]
    assert tonnes[29] / tonnes[1] == pytest.approx(np.exp(-0.008 * 28), abs=0.03)


def test_levelised_costs_say_when_they_are_net_of_grants():
    bare, aided = (
        value_design(
            released({"support.wind_grant": grant, "support.electrolyser_grant": grant})
        ).appraisal
        for grant in (0, 0.3)
    )
    assert aided.lcoe_eur_mwh < aided.lcoe_gross_eur_mwh == pytest.approx(bare.lcoe_eur_mwh)
    assert aided.lcoh_eur_kg < aided.lcoh_gross_eur_kg == pytest.approx(bare.lcoh_eur_kg)
    notes = {figure.key: figure.note for figure in finance_figures(aided)}
    assert notes["lcoe"] == f"net of grants; {bare.lcoe_eur_mwh:.1f} gross"
    assert notes["lcoh"] == f"net of grants; {bare.lcoh_eur_kg:.2f} gross"
    assert not any("grants" in figure.note for figure in finance_figures(bare))
