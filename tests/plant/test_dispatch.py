import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.conftest import case
from tests.references.dispatch_lp import best_margin_eur, best_margin_with_features_eur
from windh2.plant import ageing
from windh2.plant.conditions import Conditions
from windh2.plant.dispatch import dispatch_flows, dispatch_totals
from windh2.plant.layout import Plant


def margin_eur(plant, conditions):
    totals = dispatch_totals(plant._replace(yield_kg_mwh=1.0), conditions)
    hydrogen_eur = totals.hydrogen_kg * (conditions.hydrogen_value_eur_mwh + plant.wear_eur_mwh)
    cost_eur = totals.operating_cost_eur + plant.wear_eur_mwh * totals.electrolyser_mwh
    return float((totals.power_revenue_eur + hydrogen_eur - cost_eur)[0])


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


def random_plant_and_hours(seed, hours=24):
    """Every feature at random: spells, compensation, imports, a contract, a tight connection."""
    rng = np.random.default_rng(seed)

    def any_of(*options):
        return options[rng.integers(len(options))]

    refused, spell_share = any_of((0.0, 0.0), (0.1, 0.0), (0.5, 0.3), (1.0, 0.2))
    plant = Plant(
        1 - refused,
        any_of(0.0, 0.1, 0.4, 1.0),
        any_of(0.0, 0.05, 0.3, 0.5, 1.0),
        curtailed_mw=refused,
        spell_share=spell_share,
        spell_sun_weight=any_of(0.0, 0.5),
        curtailment_paid=any_of(False, False, True),
        minimum_load=any_of(0.0, 0.0, 0.3),
        yield_kg_mwh=1.0,
        part_load_gain=any_of(0.0, 0.0, 0.15),
        wear_eur_mwh=any_of(0.0, 4.0),
        optimises_load=any_of(False, True),
        imports=any_of(False, True),
        import_fee_eur_mwh=any_of(0.0, 10.0),
        battery_mw=any_of(0.0, 0.05, 0.3, 2.0),
        battery_efficiency=any_of(0.6, 0.9, 1.0),
        cycle_cost_eur_mwh=any_of(0.0, 3.0),
    )
    wind, spot = random_hours(seed, hours)
    price = any_of(spot, spot + 25, np.full(hours, 50.0), np.full(hours, 57.0))
    conditions = Conditions(
        wind,
        price,
        spot,
        any_of(-5.0, 20.0, 55.0, 140.0),
        any_of(0.1, 1.0),
        owed_share=any_of(0.0, 0.0, 0.7, 1.0),
    )
    return plant, conditions.curtailed_as(plant) if spell_share else conditions


@settings(max_examples=300)
@given(st.integers(0, 10**6))
def test_with_every_feature_dispatch_equals_the_solver(seed):
    plant, conditions = random_plant_and_hours(seed)
    flows = assert_physical(plant, conditions)
    least_mw = plant.minimum_load * plant.electrolyser_mw
    assert not ((flows.electrolyser_mw > 0) & (flows.electrolyser_mw < least_mw - 1e-9)).any()
    if plant.spell_share:
        allowed_mw = plant.saleable_mw * conditions.capacity_factor
        assert (flows.export_mw <= allowed_mw + 1e-9)[conditions.curtailment == 1].all()

    ours, best = margin_eur(plant, conditions), best_margin_with_features_eur(plant, conditions)
    assert ours <= best + 1e-4
    # The three approximations that docs/model.md names.
    is_approximate = (
        (not plant.optimises_load and plant.minimum_load + plant.part_load_gain > 0)
        or (plant.battery_mw > 0 and plant.minimum_load > 0)
        or (plant.battery_mw > 0 and plant.curtailed_mw > 0 and not plant.spell_share)
    )
    assert is_approximate or ours == pytest.approx(best, abs=1e-4)


@settings(max_examples=500)
@given(st.integers(0, 10**6), st.booleans())
def test_a_battery_never_lowers_the_margin(seed, sells):
    plant, conditions = random_plant_and_hours(seed, 9 * 24)
    plant = plant._replace(sells_at_negative_prices=sells)
    assert (
        margin_eur(plant, conditions)
        >= margin_eur(plant._replace(battery_mw=0.0), conditions) - 1e-7
    )


