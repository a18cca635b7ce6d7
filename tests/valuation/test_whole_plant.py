"""Offtake, store, solar, RFNBO, reserve and a baseload PPA, through a whole valuation."""

import numpy as np
import pytest

from windh2.errors import InputError
from windh2.plant.dispatch import dispatch, dispatch_totals
from windh2.plant.layout import plant_per_mw
from windh2.scenario import change
from windh2.scenario.catalogue import value_of
from windh2.valuation.design import value_design
from windh2.valuation.hydrogen_terms import additionality_warning, why_impossible
from windh2.valuation.simulator import Simulator
from windh2.valuation.surface import npv_surface, project_npv_eur

from ..conftest import case
from ..random_scenarios import random_whole_plant

DEAL = {
    "hydrogen.price_eur_kg": 7.5,
    "hydrogen.contracted_share": 1,
    "hydrogen.contract_years": 50,
    "electrolyser.capacity_ratio": 0.15,
    "hydrogen.offtake_t_year": 1000,
    "project.lifetime_years": 6,
}


def deal(preset="spain", **changes):
    dotted = {key.replace("__", "."): value for key, value in changes.items()}
    return change(case(preset, paths=2), DEAL | dotted)


def lines(scenario):
    appraisal = value_design(scenario).appraisal
    return {name: line[1:] for name, line in (appraisal.cash_flows | appraisal.output).items()}


def test_a_buyer_of_1000_tonnes_pays_for_no_more():
    assert lines(deal(hydrogen__offtake_t_year=0))["hydrogen_t"].min() > 1200
    year = lines(deal(hydrogen__surplus_price_eur_kg=2))
    assert 980 < year["delivered_t"].min() <= year["delivered_t"].max() <= 1000.001
    expected_eur = 1000 * (7.5 * year["delivered_t"] + 2 * year["surplus_t"])
    np.testing.assert_allclose(year["hydrogen_revenue_eur"], expected_eur, rtol=1e-6)


def test_a_shorter_period_is_harder_to_meet_and_a_store_helps():
    designs = [
        value_design(deal(hydrogen__delivery=period, hydrogen__shortfall_eur_kg=3))
        for period in ("year", "month", "day", "hour")
    ]
    assert (np.diff([each.performance.delivered_share for each in designs]) < 0).all()
    assert (np.diff([each.project_npv_eur.mean for each in designs]) < 0).all()
    stored = value_design(
        deal(hydrogen__delivery="hour", hydrogen__shortfall_eur_kg=3, store__capacity_t=10)
    )
    shares = stored.performance.delivered_share_p90, stored.performance.delivered_share
    assert designs[-1].performance.delivered_share + 0.1 < shares[0] < shares[1] < 1
    assert 0.85 < stored.foresight.as_run_eur / stored.foresight.with_foresight_eur < 1


def test_the_store_knows_nothing_beyond_the_day():
    scenario = deal(hydrogen__delivery="hour", store__capacity_t=20, battery__energy_mwh=20)
    simulator, plant = Simulator(scenario), plant_per_mw(scenario)
    first = simulator.conditions(simulator.path(0), 7.5).curtailed_as(plant)
    now = 24 * 100

    def later_reversed(series):
        return np.concatenate([series[:now], series[now:8760][::-1], series[8760:]])

    hourly = ("capacity_factor", "price_eur_mwh", "spot_eur_mwh", "curtailment")
    second = first._replace(**{name: later_reversed(getattr(first, name)) for name in hourly})
    loads = [dispatch(plant, each)[0].electrolyser_mw for each in (first, second)]
    np.testing.assert_allclose(loads[0][:now], loads[1][:now], atol=1e-6)
    assert np.abs(loads[0][now:8760] - loads[1][now:8760]).max() > 0.1


