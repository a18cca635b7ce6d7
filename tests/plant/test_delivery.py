"""Hydrogen that is owed, stored or must be renewable, and a battery on the grid."""

import numpy as np
import pandas as pd
import pytest

from benchmarks import outside
from tests.references.dispatch_lp import best_margin_with_store_eur
from windh2.plant.conditions import Conditions
from windh2.plant.dispatch import dispatch, dispatch_totals, margin_eur
from windh2.plant.layout import DAY, HOUR, YEAR, Plant


def synthetic_hours(rng, days):
    """Wind, sun and prices, with calms and negative hours."""
    hours = np.arange(24 * days)
    weather = np.convolve(rng.normal(size=len(hours) + 17), np.ones(18), "valid") / 4
    wind = (0.33 + 0.33 * weather).clip(0, 1)
    sun = np.maximum(np.sin(2 * np.pi * (hours - 6) / 24), 0) * rng.uniform(0.2, 0.9, days).repeat(
        24
    )
    return wind, sun, (125 - 90 * wind - 110 * sun + rng.normal(0, 14, len(hours))).round(2)


def random_case(seed, days=10):
    rng = np.random.default_rng(seed)
    wind, sun, price = synthetic_hours(rng, days)
    size, fee, imports = rng.choice([10.0, 20, 50]), rng.choice([0.0, 10, 30]), seed % 2 == 0
    plant = Plant(
        100.0,
        rng.choice([15.0, 50, 100]),
        size,
        yield_kg_mwh=1.0,
        imports=imports,
        import_fee_eur_mwh=fee,
        grid_charging=imports,
        charging_fee_eur_mwh=fee,
        battery_efficiency=0.9,
        solar_mw=rng.choice([0.0, 50]),
        plans_hydrogen=True,
        offtake_mwh_year=len(price) * size * rng.choice([0.3, 0.6, 0.9]),
        shortfall_eur_mwh=rng.choice([0.0, 50, 300]),
        store_mwh=size * rng.choice([2, 12, 100]),
    )
    value = rng.choice([60.0, 100, 150])
    return rng, plant, Conditions(wind, price, price, value, 0.0, len(price), solar_factor=sun)


def ours_eur(plant, conditions):
    return margin_eur(dispatch_totals(plant, conditions), plant, conditions).sum()


@pytest.mark.parametrize("seed", range(24))
def test_a_store_equals_highs_to_a_thousandth_of_its_gain(seed):
    rng, plant, conditions = random_case(seed)
    delivery, period_hours = [(HOUR, 1), (DAY, 24), (YEAR, 240)][seed % 3]
    plant = plant._replace(delivery=delivery, surplus_eur_mwh=rng.choice([0.0, 25]))
    if delivery == HOUR and rng.random() < 0.5:
        plant = plant._replace(
            store_in_mw=2.0, hourly_in_mw=2.0, store_out_mw=4.0, hourly_out_mw=4.0
        )
    without = plant._replace(store_mwh=0.0)
    best, least = (
        best_margin_with_store_eur(each, conditions, period_hours) for each in (plant, without)
    )
    assert ours_eur(without, conditions) == pytest.approx(least, abs=1)
    assert ours_eur(plant, conditions) == pytest.approx(best, abs=1 + 1e-3 * (best - least))


@pytest.mark.parametrize("seed", range(24))
def test_a_store_and_a_battery_come_within_three_percent_of_their_joint_gain(seed):
    rng, plant, conditions = random_case(seed)
    least = best_margin_with_store_eur(plant._replace(store_mwh=0.0), conditions)
    energy_mwh = rng.choice([10.0, 40, 150])
    plant, conditions = (
        plant._replace(battery_mw=energy_mwh / 2),
        conditions._replace(battery_mwh=energy_mwh),
    )
    best = best_margin_with_store_eur(plant, conditions)
    assert best - 0.03 * (best - least) <= ours_eur(plant, conditions) <= best + 1

    flows, schedule = dispatch(plant, conditions)
    np.testing.assert_allclose(
        flows.wind_mw + schedule.hours.solar_mw + flows.battery_mw + flows.import_mw,
        flows.export_mw + flows.electrolyser_mw + flows.spilled_mw,
        atol=1e-4,
    )
    bought_mw = schedule.grid_charge_mw if len(schedule.grid_charge_mw) else 0 * flows.import_mw
    charge = np.cumsum(0.9 * (bought_mw - flows.battery_mw.clip(max=0)) - flows.battery_mw.clip(0))
    assert -1e-6 < charge.min() <= charge.max() < energy_mwh + 1e-6
    assert (flows.import_mw + bought_mw).max() <= plant.grid_mw + 1e-4
    assert -1e-9 <= schedule.stock_mwh.min() <= schedule.stock_mwh.max() <= plant.store_mwh
    kept_mwh = schedule.deliveries.delivered + schedule.deliveries.surplus + schedule.stock_mwh[-1]
    assert kept_mwh == pytest.approx(flows.electrolyser_mw.sum())


