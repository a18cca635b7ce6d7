import numpy as np
import pytest

from tests.conftest import case, npv_paths_eur
from windh2.scenario import with_values
from windh2.scenario.catalogue import differences
from windh2.scenario.presets import INVESTOR_CONVENTIONS
from windh2.valuation import operation
from windh2.valuation.comparisons import compare_contracts, waterfall
from windh2.valuation.design import value_design
from windh2.valuation.sensitivity import HOURLY_NOISE, tornado, variance_shares


def test_the_waterfall_joins_the_published_npv_to_the_scenarios():
    scenario = case(
        tax__rate=0.2,
        project__money="nominal",
        contract__kind="ppa",
        contract__basis="output",
        battery__efficiency=0.5,
    )
    result = waterfall(scenario)
    published = case("published", hydrogen__price_eur_kg=5, electrolyser__capacity_ratio=0.1)
    assert result.published_eur == pytest.approx(
        value_design(published).project_npv_eur.mean, abs=100
    )
    assert result.published_eur + sum(result.steps_eur.values()) == pytest.approx(
        value_design(scenario).project_npv_eur.mean, abs=100
    )
    assert result.steps_eur["Shared electrolyser"] < 0
    assert "Your other inputs" not in result.steps_eur  # it changes nothing


def test_steps_on_fewer_paths_still_end_at_the_scenarios_npv():
    scenario = case("investor", 2048, project__lifetime_years=3)
    result, npv = waterfall(scenario), value_design(scenario).project_npv_eur
    assert result.published_eur + sum(result.steps_eur.values()) == pytest.approx(npv.mean, abs=100)


def test_the_investor_preset_needs_no_catch_all_step_and_published_needs_none():
    steps = waterfall(case("investor")).steps_eur
    assert "Your other inputs" not in steps
    assert max(steps["Curtailment: its size, in spells"], steps["One farm's wind"]) < 0
    assert steps["Only the turbines age"] > 0
    assert waterfall(case("published")).steps_eur == {}


def test_with_risks_and_features_off_only_the_conventions_remain():
    """Switching off means the off switches, not resetting the sizes of the risks."""
    off = case(
        **{
            f"risks__{risk}": False
            for risk in ("power_price", "hydrogen_price", "wind_year", "wind_yield", "cost_overrun")
        },
        market__wind_year_means="free",
        electrolyser__availability=1,
        electrolyser__minimum_load=0,
        electrolyser__part_load_gain=0,
        electrolyser__compression_kwh_kg=0,
        electrolyser__stack_ageing=False,
        project__construction_months=0,
        project__decommissioning_share=0,
        project__inflation=0,
    )
    bare = with_values(
        case("published", hydrogen__price_eur_kg=5, electrolyser__capacity_ratio=0.1),
        INVESTOR_CONVENTIONS,
    )
    assert differences(off, bare)
    assert npv_paths_eur(off) == pytest.approx(npv_paths_eur(bare), abs=10)


def test_variance_shares_match_risks_whose_variance_is_known():
    scenario = case(
        paths=400,
        project__lifetime_years=10,
        tax__rate=0,
        electrolyser__capacity_ratio=0,
        risks__power_price=False,
        risks__hydrogen_price=False,
        risks__wind_year=False,
    )
    shares = variance_shares(scenario)
    assert sum(shares.values()) == pytest.approx(1)
    assert set(shares) > {"Cost overrun", "Long-term wind yield", HOURLY_NOISE}
    cost_variance = (0.1 * 120e6 / 1.051**0.5) ** 2
    assert shares["Cost overrun"] == pytest.approx(
        cost_variance / npv_paths_eur(scenario).var(), abs=0.12
    )
    assert variance_shares(case("published")) == {HOURLY_NOISE: pytest.approx(1)}


def test_the_tornado_is_sorted_and_its_bars_are_real_revaluations():
    scenario = case(tax__rate=0, risks__cost_overrun=False, project__decommissioning_share=0)
    swings = tornado(scenario).swings
    widths = [abs(swing.up_eur - swing.down_eur) for swing in swings]
    assert widths == sorted(widths, reverse=True)
    investment = next(swing for swing in swings if swing.label.startswith("Wind investment"))
    assert (investment.down_eur, investment.up_eur) == pytest.approx(
        np.array([18e6, -18e6]) / 1.051**0.5, rel=1e-5
    )


def test_contracts_that_fix_the_price_cut_the_spread():
    npv = compare_contracts(
        case(
            paths=40,
            risks__cost_overrun=False,
            risks__wind_yield=False,
            electrolyser__capacity_ratio=0,
        )
    )
    assert npv["ppa"].sd < npv["cap_and_floor"].sd < npv["merchant"].sd
    assert (npv["sliding_premium"].outcomes >= npv["merchant"].outcomes).all()


def test_the_duration_curve_splits_all_the_wind():
    scenario = case(
        "published",
        electrolyser__shared=True,
        battery__energy_mwh=50,
        electrolyser__capacity_ratio=0.03,
    )
    curve = operation.wind_duration(scenario)
    assert (np.diff(curve.wind_mw) <= 1e-9).all()
    assert curve.wind_mw.mean() == pytest.approx(38 * 1.0774, rel=0.05)
    assert min(curve.battery_mw.sum(), curve.spilled_mw.sum()) > 0
    assert curve.electrolyser_mw.max() <= 3 + 1e-9


def test_a_week_keeps_the_battery_within_its_size():
    week = operation.week_of_dispatch(case(battery__energy_mwh=50), 3, 51)
    assert str(week.hours[0]) == "2023-12-24T00"
    assert week.stored_mwh.max() == pytest.approx(50 * 0.98**3.5)
    assert week.stored_mwh[23::24] == pytest.approx(0, abs=1e-6)
