import numba
import numpy as np
import pytest

from tests.conftest import case, npv_paths_eur
from tests.references import plain_valuation
from windh2.errors import InputError
from windh2.scenario import change, preset, with_values
from windh2.scenario.presets import INVESTOR_CONVENTIONS
from windh2.timeline import WIND_LEVELS
from windh2.valuation.design import value_design
from windh2.valuation.simulator import Simulator
from windh2.valuation.surface import breakeven, npv_surface

PRICES, CAPACITIES = [0.05, 1.55, 3.05, 4.55], [0, 0.013, 0.05, 0.4, 1]
LOW_PRICES = {"market.forward_curve": "2020: 10, 2030: 60"}  # negative hours and tax losses


@pytest.mark.parametrize(
    ("changes", "discount"),
    [
        ({}, lambda years: 1),
        ({"discount.method": "flat"}, lambda years: 1),
        ({"market.price_level": "forward", **LOW_PRICES}, lambda years: 1),
        (INVESTOR_CONVENTIONS, lambda years: 1.051**-years),
        (INVESTOR_CONVENTIONS | LOW_PRICES, lambda years: 1.051**-years),
        (INVESTOR_CONVENTIONS | {"wind.curtailment": 0, "discount.rate": 0}, lambda years: 1),
    ],
)
def test_surface_equals_plain_numpy_on_the_same_paths(changes, discount):
    scenario = change(case("published", 2), changes)
    surface, simulator = npv_surface(scenario, PRICES, CAPACITIES), Simulator(scenario)
    expected = np.array(
        [
            [
                [
                    plain_valuation.npv_per_mw(
                        scenario,
                        path.spot_eur_mwh.astype(float),
                        path.wind_level / WIND_LEVELS,
                        price,
                        k,
                        discount,
                    )
                    for k in CAPACITIES
                ]
                for price in PRICES
            ]
            for path in map(simulator.path, range(2))
        ]
    )
    np.testing.assert_allclose(surface.npv_per_mw, expected[..., 0].mean(axis=0), atol=0.01, rtol=0)
    np.testing.assert_allclose(surface.path_npv_per_mw, expected[..., 0], rtol=2e-7)
    np.testing.assert_allclose(
        surface.hydrogen_kg_per_mw_year, expected[..., 1].mean(axis=0), atol=1e-4
    )


FEATURES = [
    {},
    {
        "wind.grid_limit_ratio": 0.45,
        "wind.availability": 0.93,
        "wind.curtailment_basis": "deducted",
    },
    {
        "electrolyser.shared": False,
        "wind.negative_prices": "sell",
        "electrolyser.minimum_load": 0.3,
    },
    {
        "electrolyser.grid_import": True,
        "electrolyser.minimum_load": 0.25,
        "wind.grid_limit_ratio": 0.2,
    },
    {
        "electrolyser.grid_import": True,
        "contract.kind": "premium",
        "contract.pays_negative_hours": False,
    },
    {"contract.kind": "tariff", "contract.term_years": 6, "contract.tariff_flat_years": 2},
    {
        "contract.kind": "cfd",
        "contract.share": 0.6,
        "support.hydrogen_eur_kg": 2,
        "support.hydrogen_years": 3,
    },
    {"support.cover_share": 1, "support.electrolyser_grant": 0.4, "project.money": "nominal"},
    {
        "discount.method": "sloped",
        "hydrogen.price_eur_kg": 2.2,
        "electrolyser.stack_life_hours": 20_000,
    },
]


@pytest.mark.parametrize("name", [None, "germany"])
@pytest.mark.parametrize("changes", FEATURES)
def test_surface_equals_full_dispatch_with_every_feature(changes, name):
    base = case(
        name,
        project__start_year=2020,
        project__lifetime_years=8,
        electrolyser__capacity_ratio=0.33,
        contract__basis="output",
        market__forward_curve="2020: 15, 2027: 80",
    )
    scenario = change(base, changes)
    price = scenario.hydrogen.price_eur_kg
    surface = npv_surface(scenario, [price - 2, price - 1, price, price + 1], [0, 0.1, 0.33, 0.9])
    full = value_design(scenario).project_npv_eur.outcomes
    np.testing.assert_allclose(100 * surface.path_npv_per_mw[:, 2, 2], full, atol=100)


