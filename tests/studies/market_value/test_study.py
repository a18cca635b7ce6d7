"""The floor under the market value, against hand figures, plain NumPy and the paper."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.conftest import case
from windh2.errors import InputError
from windh2.files.series import SourceFile
from windh2.finance.discounting import annuity_factor
from windh2.scenario import change
from windh2.studies.common import equations
from windh2.studies.common.outlook import market_alone, outlook, wind_values_eur_mwh
from windh2.studies.market_value.inputs import INPUTS, Ranges
from windh2.studies.market_value.profiles import BUILT_IN, built_in_profiles
from windh2.studies.market_value.reading import read_profiles
from windh2.studies.market_value.simulation import Study
from windh2.valuation.design import value_design

HOURS = pd.date_range("2021-01-01", periods=8760, freq="h")
WIND = np.random.default_rng(4).beta(1, 3, 8760).round(4)


def synthetic(times=HOURS, name="synthetic.csv", **columns):
    table = pd.DataFrame({"time": times, **columns})
    return SourceFile(name, table.to_csv(index=False).encode())


@pytest.fixture
def run(cli):
    return partial(cli, "study market-value")


def test_base_case():
    dispatch, fixed_cost, hours = Study(built_in_profiles(), Ranges()).base
    assert dispatch == pytest.approx(39.9)
    assert fixed_cost == pytest.approx(450 * (annuity_factor(0.07, 25) + 0.02))
    assert round(hours) == 1193
    assert equations.dispatch_price_eur_mwh(3, 0.5, 20, 7) == 43


def test_the_seven_countries_meet_the_paper(run, shared):
    result = run("--profiles", shared / "data/profiles_7_countries_2015_2019.csv.gz", "--json")
    published = {"solar": (19, 9), "wind_onshore": (27, 8), "wind_offshore": (28, None)}
    recomputed = {"solar": (35, 18.9), "wind_onshore": (35, 25.7), "wind_offshore": (20, 27.3)}
    for name, (mean, sd) in published.items():
        ours = result[name]
        assert ours["mean"] == pytest.approx(mean, abs=1.5)
        assert sd is None or ours["sd"] == pytest.approx(sd, abs=1.5)
        assert (ours["profiles"], ours["base_case"]) == pytest.approx(recomputed[name], abs=0.06)
    assert list(result["wind_offshore"]["by_country"]) == ["BE", "DE", "FR", "GB"]


def test_the_command_makes_the_built_in_curves_again(run, shared, tmp_path):
    names = [f"{zone}_2015_2024" for zone in ("denmark_dk1", "france", "germany", "spain")]
    paths = [shared / f"data/market_{name}.csv.gz" for name in sorted([*names, "germany_2025"])]
    files = [word for path in paths for word in ("--profiles", path)]
    credit = built_in_profiles().source
    full = run(*files, "--credit", credit, "--save-curves", tmp_path / "made.toml", "--json")
    assert (tmp_path / "made.toml").read_text() == BUILT_IN.read_text()
    summarised = run("--json")
    for name in ("solar", "wind_onshore", "wind_offshore"):
        assert summarised[name]["mean"] == pytest.approx(full[name]["mean"], abs=0.03)


def test_monte_carlo_agrees_with_plain_draws_on_every_hour():
    outputs = {"de_wind_onshore_cf": WIND, "es_wind_onshore_cf": WIND**2}
    ranges = Ranges().changed({"supplement_eur_mwh": (0, 10)})
    study = Study(read_profiles([synthetic(**outputs)]), ranges)
    draw = np.random.default_rng(9).uniform
    n = 500_000
    price = (draw(1.5, 2.5, n) - 0.1) * draw(20, 22, n) - draw(0, 10, n)
    rate = draw(0.04, 0.1, n)
    cost = 1000 * draw(100, 800, n) * (rate / (1 - (1 + rate) ** -draw(20, 30, n)) + 0.02)
    plain = [
        price * np.interp(8760 - cost / price, np.arange(1, 8761), np.sort(x).cumsum() / x.sum())
        for x in outputs.values()
    ]
    spreads = [study.by_technology["wind_onshore"], *study.by_country["wind_onshore"].values()]
    for ours, theirs in zip(spreads, [np.concatenate(plain), *plain], strict=True):
        assert (ours.mean, ours.sd) == pytest.approx((theirs.mean(), theirs.std()), abs=0.1)
        expected = np.percentile(theirs, [5, 50, 95])
        assert ours.percentiles[[5, 50, 95]] == pytest.approx(expected, abs=0.2)
    counted = np.histogram(np.concatenate(plain), study.histogram.edges_eur_mwh)[0] / (2 * n)
    assert study.histogram.shares["wind_onshore"] == pytest.approx(counted, abs=0.001)


def test_each_input_moves_the_floor_its_own_way():
    study = Study(built_in_profiles(), Ranges())
    for name in INPUTS:
        sign = 1 if name in ("hydrogen_price_eur_kg", "lifetime_years", "yield_kg_mwh") else -1
        for spreads in study.by_input(name).spreads.values():
            assert (sign * np.diff([each.mean for each in spreads]) > 0).all()
    held = Study(built_in_profiles(), Ranges().changed({"supplement_eur_mwh": [20]}))
    last = study.by_input("supplement_eur_mwh").spreads["solar"][-1]
    assert last.mean == pytest.approx(held.by_technology["solar"].mean, abs=0.1)


@given(
    st.fixed_dictionaries(
        {n: st.floats(each.about.low, each.about.high) for n, each in INPUTS.items()}
    )
)
def test_equations_4_and_5_agree_and_stay_within_the_dispatch_price(inputs):
    study = Study(built_in_profiles(), Ranges().changed({n: [x] for n, x in inputs.items()}))
    dispatch, fixed_cost, hours = study.base
    for name, pool in study.pools.items():
        floor = study.base_value_eur_mwh(name)
        assert 0 <= floor <= max(dispatch, 0) + 1e-4
        if hours == 8760:
            assert floor == 0
        else:
            lost = equations.cannibalisation_eur_mwh(pool.peak_over_mean(hours), fixed_cost)
            assert floor == pytest.approx(dispatch - lost, abs=1e-3)


def test_steady_output_loses_just_the_fixed_cost():
    study = Study(read_profiles([synthetic(solar_mw=7)]), Ranges())
    assert study.base_value_eur_mwh("solar") == pytest.approx(39.9 - 47_615 / 8760, abs=1e-3)


def test_units_local_clocks_and_quarter_hours_do_not_matter():
    [plain] = read_profiles([synthetic(wind_onshore_cf=WIND)]).profiles
    local = pd.date_range("2021-01-01", periods=4 * 8760, freq="15min", tz="Europe/Berlin")
    columns = {"Wind [kW]": np.repeat(3000 * WIND, 4), "Wind speed": 7.0, "Price": 50.0}
    read = read_profiles([synthetic(local.tz_localize(None), "Spain.csv", **columns)])
    [profile] = read.profiles
    assert (profile.technology, profile.region, profile.year) == ("wind_onshore", "ES", 2021)
    assert profile.curve == pytest.approx(plain.curve, abs=0.01)
    assert "Columns not used: 'Wind speed', 'Price'." in read.remarks


def test_a_turbine_log_counts_as_onshore_wind():
    read = read_profiles([synthetic(**{"Active power (kW)": WIND, "Wind speed (m/s)": 9 * WIND})])
    assert [profile.technology for profile in read.profiles] == ["wind_onshore"]
    assert "Taken to be onshore wind: 'Active power (kW)'." in read.remarks


@pytest.mark.parametrize(
    ("file", "complaint"),
    [
        (SourceFile("empty.csv", b""), "empty.csv"),
        (SourceFile("words.csv", b"a,b\n1,2\n"), "no rows with a date"),
        (synthetic(load_mw=WIND), "no column of wind or solar"),
        (synthetic(HOURS[:5000], solar_cf=WIND[:5000]), "at least 8,600"),
        (synthetic(solar_cf=0), "no calendar year with output"),
        (synthetic(solar_cf=np.r_[WIND[1:], -3]), "line 8761.*from zero up"),
        (synthetic(solar_cf=np.r_[WIND[1:], 900]), "over 50 times its mean"),
        (synthetic(solar_mwh=WIND.cumsum().round(4)), "meter reading"),
        (synthetic(HOURS.repeat(2)[:8760], solar_cf=WIND), "listed twice"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_bad_files_are_refused(file, complaint):
    with pytest.raises(InputError, match=complaint):
        read_profiles([file])


def test_the_command(run, tmp_path):
    assert "Beside Ruhnau" in run()
    assert "Beside Ruhnau" not in run("--set", "hydrogen_price_eur_kg=3:4")
    assert run("--set", "hydrogen_price_eur_kg=0", "--json")["solar"]["mean"] == 0
    assert run("--seed", 2, "--json")["solar"]["mean"] != run("--json")["solar"]["mean"]
    (tmp_path / "farm.csv").write_bytes(synthetic(wind_offshore_mw=WIND).content)
    result = run("--profiles", tmp_path / "farm.csv", "--json")
    assert result["solar"]["mean"] is None
    assert list(result["wind_offshore"]["by_country"]) == ["farm"]
    for arguments, complaint in {
        ("--set", "price=2"): "no input called 'price'",
        ("--set", "lifetime_years=nan"): "between 5 and 40 years",
        ("--set", "lifetime_years=30:20"): "lower one first",
        ("--seed", -1): "from 0 up",
        ("--credit", "Us"): "give both",
        ("--profiles", tmp_path / "none.csv"): "Cannot read",
        ("--save-curves", tmp_path): "Cannot write",
    }.items():
        assert complaint in run(*arguments, status=2)


@pytest.mark.parametrize(
    "scenario",
    [case("investor"), case("germany", market__swings="keep", market__shape="fixed"), case()],
    ids=["Spain", "Germany with swings kept", "published"],
)
def test_the_main_valuation_pays_wind_the_floor_on_the_outlook(scenario):
    wind_values = wind_values_eur_mwh(market_alone(scenario))
    curve = outlook(scenario, wind_values, 27).forward_curve
    assert list(curve) == [scenario.project.start_year, 2050]
    # Germany's swings, kept on so low a level, pay a farm that stops below zero more than the mean.
    assert (curve[2050] > 27) != scenario.market.name.startswith("Germany")
    in_2050 = {
        "market.forward_curve": curve,
        "market.price_level": "forward",
        "project.start_year": 2050,
        "project.lifetime_years": 3,
        "electrolyser.capacity_ratio": 0,
        "wind.curtailment": 0,
        "risks.power_price": False,
        "simulation.method": "every_hour",
        "simulation.paths": 2000,  # the build-out alone moves a mean of 400 by half a percent
        "simulation.seed": 5,
    }
    farm = value_design(change(scenario, in_2050)).performance
    assert farm.capture_price_eur_mwh * (1 - farm.spilled_share) == pytest.approx(27, rel=0.01)
    with pytest.raises(InputError, match="No forward curve gives wind 0.0"):
        outlook(scenario, wind_values, 0)


def test_the_validation_gives_the_studys_own_numbers(cli):
    floors = cli("validate --study market-value --json")["studies"]["market-value"]
    solar = floors["tables"]["floors"]["figures"][0]
    ours = cli("study market-value --json")["solar"]["mean"]
    assert (solar["ours"], solar["paper"], solar["difference"]) == ([ours], [19], ours - 19)
    assert sum(floors["counts"].values()) == 9
    assert "Known misses" in cli("validate --study market-value")