def test_solar_earns_its_hours_at_spot_behind_a_wide_connection():
    plain = {"electrolyser.capacity_ratio": 0, "wind.curtailment": 0, "wind.grid_limit_ratio": 3}
    scenario = change(
        deal(),
        plain | {"solar.capacity_mw": 50, "solar.mean_capacity_factor": 0.2, "solar.year_sd": 0},
    )
    simulator = Simulator(scenario)
    paths = [simulator.path(each) for each in range(2)]
    earned = [
        simulator.hours.yearly_mean(50 * each.solar_factor * each.spot_eur_mwh.clip(0))
        for each in paths
    ]
    hours = np.diff(simulator.hours.year_starts)
    year, without = lines(scenario), lines(change(scenario, {"solar.capacity_mw": 0}))
    gain_eur = year["power_revenue_eur"] - without["power_revenue_eur"]
    np.testing.assert_allclose(gain_eur, np.mean(earned, axis=0) * hours, rtol=1e-5)
    np.testing.assert_allclose(
        year["solar_mwh"], 10 * hours * 0.995 ** (np.arange(6) + 0.5), rtol=5e-3
    )


def test_the_rfnbo_rule_tightens_on_its_date_and_spares_a_renewable_zone():
    importing = deal(electrolyser__grid_import=True, hydrogen__offtake_t_year=0)
    ruled = change(importing, {"hydrogen.rfnbo": True})
    free, year = lines(importing)["hydrogen_t"], lines(ruled)
    share_made = year["hydrogen_t"] / free
    assert share_made[:2].min() > share_made[2:].max()  # by the hour from 2030
    assert year["rfnbo_share"].min() > 0.995
    for looser in ({"hydrogen.rfnbo_hourly_from_year": 2040}, {"hydrogen.rfnbo_zone_share": 0.99}):
        assert (
            lines(change(ruled, looser))["hydrogen_t"][2:] > 1.03 * year["hydrogen_t"][2:]
        ).all()

    grey = lines(change(ruled, {"hydrogen.surplus_price_eur_kg": 7}))
    assert grey["rfnbo_share"][2:].max() < 0.95
    kwh_kg = 1000 / ruled.running_electrolyser.net_yield_kg_mwh
    expected = (1 - grey["rfnbo_share"]) * 47.3 * 3.6 * kwh_kg / 1000
    np.testing.assert_allclose(grey["emissions_kg_kg"], expected)


def test_an_old_or_subsidised_farm_is_warned_of_outside_the_exempt_zones():
    old = {"hydrogen__rfnbo": True, "wind__existing": True, "wind__age_years": 8}
    assert "8 years old" in additionality_warning(deal(**old))
    assert "receives aid" in additionality_warning(deal(hydrogen__rfnbo=True, contract__kind="cfd"))
    assert additionality_warning(deal("france", **old)) == ""
    assert additionality_warning(deal(hydrogen__rfnbo=True, contract__kind="ppa")) == ""


def test_reserve_earns_a_falling_price_and_takes_power_and_energy_from_trading():
    battery = {
        "electrolyser.capacity_ratio": 0,
        "battery.energy_mwh": 40,
        "battery.grid_charging": True,
    }
    scenario = change(
        deal("germany"), battery | {"battery.reserve_share": 0.5, "battery.fade_per_year": 0}
    )
    prices = 20 + (scenario.battery.reserve_eur_kw_year - 20) * 0.5 ** (np.arange(1, 7) / 3)
    year = lines(scenario)
    np.testing.assert_allclose(year["reserve_revenue_eur"], 10_000 * prices)
    smaller = {"battery.reserve_share": 0, "battery.energy_mwh": 30, "battery.duration_hours": 3}
    traded = lines(change(scenario, smaller | {"wind.grid_limit_ratio": 0.9}))
    np.testing.assert_allclose(
        year["power_revenue_eur"] - 10_000 * prices, traded["power_revenue_eur"]
    )


def test_a_baseload_ppa_delivers_a_flat_band_and_buys_what_it_lacks():
    plain = {
        "electrolyser.capacity_ratio": 0,
        "wind.curtailment": 0,
        "wind.negative_prices": "sell",
    }
    terms = {"contract.kind": "baseload", "contract.baseload_eur_mwh": 60, "contract.term_years": 4}
    scenario = change(deal(), plain | terms)
    simulator, band_mw, yearly = Simulator(scenario), 0.7 * 38, []
    for path in map(simulator.path, range(2)):
        owed_mw = band_mw * simulator.hours.hourly(np.arange(6) < 4)
        hourly_eur = 60 * owed_mw + (100 * path.capacity_factor - owed_mw) * path.spot_eur_mwh
        yearly.append(np.add.reduceat(hourly_eur, simulator.hours.year_starts[:-1]))
    np.testing.assert_allclose(
        lines(scenario)["power_revenue_eur"], np.mean(yearly, axis=0), rtol=1e-6
    )
    design_eur = value_design(scenario).project_npv_eur.mean
    assert project_npv_eur(scenario).mean == pytest.approx(design_eur, abs=200)


