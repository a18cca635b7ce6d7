"""The fast method against simulating every hour. The benchmarks do the same at length."""

from contextlib import suppress

import numba
import numpy as np
import pytest
from scipy import stats

from windh2.errors import InputError
from windh2.files.data_sets import data_set_id, save_data_set
from windh2.market.sobol import sobol_normals
from windh2.scenario import change, with_values
from windh2.scenario.catalogue import INPUTS, value_of
from windh2.valuation.axes import surface_axes
from windh2.valuation.design import value_design
from windh2.valuation.memory import forget, market_inputs, operating_inputs
from windh2.valuation.method import is_fitted, method_note
from windh2.valuation.sampled_gain import needs_sample
from windh2.valuation.simulator import Simulator
from windh2.valuation.surface import breakeven, npv_surface, project_npv_eur

from ..conftest import case
from ..random_scenarios import random_scenario
from ..references.every_hour import CASES, every_hour_figures, figures
from ..references.real_markets import real_history
from ..scenario.test_scenario import another_value


def short(paths=256, years=10, **changes):
    return case(
        "investor", paths, project__lifetime_years=years, tax__depreciation_years=30, **changes
    )


def assert_agrees(scenario):
    ours, theirs = figures(scenario), every_hour_figures(scenario)
    # The reference has the same lasting risks, so only the hours' noise parts the two.
    for key in ("mean", "adds"):
        assert ours[key][0] == pytest.approx(theirs[key][0], abs=3 * ours[key][1]), key
    assert ours["sd"][0] == pytest.approx(theirs["sd"][0], rel=0.02)
    for key in ("var", "cvar"):
        assert ours[key][0] == pytest.approx(theirs[key][0], abs=ours["var"][1]), key
    assert ours["dscr"][0] == pytest.approx(theirs["dscr"][0], abs=0.02)
    assert ours["dscr_p90"][0] == pytest.approx(theirs["dscr_p90"][0], abs=0.04)
    assert ours["best_mw"][0] == pytest.approx(theirs["best_mw"][0], abs=0.5)


@pytest.mark.parametrize("name", CASES)
def test_it_agrees_with_every_hour(name):
    assert_agrees(change(short(384, 7, electrolyser__investment_eur_kw=1000), CASES[name]))


def test_it_agrees_on_real_weeks(shared):
    save_data_set(history := real_history(shared, "spain", 2023, 2024), "Spain")
    assert_agrees(short(market__model="weeks", market__data_set=data_set_id(history)))


def test_in_the_published_market_it_gains_the_accuracy_of_many_plain_paths():
    plain = case("published", 400, project__lifetime_years=10)
    axes = [3, 4], [0, 0.4, 1]
    slow, fast = (
        npv_surface(each, *axes) for each in (plain, change(plain, {"simulation.method": "fast"}))
    )
    assert (fast.stderr_per_mw < 0.5 * slow.stderr_per_mw).all()  # from 32 paths' hours
    assert (np.abs(fast.npv_per_mw - slow.npv_per_mw) < 3 * slow.stderr_per_mw).all()
    assert fast.path_npv_per_mw.std(axis=0) == pytest.approx(
        slow.path_npv_per_mw.std(axis=0), rel=0.15
    )


def test_the_stated_errors_are_the_spread_between_seeds():
    runs = []
    for seed in range(80):
        design = value_design(
            short(1024, 6, simulation__seed=seed, electrolyser__capacity_ratio=0.3)
        )
        npv, added = design.project_npv_eur, design.adds_eur["electrolyser"]
        var = npv.value_at_risk(0.95), npv.value_at_risk_stderr(0.95)
        runs.append([(npv.mean, npv.stderr), var, (added.mean, added.stderr)])
    values, errors = np.transpose(runs)
    assert errors.mean(axis=1) == pytest.approx(values.std(axis=1, ddof=1), rel=0.35)


def test_what_the_fit_misses_in_every_year_of_a_path_adds_up_in_the_error():
    calm = {"risks__power_price": False, "risks__hydrogen_price": False}
    wide = short(256, 30, risks__build_out_sd=1.5, electrolyser__capacity_ratio=0.6, **calm)
    runs = (value_design(change(wide, {"simulation.seed": seed})) for seed in range(40))
    added = [design.adds_eur["electrolyser"] for design in runs]
    assert np.mean([each.stderr for each in added]) == pytest.approx(
        np.std([each.mean for each in added], ddof=1), rel=0.3
    )


def test_with_a_battery_the_break_even_has_its_true_error():
    """The surface's sample is off at every price alike, and the design takes that out."""
    # Near the break-even, since an error of interpolation would not show between seeds.
    near = short(256, 8, battery__energy_mwh=50, hydrogen__price_eur_kg=7.8)
    found = [breakeven(change(near, {"simulation.seed": seed})) for seed in range(12)]
    prices, errors = np.transpose(found)
    assert 0.5 < errors.mean() / prices.std(ddof=1) < 2


def test_the_default_meets_its_accuracy():
    npv = value_design(case("investor", 4096)).project_npv_eur
    assert npv.outcomes.size == 4096
    assert npv.stderr < 0.1e6
    assert npv.value_at_risk_stderr(0.95) < 0.5e6


