import numpy as np
import pandas as pd
import pytest
from scipy import stats

from tests.conftest import case
from windh2.market import randomness
from windh2.market.lasting_risks import draw_risk_factors
from windh2.market.levels import _set_wind
from windh2.market.paths import yearly_wind_sd
from windh2.market.seasonal import expected_price_eur_mwh, seasonal_shape
from windh2.market.shocks import shock_table
from windh2.scenario import preset
from windh2.timeline import WIND_LEVELS, timeline
from windh2.valuation.simulator import Simulator

MARKET, HOURS = preset("published").market, timeline(2020, 30)


def test_the_calendar_has_leap_days_and_true_weekdays():
    assert HOURS.hours == 262_992
    assert HOURS.weekday[0] == 3  # 1 January 2020 was a Wednesday
    assert HOURS.month_starts[2] == (31 + 29) * 24


def test_the_seasonal_price_has_the_published_mean_in_2049():
    assert HOURS.yearly_mean(seasonal_shape(MARKET.price, 2016, HOURS))[-1] == pytest.approx(
        139.66, abs=0.005
    )


def test_one_hour_of_the_seasonal_wind_by_hand():
    year, day = 2 * np.pi * 31 / 8784, 2 * np.pi * 7 / 24  # 2 January 2020, seventh hour
    expected = (
        24.0865
        + 4.32189 * np.sin(year)
        + 6.06835 * np.cos(year)
        - 1.57587 * np.sin(3 * year)
        + 1.0867 * np.sin(5 * year)
        - 1.71387 * np.sin(day)
        + 2.01344 * np.cos(day)
        + 0.208998 * np.sin(2 * day)
        - 0.44134 * np.cos(2 * day)
        - 0.17697 * np.sin(3 * day)
        + 0.282881 * np.cos(3 * day)
        + 0.058774 * np.sin(4 * day)
        - 0.06573 * np.cos(5 * day)
    )
    assert seasonal_shape(MARKET.wind, 2016, HOURS)[30] == pytest.approx(expected)


def test_yearly_means_follow_the_forward_curve_and_swings_keep_their_size():
    price = expected_price_eur_mwh(case(market__forward_curve="2022: 40, 2026: 60").market, HOURS)
    assert HOURS.yearly_mean(price)[:8] == pytest.approx([40, 40, 40, 45, 50, 55, 60, 60])
    assert price[:8760].std() == pytest.approx(price[-8760:].std(), rel=0.01)


@pytest.mark.parametrize("process", [MARKET.price, MARKET.wind])
def test_the_shock_table_has_the_moments_and_tails_of_the_mixture(process):
    rng, count, chance = np.random.default_rng(0), 4_000_000, process.jump_rate / 8760
    jumps = (rng.random(count) < chance) * rng.normal(process.jump_mean, process.jump_sd, count)
    drawn = rng.normal(0, process.sigma / 8760**0.5, count) + jumps - chance * process.jump_mean
    table = shock_table(process).astype(float)
    assert table.mean() == pytest.approx(0, abs=1e-7)
    assert table.std() == pytest.approx(drawn.std(), rel=0.002)
    assert stats.skew(table) == pytest.approx(stats.skew(drawn), abs=0.015)
    assert stats.kurtosis(table) == pytest.approx(stats.kurtosis(drawn), abs=0.05)
    tails = [0.0005, 0.01, 0.2, 0.8, 0.99, 0.9995]
    assert np.quantile(table, tails) == pytest.approx(np.quantile(drawn, tails), rel=0.015)


