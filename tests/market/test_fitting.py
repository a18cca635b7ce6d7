import sqlite3
from functools import partial

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.signal import lfilter

from tests.conftest import ROOT, case, npv_paths_eur
from tests.references.dispatch_lp import best_margin_eur
from tests.references.real_markets import FILES, real_history
from windh2.errors import InputError
from windh2.files.data_sets import load_data_set, save_data_set
from windh2.files.database import home_folder
from windh2.files.market_hours import to_history
from windh2.files.scenario_file import load_scenario
from windh2.files.scenario_link import decode_link, encode_link
from windh2.market import two_factor
from windh2.market.fit_published import fit_published, regression_terms
from windh2.market.history import History
from windh2.market.real_weeks import RealWeeks
from windh2.scenario import change, preset
from windh2.scenario.catalogue import INPUTS
from windh2.scenario.fitted_markets import MARKETS
from windh2.scenario.markets import PRICE_HARMONICS
from windh2.scenario.presets import source_of_default
from windh2.timeline import WIND_LEVELS, timeline
from windh2.valuation.calibration import calibrate
from windh2.valuation.market_check import backtest, measure, modelled_hours, real_hours
from windh2.valuation.simulator import Simulator, discount_curve

SAMPLE = ROOT / "assets" / "synthetic-sample.csv"
CALM = {f"risks__{risk}": False for risk in ("power_price", "wind_year", "wind_yield")}
FIXED = CALM | {"market__shape": "fixed"}


def simulated(scenario):
    as_fitted = {"wind.profile": "fleet", "wind.degradation_per_year": 0}
    path = Simulator(change(scenario, as_fitted)).path(0)
    return History(
        scenario.project.start_year, path.spot_eur_mwh.astype(float), path.wind_level / WIND_LEVELS
    )


@pytest.fixture(scope="module")
def site():
    """Synthetic, with many hours at zero and at full power."""
    table = pd.read_csv(SAMPLE, comment="#")
    return History(2025, table.price_eur_mwh.to_numpy(), table.wind_onshore_cf.to_numpy())


@pytest.fixture
def calibrate_command(cli):
    return partial(cli, "calibrate --json")


def test_spain_2016_to_2019_gives_the_published_estimates(shared, calibrate_command):
    file = shared / "data" / "market_spain_2015_2024.csv.gz"
    result = calibrate_command(file, "--from", 2016, "--to", 2019, "--timezone", "Europe/Madrid")
    published = preset("published").market
    for series, process, tolerance in (
        ("price", published.price, 0.001),
        ("wind", published.wind, 0.25),
    ):
        ours = {name: each["value"] for name, each in result[series]["estimates"].items()}
        days = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday")
        expected = {"constant": process.constant, "trend": process.trend} | dict(
            zip(days, process.monday_to_saturday, strict=True)
        )
        for wave in ("yearly_sin", "yearly_cos", "daily_sin", "daily_cos"):
            expected |= {
                f"{wave}_{order}": value for order, value in enumerate(getattr(process, wave), 1)
            }
        assert {name: ours.get(name, 0) for name in expected} == pytest.approx(
            expected, abs=tolerance
        )
    errors = [
        result["price"]["estimates"][name]["stderr"]
        for name in ("constant", "trend", "yearly_sin_1")
    ]
    assert errors == pytest.approx([0.910, 0.289, 0.358], abs=0.001)
    names = ("kappa", "sigma", "jump_sd", "jump_rate")
    assert [result["price"][name] for name in names] == pytest.approx(
        [133.0, 153.1, 4.52, 1847], rel=0.005
    )
    assert [result["wind"][name] for name in names] == pytest.approx(
        [57.2, 104.0, 1.93, 2238], rel=0.005
    )
    assert [
        result["price"][name] for name in ("alpha", "jump_mean", "residual_sd")
    ] == pytest.approx([-1297, 0.70, 11.9], rel=0.005)
    assert result["correlation"] == pytest.approx(-0.452, abs=0.001)


def test_errors_and_p_values_equal_statsmodels(site):
    fit, terms = fit_published(site).price, regression_terms(site.hours)
    kept = [name for name in fit.estimates if name in terms]
    theirs = sm.OLS(site.price_eur_mwh, np.column_stack([terms[name] for name in kept])).fit(
        cov_type="HAC", cov_kwds={"maxlags": 24}
    )
    ours = [fit.estimates[name] for name in kept]
    assert [each.stderr for each in ours] == pytest.approx(theirs.bse, rel=1e-6)
    assert [each.p_value for each in ours] == pytest.approx(theirs.pvalues, abs=1e-6)
    assert np.array([each.interval for each in ours]) == pytest.approx(theirs.conf_int(), abs=1e-4)
    assert theirs.pvalues.max() < 0.05


