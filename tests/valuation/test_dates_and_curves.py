"""A start within the year, curves in other money, and a hydrogen price by year."""

import numpy as np
import pytest

from tests.conftest import case
from windh2.scenario import change
from windh2.valuation.design import value_design
from windh2.valuation.simulator import Simulator
from windh2.valuation.surface import project_npv_eur

CALM = {f"risks.{name}": False for name in ("power_price", "hydrogen_price", "wind_year")} | {
    "risks.wind_yield": False,
    "risks.build_out": False,
    "simulation.method": "every_hour",
}


def calm(paths=2, years=4, **changes):
    return change(case("germany", paths, project__lifetime_years=years, **changes), CALM)


def mean_prices(scenario):
    simulator = Simulator(scenario)
    return simulator.hours.yearly_mean(simulator.path(0).spot_eur_mwh)


def sales_by_month(scenario):
    """The farm's output at spot, as the mean over the paths."""
    simulator = Simulator(scenario)
    paths = map(simulator.unkept_path, range(scenario.simulation.paths))
    hourly = np.mean([path.spot_eur_mwh * path.capacity_factor for path in paths], axis=0)
    return np.add.reduceat(hourly, simulator.hours.month_starts[:-1], dtype=float)


@pytest.mark.parametrize(("month", "error"), [(4, 0.015), (7, 0.005), (10, 0.01)])
def test_a_late_start_earns_what_those_very_months_do(month, error):
    """Months are blended by time and not by output, so a windy quarter counts too little."""
    falling = calm(40, 6, market__forward_curve="2028: 100, 2033: 50", wind__degradation_per_year=0)
    by_month = sales_by_month(falling)
    exact = by_month[month - 1 :][:60].sum()
    late = change(falling, {"project.start_month": month, "project.lifetime_years": 5})
    assert sales_by_month(late).sum() == pytest.approx(exact, rel=error)
    assert by_month[:60].sum() > 1.025 * exact


def test_a_year_from_july_has_half_of_each_calendar_years_price():
    late = calm(project__start_month=7, market__forward_curve="2028: 80, 2029: 60, 2030: 70")
    assert mean_prices(late) == pytest.approx([70, 65, 70, 70], rel=1e-3)
    project = late.project
    assert (project.first_operation, project.valuation_date) == ("July 2028", "July 2027")
    assert project.year_label(2028) == "2028/29"


@pytest.mark.parametrize(
    ("money", "real"),
    [
        ("nominal", [80 / 1.02**1.5, 80 / 1.02**2.5, 80 / 1.02**2.5]),
        ("real_2025", [80 * 1.03 * 1.023] * 3),
    ],
)
def test_a_curve_in_other_money_is_brought_to_the_valuation_date(money, real):
    scenario = calm(
        years=3, market__forward_curve="2028: 80, 2029: 80", market__forward_curve_money=money
    )
    assert mean_prices(scenario) == pytest.approx(real, rel=1e-3)
    assert change(scenario, {"market.preset": "spain"}).market.forward_curve_money == "real"


def prices_received(scenario):
    appraisal = value_design(scenario).appraisal
    sales_eur = appraisal.cash_flows["hydrogen_revenue_eur"]
    return sales_eur[1:] / appraisal.output["hydrogen_t"][1:] / 1000


def test_hydrogen_earns_each_years_price_and_the_slider_scales_them_all():
    scenario = calm(hydrogen__price_curve="2028: 8, 2030: 6")
    assert scenario.hydrogen.price_eur_kg == 8
    assert prices_received(scenario) == pytest.approx([8, 7, 6, 6])
    slid = change(scenario, {"hydrogen.price_eur_kg": 10})
    assert prices_received(slid) == pytest.approx([10, 8.75, 7.5, 7.5])
    nominal = {"hydrogen.price_curve_money": "nominal", "project.money": "nominal"}
    assert prices_received(change(scenario, nominal))[[0, 2, 3]] == pytest.approx([8, 6, 6 * 1.02])


def test_a_fixed_hydrogen_price_that_is_not_indexed_stays_in_nominal_money_for_its_term():
    scenario = calm(
        hydrogen__price_eur_kg=7.5,
        hydrogen__indexed=False,
        hydrogen__contracted_share=1,
        hydrogen__contract_years=3,
        project__money="nominal",
    )
    assert prices_received(scenario) == pytest.approx([7.5, 7.5, 7.5, 7.5 * 1.02**4.5])


def test_the_surface_samples_an_offtakes_gain_at_each_years_price():
    changes = {"hydrogen.price_curve": "2028: 12, 2035: 5", "hydrogen.offtake_t_year": 600}
    scenario = change(case("germany", 1600, project__lifetime_years=8), changes)
    swept, full = project_npv_eur(scenario), value_design(scenario).project_npv_eur
    assert swept.mean == pytest.approx(full.mean, abs=4e5)
    assert swept.sd == pytest.approx(full.sd, rel=0.03)