@pytest.mark.parametrize("battery_mwh", [0, 40])
def test_numbers_do_not_depend_on_the_threads(monkeypatch, battery_mwh):
    scenario = case(
        "investor", paths=27, project__lifetime_years=3, battery__energy_mwh=battery_mwh
    )
    runs = []
    for threads in (1, 2, 5):
        monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", threads)
        surface = npv_surface(scenario, PRICES, CAPACITIES)
        runs.append(
            (
                surface.npv_per_mw.tobytes(),
                value_design(scenario).project_npv_eur.outcomes.tobytes(),
            )
        )
    assert runs[0] == runs[1] == runs[2]


def test_a_preview_is_the_first_paths_and_another_seed_differs():
    few, more = npv_paths_eur(case(paths=5)), npv_paths_eur(case(paths=12))
    np.testing.assert_array_equal(few, more[:5])
    assert not np.isin(npv_paths_eur(case(paths=5, simulation__seed=2)), more).any()


def test_below_its_variable_cost_the_electrolyser_stays_off_even_at_negative_prices():
    scenario = change(case("published", tax__rate=0, market__price_level="forward"), LOW_PRICES)
    surface = npv_surface(scenario, [0, 0.05, 0.1], [0, 0.2])
    assert not surface.hydrogen_kg_per_mw_year.any()
    idle_cost = 0.2 * 1000 * (2287 + 30 * 45)
    assert surface.npv_per_mw[:, 0] - surface.npv_per_mw[:, 1] == pytest.approx(idle_cost)


@pytest.mark.parametrize(("paths", "years"), [(200, 10), (16, 30)])  # a preview skips years
def test_the_battery_estimate_agrees_with_full_dispatch(paths, years):
    scenario = case(
        paths=paths,
        project__lifetime_years=years,
        battery__energy_mwh=80,
        hydrogen__price_eur_kg=3.5,
        electrolyser__capacity_ratio=0.15,
    )
    surface = npv_surface(scenario, np.linspace(0, 10, 21), np.linspace(0, 1, 21))
    full = value_design(scenario)
    row, column = surface.cell(scenario)
    gap = abs(100 * surface.npv_per_mw[row, column] - full.project_npv_eur.mean)
    assert gap < 0.25 * full.project_npv_eur.stderr
    assert (
        100 * surface.stderr_per_mw[row, column]
        > surface.path_npv_per_mw[:, row, column].std(ddof=1) * 100 / paths**0.5
    )


def added_by_electrolyser_eur(scenario, h2_price):
    priced = with_values(scenario, {"hydrogen.price_eur_kg": h2_price})
    without = with_values(priced, {"electrolyser.capacity_ratio": 0})
    return value_design(priced).project_npv_eur.mean - value_design(without).project_npv_eur.mean


@pytest.mark.parametrize("months", [0, 14])
def test_at_the_breakeven_price_the_electrolyser_adds_nothing(months):
    scenario = case(paths=30, project__construction_months=months)
    added_eur = added_by_electrolyser_eur(scenario, breakeven(scenario).price_eur_kg)
    assert abs(added_eur) < 5000  # of an investment of EUR 22.9m, or 0.0003 EUR/kg


def test_beside_a_battery_the_breakeven_price_is_right_to_a_cent():
    scenario = case(paths=30, battery__energy_mwh=30)
    price = breakeven(scenario).price_eur_kg
    below, above = (added_by_electrolyser_eur(scenario, price + gap) for gap in (-0.01, 0.01))
    assert below < 0 < above


def test_no_breakeven_without_an_electrolyser():
    assert breakeven(case(electrolyser__capacity_ratio=0)).price_eur_kg is None


@pytest.mark.parametrize(
    ("prices", "capacities", "complaint"),
    [
        ([3, 4, 6], [0], "equal steps"),
        ([4, 3], [0], "must rise"),
        ([3], [0, 1.5], "electrolyser.capacity_ratio must be a number between 0 and 1"),
        ([], [0], "between 1 and"),
        (np.linspace(0, 9, 500), np.linspace(0, 1, 500), "250,000 cells"),
    ],
)
def test_a_bad_grid_is_refused(prices, capacities, complaint):
    with pytest.raises(InputError, match=complaint):
        npv_surface(preset("investor"), prices, capacities)