def test_paths_have_the_published_spread_persistence_and_correlation():
    scenario = case(
        "published", 8, discount__method="flat", discount__rate=0, wind__mean_capacity_factor=0.2409
    )
    paths = [Simulator(scenario).path(number) for number in range(8)]
    price = np.concatenate(
        [path.spot_eur_mwh - seasonal_shape(MARKET.price, 2016, HOURS) for path in paths]
    )
    wind = np.concatenate(
        [
            100 * (path.wind_level / WIND_LEVELS) - seasonal_shape(MARKET.wind, 2016, HOURS)
            for path in paths
        ]
    )
    assert price.std() == pytest.approx(15.1, rel=0.02)
    assert abs(price.mean()) < 0.4
    assert np.corrcoef(price, wind)[0, 1] == pytest.approx(-0.457, abs=0.025)
    mixed_kappa = (1 - 0.457**2) * 133.26 + 0.457**2 * 58.07
    assert 8760 * (1 - np.corrcoef(price[1:], price[:-1])[0, 1]) == pytest.approx(
        mixed_kappa, rel=0.04
    )


def test_the_streams_are_normal_and_unrelated():
    draws = np.hstack(
        [randomness.standard_normals(seed, 4000, stream, 3) for seed in (1, 2) for stream in (1, 2)]
    )
    assert stats.kstest(draws.ravel(), "norm").pvalue > 0.01
    neighbours = np.hstack([draws[1:], draws[:-1]])
    assert np.abs(np.corrcoef(neighbours.T) - np.eye(24)).max() < 0.065


def test_lasting_risks_keep_the_expected_prices_and_have_their_stated_size():
    factors = draw_risk_factors(case(paths=20_000, risks__cost_overrun_mean=0.05))
    for slow, volatility in ((factors.power_price, 0.12), (factors.hydrogen_price, 0.1)):
        assert slow.mean(axis=0) == pytest.approx(1, abs=0.007)
        assert np.log(slow[:, 0]).std() == pytest.approx(volatility, rel=0.02)
    late = np.log(factors.power_price[:, [24, 29]])
    assert np.corrcoef(late.T)[0, 1] == pytest.approx(0.5, abs=0.02)  # one half-life apart
    assert (factors.wind_yield.mean(), factors.wind_yield.std()) == pytest.approx(
        (1, 0.06), abs=0.002
    )
    assert (factors.investment.mean(), factors.investment.std()) == pytest.approx(
        (1.05, 0.1), abs=0.002
    )


def test_risks_that_are_off_change_nothing():
    factors = draw_risk_factors(case("published", risks__cost_overrun_mean=0.3))
    assert all((each == (name != "build_out")).all() for name, each in vars(factors).items())


@pytest.mark.parametrize("name", ["investor", "published"])
def test_the_spread_of_yearly_wind_is_the_stated_one(name):
    scenario = case(name, 30, risks__wind_yield=False, wind__degradation_per_year=0)
    simulator = Simulator(scenario)
    means = (
        np.array([HOURS.yearly_mean(simulator.path(number).wind_level) for number in range(30)])
        / WIND_LEVELS
    )
    assert means.mean() == pytest.approx(0.38, rel=0.02)
    assert means.std() / means.mean() == pytest.approx(yearly_wind_sd(scenario), rel=0.1)


def test_the_default_spread_of_yearly_wind_is_that_of_forty_real_years(shared):
    real = pd.read_csv(shared / "data" / "profiles_netherlands_1980_2019.csv.gz")
    means = real.groupby(real.time_utc.str[:4]).wind_onshore_cf.mean()
    assert yearly_wind_sd(case(risks__wind_yield=False)) == pytest.approx(
        means.std() / means.mean(), abs=0.005
    )


@pytest.mark.parametrize("mean", [0.2997, 0.2999, 0.3002, 0.6])
def test_wind_that_is_all_or_nothing_stays_within_its_levels(mean):
    wind = np.resize(np.array([1, 1, 1, 0, 0, 0, 0, 0, 0, 1e-4], np.float32), 8760)
    level = np.empty(8760, np.uint16)
    _set_wind(wind, mean, level)
    assert level.max() <= WIND_LEVELS
    assert level.mean() / WIND_LEVELS == pytest.approx(0.3, abs=0.002)
