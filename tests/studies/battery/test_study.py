"""The battery study, against the paper's tables, HiGHS, plain NumPy and the valuation engine."""

import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.conftest import case
from tests.references.dispatch_lp import best_margin_eur
from windh2.errors import InputError
from windh2.scenario import change
from windh2.studies.battery import inputs, paper
from windh2.studies.battery.case import PAPERS_CASE, own_case
from windh2.studies.battery.farm import AverageYear, merchant_farm
from windh2.studies.battery.findings import Findings
from windh2.studies.battery.hourly import hourly_revenues
from windh2.studies.battery.thresholds import Investment, Terms
from windh2.studies.battery.typical_days import (
    TypicalDays,
    combine_months,
    typical_days,
    typical_revenues,
    with_forecast_errors,
)
from windh2.timeline import timeline
from windh2.valuation.design import value_design

WITH_BATTERY_EUR = {15: 2_628_900, 25: 2_731_300, 35: 2_804_800}
# WACC and MWh, then 160 and 200 EUR/kWh, each for 10, 15 and 20 years.
TABLE_4 = """
3.5 15  2.63 3.30 3.50 2.13 3.03 3.33
3.5 25  2.07 3.12 3.46 1.31 2.70 3.19
3.5 35  1.37 2.82 3.31 0.39 2.27 2.94
5.0 15  3.94 4.66 4.90 3.39 4.35 4.69
5.0 25  3.26 4.41 4.79 2.43 3.93 4.46
5.0 35  2.47 4.03 4.58 1.41 3.40 4.14
6.5 15  5.23 6.01 6.27 4.62 5.65 6.02
6.5 25  4.44 5.66 6.09 3.53 5.12 5.70
6.5 35  3.54 5.20 5.80 2.40 4.50 5.30
"""
REVENUES = "--revenue 2459000 --revenue-with-battery 2731300 --battery-mwh 25"


@pytest.fixture
def study(cli):
    return lambda options, status=0: cli(f"study battery {options}", status=status)


@pytest.fixture(scope="module")
def typical():
    farms = PAPERS_CASE.farms()
    return Findings(PAPERS_CASE, {size: typical_revenues(farm) for size, farm in farms.items()})


def test_all_54_critical_waccs_of_table_4():
    rows = np.array(TABLE_4.split(), float).reshape(9, 8)
    ours = [
        [
            Investment(mwh, 2_459_000, WITH_BATTERY_EUR[mwh]).critical_wacc(
                Terms(price, wacc / 100, years)
            )
            for price in (160, 200)
            for years in (10, 15, 20)
        ]
        for wacc, mwh in rows[:, :2]
    ]
    gap_points = np.abs(100 * np.array(ours) - rows[:, 2:]).max()
    assert gap_points < 0.01
    assert 100 * paper.largest_table_4_gap() == pytest.approx(gap_points)


@pytest.mark.parametrize(
    ("years", "price", "wacc"), [(20, 136, 0.0446), (15, 113, 0.0393), (10, 84, 0.0243)]
)
def test_the_command_gives_the_papers_thresholds(study, years, price, wacc):
    result = study(f"{REVENUES} --battery-price 200 --wacc 0.05 --years {years} --json")
    assert round(result["critical_price_eur_kwh"]) == price
    assert result["critical_wacc"] == pytest.approx(wacc, abs=1e-4)


@given(
    gain=st.floats(0.001, 1),
    price=st.floats(0, 1000),
    wacc=st.floats(-0.05, 0.5),
    years=st.integers(1, 50),
)
def test_both_thresholds_make_the_two_npvs_equal(gain, price, wacc, years):
    def npv(yearly_eur, rate):
        return sum(yearly_eur / (1 + rate) ** year for year in range(1, years + 1))

    alone, both = 2e6, 2e6 * (1 + gain)
    investment, terms = Investment(25, alone, both), Terms(price, round(wacc, 6), years)
    to_match = pytest.approx(npv(alone, terms.wacc))
    assert npv(both, investment.critical_wacc(terms)) - 25_000 * price == to_match
    assert npv(both, terms.wacc) - 25_000 * investment.critical_price_eur_kwh(terms) == to_match


def test_typical_days_follow_the_calendar():
    days = [datetime.date(2024, 1, 1) + datetime.timedelta(day) for day in range(366)]
    wind, price = np.random.default_rng(1).random((2, 366, 24))
    ours = typical_days(timeline(2024, 1), wind.ravel(), price.ravel())
    for month in range(12):
        in_month = np.array([day.month == month + 1 for day in days])
        np.testing.assert_allclose(ours.capacity_factor[month, 0], wind[in_month].mean(axis=0))
        for weekend in (0, 1):
            chosen = in_month & [(day.weekday() >= 5) == weekend for day in days]
            assert ours.counts[month, weekend] == chosen.sum()
            np.testing.assert_allclose(
                ours.price_eur_mwh[month, weekend], price[chosen].mean(axis=0)
            )


