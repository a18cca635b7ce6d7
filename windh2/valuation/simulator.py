"""What a scenario's plant faces on each path, and what its operation is worth there."""

from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..files.data_sets import load_data_set
from ..finance import contracts, discounting
from ..finance.cash_flows import CashFlows, plant_costs, project_cash_flows
from ..finance.returns import present_value
from ..finance.risk import Distribution
from ..market.history import History
from ..market.lasting_risks import draw_risk_factors
from ..market.levels import capacity_factors
from ..market.paths import MarketPaths, yearly_wind_sd
from ..market.randomness import SOLAR_YEAR, YEARLY_NOISE
from ..market.seasonal import forward_prices_eur_mwh, trend_prices_eur_mwh
from ..market.sobol import REPLICATES, RUN_PATHS, mirrored_normals, replicate_of
from ..plant import ageing, rfnbo
from ..plant.conditions import Conditions
from ..plant.dispatch import Totals
from ..plant.layout import Plant, plant_per_mw, solar_capacity_factor
from ..plant.schedule import forecast_stocks
from ..plant.stock_values import FORECAST_YEARS
from ..plant.sweep import CashTotals
from ..scenario import Scenario, with_values
from ..timeline import WIND_LEVELS, Timeline, timeline
from .bidding import hydrogen_value_eur_mwh
from .memory import LIBRARY, market_inputs

_MOST_KEPT_PATHS = 88  # the library at standard accuracy, 140 MB
_SPAN_YEARS = 5  # an error needs no finer discounting, and takes a fifth of the memory


class Path(NamedTuple):
    number: int
    wind_level: Array
    price_eur_mwh: Array  # after any contract
    spot_eur_mwh: Array
    solar_factor: Array | None = None

    @property
    def capacity_factor(self) -> Array:
        return capacity_factors(self.wind_level)


def sums_by_span(by_year: Array) -> Array:
    return np.add.reduceat(by_year, range(0, len(by_year), _SPAN_YEARS))


def project_hours(scenario: Scenario) -> Timeline:
    project = scenario.project
    hours = timeline(project.start_year, project.lifetime_years)
    return replace(hours, delay_years=(project.start_month - 1) / 12)


