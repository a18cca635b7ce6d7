import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from tests.conftest import case, npv_paths_eur
from windh2.errors import InputError
from windh2.finance import discounting
from windh2.finance.returns import irr, payback_years
from windh2.finance.risk import Distribution
from windh2.finance.tax import tax_eur
from windh2.scenario import change
from windh2.valuation.design import value_design
from windh2.valuation.simulator import discount_curve
from windh2.valuation.surface import breakeven


def test_a_small_closing_cost_does_not_send_the_irr_to_minus_100_percent():
    flows = [-100, 70, 90, 120, 150, 200, -0.1]
    roots = np.roots(flows)
    assert irr(flows) == pytest.approx(roots[np.isreal(roots)].real.max() - 1)


@pytest.mark.parametrize("flows", [[-100, -5, -5], [100, 5], [0, 0, 0], [-100, 150, -100]])
def test_flows_without_an_irr(flows):
    assert irr(flows) is None


@given(st.floats(-0.5, 2), st.lists(st.floats(1, 100), min_size=1, max_size=40))
def test_the_irr_is_the_rate_that_priced_the_flows(rate, income):
    times = np.arange(len(income)) + 1 + 2 / 3
    price = np.sum(income / (1 + rate) ** times)
    assert irr([-price, *income], np.array([0, *times])) == pytest.approx(rate, abs=1e-8)


def test_annuity_factor():
    assert discounting.annuity_factor(0, 20) == 0.05
    assert discounting.annuity_factor(0.05, 20) == pytest.approx(0.0802426, abs=1e-7)
    assert discounting.annuity_factor(1e-18, 20) == pytest.approx(0.05)


def test_payback():
    assert payback_years(np.array([-100.0, 40, 40, 40])) == 2.5
    assert payback_years(np.array([-100.0, 40, 40])) is None


def test_var_and_cvar_of_known_outcomes():
    outcomes = Distribution(np.arange(-20.0, 81))
    assert outcomes.value_at_risk(0.95) == pytest.approx(-15)
    assert outcomes.conditional_value_at_risk(0.95) == -17.5
    assert outcomes.chance_of_loss == 20 / 101


@pytest.mark.parametrize(("carried", "expected"), [(False, [0, 5, 50]), (True, [0, 0, 35])])
def test_tax_by_hand(carried, expected):
    scenario = case(
        "published",
        project__lifetime_years=3,
        tax__rate=0.5,
        tax__depreciation_years=2,
        tax__carry_losses_forward=carried,
    )
    assert (
        tax_eur(scenario, np.array([[10.0], [60], [100]]), np.array([100.0]))[:, 0].tolist()
        == expected
    )


def test_a_sloped_curve_runs_from_the_short_rate_to_the_long():
    years, factors = discount_curve(
        case(
            discount__method="sloped",
            discount__rate=0.02,
            discount__long_rate=0.08,
            discount__compounding="continuous",
        )
    )
    integrals = [quad(lambda t: np.interp(t, [0, 30], [0.02, 0.08]), 0, end)[0] for end in years]
    assert factors == pytest.approx(np.exp(-np.array(integrals)))


def test_a_futures_curve_that_falls_to_zero_is_refused():
    with pytest.raises(InputError, match="smooth the forward curve"):
        npv_paths_eur(case("published", market__forward_curve="2020: 1000, 2021: 1"))


def test_capm_wacc_by_hand():
    nominal = 0.5 * (0.03 + 1.4 * 0.055) + 0.5 * 0.055 * 0.65
    assert discounting.capm_wacc(case(project__money="nominal")) == pytest.approx(nominal)
    assert discounting.capm_wacc(case()) == pytest.approx((1 + nominal) / 1.02 - 1)


def test_real_and_nominal_money_give_the_same_value():
    real = case(project__construction_months=14, battery__energy_mwh=10, project__lifetime_years=14)
    nominal = change(real, {"project.money": "nominal"})
    first, second = value_design(real), value_design(nominal)
    assert nominal.discount.rate == pytest.approx(1.051 * 1.02 - 1)
    assert second.project_npv_eur.outcomes == pytest.approx(first.project_npv_eur.outcomes)
    assert 1 + second.appraisal.irr == pytest.approx((1 + first.appraisal.irr) * 1.02)
    assert second.appraisal.lending.dscr == pytest.approx(first.appraisal.lending.dscr)
    payments = second.appraisal.cash_flows["debt_eur"]
    assert np.ptp(payments[1:]) < 1e-6  # an annuity is level in nominal money
    assert irr(-payments, discounting.cash_times_years(nominal)) == pytest.approx(0.055)


def test_the_cash_flow_table_adds_up_to_the_npv_and_the_irr_zeroes_it():
    scenario = case(
        battery__energy_mwh=20, support__cover_share=0.5, project__construction_months=14
    )
    design = value_design(scenario)
    table = design.appraisal.cash_flows
    lines = list(table)[: list(table).index("net_eur")]
    assert sum(table[line] for line in lines) == pytest.approx(table["net_eur"])
    assert table["net_eur"] @ table["discount_factor"] == pytest.approx(design.project_npv_eur.mean)
    at_irr = change(scenario, {"discount.rate": design.appraisal.irr})
    assert value_design(at_irr).project_npv_eur.mean == pytest.approx(0, abs=1)


def test_the_battery_costs_what_its_inputs_say():
    bare, full = (
        value_design(case(battery__energy_mwh=size, risks__cost_overrun=False)).appraisal.cash_flows
        for size in (0, 10)
    )
    extra = {line: bare[line] - full[line] for line in bare}
    assert extra["investment_eur"][0] == pytest.approx(10_000 * 187 + 5_000 * 215)
    assert extra["fixed_cost_eur"][1:] == pytest.approx(5_000 * 13)
    assert extra["replacement_eur"][[12, 24]] == pytest.approx([1.5e6, 0.75e6], rel=0.02)


def test_without_tax_or_price_risk_hydrogen_breaks_even_at_its_levelised_cost():
    scenario = case(tax__rate=0, risks__hydrogen_price=False, electrolyser__grid_import=True)
    price = breakeven(scenario).price_eur_kg
    at_breakeven = value_design(change(scenario, {"hydrogen.price_eur_kg": price}))
    assert at_breakeven.appraisal.lcoh_eur_kg == pytest.approx(price, abs=0.001)


def test_without_tax_a_ppa_at_the_lcoe_is_worth_nothing():
    scenario = case(
        tax__rate=0, electrolyser__capacity_ratio=0, contract__kind="ppa", contract__term_years=30
    )
    lcoe = value_design(scenario).appraisal.lcoe_eur_mwh
    assert npv_paths_eur(change(scenario, {"contract.ppa_eur_mwh": lcoe})).mean() == pytest.approx(
        0, abs=50
    )


def test_debt_sized_by_dscr_has_that_cover_on_p90_cash_and_respects_the_ceiling():
    scenario = case(paths=60, debt__sizing="dscr", debt__gearing=0.9, debt__target_dscr=1.4)
    lending = value_design(scenario).appraisal.lending
    assert lending.dscr_p90 == pytest.approx(1.4)
    assert 0.3 < lending.gearing < 0.9
    capped = value_design(change(scenario, {"debt.gearing": 0.2})).appraisal.lending
    assert capped.gearing == pytest.approx(0.2)
    assert capped.breach_chance < lending.breach_chance
