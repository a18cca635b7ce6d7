"""The paper's results, beside ours for its case. Nothing here enters a calculation."""

from functools import lru_cache

from ... import formatting as text
from ...validation.comparison import Comparison, measured, stated
from .appraisal import appraise, four_scenarios, sensitivities
from .benefits import petrol_parity_eur_gj
from .inputs import SCENARIOS
from .learning import technology
from .site import paper_site

H2_COST_EUR_GJ = {2005: 48, 2050: 32}
USER_COST_CENT_KWH = {2005: 0.1, 2050: 0.05}
_FLOOR_YEARS = {0: 2021, 0.25: 2019, 1: 2014}  # by the wind market's effect
_VERDICTS = {1: "cost", 2: "benefit", 3: "cost", 4: "benefit"}


@lru_cache(maxsize=1)
def compare() -> tuple[Comparison, ...]:
    site, inputs = paper_site(), SCENARIOS[1]
    base, scenarios = appraise(site, inputs), four_scenarios(site, inputs)
    plant, operation, costs = base.plant, base.operation, base.costs
    user_cent_kwh, swings = 100 * base.user_cost_eur_kwh, sensitivities(site, inputs)
    rate, certificate = swings["discount_rate"], swings["certificate_eur_mwh"]
    electricity_share = (costs.wind_power_eur + costs.lost_sales_eur) / costs.total_eur
    rows = [
        measured("Capacity factor, %", 100 * operation.capacity_factor, 35, fitted=True),
        measured(
            "Hours above the reference level, %",
            100 * operation.time_above_reference,
            53,
            fitted=True,
        ),
        measured("Hours with production, %", 100 * operation.time_running, 49, 1),
        measured("Utilisation, %", 100 * operation.utilisation, 40, 1),
        measured("Most hydrogen, Nm³/h", plant.maximum_nm3_h[0], 727),
        measured("Least hydrogen, Nm³/h", plant.minimum_nm3_h[0], 145),
        measured("Compression, kWh/Nm³", plant.compression_kwh_nm3, 0.2, 3),
        measured("Compressors, kW", plant.compressors_kw[0], 180),
        measured("Farm at 30% wind, MW", scenarios[2].wind_mw, 77.1, 1),
        measured("Hydrogen at petrol parity, EUR/GJ", petrol_parity_eur_gj(), 24, 1),
        measured("Hydrogen cost 2005, EUR/GJ", base.h2_cost_eur_gj[0], H2_COST_EUR_GJ[2005], 1),
        measured("Hydrogen cost 2050, EUR/GJ", base.h2_cost_eur_gj[-1], H2_COST_EUR_GJ[2050], 1),
        stated(
            "Electricity in the 2005 cost, %",
            text.number(100 * electricity_share[0], 1),
            "over 60",
            electricity_share[0] > 0.6,
        ),
        measured("End user's cost 2005, cent/kWh", user_cent_kwh[0], USER_COST_CENT_KWH[2005], 3),
        measured("End user's cost 2050, cent/kWh", user_cent_kwh[-1], USER_COST_CENT_KWH[2050], 3),
        measured("2005, certificate at 90, cent/kWh", 100 * certificate.high_eur_kwh[0], 0.25, 3),
        measured(
            "2005, rise at a 10% discount rate, %",
            100 * (rate.high_eur_kwh[0] / rate.low_eur_kwh[0] - 1),
            15,
            1,
        ),
    ]
    for effect, year in _FLOOR_YEARS.items():
        found, figure = technology(effect).floor_year, f"Price floor, wind effect {effect:.0%}"
        rows.append(stated(figure, f"{found:.0f}", str(year), found == year, fitted=True))
    for number, paper in _VERDICTS.items():
        gains = scenarios[number].cost_benefit_eur > 0
        ours = "benefit" if gains.all() else "mixed" if gains.any() else "cost"
        rows.append(stated(f"Scenario {number}, all start years", ours, paper, ours == paper))
    return tuple(rows)
