"""`windh2 backtest`, and fitting a market with solar and load."""

import numpy as np
import pandas as pd
import pytest

from windh2.files.scenario_file import load_scenario
from windh2.scenario.fitted_markets import outlook_source
from windh2.valuation.backtest import TARGETS, mean_errors, stored_trials
from windh2.valuation.simulator import Simulator

from ..conftest import case

OPTIONS = "--fit", 2030, "--test", 2031, "--timezone", "Europe/Berlin"
FIGURES = "wind_capture", "solar_capture", "daily_spread_eur_mwh", "electrolyser_margin_eur_mw"


@pytest.fixture(scope="module")
def hours():
    """Two simulated years of Germany, between which solar doubles."""
    scenario = case(
        "germany",
        project__start_year=2030,
        project__lifetime_years=2,
        wind__profile="fleet",
        wind__mean_capacity_factor=0.27,
        market__outlook_table="central 2030 133 75 470 0 0; central 2031 133 150 470 0 0",
        market__forward_curve="2030: 90",
        risks__power_price=False,
        risks__wind_year=False,
    )
    market, times = (
        Simulator(scenario).market,
        pd.date_range("2029-12-31 23:00", periods=17520, freq="h", tz="UTC"),
    )
    (price, wind), sun = market.simulate(0), market.solar_capacity_factor(0)
    columns = {
        "price_eur_mwh": price,
        "wind_onshore_mw": wind / wind.mean() * 15_000,
        "solar_mw": np.repeat([8500, 17_000], 8760) * sun / sun.mean(),
        "load_mw": 54_000 - 6000 * np.cos(2 * np.pi * times.hour.to_numpy() / 24),
    }
    return pd.DataFrame(columns, times.rename("time_utc"), dtype=float).round(2)


@pytest.fixture
def file_of(tmp_path):
    def write(table):
        table.to_csv(path := tmp_path / "market.csv", date_format="%Y-%m-%dT%H:%M:%SZ")
        return path

    return write


def test_it_foresees_more_solar_from_the_means_of_the_test_year_alone(cli, hours, file_of):
    result = cli("backtest --json", file_of(hours), *OPTIONS)
    year = hours.tz_convert("Europe/Berlin").loc["2031"]
    price, mean = year.price_eur_mwh, year.price_eur_mwh.mean()
    real = (
        np.average(price, weights=year.wind_onshore_mw) / mean,
        np.average(price, weights=year.solar_mw) / mean,
        price.groupby(price.index.date).agg(np.ptp).mean(),
        8760 * (0.8 * mean - price).clip(lower=0).mean(),
    )
    assert [result["real"][key] for key in FIGURES] == pytest.approx(real)
    for key, value in zip(FIGURES[1:], real[1:], strict=True):
        assert abs(result["evolving"][key] - value) < abs(result["fixed"][key] - value) / 2, key

    # Other hours with the same means, and a new peak of wind.
    other, rng = hours.copy(), np.random.default_rng(0)
    tested = rng.permuted(other.iloc[8760:].to_numpy(), axis=0)
    other.iloc[8760:] = tested.mean(axis=0) + 0.5 * (tested - tested.mean(axis=0))
    other.iloc[8760:8770, 1] += [45_000, *[-5000] * 9]
    changed = cli("backtest --json", file_of(other), *OPTIONS)
    assert changed["real"]["solar_capture"] == pytest.approx(1, abs=0.03)
    for shape in ("evolving", "fixed"):
        assert changed[shape] == pytest.approx(result[shape], rel=1e-5)


@pytest.mark.parametrize(
    ("spoil", "options", "cause"),
    [
        (lambda table: table.drop(columns="solar_mw")[:99], (), "no column such as solar_mw"),
        (
            lambda table: table[:12_000],
            (),
            "2031 cannot be tested: it needs at least 10 whole days",
        ),
        (lambda table: table[4000:], (), "January has 0"),
        (lambda table: table.assign(load_mw=table.load_mw[8760:]), (), "6,000 hours with price"),
        (lambda table: table.assign(load_mw=table.load_mw / 1000), (), "check their units"),
        (lambda table: table[:99], ("--test", 2030), "among the fitted years"),
        (lambda table: table[:99], ("--test", 2035), "cover 2030 to 2030"),
        (lambda table: table[:99], ("--fit", "2031:2030"), "--fit must be a year"),
    ],
)
def test_what_is_missing_is_named(cli, hours, file_of, spoil, options, cause):
    assert cause in cli("backtest", file_of(spoil(hours)), *OPTIONS, *options, status=2)


def test_a_fit_takes_solar_and_load_of_the_last_twelve_months(cli, hours, file_of, tmp_path):
    file, out = file_of(hours[: 8760 + 181 * 24]), tmp_path / "market.toml"
    result = cli("calibrate --json", file, "--timezone", "Europe/Berlin", "--out", out)
    market, last = load_scenario(out).market, hours[181 * 24 : 8760 + 181 * 24]
    assert result["shape"] == "evolving" and market.evolves
    assert market.residual_load.year == 2030.5
    assert market.residual_load.solar_twh == pytest.approx(last.solar_mw.sum() / 1e6, rel=0.001)
    assert outlook_source(market).startswith("A placeholder")
    assert [each.year for each in market.past_years] == [2030]


def test_a_fit_without_load_says_that_the_shape_stays_fixed(cli, hours, file_of, tmp_path):
    file, out = file_of(hours[:8760].drop(columns="load_mw")), tmp_path / "market.toml"
    words = cli("calibrate", file, "--timezone", "Europe/Berlin", "--out", out)
    assert "The shape stays fixed: it needs the whole market's wind, solar and load" in words
    assert "without solar and load" in load_scenario(out).market.why_fixed


def test_the_stored_backtests_meet_their_targets_and_are_this_models(cli, shared):
    trials = [trial for trial in stored_trials() if not trial.is_held_out]
    assert len(trials) == 22 and (mean_errors(trials, "evolving") <= TARGETS).all()
    file = shared / "data" / "market_france_2015_2024.csv.gz"
    result = cli("backtest --json --fit 2022:2023 --test 2024 --timezone Europe/Paris", file)
    [stored] = (trial for trial in trials if trial[:3] == ("France", "2022-2023", 2024))
    for name in ("real", "evolving", "fixed"):
        assert [result[name][key] for key in FIGURES] == pytest.approx(
            getattr(stored, name)[:4], rel=0.005
        )