@settings(max_examples=300)
@given(st.integers(0, 10**6))
def test_more_of_a_good_thing_never_lowers_the_margin(seed):
    plant, conditions = random_plant_and_hours(seed, 9 * 24)
    plant = plant._replace(
        minimum_load=0.0, optimises_load=True, battery_mw=plant.battery_mw + 0.01
    )
    better = [
        (plant._replace(electrolyser_mw=plant.electrolyser_mw + 0.1), conditions),
        (plant._replace(battery_mw=plant.battery_mw + 0.1), conditions),
        (plant._replace(battery_efficiency=1.0), conditions),
        (plant._replace(cycle_cost_eur_mwh=0.0), conditions),
        (plant._replace(imports=True), conditions),
        (plant._replace(import_fee_eur_mwh=0.0), conditions),
        (plant, conditions._replace(battery_mwh=conditions.battery_mwh + 0.2)),
        (plant, conditions._replace(plan_hours=1000)),
        (plant, conditions._replace(price_eur_mwh=conditions.price_eur_mwh + 3)),
        (plant, conditions._replace(hydrogen_value_eur_mwh=conditions.hydrogen_value_eur_mwh + 3)),
    ]
    if not conditions.owed_share:  # or a wider connection would raise what is owed
        better.append((plant._replace(grid_mw=plant.grid_mw + 0.2), conditions))
    base_eur = margin_eur(plant, conditions)
    assert min(margin_eur(*each) for each in better) >= base_eur - 1e-7


@given(st.integers(0, 10**6))
def test_the_margin_does_not_jump_where_a_flat_price_passes_the_hydrogen_value(seed):
    plant, conditions = random_plant_and_hours(seed)
    plant = plant._replace(optimises_load=True, battery_mw=0.0)
    conditions = conditions._replace(hydrogen_value_eur_mwh=55.0)
    prices = np.arange(40, 70, 0.25)
    steps = np.diff(
        [
            margin_eur(plant, conditions._replace(price_eur_mwh=np.full(24, price)))
            for price in prices
        ]
    )
    assert -1e-9 <= steps.min() <= steps.max() <= 0.25 * conditions.capacity_factor.sum() + 1e-9


@given(st.integers(0, 10**6), st.booleans())
def test_days_side_by_side_get_the_plan_of_each_day_alone(seed, shared):
    plant, together = random_plant_and_hours(seed, 11 * 24 + 5)
    plant = plant._replace(shared_electrolyser=shared, minimum_load=0.0, optimises_load=True)
    days = together._replace(year_starts=np.append(np.arange(0, 11 * 24 + 1, 24), 11 * 24 + 5))
    alone = [margin_eur(plant, days.year(day)) for day in range(12)]
    assert margin_eur(plant, together) == pytest.approx(sum(alone), abs=1e-7)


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
    assert 1000 / scenario.electrolyser.net_yield_kg_mwh == pytest.approx(52.5)


def test_stack_ageing_equals_counting_hour_by_hour():
    electrolyser = case(
        electrolyser__stack_life_hours=20_000, electrolyser__stack_loss_per_1000_hours=0.004
    ).electrolyser
    running = np.array([7000, 8000, 0, 6000, 8000, 8000, 6000.0])
    kg, stacks = ageing.age_stack(electrolyser, running[:, None], 0.1 * running[:, None])
    hourly_yield = 1 - 0.004 * ((np.arange(running.sum()) + 0.5) % 20_000) / 1000
    by_year = np.split(hourly_yield, np.cumsum(running[:-1]).astype(int))
    assert kg[:, 0] == pytest.approx([year.sum() for year in by_year])
    assert stacks.bought[:, 0] == pytest.approx([0, 0, 0, 1, 0, 0, 0.15])


def test_battery_cells_fade_and_are_replaced():
    battery = case(battery__life_years=4, battery__fade_per_year=0.1).battery
    assert ageing.capacity_share(battery, 6) == pytest.approx(
        0.9 ** np.array([0.5, 1.5, 2.5, 3.5, 0.5, 1.5])
    )
    assert ageing.calendar_replacements(battery, 10).bought[:, 0].tolist() == [
        0,
        0,
        0,
        1,
        0,
        0,
        0,
        0.5,
        0,
        0,
    ]
