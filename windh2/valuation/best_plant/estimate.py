"""A quick valuation of any mix, for comparing hundreds of them on the same luck.

The wind farm alone is valued by the fast method. What a mix adds to it is dispatched on a few
years, each from another path, and fitted to what is known of every path's years. Cash flows and
tax are then worked out in full.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...plant.conditions import Conditions, in_a_row
from ...plant.dispatch import dispatch_totals
from ...plant.layout import plant_per_mw
from ...plant.schedule import forecast_stocks
from ...plant.sweep import CashTotals
from ...scenario import Scenario, with_values
from ..margins import fold_margin, unfold_paths
from ..method import is_fitted
from ..parallel import Progress, map_chunks
from ..simulator import Simulator
from ..yearly_operation import operate
from .mixes import Mix

CVAR_CONFIDENCE = 0.95
_PATHS, _UNFITTED_PATHS = 1024, 256
_SAMPLED_PATHS = 32  # the fewest that the fast method runs by the hour
_YEARS_PER_CALL = 16  # few enough to stay in the processor's cache


def sampled_years(scenario: Scenario) -> int:
    """Planning deliveries takes several times as long as the rest of the dispatch."""
    is_planned = scenario.hydrogen.offtake_t_year > 0 or scenario.hydrogen.rfnbo
    return _SAMPLED_PATHS * (1 if is_planned else 4)


class Estimate(NamedTuple):
    """For the whole farm. The last three are zero or of no use unless a volume is owed."""

    mean_eur: float
    cvar_eur: float
    delivered_share: float
    delivered_kg: float  # discounted
    rest_eur: float  # the NPV before tax, without what the buyer pays or claims


class Estimator:
    def __init__(self, scenario: Scenario, largest: Mix, progress: Progress) -> None:
        """`largest` has every asset that a mix may have."""
        quick = {"simulation.method": "fast", "simulation.paths": _PATHS}
        scenario = with_values(largest.built_in(scenario), quick)
        if not is_fitted(scenario):
            scenario = with_values(scenario, {"simulation.paths": _UNFITTED_PATHS})
        self._simulator = simulator = Simulator(scenario)
        alone = Mix().built_in(scenario)
        self._alone = operate(simulator, [(alone, 0)], progress)[0]

        # Years are sampled as often as they count in the NPV.
        weights = simulator.real_discount_factors[1:].cumsum()
        numbers = np.arange(sampled_years(scenario))
        self._sample = (
            np.searchsorted(weights, (numbers + 0.5) / len(numbers) * weights[-1]),
            numbers % _SAMPLED_PATHS,
        )
        price = np.array([scenario.hydrogen.price_eur_kg])
        self._received_eur_kg = simulator.hydrogen_prices_eur_kg(slice(None), price)[:, :, 0]
        self._runs = self._sampled_runs()
        self._terms, self._fit = self._regression()
        self._alone_totals = self._dispatched(alone)

    def _sampled_runs(self) -> list[tuple[Conditions, Array]]:
        simulator, scenario = self._simulator, self._simulator.scenario
        runs = []
        for years, paths in np.reshape(self._sample, (2, -1, _YEARS_PER_CALL)).swapaxes(0, 1):
            hours = [
                simulator.conditions(simulator.path(int(path)), scenario.hydrogen.price_eur_kg)
                .year(year)
                .curtailed_as(plant_per_mw(scenario))
                for path, year in zip(paths, years, strict=True)
            ]
            weights = [simulator.weights[simulator.hours.year(year)] for year in years]
            runs.append((in_a_row(hours), np.concatenate(weights)))
        return runs

    def _regression(self) -> tuple[Array, Array]:
        """Terms as [term, year, path], and the weights [term, sample] that give coefficients."""
        simulator, alone = self._simulator, self._alone
        age = np.linspace(0, 1, simulator.hours.years)[:, None] + 0 * self._received_eur_kg
        known = [age, age**2, self._received_eur_kg, age * simulator.risks.build_out]
        names = ("power_revenue_eur", "wind_mwh", "mean_spot_eur_mwh")
        terms = np.array(known + [getattr(alone.totals, name) for name in names])
        sampled = np.array(
            [each[self._sample] for each in known]
            + [getattr(alone.dispatched or alone.totals, name)[self._sample] for name in names]
        )
        mean, sd = sampled.mean(axis=1, keepdims=True), sampled.std(axis=1, keepdims=True)
        scale = np.where(sd > 1e-5 * np.abs(mean), 1 / np.maximum(sd, 1e-12), 0)
        sampled = np.vstack([np.ones(sampled.shape[1]), (sampled - mean) * scale])
        terms = np.vstack([[np.ones_like(age)], (terms - mean[..., None]) * scale[..., None]])
        return terms, np.linalg.pinv(sampled.T, rtol=1e-2)

    def _dispatched(self, scenario: Scenario) -> Array:
        """[total, sample]: the `CashTotals` with the margin folded in, then the kg short."""
        simulator, plant = self._simulator, plant_per_mw(scenario)
        battery_share = scenario.battery.energy_mwh / (simulator.scenario.battery.energy_mwh or 1)
        # The simulator would keep every mix's forecast.
        stocks = forecast_stocks(plant, simulator.other_weather) if plant.plans_hydrogen else None
        parts = []
        for run, weights in self._runs:
            own = run._replace(
                battery_mwh=run.battery_mwh * battery_share, forecaster=lambda _: np.asarray(stocks)
            )
            totals = dispatch_totals(plant, own, weights)
            parts.append([getattr(totals, name) for name in (*CashTotals._fields, "short_kg")])
        rows = np.concatenate(parts, axis=1)
        received_eur_kg = self._received_eur_kg[self._sample][:, None, None]
        fold_margin(simulator.scenario, CashTotals(*rows[:-1, :, None, None]), received_eur_kg)
        return rows

    def estimate(self, mix: Mix) -> Estimate:
        simulator = self._simulator
        scenario = mix.built_in(simulator.scenario)
        hydrogen, farm_mw = scenario.hydrogen, scenario.wind.capacity_mw
        gain = self._dispatched(scenario) - self._alone_totals
        *cash, short_kg = np.einsum("kt,typ->kyp", gain @ self._fit.T, self._terms)
        totals = CashTotals(*cash)
        totals.power_revenue_eur[:] += self._alone.totals.power_revenue_eur
        unfold_paths(simulator, totals, hydrogen.price_eur_kg)
        flows, _ = simulator.cash_flows(scenario, totals, self._alone.wind_cover_eur)
        npv_eur = simulator.npv_eur(flows, None).times(farm_mw)

        def present(per_mw: Array) -> float:
            return farm_mw * float(per_mw.mean(axis=1) @ simulator.real_discount_factors[1:])

        volume_kg = 1000 * hydrogen.offtake_t_year / farm_mw
        is_owed = hydrogen.is_owed and mix.electrolyser > 0
        delivered_kg, short_kg = (volume_kg - short_kg) * is_owed, short_kg * is_owed
        buyer_eur = delivered_kg * self._received_eur_kg - short_kg * hydrogen.shortfall_eur_kg
        return Estimate(
            npv_eur.mean,
            npv_eur.conditional_value_at_risk(CVAR_CONFIDENCE),
            float(np.clip(delivered_kg.mean() / (volume_kg or 1), 0, 1)),
            present(delivered_kg),
            npv_eur.mean + present(flows.tax_eur - buyer_eur),
        )

    def estimates(self, mixes: list[Mix], progress: Progress) -> list[Estimate]:
        return list(map_chunks(lambda own: self.estimate(mixes[own[0]]), len(mixes), progress, 1))