def test_forecast_errors_have_the_papers_spread_and_stay_within_the_farm():
    def draw(capacity_factor):
        days = TypicalDays(np.full((12, 1, 24), capacity_factor), np.full((12, 2, 24), 40.0), None)
        return with_forecast_errors(days, seed=1, draws=200)

    wind, price = draw(20 / 50)
    assert (50 * wind.mean(), 50 * wind.std()) == pytest.approx((20, 20 / 5 + 50 / 50), rel=0.01)
    assert (price.mean(), price.std()) == pytest.approx((40, 2), rel=0.01)
    assert abs(np.corrcoef(wind.ravel(), price.ravel())[0, 1]) < 0.01
    assert (draw(0.0)[0].min(), draw(1.0)[0].max()) == (0, 1)


def test_scenario_years_take_their_months_independently():
    monthly = np.random.default_rng(2).normal(100, np.arange(1, 13), (10, 12))
    years = combine_months(monthly, seed=1, years=40_000)
    assert years.mean() == pytest.approx(monthly.mean(axis=0).sum(), abs=0.5)
    assert years.var() == pytest.approx(monthly.var(axis=0).sum(), rel=0.03)


@pytest.mark.parametrize("size_mwh", [0, 15, 35])
def test_a_days_revenue_is_the_optimum_of_highs(size_mwh):
    year = AverageYear(merchant_farm(paper.SCENARIO, size_mwh))
    path = year.simulator.path(0)
    wind, price = (
        series.reshape(-1, 24)[::19].astype(float)
        for series in (path.capacity_factor, path.spot_eur_mwh)
    )
    price = price.clip(0)  # the reference may spill, while the paper's farm must sell
    ours = year.revenue_eur(wind.ravel(), price.ravel(), np.arange(0, wind.size + 1, 24))
    best = [
        best_margin_eur(prices, 50 * winds, np.inf, 0, 0, size_mwh, size_mwh, 0.9, 24)
        for winds, prices in zip(wind, price, strict=True)
    ]
    np.testing.assert_allclose(ours, best, rtol=1e-6)


def test_the_papers_case_is_on_the_papers_level():
    steady = change(paper.SCENARIO, {"risks.power_price": False, "risks.wind_year": False})
    farm = merchant_farm(change(steady, {"simulation.paths": 3}), 0)
    paths = list(map(AverageYear(farm).simulator.path, range(3)))
    wind_mw = 50 * np.array([path.capacity_factor for path in paths], float)
    price = np.array([path.spot_eur_mwh for path in paths], float)
    assert (24 * wind_mw.mean(), price.mean()) == pytest.approx((198, 34), rel=1e-3)
    revenues = hourly_revenues(farm)
    np.testing.assert_allclose(revenues.yearly_eur.outcomes, (wind_mw * price).sum(axis=1))
    assert revenues.monthly_mean_eur[0] == pytest.approx((wind_mw * price)[:, :744].sum() / 3)


def test_hourly_years_earn_what_the_valuation_engine_says():
    scenario = case(
        "germany",
        paths=6,
        project__lifetime_years=1,
        project__inflation=0,
        electrolyser__capacity_ratio=0,
        wind__degradation_per_year=0,
        battery__energy_mwh=40,
        battery__cycle_cost_eur_mwh=0,
    )
    engine_eur = value_design(scenario).yearly_revenue_eur["battery",].outcomes
    fixed_eur = 20_000 * scenario.battery.fixed_cost_eur_kw_year
    ours = hourly_revenues(merchant_farm(scenario, 40)).yearly_eur.outcomes
    np.testing.assert_allclose(ours, engine_eur - fixed_eur, rtol=1e-6)


def test_the_repeated_year_has_the_mean_price_of_the_batterys_life():
    scenario = case(
        "germany",
        project__start_year=2030,
        market__forward_curve="2030: 90, 2034: 50",
        battery__life_years=5,
        risks__power_price=False,
    )
    path = AverageYear(merchant_farm(scenario, 0)).simulator.path(0)
    assert path.spot_eur_mwh.mean() == pytest.approx(70, rel=1e-4)


def test_typical_days_give_about_the_relative_var_of_table_3(typical):
    printed = {
        0: (-2.50, -3.38, -4.75),
        15: (-2.38, -3.18, -4.37),
        25: (-2.29, -3.03, -4.12),
        35: (-2.30, -3.06, -4.15),
    }
    for size_mwh, row in printed.items():
        ours = [100 * typical.revenues[size_mwh].relative_var(p) for p in (0.9, 0.95, 0.99)]
        assert ours == pytest.approx(row, abs=0.25)