def test_impossible_terms_are_named(cli):
    owed = "value --paths 2 --set hydrogen.delivery=year --set hydrogen.offtake_t_year=2000"
    assert "10 MW of electrolyser can make 1,398 t at the most" in cli(owed, status=2)
    too_much = deal(
        hydrogen__delivery="day", hydrogen__offtake_t_year=9000, electrolyser__capacity_ratio=1
    )
    assert "or allow imports" in why_impossible(too_much)
    assert why_impossible(change(too_much, {"electrolyser.grid_import": True})) == ""
    for changes, cause in (
        ({"market.preset": "published", "solar.capacity_mw": 5}, "has no sun"),
        ({"electrolyser.shared": False}, "count real kilograms"),
        ({"battery.reserve_share": 1, "battery.duration_hours": 0.5}, "1 hours of headroom"),
    ):
        with pytest.raises(InputError, match=cause):
            change(deal(), changes)


def test_the_surface_follows_full_dispatch_under_a_volume():
    scenario = deal(
        hydrogen__delivery="day",
        hydrogen__shortfall_eur_kg=2,
        simulation__paths=256,
        project__lifetime_years=30,
    )
    sizes = [0, 0.001, *np.arange(1, 21) / 20]
    surface = npv_surface(scenario, np.arange(101) / 10, sizes)
    for size in (0.1, 0.25):
        exact = value_design(change(scenario, {"electrolyser.capacity_ratio": size}))
        found = surface.added_per_mw(75, sizes.index(size)).times(100)
        assert found.stderr < 1.1e6
        assert found.mean == pytest.approx(
            exact.adds_eur["electrolyser"].mean, abs=3 * found.stderr
        )


@pytest.mark.parametrize("seed", range(20))
def test_any_mix_balances_and_answers_rightly_to_its_prices(seed):
    scenario = random_whole_plant(seed)
    simulator, plant = Simulator(scenario), plant_per_mw(scenario)
    conditions = simulator.conditions(simulator.path(0), scenario.hydrogen.price_eur_kg)
    (flows, schedule), totals = dispatch(plant, conditions), dispatch_totals(plant, conditions)
    np.testing.assert_allclose(
        flows.wind_mw + schedule.hours.solar_mw + flows.battery_mw + flows.import_mw,
        flows.export_mw + flows.electrolyser_mw + flows.spilled_mw,
        atol=1e-6,
    )
    bought_mw = flows.import_mw + (schedule.grid_charge_mw if len(schedule.grid_charge_mw) else 0)
    assert max(flows.export_mw.max(), bought_mw.max()) <= plant.grid_mw - plant.reserve_mw + 1e-6
    running = flows.electrolyser_mw[flows.electrolyser_mw > 0] / plant.electrolyser_mw
    assert running.min(initial=1) >= plant.minimum_load - 1e-6
    assert running.max(initial=1) <= 1 + 1e-6
    if volume_t := scenario.hydrogen.offtake_t_year:
        delivered_kg = totals.hydrogen_kg - totals.surplus_kg - totals.stored_kg
        np.testing.assert_allclose(delivered_kg + totals.short_kg, 10 * volume_t, rtol=1e-5)
        assert min(delivered_kg.min(), totals.short_kg.min(), totals.surplus_kg.min()) > -1e-3

    npv_eur = value_design(scenario).project_npv_eur.mean
    for key, factor in {
        "hydrogen.price_eur_kg": 1.1,
        "hydrogen.surplus_price_eur_kg": 1.2,
        "hydrogen.shortfall_eur_kg": 0.5,
        "battery.charging_fee_eur_mwh": 0,
        "store.compression_kwh_kg": 0.5,
    }.items():
        if value := value_of(scenario, key):
            better = value_design(change(scenario, {key: factor * value})).project_npv_eur.mean
            # An operator without foresight can be unlucky with a better bid.
            assert better >= npv_eur - 10_000, key
