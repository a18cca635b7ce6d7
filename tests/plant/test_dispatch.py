import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.conftest import case
from tests.references.dispatch_lp import best_margin_eur, best_margin_with_features_eur
from windh2.plant import ageing
from windh2.plant.dispatch import Conditions, dispatch_flows, dispatch_totals
from windh2.plant.hourly import Totals
from windh2.plant.layout import Plant, net_yield_kg_mwh


def margin_eur(plant, conditions):
    hours = len(conditions.capacity_factor)
    totals = Totals(
        *dispatch_totals(plant._replace(yield_kg_mwh=1.0), conditions, np.ones(hours))[:, 0]
    )
    hydrogen_eur = totals.hydrogen_kg * conditions.hydrogen_value_eur_mwh
    return totals.power_revenue_eur - totals.operating_cost_eur + hydrogen_eur


def assert_physical(plant, conditions):
    flows = dispatch_flows(plant, conditions)
    np.testing.assert_allclose(
        flows.wind_mw + flows.battery_mw + flows.import_mw,
        flows.export_mw + flows.electrolyser_mw + flows.spilled_mw,
        atol=1e-8,
    )
    stored = np.cumsum(
        -flows.battery_mw * np.where(flows.battery_mw < 0, plant.battery_efficiency, 1)
    )
    assert -1e-7 < stored.min() <= stored.max() < conditions.battery_mwh + 1e-7
    assert np.abs(stored[conditions.plan_hours - 1 :: conditions.plan_hours]).max(initial=0) < 1e-7
    assert np.abs(flows.battery_mw).max() <= plant.battery_mw + 1e-9
    assert max(flows.export_mw.max(), flows.import_mw.max()) <= plant.grid_mw + 1e-9
    assert flows.electrolyser_mw.max() <= plant.electrolyser_mw + 1e-9
    assert min(flow.min() for flow in flows._replace(battery_mw=stored + 1)) >= 0
    return flows


def assert_optimal(plant, conditions):
    optimum = best_margin_eur(
        conditions.price_eur_mwh,
        plant.saleable_mw * conditions.capacity_factor,
        plant.grid_mw,
        plant.electrolyser_mw,
        conditions.hydrogen_value_eur_mwh,
        conditions.battery_mwh,
        plant.battery_mw,
        plant.battery_efficiency,
        conditions.plan_hours,
        plant.cycle_cost_eur_mwh,
    )
    assert margin_eur(plant, conditions) == pytest.approx(optimum, rel=1e-9, abs=1e-6)
    assert_physical(plant, conditions)


@pytest.mark.parametrize("plan_hours", [24, 8760])
@pytest.mark.parametrize(("grid_mw", "value"), [(100.0, 0.0), (30.0, 75.0)])
def test_a_real_year_with_negative_prices_equals_highs(shared, plan_hours, grid_mw, value):
    year = pd.read_csv(shared / "data" / "market_germany_2025.csv.gz")
    price = year.price_eur_mwh.to_numpy()
    assert (price < 0).sum() == 573
    plant = Plant(100.0, grid_mw, 15.0, battery_mw=20.0, battery_efficiency=0.88)
    assert_optimal(
        plant, Conditions(year.wind_onshore_cf.to_numpy(), price, price, value, 60, plan_hours)
    )


SIZES = st.sampled_from([0.0, 0.05, 0.3, 0.5, 1.0, 4.0])


def random_hours(seed, hours):
    """Synthetic, and coarse, so that ties, windless hours and negative prices are common."""
    rng = np.random.default_rng(seed)
    return rng.uniform(-0.3, 1.2, hours).clip(0, 1).round(1), rng.normal(30, 50, hours).round(-1)


@given(
    st.integers(0, 10**6),
    st.integers(1, 80) | st.integers(8 * 24, 20 * 24),  # from eight days on, side by side
    SIZES,
    SIZES,
    SIZES,
    SIZES,
    st.sampled_from([-5.0, 0.0, 30.0, 64.0]),
    st.sampled_from([0.5, 0.9, 1.0]),
    st.sampled_from([24, 1000]),
    st.sampled_from([0.0, 12.0]),
)
def test_random_cases_equal_highs(
    seed, hours, grid, size, energy, power, value, efficiency, plan_hours, wear
):
    wind, price = random_hours(seed, hours)
    plant = Plant(
        1.0, grid, size, battery_mw=power, battery_efficiency=efficiency, cycle_cost_eur_mwh=wear
    )
    assert_optimal(plant, Conditions(wind, price, price, value, energy, plan_hours))


@given(st.integers(0, 10**6), SIZES, SIZES, SIZES, st.booleans(), st.sampled_from([0.0, 0.3]))
def test_with_every_feature_the_flows_are_feasible_and_never_beat_the_optimum(
    seed, grid, size, energy, imports, minimum_load
):
    wind, price = random_hours(seed, 24)
    plant = Plant(
        1.0,
        grid,
        size,
        curtailed_mw=0.1,
        minimum_load=minimum_load,
        part_load_gain=0.05,
        imports=imports,
        import_fee_eur_mwh=10.0,
        battery_mw=energy / 2,
        battery_efficiency=0.9,
    )
    conditions = Conditions(wind, price, price, 55.0, energy)
    flows = assert_physical(plant, conditions)
    assert not ((flows.electrolyser_mw > 0) & (flows.electrolyser_mw < minimum_load * size)).any()
    assert not ((flows.import_mw > 1e-9) & (flows.export_mw > 1e-9)).any()
    assert (
        margin_eur(plant, conditions)
        <= best_margin_with_features_eur(plant, conditions) * (1 + 1e-5) + 1e-4
    )


