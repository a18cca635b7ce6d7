"""The market equilibrium, against hand results, duality and the real hours of Germany."""

import tomllib

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from windh2.errors import InputError
from windh2.files.series import SourceFile, load_file
from windh2.scenario import with_values
from windh2.studies.equilibrium import costs, synthetic
from windh2.studies.equilibrium.findings import Findings, minimum_values_eur_mwh
from windh2.studies.equilibrium.inputs import CASES, Inputs
from windh2.studies.equilibrium.market import QUICK_STEPS, solve, solve_cases
from windh2.studies.equilibrium.own_year import read_year
from windh2.studies.equilibrium.year import HOURS, RENEWABLES, SERIES, Year, step_starts

YEAR = synthetic.synthetic_year(1)
NO_STORES = {"storage_cost_factor": 10, "hydro_and_bio_share": 0}


def as_csv(year, names=SERIES, hours=HOURS):
    index = pd.date_range("2023-01-01", periods=HOURS, freq="h", tz="UTC", name="time_utc")
    table = pd.DataFrame({f"{name}_mw": 9000 * year.shapes[name] for name in names}, index)
    return table[:hours].round(2).to_csv().encode()


@pytest.fixture(scope="module")
def findings():
    points = {each: solve_cases(Inputs(), YEAR, each, 365) for each in (0.2, 0.8, 1.4, 2.6, 3.0)}
    return Findings(Inputs(), YEAR, points)


def test_value_keeps_falling_without_hydrogen_and_levels_off_with_it(findings):
    for name, minimum in findings.minimum_eur_mwh.items():
        without, flexible = (
            np.array([each.values_eur_mwh[name] for each in findings.curve(case)])
            for case in ("none", "flexible")
        )
        assert (np.diff(without) < 0).all()
        assert without[-1] < 0.2 * minimum
        assert (flexible >= minimum).all()
        assert flexible[-2] - flexible[-1] < 1.5
    assert findings.points[0.2]["flexible"].electrolyser_gw == 0
    assert findings.points[3.0]["inflexible"].utilisation == pytest.approx(1)
    assert findings.largest_profit_share < 1e-6