@pytest.mark.parametrize("seed", range(12))
def test_a_cell_of_the_surface_is_the_design(seed):
    scenario = change(random_scenario(seed, 600, 5), {"battery.energy_mwh": 0})
    if needs_sample(scenario):
        scenario = change(scenario, {"contract.basis": "output"})
    surface, npv = (
        npv_surface(scenario, *surface_axes(scenario)),
        value_design(scenario).project_npv_eur,
    )
    row, column = surface.cell(scenario)
    cell = surface.npv_per_mw_at(row, column).times(100)
    np.testing.assert_allclose(cell.outcomes, npv.outcomes, atol=2000)
    assert cell.stderr == pytest.approx(npv.stderr, rel=0.01)
    assert 100 * surface.npv_per_mw[row, column] == pytest.approx(
        npv.mean, abs=300 * surface.stderr_per_mw[row, column] + 100
    )


@pytest.mark.parametrize("seed", range(3))
def test_a_surface_that_settles_few_paths_has_the_means_and_bands_of_all(seed):
    scenario = change(random_scenario(seed, 1024, 5), {"battery.energy_mwh": 0})
    surface = npv_surface(scenario, *surface_axes(scenario))
    assert len(surface.path_npv_per_mw) == 64
    for row, column in ((33, 5), (62, 14), (87, 25)):
        cell = surface.npv_per_mw_at(row, column)
        assert surface.npv_per_mw[row, column] == pytest.approx(
            cell.mean, abs=cell.outcomes.std() / 100 + 1
        )
        assert surface.quantiles_per_mw(row, [0.1, 0.9])[:, column] == pytest.approx(
            np.quantile(cell.outcomes, [0.1, 0.9]), abs=cell.outcomes.std() / 20 + 1
        )


def test_scenarios_with_one_seed_are_paired_and_their_fits_errors_cancel():
    base, other = (
        project_npv_eur(short(1024, wind__mean_capacity_factor=mean)) for mean in (0.38, 0.39)
    )
    assert np.corrcoef(base.outcomes, other.outcomes)[0, 1] > 0.999
    assert other.minus(base).stderr < 0.1 * base.stderr


def test_numbers_depend_neither_on_threads_nor_on_what_is_cached(monkeypatch):
    scenario, runs = short(200, 3, battery__energy_mwh=20), set()
    for threads, forgets in ((1, True), (2, True), (5, True), (2, False)):
        monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", threads)
        if forgets:
            forget()
        surface = npv_surface(scenario, [4, 5], [0, 0.1, 0.5])
        runs.add(
            (
                surface.npv_per_mw.tobytes(),
                value_design(scenario).project_npv_eur.outcomes.tobytes(),
            )
        )
    assert len(runs) == 1


def with_each_input_changed(scenario):
    """But for those that do not go with the rest, such as solar in a market with no sun."""
    for key in INPUTS:
        with suppress(InputError):
            yield key, with_values(scenario, {key: another_value(key, value_of(scenario, key))})


@pytest.mark.parametrize("battery_mwh", [0, 20])
def test_a_fit_is_reused_only_for_inputs_that_leave_the_dispatch_alone(battery_mwh):
    scenario = short(
        72,
        2,
        contract__floor_eur_mwh=20,
        battery__energy_mwh=battery_mwh,
        contract__kind="ppa",
        contract__indexed=False,
        support__cover_share=0.5,
    )
    shared = 0
    for key, other in with_each_input_changed(scenario):
        if operating_inputs(other) == operating_inputs(scenario):
            value_design(scenario)
            reused = value_design(other).project_npv_eur.outcomes
            forget()
            np.testing.assert_array_equal(reused, value_design(other).project_npv_eur.outcomes, key)
            shared += 1
    assert shared > 30


@pytest.mark.parametrize("market", ["spain", "published"])
def test_a_path_is_reused_only_for_inputs_that_leave_its_hours_alone(market):
    scenario, shared = (
        short(
            4,
            2,
            market__preset=market,
            wind__curtailment_basis="on_top",
            contract__floor_eur_mwh=20,
        ),
        0,
    )
    kept = Simulator(scenario).path(1)
    for key, other in with_each_input_changed(scenario):
        if market_inputs(other) == market_inputs(scenario):
            forget()
            own = Simulator(other).path(1)
            np.testing.assert_array_equal(own.spot_eur_mwh, kept.spot_eur_mwh, key)
            np.testing.assert_array_equal(own.wind_level, kept.wind_level, key)
            shared += 1
    assert shared > 60


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"simulation.paths": 40}, "so few paths"),
        ({"market.preset": "published", "support.cover_share": 0.5}, "lack-of-wind cover"),
        ({"risks.power_price_volatility": 0.45}, "too wide"),
    ],
)
def test_where_a_fit_cannot_be_right_every_hour_is_simulated_and_that_is_said(changes, reason, cli):
    scenario = change(short(80), changes)
    assert not is_fitted(scenario) and reason in method_note(scenario)
    settings = " ".join(f"--set {key}={value}" for key, value in changes.items())
    assert reason in cli(
        f"value --set simulation.paths=80 --set project.lifetime_years=10 {settings}"
    )


def test_the_even_draws_are_independent_standard_normals():
    normals = sobol_normals(3, 8192)
    draws = np.column_stack([each.reshape(8192, -1)[:, :30] for each in normals])
    assert np.abs(np.cov(draws.T) - np.eye(draws.shape[1])).max() < 0.06
    assert min(stats.kstest(column, "norm").pvalue for column in draws.T) > 1e-3
    np.testing.assert_array_equal(sobol_normals(3, 100).power_price, normals.power_price[:100])