def test_the_published_method_recovers_the_parameters_of_simulated_hours():
    """Simulated here in plain NumPy, with a fifth of the hours missing."""
    rng, hours = np.random.default_rng(3), timeline(2010, 8)
    truth = {"kappa": 200, "sigma": 150, "jump_mean": 1.5, "jump_sd": 5, "jump_rate": 1200}
    jumps = (rng.random(hours.hours) < 1200 / 8760) * rng.normal(1.5, 5, hours.hours)
    shocks = rng.normal(0, 150 / 8760**0.5, hours.hours) + jumps - 1.5 * 1200 / 8760
    noise = lfilter([1], [1, -(1 - 200 / 8760)], shocks)
    price = 50 + 2 * hours.elapsed_years + 7 * np.cos(2 * np.pi * hours.elapsed_years) + noise
    price[20_000:34_000] = np.nan
    truth |= {"constant": 50, "trend": 2, "yearly_cos_1": 7}
    fit = fit_published(History(2010, price, rng.random(hours.hours))).price
    for name, value in truth.items():
        estimate = fit.estimates[name]
        assert abs(estimate.value - value) < 3 * estimate.stderr < 0.35 * value


def test_the_two_factor_fit_recovers_a_simulated_market():
    truth = preset("germany").market.two_factor
    history = simulated(
        case("germany", project__lifetime_years=15, wind__mean_capacity_factor=0.27, **FIXED)
    )
    fitted = calibrate(history).two_factor
    assert fitted.wind_effect == pytest.approx(truth.wind_effect, rel=0.1)
    lags = np.array([1, 6, 24, 72])
    for series in ("price", "wind"):
        ours, true = getattr(fitted, series), getattr(truth, series)
        assert two_factor.factor_autocorrelation(ours, lags) == pytest.approx(
            two_factor.factor_autocorrelation(true, lags), abs=0.08
        )
        assert np.corrcoef(ours.mean, true.mean)[0, 1] > 0.97
        assert ours.quantiles[16:-16] == pytest.approx(true.quantiles[16:-16], abs=0.06)


def test_the_fast_seasonal_shape_equals_its_terms():
    hours, coefficients = timeline(2023, 2), preset("spain").market.two_factor.price.mean
    plain = two_factor.seasonal_terms(hours, PRICE_HARMONICS) @ coefficients
    np.testing.assert_allclose(
        two_factor.seasonal_value(hours, PRICE_HARMONICS, coefficients), plain, atol=1e-10
    )


def assert_close_to_history(values, history):
    real, model = (
        measure(real_hours(history), history),
        measure(modelled_hours(values, history), history),
    )
    assert model.capture_rate == pytest.approx(real.capture_rate, abs=0.03)
    assert model.electrolyser_margin_eur_kw_year == pytest.approx(
        real.electrolyser_margin_eur_kw_year, rel=0.1
    )
    assert model.battery_margin_eur_kw_year == pytest.approx(
        real.battery_margin_eur_kw_year, rel=0.1
    )
    return real, model


@pytest.mark.parametrize("market", FILES)
def test_each_preset_matches_its_fitting_period(shared, market):
    last = FILES[market][1]
    assert_close_to_history(MARKETS[market], real_history(shared, market, last - 1, last))
    assert preset(market).market.name.endswith(f"{last - 1}-{last}")
    assert ("OMIE" if market == "portugal" else "ENTSO-E") in preset(market).market.credit


@pytest.mark.parametrize("model", ["two_factor", "weeks"])
def test_a_single_site_keeps_its_hours_at_zero_and_at_full_power(site, model):
    real, modelled = assert_close_to_history(calibrate(site).market_values(model, "site"), site)
    assert min(real.idle_wind_share, real.full_wind_share) > 0.1
    assert modelled.idle_wind_share == pytest.approx(real.idle_wind_share, abs=0.02)
    assert modelled.full_wind_share == pytest.approx(real.full_wind_share, abs=0.02)


@pytest.mark.parametrize("mean", [0.05, 0.2, 0.38, 0.7])
@pytest.mark.parametrize("swings", ["keep", "scale"])
def test_yearly_means_sit_on_the_users_inputs(site, mean, swings):
    save_data_set(site, "site")
    own = {
        "wind.mean_capacity_factor": mean,
        "market.swings": swings,
        "market.forward_curve": "2028: 30, 2029: 90",
    }
    for market in (MARKETS["germany"], calibrate(site).market_values("weeks", "site")):
        scenario = change(case("investor", project__lifetime_years=2, **FIXED), market | own)
        history = simulated(scenario)
        assert history.hours.yearly_mean(history.price_eur_mwh) == pytest.approx([30, 90], rel=1e-4)
        assert history.hours.yearly_mean(history.capacity_factor) == pytest.approx(mean, rel=0.002)
        tripled = simulated(change(scenario, {"market.forward_curve": "2028: 90"}))
        low, high = (each.price_eur_mwh[:8760].std() for each in (history, tripled))
        assert high / low == pytest.approx(3 if swings == "scale" else 1, rel=1e-4)