def futures_over_expected(scenario: Scenario) -> Array:
    """Each year's futures price over the price that the fitted trend expects."""
    market, hours = scenario.real_market, project_hours(scenario)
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
        self.scenario, self.hours = scenario, project_hours(scenario)
        self.risks = draw_risk_factors(scenario)
        self.real_discount_factors = discounting.discount_factors(
            scenario, futures_over_expected(scenario)
        ) * discounting.money_index(scenario)
        self.contract = contracts.PowerContract(scenario, self.hours)
        self.hydrogen_factors = contracts.hydrogen_price_factors(
            scenario, self.risks.hydrogen_price
        )
        self.hydrogen_shape = contracts.hydrogen_price_shape(scenario)
        self._subsidy_eur_kg = contracts.hydrogen_subsidy_eur_kg(scenario)
        battery, share = scenario.battery, ageing.capacity_share(scenario.battery, self.hours.years)
        tradable_mwh = np.maximum(battery.energy_mwh * share - battery.headroom_mwh, 0)
        self._battery_mwh = tradable_mwh / scenario.wind.capacity_mw
        self._reserve_eur_mw = contracts.reserve_eur_mw(scenario)
        self._forecasts: dict[Plant, Array] = {}
        self._ages_alone = scenario.wind.degradation_scope == "turbines"

    @cached_property
    def market(self) -> MarketPaths:
        scenario, hours = self.scenario, self.hours
        ratios = futures_over_expected(scenario)
        adjustment = discounting.power_price_adjustment(scenario, ratios, hours.elapsed_years)
        return MarketPaths(scenario, hours, adjustment, _history(scenario))

    @cached_property
    def _share_left(self) -> Array:
        return np.exp(-self.scenario.wind.degradation_per_year * self.hours.elapsed_years)

    @cached_property
    def weights(self) -> Array:
        """Of each hour, on all that the plant does. Empty where the paths' wind ages instead."""
        return np.ones(0) if self._ages_alone else self._share_left

    @cached_property
    def _wind_share_left(self) -> Array:
        return self._share_left.astype(np.float32)

    @property
    def hourly_noise(self) -> Array:
        """Normal draws that stand for a year's own luck in the fast method, [year, path]."""
        run = self.scenario.simulation
        return mirrored_normals(run.seed, run.paths, YEARLY_NOISE, self.hours.years)

    def replicates(self, paths: int) -> Array | None:
        """Too few even draws count as independent, which overstates their error."""
        is_even = self.scenario.simulation.method == "fast" and paths >= REPLICATES * RUN_PATHS
        return replicate_of(paths) if is_even else None

    def npv_errors_eur(self, margin_errors_eur: Array, taxed_share: Array) -> Array:
        """[group, case], from the margin's, [span, group, case], and the shares of taxed years."""
        yearly = self.real_discount_factors[1:].astype(np.float32)
        factors = sums_by_span(yearly) / sums_by_span(np.ones_like(yearly))
        kept = 1 - self.scenario.tax.rate * taxed_share
        return np.einsum("s,sgc->gc", factors, margin_errors_eur) * kept

    def path(self, number: int) -> Path:
        if self.scenario.simulation.method == "fast" and number < _MOST_KEPT_PATHS:
            return self.path_with_luck(number)[0]
        return self.unkept_path(number)

    def unkept_path(self, number: int) -> Path:
        spot, level = self.market.simulate(number)
        return self._contracted(number, spot, self._aged(level))

    def path_with_luck(self, number: int) -> tuple[Path, Array]:
        def simulate() -> tuple[Array, Array, Array]:
            spot, level, luck = self.market.simulate_with_luck(number)
            return spot, self._aged(level), luck

        is_kept = number < _MOST_KEPT_PATHS
        spot, level, luck = (
            LIBRARY.get((self._market_inputs, number), simulate) if is_kept else simulate()
        )
        return self._contracted(number, spot, level), luck

    @cached_property
    def _market_inputs(self) -> Hashable:
        return market_inputs(self.scenario)

    def _aged(self, level: Array) -> Array:
        return ageing.aged_wind_level(level, self._wind_share_left) if self._ages_alone else level

    def _contracted(self, number: int, spot: Array, level: Array) -> Path:
        solar = self._solar_factor(number) if self.scenario.solar.is_built else None
        return Path(number, level, self.contract.received_eur_mwh(spot, level), spot, solar)

    def _solar_factor(self, number: int) -> Array:
        """Each year's mean is set, as the wind's is, so that no risk is counted twice."""
        solar, drawn = self.scenario.solar, self.market.solar_capacity_factor(number)
        run = self.scenario.simulation
        normals = mirrored_normals(run.seed, run.paths, SOLAR_YEAR, self.hours.years)
        luck = np.maximum(1 + solar.year_sd * normals[:, number], 0)
        scales = solar_capacity_factor(self.scenario) * luck / self.hours.yearly_mean(drawn)
        ages = ageing.capacity_share(solar, self.hours.years).astype(np.float32)
        drawn = np.minimum(drawn * self.hours.hourly(scales.astype(np.float32)), 1)
        return drawn * self.hours.hourly(ages)

    def conditions(self, path: Path, h2_price_eur_kg: float) -> Conditions:
        battery = self.scenario.battery
        paths = slice(path.number, path.number + 1)
        received_eur_kg = self.hydrogen_prices_eur_kg(paths, np.array([h2_price_eur_kg])).ravel()
        return Conditions(
            capacity_factor=path.capacity_factor,
            price_eur_mwh=path.price_eur_mwh,
            spot_eur_mwh=path.spot_eur_mwh,
            hydrogen_value_eur_mwh=hydrogen_value_eur_mwh(self.scenario, received_eur_kg),
            battery_mwh=self._battery_mwh,
            plan_hours=24 if battery.horizon == "day" else 366 * 24,
            year_starts=self.hours.year_starts,
            owed_share=self.contract.owed_shares,
            solar_factor=path.solar_factor,
            import_below_eur_mwh=rfnbo.import_below_eur_mwh(
                self.scenario, self.hours, path.spot_eur_mwh
            ),
            reserve_eur_mw=self._reserve_eur_mw,
            project_year=np.arange(self.hours.years),
            forecaster=self._forecast_stocks,
        )

    def _forecast_stocks(self, plant: Plant) -> Array:
        if plant not in self._forecasts:
            self._forecasts[plant] = forecast_stocks(plant, self.other_weather)
        return self._forecasts[plant]

    @cached_property
    def other_weather(self) -> Conditions:
        """What an operator has learnt from: the expected market, on no path of this scenario."""
        scenario = self.scenario
        calm = {f"risks.{name}": False for name, is_on in scenario.risks if is_on is True}
        other = calm | {
            "risks.wind_year": scenario.risks.wind_year,
            "simulation.seed": scenario.simulation.seed ^ 1,
            "simulation.paths": 2,
            "project.lifetime_years": max(self.hours.years, FORECAST_YEARS),
        }
        simulator = Simulator(with_values(scenario, other))
        return simulator.conditions(simulator.unkept_path(0), 0).curtailed_as(
            plant_per_mw(scenario)
        )

    @cached_property
    def _hydrogen_by_year(self) -> Array:
        return (self.hydrogen_factors * self.hydrogen_shape).T.copy()

    def hydrogen_prices_eur_kg(self, paths: slice, expected_eur_kg: Array) -> Array:
        """Received, subsidy included: [year, path, price]."""
        received = np.multiply(self._hydrogen_by_year[:, paths, None], expected_eur_kg, order="C")
        received += self._subsidy_eur_kg[:, None, None]
        return received

    def wind_cover_eur(self, path: Path) -> Array:
        if self.scenario.support.cover_share == 0:
            return np.zeros(self.hours.years)
        expected: Array | float = WIND_LEVELS * self.scenario.wind.expected_capacity_factor
        if self._ages_alone:
            expected = expected * self.hours.yearly_mean(self._share_left)
        return self._cover_eur(self.hours.yearly_mean(path.wind_level) / expected)

    def expected_wind_cover_eur(self, paths: slice) -> Array:
        """[year, path], from the lasting risks alone."""
        risks = self.risks
        if self.scenario.support.cover_share == 0:
            return np.zeros(risks.wind_year[paths].shape[::-1])
        wind_index = np.maximum(risks.wind_year[paths], 0) * risks.wind_yield[paths, None]
        return self._cover_eur(wind_index).T.copy()

    def _cover_eur(self, wind_index: Array) -> Array:
        scenario, plant = self.scenario, plant_per_mw(self.scenario)
        expected_mwh = (
            (plant.peak_wind_mw - plant.curtailed_mw * (plant.spell_share or 1))
            * scenario.wind.expected_capacity_factor
            * np.add.reduceat(self._share_left, self.hours.year_starts[:-1])
        )
        return contracts.wind_cover_eur(
            scenario, wind_index, expected_mwh, yearly_wind_sd(scenario)
        )

    def cash_flows(
        self, plant: Scenario, totals: Totals | CashTotals, wind_cover_eur: Array
    ) -> tuple[CashFlows, Array]:
        """Cash flows, and hydrogen after stack ageing, from totals as [year, path].

        `plant` is the scenario, perhaps without some of its assets.
        """
        electrolyser = plant.running_electrolyser
        hydrogen_kg, stacks = ageing.age_stack(
            electrolyser, totals.hydrogen_kg, totals.electrolyser_mwh
        )
        parts = calendar_parts(plant) | (
            {electrolyser.key: stacks} if electrolyser.is_built else {}
        )
        prices = self.hydrogen_prices_eur_kg(slice(None), np.array([plant.hydrogen.price_eur_kg]))
        flows = project_cash_flows(
            plant,
            plant_costs(plant),
            power_revenue_eur=totals.power_revenue_eur,
            operating_cost_eur=totals.operating_cost_eur,
            hydrogen_deductions_eur=(
                totals.forgone_eur + totals.shortfall_eur if isinstance(totals, Totals) else 0.0
            ),
            hydrogen_kg=hydrogen_kg,
            hydrogen_price_eur_kg=prices[:, :, 0],
            wind_cover_eur=wind_cover_eur,
            parts_used={key: each.used for key, each in parts.items()},
            parts_bought={key: each.bought for key, each in parts.items()},
            investment_factor=self.risks.investment,
        )
        return flows, hydrogen_kg

    def npv_eur(self, flows: CashFlows, margin_errors_eur: Array | None) -> Distribution:
        """On all paths, with the errors of any fit, [span, group]."""
        factors = self.real_discount_factors
        npv_eur = Distribution(
            present_value(flows.net_eur, factors), self.replicates(len(flows.investment_eur))
        )
        if margin_errors_eur is None:
            return npv_eur
        taxed_share = np.average((flows.tax_eur > 0).mean(axis=1), weights=factors[1:])
        errors_eur = self.npv_errors_eur(margin_errors_eur[:, :, None], taxed_share)
        return replace(npv_eur, fit_errors=errors_eur[:, 0].astype(np.float64))


def calendar_parts(scenario: Scenario) -> dict[str, ageing.Replacements]:
    """Of each asset, the parts that wear with time."""
    years = scenario.project.lifetime_years
    return {each.key: ageing.calendar_replacements(each, years) for each in scenario.assets}