def test_typical_days_hide_most_of_the_risk(typical):
    hourly = hourly_revenues(merchant_farm(change(paper.SCENARIO, {"simulation.paths": 100}), 0))
    assert hourly.relative_var(0.95) < 4 * typical.revenues[0].relative_var(0.95) < 0


def test_the_best_size_grows_as_batteries_get_cheaper(typical):
    def best_mwh(price):
        return Findings(PAPERS_CASE.changed(price_eur_kwh=price), typical.revenues).best_size_mwh

    assert [best_mwh(price) for price in (250, 180, 150, 50)] == [0, 15, 25, 35]


@pytest.mark.parametrize(
    ("changes", "wacc"),
    [
        ({"discount.rate": 0.07}, 0.07),
        ({"discount.rate": 0.07, "discount.compounding": "continuous"}, np.expm1(0.07)),
        ({"discount.rate": 0.07, "project.money": "nominal"}, 1.07 / 1.02 - 1),
        ({"discount.rate": 0.07, "discount.applies_to": "power_price"}, 0.07),
    ],
)
def test_the_users_case_takes_its_terms_from_the_scenario(changes, wacc):
    own = own_case(change(case("investor", battery__energy_mwh=20), changes))
    assert (own.sizes_mwh, own.main_size_mwh) == ((20, 30, 50, 70), 20)
    assert own.terms == Terms(148 + 258 / 2, pytest.approx(wacc), 12)


def test_sizes_are_sorted_and_zero_is_implied():
    assert inputs.read_sizes_mwh("Sizes", "35, 0;12.5  35") == (12.5, 35)


@pytest.mark.parametrize(
    "typed", ["12,5", "0,5", ",5", "20,40", "1,200", "1,200.5", "1.200,5", "7,5; 10", "500,1,050"]
)
def test_a_comma_that_may_be_part_of_a_size_is_refused(typed):
    with pytest.raises(InputError, match="Sizes: '.*' may be one number or several"):
        inputs.read_sizes_mwh("Sizes", typed)


@pytest.mark.parametrize(
    ("typed", "sizes_mwh"),
    [
        ("10, 20,", (10, 20)),
        ("10 ,20", (10, 20)),
        ("15,25,35", (15, 25, 35)),
        ("0,100,200", (100, 200)),
        ("12.5,25", (12.5, 25)),
        ("5,12.5", (5, 12.5)),
    ],
)
def test_a_comma_that_can_only_part_sizes_does(typed, sizes_mwh):
    assert inputs.read_sizes_mwh("Sizes", typed) == sizes_mwh


@pytest.mark.parametrize("typed", ["20,40", "35,15", "0,25"])
def test_the_command_takes_a_doubtful_comma_as_a_list_and_says_so(cli, typed):
    refused = cli("study battery --revenue 1 --battery-mwh", typed, status=2)
    assert f"'{typed}' may be one number or several, and was read as several" in refused
    assert "go together" in refused


def test_the_whole_study_as_json_and_as_tables(study, typical):
    result = study("--paths 8 --json")
    assert result["critical_wacc"] == pytest.approx(typical.main.critical_wacc(paper.TERMS))
    assert len(result["thresholds"]) == 54
    assert [row["battery_mwh"] for row in result["revenues"]["hourly"]] == [0, 15, 25, 35]
    words = study("--paths 8")
    assert "standing in for the paper's farm data" in words
    assert "(4.46%)" in words
    assert "…" not in words


def test_the_command_studies_a_scenario(study):
    result = study("--set wind.capacity_mw=20 --battery-mwh 8 --method hourly --paths 8 --json")
    alone, both = (row["mean_eur"] for row in result["revenues"]["hourly"])
    worth_eur = sum((both - alone) / 1.051**year for year in range(1, 13))
    assert result["critical_price_eur_kwh"] == pytest.approx(worth_eur / 8000)


def test_a_critical_wacc_that_does_not_exist(study):
    options = "--revenue 1000 --revenue-with-battery 0 --battery-mwh 1"
    assert study(f"{options} --json")["critical_wacc"] is None
    assert "n/a" in study(options)


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (f"{REVENUES} --wacc 5", "--wacc must be a number between -0.05 and 0.5"),
        (f"{REVENUES} --years 0", "--years must be a whole number between 1 and 50"),
        (f"{REVENUES} --battery-price nan", "--battery-price must be a number between 0 and"),
        (f"{REVENUES} --revenue -1", "--revenue must be a number between 0 and"),
        (f"{REVENUES},35", "one size"),
        ("--revenue 5 --battery-mwh 1", "go together"),
        ("--battery-mwh 0", "1 to 6 sizes above zero"),
        ("--battery-mwh big", "--battery-mwh must be a number between 0.001 and 40000 MWh"),
        ("--method daily", "typical, hourly"),
        ("--paths 1", "simulation.paths must be"),
    ],
)
def test_bad_options_are_explained(study, options, complaint):
    assert complaint in study(options, status=2)