def test_resampled_weeks_are_real_whole_in_season_and_on_the_right_weekday():
    past = timeline(2023, 2)
    numbers = np.arange(past.hours, dtype=float)
    gap = np.where((numbers > 3000) & (numbers < 3050), np.nan, 0)
    history, future = History(2023, numbers + 1 + gap, numbers / 2**15), timeline(2030, 3)
    price, wind = RealWeeks(history, future).draw(1, 0)
    source = (wind * 2**15).astype(int)
    assert np.isfinite(gap[source]).all()
    assert price == pytest.approx(
        (history.price_eur_mwh / history.whole_days.price_levels_eur_mwh)[source], rel=1e-6
    )
    assert (past.weekday[source] == future.weekday).all()
    assert (source % 24 == np.arange(future.hours) % 24).all()
    assert (future.weekday[1:][np.diff(source) != 1] == 1).all()
    apart_days = 365 * np.abs((past.elapsed_years[source] - future.elapsed_years + 0.5) % 1 - 0.5)
    assert apart_days.max() < 28


def test_the_backtest_equals_highs_on_the_real_hours(site):
    scenario = case(
        "published",
        electrolyser__shared=True,
        wind__negative_prices="stop",
        wind__curtailment=0,
        battery__energy_mwh=40,
    )
    result = backtest(scenario, site, real_hours(site))
    wind_mw = 100 * site.capacity_factor
    assert result.design_eur == pytest.approx(
        [best_margin_eur(site.price_eur_mwh, wind_mw, 100, 40, 19 * 3.9, 40, 20, 0.92, 24)]
    )
    assert result.wind_alone_eur == pytest.approx([wind_mw @ site.price_eur_mwh.clip(0)])


@pytest.mark.parametrize("model", ["two_factor", "weeks", "published"])
def test_a_written_market_values_and_travels_in_a_link(calibrate_command, tmp_path, model):
    name = 'Peñaflor "Süd" <b>'
    calibrate_command(SAMPLE, "--model", model, "--name", name, "--out", tmp_path / "market.toml")
    scenario = load_scenario(tmp_path / "market.toml", None, {"simulation.paths": 4})
    assert (scenario.market.model, scenario.market.name) == (model, f"{name} 2025")
    assert np.isfinite(npv_paths_eur(scenario)).all()
    link = encode_link(scenario, "investor")
    assert decode_link(link)[0] == scenario
    assert len(link) < 2500


def test_data_sets_of_format_1_open_and_a_missing_one_is_explained():
    with pytest.raises(InputError, match="not stored here"):
        npv_paths_eur(case(market__data_set="abc", market__model="weeks"))
    with sqlite3.connect(home_folder() / "windh2.sqlite") as database:
        database.executescript((ROOT / "tests" / "formats" / "data-set-1.sql").read_text())
    history = load_data_set("synthetic")
    assert history.first_year == 2024
    np.testing.assert_array_equal(
        [history.price_eur_mwh, history.capacity_factor], [[50, np.nan], [0.5, 1]]
    )


def test_years_are_local_and_on_standard_time():
    index = pd.date_range("2022-12-31 12:00", "2024-01-01 12:00", freq="h", tz="UTC")
    hours = pd.DataFrame({"price_eur_mwh": index.hour, "capacity_factor": 0.5}, index)
    for zone, first_utc_hour in (("Europe/Madrid", 23), ("Australia/Sydney", 14), ("UTC-5", 5)):
        history = to_history(hours, zone, None, None)
        assert (history.period, len(history.price_eur_mwh)) == ("2023", 8760)
        assert (history.price_eur_mwh[::24] == first_utc_hour).all()


@pytest.mark.parametrize(
    ("spoil", "complaint"),
    [
        (
            lambda price, wind: (np.where(np.arange(8760) > 6000, np.nan, price), wind),
            "October has",
        ),
        (lambda price, wind: (price * 100, wind), "check the price's unit"),
        (lambda price, wind: (price, wind / 100), "below 1%"),
        (lambda price, wind: (price * 0 + 50, wind), "never changes"),
    ],
)
def test_hours_that_cannot_be_fitted_are_explained(site, spoil, complaint):
    with pytest.raises(InputError, match=complaint):
        calibrate(History(2025, *spoil(site.price_eur_mwh, site.capacity_factor)))


def test_years_outside_the_file_are_explained(calibrate_command):
    assert "cover 2025 to 2025" in calibrate_command(SAMPLE, "--from", 2016, "--to", 2019, status=2)
    assert "cover only 2025 to 2025" in calibrate_command(SAMPLE, "--from", 2024)["warnings"][-1]


def test_an_hour_that_spills_into_the_next_year_does_not_count_as_that_year(calibrate_command):
    arguments = (SAMPLE, "--from", 2026, "--timezone", "Europe/Berlin")
    assert "cover 2025 to 2025" in calibrate_command(*arguments, status=2)


def test_a_market_with_no_trend_takes_the_published_futures_curve():
    ours, study = (
        discount_curve(case(name, discount__method="futures"))[1] for name in ("germany", None)
    )
    assert ours == pytest.approx(study)


def test_every_cost_of_the_investor_preset_names_a_source_and_a_year():
    costs = [
        key
        for key in INPUTS
        if "investment_eur" in key or "fixed_cost_eur" in key or "replacement_eur" in key
    ]
    assert len(costs) == 11
    assert all("202" in source_of_default(key, "investor") for key in costs)
