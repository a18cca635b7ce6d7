"""The community's balance for each start year: equations 26 to 28, scenarios and sensitivities."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from . import benefits, costs, sizing
from .inputs import SCENARIOS, Inputs
from .learning import Technology, technology
from .operation import Operation, operate
from .site import Site


@dataclass(frozen=True)
class Appraisal:
    """Arrays go by start year. A plant keeps that year's costs and efficiency for its life."""

    inputs: Inputs
    wind_mw: float
    wind_mwh_year: float
    consumption_mwh_year: float
    operation: Operation
    technology: Technology
    plant: sizing.Sizing
    costs: costs.Costs
    benefits: benefits.Benefits
    avoided_co2_t_year: Array

    @property
    def h2_cost_eur_gj(self) -> Array:
        return costs.hydrogen_cost_eur_gj(self.costs.total_eur, self.plant.hydrogen_gj_year)

    @property
    def cost_benefit_eur(self) -> Array:
        """Equation 26: a year, and positive for a benefit."""
        return self.benefits.total_eur - self.costs.total_eur

    @property
    def user_cost_eur_kwh(self) -> Array:
        """Equation 27, with the sign of the paper's charts: positive for a cost."""
        return -self.cost_benefit_eur / (1000 * self.consumption_mwh_year)

    @property
    def wind_cost_eur_kwh(self) -> Array:
        """Equation 28, with the same sign."""
        return -self.cost_benefit_eur / (1000 * self.wind_mwh_year)


@dataclass(frozen=True)
class Sensitivity:
    """The end user's cost by start year, at both ends of the paper's range for one input."""

    label: str
    low_label: str
    high_label: str
    low_eur_kwh: Array
    high_eur_kwh: Array


def appraise(
    site: Site,
    inputs: Inputs,
    discount_rate: float | None = None,
    store_days: float = sizing.STORE_DAYS,
) -> Appraisal:
    """At the site's own discount rate, unless another is given."""
    operation = operate(site, inputs.reference_level, inputs.band)
    state = technology(inputs.wind_market_effect)
    wind_mw = site.wind_mw(inputs.penetration)
    wind_mwh = wind_mw * operation.capacity_factor * sizing.HOURS_YEAR
    consumption_mwh = wind_mwh / inputs.penetration
    rating_kw = sizing.electrolyser_kw(inputs.band, 1000 * wind_mw)
    plant = sizing.size_plant(rating_kw, operation.utilisation, state.efficiency, store_days)
    co2_t = benefits.avoided_co2_t(plant.hydrogen_gj_year)
    balancing_eur = benefits.avoided_balancing_eur(
        wind_mwh, plant.electricity_kwh_year / 1000, consumption_mwh
    )
    return Appraisal(
        inputs=inputs,
        wind_mw=wind_mw,
        wind_mwh_year=wind_mwh,
        consumption_mwh_year=consumption_mwh,
        operation=operation,
        technology=state,
        plant=plant,
        costs=costs.yearly_costs(
            plant,
            state.electrolyser_eur_kw,
            state.wind_cost_eur_mwh,
            costs.wind_price_eur_mwh(operation.power_price_eur_mwh, inputs.certificate_eur_mwh),
            inputs.curtailed_share,
            site.discount_rate if discount_rate is None else discount_rate,
        ),
        benefits=benefits.Benefits(
            benefits.hydrogen_sales_eur(inputs.hydrogen_price_eur_gj, plant.hydrogen_gj_year),
            np.full_like(co2_t, balancing_eur),
            benefits.avoided_carbon_tax_eur(co2_t, inputs.carbon_tax_eur_t),
        ),
        avoided_co2_t_year=co2_t,
    )


def four_scenarios(site: Site, inputs: Inputs) -> dict[int, Appraisal]:
    """Each with its own wind share, hydrogen price and carbon tax, and otherwise these inputs."""
    common = inputs.model_dump(
        include={"reference_level", "band", "certificate_eur_mwh", "wind_market_effect"}
    )
    return {
        number: appraise(site, own.model_copy(update=common)) for number, own in SCENARIOS.items()
    }


def sensitivities(site: Site, inputs: Inputs) -> dict[str, Sensitivity]:
    def cost_eur_kwh(discount_rate: float | None = None, **changes: float) -> Array:
        return appraise(site, inputs.model_copy(update=changes), discount_rate).user_cost_eur_kwh

    rates = cost_eur_kwh(0.05), cost_eur_kwh(0.1)
    effects = (cost_eur_kwh(wind_market_effect=effect) for effect in (0, 1))
    prices = (cost_eur_kwh(certificate_eur_mwh=price) for price in (0, 90))
    return {
        "discount_rate": Sensitivity("Discount rate", "5%", "10%", *rates),
        "wind_market_effect": Sensitivity("Wind market's effect", "0%", "100%", *effects),
        "certificate_eur_mwh": Sensitivity("Certificate price", "0 EUR/MWh", "90 EUR/MWh", *prices),
    }