def test_two_kinds_of_hour_give_the_prices_worked_out_by_hand():
    # Half the year has a surplus of 10 GW, and half lacks 10 GW.
    windy = np.repeat([2.0, 0.0], HOURS // 2)
    year = Year("", 0, 10, {"load": np.ones(HOURS)} | dict.fromkeys(RENEWABLES, windy))
    market = solve(Inputs(**NO_STORES), year, 1, "flexible", 2)
    electrolyser = 450_000 * (0.07 / (1 - 1.07**-25) + 0.02)
    gas = 750_000 * 0.07 / (1 - 1.07**-30) + 15_000
    assert market.price_eur_mwh[0] == pytest.approx(39.9 - electrolyser / 4380)
    assert market.price_eur_mwh[-1] == pytest.approx(2 + (30 + 20) / 0.63 + gas / 4380)
    assert market.electrolyser_gw == pytest.approx(10)
    assert market.share == pytest.approx(2 / 3)
    # Here the analytical minimum is reached exactly.
    minimum = minimum_values_eur_mwh(Inputs(), year)["solar"]
    assert market.values_eur_mwh["solar"] == pytest.approx(minimum, rel=1e-5)


@settings(max_examples=12)
@given(
    st.floats(0.01, 2),
    st.fixed_dictionaries(
        {
            "hydrogen_price_eur_kg": st.floats(0.5, 2.5),
            "electrolyser_eur_kw": st.floats(100, 1000),
            "hydrogen_store_eur_kwh": st.floats(0.01, 5),
            "co2_price_eur_t": st.floats(30, 400),
            "storage_cost_factor": st.floats(0.1, 2),
            "interest_rate": st.floats(0, 0.12),
        }
    ),
)
def test_any_equilibrium_has_zero_profit_and_no_duality_gap(supply, changes):
    inputs = Inputs(**changes)
    cases = solve_cases(inputs, YEAR, supply, 120)
    residual_gw = YEAR.load_gw - 0.12 * YEAR.mean_load_gw - YEAR.renewable_gw(supply)
    for market in cases.values():
        prices = market.price_eur_mwh
        assert prices.min() >= -1e-6 and prices.max() <= 1000 + 1e-6
        assert 1000 * prices @ residual_gw == pytest.approx(market.cost_eur, rel=1e-6, abs=1e3)
        assert all(abs(each.profit_eur) < 1e3 for each in market.accounts.values())
        for plant in costs.plants(inputs).values():  # those screened out too
            margin = np.maximum(prices - plant.variable_eur_mwh, 0).sum()
            assert margin <= plant.fixed_eur_mw_year + 1
    assert (np.diff([cases[case].cost_eur for case in CASES]) > -1e3).all()
    for name, minimum in minimum_values_eur_mwh(inputs, YEAR).items():
        assert cases["flexible"].values_eur_mwh[name] >= minimum - 1e-3


def test_a_nearly_free_hydrogen_store_is_the_flexible_case():
    cases = solve_cases(Inputs(hydrogen_store_eur_kwh=0.01), YEAR, 1.4, 200)
    assert cases["storage"].values_eur_mwh == pytest.approx(
        cases["flexible"].values_eur_mwh, abs=0.5
    )


@pytest.mark.parametrize(
    ("changes", "built"),
    [
        ({}, "Coal with CCS"),
        ({"co2_price_eur_t": 300}, "Hydrogen turbine"),
        ({"co2_price_eur_t": 200, "gas_price_eur_mwh": 18}, "Gas with CCS"),
        ({"storage_cost_factor": 0.3}, "Battery"),
    ],
)
def test_each_technology_is_built_when_it_is_cheapest(changes, built):
    assert built in solve(Inputs(**changes), YEAR, 0.4, "none", 730).accounts


def test_merging_finds_the_runs_and_leaves_a_full_year_alone():
    hourly = np.repeat([5.0, 1, 9, 2], [3, 10, 1, 6]) + np.linspace(0, 0.1, 20)
    assert step_starts(hourly, 4).tolist() == [0, 3, 13, 14]
    assert step_starts(hourly, 20).tolist() == list(range(20))


def test_bad_inputs_are_named():
    with pytest.raises(InputError, match="co2_price_eur_t .* between 0 and 1000 EUR/t; got 'nan'"):
        with_values(Inputs(), {"co2_price_eur_t": "nan"})
    with pytest.raises(InputError, match="at most 3.90 EUR/kg"):
        solve(Inputs(hydrogen_price_eur_kg=5), YEAR, 1, "flexible", 24)
    assert solve(Inputs(hydrogen_price_eur_kg=3.9), YEAR, 1, "flexible", 24).electrolyser_gw > 0


def test_costs_are_emmas(shared):
    table = pd.read_csv(shared / "data/emma_technology_costs.csv", index_col="technology")
    table = table[table.cost_year == "2050"].fillna(0)
    annuity = 0.07 / (1 - 1.07**-table.lifetime_years)
    share = 1000 * table.fixed_cost_multiplier
    fixed = share * (annuity * table.invest_eur_kw + table.fixed_om_eur_kw_year)
    fuel = (table.fuel_eur_mwh_thermal + 100 * table.co2_t_mwh_thermal) / table.efficiency_new
    names = ["coal_ccs", "gas_ccgt_ccs", "gas_ccgt", "hydrogen_ccgt", "gas_ocgt", "load_shedding"]
    for name, plant in zip(names, costs.plants(Inputs()).values(), strict=True):
        assert plant == pytest.approx((fixed[name], (fuel + table.variable_om_eur_mwh)[name]))
    energy = share * annuity * table.invest_eur_kwh
    for name, store in zip(
        ["pumped_hydro", "battery"], costs.stores(Inputs()).values(), strict=True
    ):
        assert store == pytest.approx((fixed[name], energy[name], table.efficiency_new[name]))


def test_the_preset_is_the_fit_and_resembles_the_real_year(shared):
    real = read_year([load_file(shared / "data/market_germany_2025.csv.gz")], {})
    shipped = tomllib.loads(synthetic.PRESET.read_text())
    for name, value in synthetic.fit(real).items():
        assert np.allclose(shipped[name], value, atol=1e-6)
    ours, theirs = (np.array(list(year.shapes.values())) for year in (YEAR, real))
    assert np.corrcoef(ours) == pytest.approx(np.corrcoef(theirs), abs=0.1)
    assert ours.std(axis=1) == pytest.approx(theirs.std(axis=1), rel=0.02)
    ours, theirs = (solve(Inputs(), year, 1.4, "flexible", QUICK_STEPS) for year in (YEAR, real))
    assert ours.values_eur_mwh == pytest.approx(theirs.values_eur_mwh, abs=3)


def test_a_file_without_offshore_is_read_and_says_so():
    content = as_csv(YEAR, ["load", "wind_onshore", "solar"])
    year = read_year([SourceFile("mine.csv", content)], {})
    assert year.mean_load_gw == pytest.approx(9)
    assert year.shapes["solar"] == pytest.approx(YEAR.shapes["solar"], abs=1e-5)
    assert year.shapes["wind_offshore"] == pytest.approx(YEAR.shapes["wind_onshore"], abs=1e-5)
    assert "no offshore column" in year.remarks[-1]


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (as_csv(YEAR, hours=500), "share 500 hours"),
        (as_csv(YEAR, RENEWABLES, 500), "No column for load"),
    ],
    ids=["short", "no load"],
)
def test_unfit_files_are_refused(content, complaint):
    with pytest.raises(InputError, match=complaint):
        read_year([SourceFile("mine.csv", content)], {})


def test_the_command_reads_a_file_and_measures_the_error(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(
        "windh2.studies.equilibrium.command.HOURS", 200
    )  # a whole year takes minutes
    (tmp_path / "year.csv").write_bytes(as_csv(YEAR))
    options = ["--supply", "1", "--steps", "50", "--set", "co2_price_eur_t=80", "--measure-error"]
    command = ["study", "equilibrium", str(tmp_path / "year.csv"), *options]
    result = cli(*command, "--json")
    few, many = (
        solve(Inputs(co2_price_eur_t=80), YEAR, 1, "none", steps).values_eur_mwh["solar"]
        for steps in (50, 200)
    )
    assert result["cases"]["none"][0]["values_eur_mwh"]["solar"] == pytest.approx(few, abs=0.01)
    error = result["errors"]["none"]["values_eur_mwh"]["solar"]
    assert error == pytest.approx([few - many], abs=0.01)
    assert "Largest error against" in cli(*command)
    refused = cli("study equilibrium --supply 9", status=2)
    assert "--supply must be a number between 0.01 and 3" in refused


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("2,1", "'2,1' may be one number or several, and was read as several"),
        ("0,6", "--supply must be a number"),
        ("0.6,1,1.4", "--steps must be"),
        (",", "--supply must be a number"),
    ],
)
def test_a_doubtful_comma_in_the_supplies_is_not_settled_silently(cli, typed, message):
    assert message in cli("study equilibrium --steps 1 --supply", typed, status=2)