@pytest.mark.parametrize("plan_hours", [24, 240])
@pytest.mark.parametrize("seed", range(0, 16, 2))
def test_a_battery_on_the_grid_equals_highs_but_for_burning_power(seed, plan_hours):
    """The programme may charge and discharge at once, to be paid for the loss."""
    _, plant, conditions = random_case(seed)
    plant = plant._replace(grid_mw=100.0, battery_mw=20.0, plans_hydrogen=False)
    plant = plant._replace(offtake_mwh_year=np.inf, store_mwh=0.0, shortfall_eur_mwh=0.0)
    conditions = conditions._replace(battery_mwh=40.0, plan_hours=plan_hours)
    best = best_margin_with_store_eur(plant, conditions)
    least = best_margin_with_store_eur(plant._replace(battery_mw=0.0), conditions)
    assert best - 0.01 * (best - least) <= ours_eur(plant, conditions) <= best + 1e-3


def test_under_hourly_matching_only_cheap_hours_import_and_only_as_far_as_the_farm_exported():
    price = np.tile(np.repeat([10.0, 60, 200], 8), 31)
    wind = np.tile(np.repeat([0, 0, 0.5], 8), 31)  # exports 4 MWh a day, when hydrogen does not pay
    plant = Plant(
        1.0, 1.0, 1.0, yield_kg_mwh=1.0, imports=True, plans_hydrogen=True, matches_imports=True
    )
    conditions = Conditions(wind, price, price, 100.0, import_below_eur_mwh=20.0)
    flows, schedule = dispatch(plant, conditions)
    assert flows.import_mw[price > 20].sum() == 0
    assert flows.import_mw.sum() == pytest.approx(4 * 30)  # the last day's come too late
    assert schedule.deliveries.unmatched == 0

    flows, schedule = dispatch(plant._replace(surplus_eur_mwh=70.0), conditions)
    assert flows.import_mw.sum() == pytest.approx(16 * 31)
    assert schedule.deliveries.delivered == pytest.approx(4 * 30)
    assert schedule.deliveries.unmatched == pytest.approx(16 * 31 - 4 * 30)


def test_imports_that_the_month_never_covers_are_taken_back():
    price, wind = np.full(744, 10.0), np.zeros(744)
    plant = Plant(
        1.0, 1.0, 1.0, yield_kg_mwh=1.0, imports=True, plans_hydrogen=True, matches_imports=True
    )
    flows, schedule = dispatch(
        plant._replace(mean_output_mw=0.3), Conditions(wind, price, price, 100.0)
    )
    assert flows.import_mw.sum() > 0
    assert schedule.deliveries.delivered == pytest.approx(0, abs=1e-9)
    assert schedule.deliveries.unmatched == pytest.approx(flows.import_mw.sum())


@pytest.fixture
def hours_file(tmp_path):
    wind, sun, price = synthetic_hours(np.random.default_rng(1), 14)
    times = pd.date_range("2025-03-01", periods=len(price), freq="h", tz="UTC", name="time_utc")
    table = pd.DataFrame({"price_eur_mwh": price, "wind_onshore_cf": wind, "solar_cf": sun}, times)
    table.round(4).to_csv(tmp_path / "synthetic.csv")
    return tmp_path / "synthetic.csv"


def test_the_command_equals_highs(cli, hours_file):
    plant = "--wind-mw 100 --solar-mw 40 --grid-mw 30 --electrolyser-mw 40 --hydrogen-value 90"
    duty = "--offtake-mw 32 --store-mwh 300 --shortfall-cost 40 --import-fee 12 --horizon all"
    found = cli(f"dispatch {plant} {duty} --json", hours_file)
    price, wind, sun = pd.read_csv(hours_file, index_col=0).to_numpy().T
    best = best_margin_with_store_eur(
        Plant(100, 30, 40, imports=True, import_fee_eur_mwh=12, solar_mw=40)._replace(
            offtake_mwh_year=32 * len(price), store_mwh=300, shortfall_eur_mwh=40
        ),
        Conditions(wind, price, price, 90, solar_factor=sun),
    )
    assert found["margin_eur"] == pytest.approx(best, abs=1)
    assert found["shortfall_mwh"] > 0
    assert found["hydrogen_mwh"] + found["shortfall_mwh"] == pytest.approx(
        32 * len(price), abs=0.01
    )
    made_mwh = 100 * wind.sum() + 40 * sun.sum() + found["import_mwh"]
    assert found["hydrogen_mwh"] + found["export_mwh"] + found["spilled_mwh"] == pytest.approx(
        made_mwh
    )


def test_the_command_names_what_cannot_be(cli, hours_file):
    assert "can make 5" in cli("dispatch --electrolyser-mw 5 --offtake-mw 6", hours_file, status=2)
    assert "add --offtake-mw" in cli("dispatch --store-mwh 6", hours_file, status=2)
    pd.read_csv(hours_file).drop(columns="solar_cf").to_csv(hours_file, index=False)
    assert "add a column solar_cf" in cli("dispatch --solar-mw 6", hours_file, status=2)


def test_a_battery_alone_slightly_beats_the_day_ahead_index(shared):
    assert 1 < outside.battery_year(2025)[0] / outside.ISEA_EUR_MW[2025] < 1.1


def test_power_costs_what_acer_states_less_its_constant(shared):
    for hours, (_, _, power_eur_kg) in outside.ACER_EUR_KG.items():
        ours = outside.hydrogen_cost_eur_kg(hours)[1]
        assert ours + outside.ACER_CONSTANT_EUR_KG == pytest.approx(power_eur_kg, abs=0.2)
