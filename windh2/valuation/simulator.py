"""What a scenario's plant faces on each path, and what its operation is worth there."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..files.data_sets import load_data_set
from ..finance import contracts, discounting
from ..finance.cash_flows import CashFlows, PlantCosts, project_cash_flows
from ..market.history import History
from ..market.paths import MarketPaths, yearly_wind_sd
from ..market.seasonal import forward_prices_eur_mwh, trend_prices_eur_mwh
from ..plant import ageing
from ..plant.dispatch import Conditions
from ..plant.layout import net_yield_kg_mwh, plant_per_mw
from ..scenario import Scenario
from ..timeline import WIND_LEVELS, Timeline, timeline


class Path(NamedTuple):
    number: int
    wind_level: Array
    price_eur_mwh: Array  # received for exports
    spot_eur_mwh: Array

    @property
    def capacity_factor(self) -> Array:
        return self.wind_level * np.float32(1 / WIND_LEVELS)


def project_hours(scenario: Scenario) -> Timeline:
    return timeline(scenario.project.start_year, scenario.project.lifetime_years)


def futures_over_expected(scenario: Scenario) -> Array:
    """Each year's futures price over the price that the fitted trend expects."""
    market, hours = scenario.market, project_hours(scenario)
    if market.price_level == "forward" and scenario.discount.applies_to == "power_price":
        return np.ones(hours.years)  # prices already sit on the futures
    if market.model != "published" and scenario.discount.applies_to == "all_cash":
        # With no trend the futures imply no rate, so the published study's curve stands in.
        study = Scenario()
        market, hours = study.market, timeline(study.project.start_year, hours.years)
    return forward_prices_eur_mwh(market, hours) / trend_prices_eur_mwh(market, hours)


def discount_curve(scenario: Scenario) -> tuple[Array, Array]:
    """Years and factors of the chosen curve, whatever it applies to."""
    ratios = futures_over_expected(scenario)
    if scenario.discount.applies_to == "all_cash":
        years = discounting.cash_times_years(scenario)
        return np.append(0, years), np.append(1, discounting.discount_factors(scenario, ratios))
    years = np.arange(len(ratios) + 1.0)
    return years, discounting.power_price_adjustment(scenario, ratios, years)


def check_inputs(scenario: Scenario) -> None:
    """Raise InputError now if the discount curve cannot be built or the data set is missing."""
    _history(scenario)
    ratios = futures_over_expected(scenario)
    discounting.discount_factors(scenario, ratios)
    discounting.power_price_adjustment(scenario, ratios, project_hours(scenario).elapsed_years)


def _history(scenario: Scenario) -> History | None:
    return load_data_set(scenario.market.data_set) if scenario.market.model == "weeks" else None


class Simulator:
    """Everything that does not depend on the electrolyser's size or the hydrogen price."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.hours = hours = project_hours(scenario)
        ratios = futures_over_expected(scenario)
        adjustment = discounting.power_price_adjustment(scenario, ratios, hours.elapsed_years)
        self.market = MarketPaths(scenario, hours, adjustment, _history(scenario))
        self.weights = np.exp(-scenario.wind.degradation_per_year * hours.elapsed_years)
        self.real_discount_factors = discounting.discount_factors(
            scenario, ratios
        ) * discounting.money_index(scenario)
        self._contract = contracts.PowerContract(scenario, hours)
        self._hydrogen_factors = contracts.hydrogen_price_factors(
            scenario, self.market.risks.hydrogen_price
        )
        self._subsidy_eur_kg = contracts.hydrogen_subsidy_eur_kg(scenario)
        self._bid_kg_mwh = net_yield_kg_mwh(scenario) * ageing.mid_life_yield_share(
            scenario.electrolyser
        )
        self._battery_share = ageing.battery_capacity_share(scenario.battery, hours.years)
        self.cell_sets = ageing.battery_replacements(scenario.battery, hours.years)
        self._expected_mwh = (
            plant_per_mw(scenario, 0).saleable_mw
            * scenario.wind.mean_capacity_factor
            * np.add.reduceat(self.weights, hours.year_starts[:-1])
        )

    def path(self, number: int) -> Path:
        spot, wind_level = self.market.simulate(number)
        return Path(number, wind_level, self._contract.received_eur_mwh(spot, wind_level), spot)

    def conditions(self, path: Path, h2_price_eur_kg: float) -> Conditions:
        battery = self.scenario.battery
        paths = slice(path.number, path.number + 1)
        received_eur_kg = self.hydrogen_prices_eur_kg(paths, np.array([h2_price_eur_kg])).ravel()
        return Conditions(
            capacity_factor=path.capacity_factor,
            price_eur_mwh=path.price_eur_mwh,
            spot_eur_mwh=path.spot_eur_mwh,
            hydrogen_value_eur_mwh=self.hydrogen_value_eur_mwh(received_eur_kg),
            battery_mwh=battery.energy_mwh / self.scenario.wind.capacity_mw * self._battery_share,
            plan_hours=24 if battery.horizon == "day" else 366 * 24,
            year_starts=self.hours.year_starts,
        )

    def hydrogen_prices_eur_kg(self, paths: slice, expected_eur_kg: Array) -> Array:
        """Received, subsidy included: [year, path, price]."""
        factors = self._hydrogen_factors[paths].T[:, :, None]
        return factors * expected_eur_kg + self._subsidy_eur_kg[:, None, None]

    def hydrogen_value_eur_mwh(self, received_eur_kg: Array) -> Array:
        """The power price below which making hydrogen pays."""
        return self._bid_kg_mwh * (received_eur_kg - self.scenario.hydrogen.variable_cost_eur_kg)

    def wind_cover_eur(self, path: Path) -> Array:
        if self.scenario.support.cover_share == 0:
            return np.zeros(self.hours.years)
        expected_level = WIND_LEVELS * self.scenario.wind.mean_capacity_factor
        wind_index = self.hours.yearly_mean(path.wind_level) / expected_level
        return contracts.wind_cover_eur(
            self.scenario, wind_index, self._expected_mwh, yearly_wind_sd(self.scenario)
        )

    def cash_flows(
        self,
        costs: PlantCosts,
        totals: Array,
        hydrogen_price_eur_kg: Array,
        wind_cover_eur: Array,
        investment_factor: Array,
    ) -> tuple[CashFlows, Array]:
        """Cash flows, and hydrogen after stack ageing, from totals as [total, year, case]."""
        power_revenue_eur, operating_cost_eur, new_kg, running_hours = totals[:4]
        hydrogen_kg, stacks = ageing.age_stack(self.scenario.electrolyser, new_kg, running_hours)
        flows = project_cash_flows(
            self.scenario,
            costs,
            power_revenue_eur=power_revenue_eur,
            operating_cost_eur=operating_cost_eur,
            hydrogen_kg=hydrogen_kg,
            hydrogen_price_eur_kg=hydrogen_price_eur_kg,
            wind_cover_eur=wind_cover_eur,
            stacks_bought=stacks,
            cell_sets_bought=self.cell_sets[:, None],
            investment_factor=investment_factor,
        )
        return flows, hydrogen_kg