@given(st.integers(0, 10**6), SIZES, SIZES, SIZES, st.booleans(), st.booleans())
def test_days_side_by_side_get_the_plan_of_each_day_alone(
    seed, grid, size, energy, imports, shared
):
    wind, price = random_hours(seed, 11 * 24 + 5)
    plant = Plant(
        1.0,
        grid,
        size,
        curtailed_mw=0.1,
        shared_electrolyser=shared,
        imports=imports,
        import_fee_eur_mwh=10.0,
        battery_mw=0.3,
        battery_efficiency=0.9,
        cycle_cost_eur_mwh=2.0,
    )
    together = Conditions(wind, price + 7, price, 55.0, energy)
    alone = [
        dispatch_flows(
            plant, Conditions(*(each[start : start + 24] for each in together[:3]), 55.0, energy)
        )
        for start in range(0, len(wind), 24)
    ]
    expected_mw = np.concatenate([day.battery_mw for day in alone])
    np.testing.assert_allclose(dispatch_flows(plant, together).battery_mw, expected_mw, atol=1e-9)


def test_a_full_battery_rests_at_negative_prices():
    price = np.array([-50.0] * 20 + [80.0] * 4)
    for sells in (False, True):
        plant = Plant(
            1.0, 2.0, 0.0, sells_at_negative_prices=sells, battery_mw=0.5, battery_efficiency=0.8
        )
        flows = assert_physical(plant, Conditions(np.ones(24), price, price, 0, 1.0))
        assert flows.battery_mw[:20].max() == 0
        assert flows.battery_mw[:20].sum() == pytest.approx(-1 / 0.8)


def test_ten_windless_days_break_nothing():
    wind, price = random_hours(1, 24 * 14)
    wind[48 : 48 + 240] = 0
    plant = Plant(1.0, 1.0, 0.3, battery_mw=0.5, battery_efficiency=0.9)
    assert_optimal(plant, Conditions(wind, price, price, 60, 1.0))
    assert margin_eur(plant, Conditions(wind[48:288], price[48:288], price[48:288], 60, 1.0)) == 0


def test_a_battery_stores_curtailed_power_but_cannot_pass_it_through():
    price = np.array([40.0] * 12 + [41.0] * 12)
    plant = Plant(1.0, 2.0, 0.0, curtailed_mw=0.2, battery_mw=1.0, battery_efficiency=0.9)
    conditions = Conditions(np.full(24, 0.5), price, price, 0, 0.1)
    gain = margin_eur(plant, conditions) - margin_eur(plant, conditions._replace(battery_mwh=0))
    assert gain == pytest.approx(0.1 * 41)


def test_minimum_load_part_load_and_imports_by_hand():
    plant = Plant(
        1.0,
        1.0,
        0.4,
        minimum_load=0.25,
        yield_kg_mwh=20.0,
        part_load_gain=0.1,
        import_fee_eur_mwh=15.0,
    )
    price = np.array([20.0, 20.0, 20.0, 50.0, 70.0])
    conditions = Conditions(np.array([0.05, 0.2, 0.9, 0.3, 0.9]), price, price, 60)
    assert dispatch_flows(plant, conditions).hydrogen_kg == pytest.approx([0, 4.4, 8, 6.2, 0])
    importing = dispatch_flows(plant._replace(imports=True), conditions)
    assert importing.import_mw == pytest.approx([0.35, 0.2, 0, 0, 0])


def test_compression_adds_to_the_energy_per_kg():
    scenario = case(electrolyser__yield_kg_mwh=20, electrolyser__compression_kwh_kg=2.5)
    assert 1000 / net_yield_kg_mwh(scenario) == pytest.approx(52.5)


def test_stack_ageing_equals_counting_hour_by_hour():
    electrolyser = case(
        electrolyser__stack_life_hours=20_000, electrolyser__stack_loss_per_1000_hours=0.004
    ).electrolyser
    running = np.array([7000, 8000, 0, 6000, 8000, 8000, 6000.0])
    kg, stacks = ageing.age_stack(electrolyser, running[:, None], running[:, None])
    hourly_yield = 1 - 0.004 * ((np.arange(running.sum()) + 0.5) % 20_000) / 1000
    by_year = np.split(hourly_yield, np.cumsum(running[:-1]).astype(int))
    assert kg[:, 0] == pytest.approx([year.sum() for year in by_year])
    assert stacks[:, 0] == pytest.approx([0, 0, 0, 0.95, 0, 0, 0.15])


def test_battery_cells_fade_and_are_replaced():
    battery = case(battery__life_years=4, battery__fade_per_year=0.1).battery
    assert ageing.battery_capacity_share(battery, 6) == pytest.approx(
        0.9 ** np.array([0.5, 1.5, 2.5, 3.5, 0.5, 1.5])
    )
    assert ageing.battery_replacements(battery, 10).tolist() == [0, 0, 0, 1, 0, 0, 0, 0.5, 0, 0]
