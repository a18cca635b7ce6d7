"""What the simulated years are worth, per MW, and what support would make them pay."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...arrays import Array
from ...finance.contracts import PowerContract
from ...finance.risk import Distribution
from ...scenario import Scenario, with_values
from ...timeline import timeline
from ...valuation.real_money import money_factor
from . import paper
from .inputs import Terms
from .paper import LIFETIME_YEARS, SUPPORT_YEARS

if TYPE_CHECKING:
    from .study import Study

CONFIDENCE = 0.95
RATES_PERCENT = np.arange(11)


@lru_cache(maxsize=64)
def _payment(scheme: str, tariff_eur_mwh: float, premium_eur_mwh: float) -> tuple[Array, Array]:
    """By year: EUR/MWh paid outright, and the share of the spot price that is kept.

    The schemes are linear in the spot price, so the contract's answers at two prices fix them.
    """
    ending_eur_mwh = min(tariff_eur_mwh, Scenario().contract.tariff_end_eur_mwh)
    changes = {
        "project.lifetime_years": LIFETIME_YEARS,
        "contract.kind": scheme,
        "contract.term_years": SUPPORT_YEARS,
        "contract.tariff_eur_mwh": tariff_eur_mwh,
        "contract.tariff_end_eur_mwh": ending_eur_mwh,
        "contract.premium_eur_mwh": premium_eur_mwh,
    }
    hours = timeline(paper.FIRST_YEAR, LIFETIME_YEARS)
    contract, ones = PowerContract(with_values(Scenario(), changes), hours), np.ones(hours.hours)
    at_zero, at_one = (hours.yearly_mean(contract.received_eur_mwh(p * ones, ones)) for p in (0, 1))
    return at_zero, at_one - at_zero


@dataclass(frozen=True)
class FleetSupport:
    """For the onshore or the offshore sites in one outlook."""

    premium_eur_mwh: float
    national_cost_eur: Array  # by member: the paper's 2030 fleet, if it were like these sites
    own_cost_eur: float  # these sites alone
    tailored_cost_eur: float  # the same farms made to pay, each on only the premium it needs


@dataclass(frozen=True)
class Valuation:
    study: "Study"
    terms: Terms

    @cached_property
    def offshore(self) -> Array:
        return np.array([site.offshore for site in self.study.sites])

    @cached_property
    def capacity_mw(self) -> Array:
        return np.array([site.capacity_mw for site in self.study.sites])

    @cached_property
    def kinds(self) -> dict[str, Array]:
        """Which sites are onshore and which offshore, leaving out a kind that none is."""
        masks = zip(paper.KINDS, (~self.offshore, self.offshore), strict=True)
        return {kind: mask for kind, mask in masks if mask.any()}

    def fleet_mean(self, by_site: Array, kind: str) -> Array:
        return np.average(by_site, axis=0, weights=self.capacity_mw * self.kinds[kind])

    @property
    def _discount_factors(self) -> Array:
        return (1 + self.terms.discount_percent / 100) ** -np.arange(1.0, LIFETIME_YEARS + 1)

    def npv_eur(self, energy_mwh: Array, revenue_eur: Array, scheme: str) -> Array:
        """From [site, project, year] to [site, project]. Investment is at 0, cash at year ends."""
        terms, factors = self.terms, self._discount_factors
        paid, kept = _payment(scheme, terms.tariff_eur_mwh, terms.premium_eur_mwh)
        cost_eur = 1000 * np.where(
            self.offshore,
            terms.offshore_eur_kw + terms.offshore_eur_kw_year * factors.sum(),
            terms.onshore_eur_kw + terms.onshore_eur_kw_year * factors.sum(),
        )
        return (paid * energy_mwh + kept * revenue_eur) @ factors - cost_eur[:, None]

    def rolling_npv_eur(self, scheme: str) -> Array:
        """[site, starting year] in today's market."""
        past = self.study.past
        energy_mwh, revenue_eur = (
            sliding_window_view(each, LIFETIME_YEARS, axis=1)
            for each in (past.energy_mwh, self.study.todays_revenue_eur)
        )
        return self.npv_eur(energy_mwh, revenue_eur, scheme)

    def fleet_npv(self, scheme: str, kind: str) -> Distribution:
        return Distribution(self.fleet_mean(self.rolling_npv_eur(scheme), kind))

    def lookback_errors_eur(self, scheme: str) -> dict[int, Array]:
        """By years looked back, [site, project]: the NPV if their mean went on, less the outcome.

        All are tried on the same projects. A span that leaves fewer than two is left out.
        """
        past, actual = self.study.past, self.rolling_npv_eur(scheme)
        projects = actual.shape[1]
        spans = [span for span in paper.LOOKBACK_YEARS if span + 2 <= projects]
        errors = {}
        for span in spans:
            before = slice(spans[-1] - span, projects - span)
            energy_mwh, revenue_eur = (
                sliding_window_view(each, span, axis=1)[:, before].mean(axis=2, keepdims=True)
                for each in (past.energy_mwh, self.study.todays_revenue_eur)
            )
            errors[span] = self.npv_eur(energy_mwh, revenue_eur, scheme) - actual[:, spans[-1] :]
        return errors

    def npv_by_rate_eur(self, scheme: str, kind: str) -> Array:
        at_rates = (self.changed(discount_percent=float(rate)) for rate in RATES_PERCENT)
        return np.array([each.fleet_npv(scheme, kind).mean for each in at_rates])

    def changed(self, **terms: float) -> "Valuation":
        return replace(self, terms=self.terms.model_copy(update=terms))

    def future_npv_eur(self, outlook: int, scheme: str) -> Array:
        """[site, member] for a farm that starts in 2021."""
        future = self.study.future
        return self.npv_eur(
            future.energy_mwh.swapaxes(0, 1), future.revenue_eur[:, outlook].swapaxes(0, 1), scheme
        )

    def _shortfalls(self, outlook: int) -> tuple[Array, Array]:
        """[site, member]: the NPV to make up, and the discounted MWh that earn a premium."""
        supported_mwh = self.study.future.energy_mwh[..., :SUPPORT_YEARS]
        discounted_mwh = supported_mwh @ self._discount_factors[:SUPPORT_YEARS]
        return -self.future_npv_eur(outlook, "merchant"), discounted_mwh.T

    def break_even_eur_mwh(self, outlook: int) -> Array:
        """By site, the premium at which the mean NPV is zero; zero if it pays without."""
        shortfall_eur, discounted_mwh = self._shortfalls(outlook)
        return (shortfall_eur.mean(axis=1) / discounted_mwh.mean(axis=1)).clip(0)

    def fleet_support(self, outlook: int, kind: str) -> FleetSupport:
        """Costs are 15 years of payments, not discounted."""
        rows = self.kinds[kind]
        capacity_mw = self.capacity_mw[rows]

        def enough(premiums: Array) -> Array:
            share = self.terms.fleet_percent / 100
            return np.quantile(premiums[rows], share, 0, method="inverted_cdf", weights=capacity_mw)

        needed = self.break_even_eur_mwh(outlook)
        premium = float(enough(needed))
        by_member = enough(np.divide(*self._shortfalls(outlook)).clip(0))
        mwh = self.study.future.energy_mwh[:, rows, :SUPPORT_YEARS].sum(axis=2) * capacity_mw
        penetration = paper.OUTLOOKS[outlook].penetration
        fleets_gw = paper.FLEET_GW[self.study.assumptions.country][penetration]
        scale = 1000 * fleets_gw[kind] / capacity_mw.sum()
        return FleetSupport(
            premium,
            by_member * mwh.sum(axis=1) * scale,
            premium * float(mwh.sum(axis=1).mean()),
            float(mwh.mean(axis=0) @ np.minimum(needed[rows], premium)),
        )

    def national_cost_eur(self, outlook: int) -> Array:
        """By member."""
        return np.sum([self.fleet_support(outlook, k).national_cost_eur for k in self.kinds], 0)


def spread_risk(yearly: Array) -> Array:
    """From [site, year]: the sd over the mean of equal stakes in 1, 2, ... sites.

    The variance is the mean over every choice of that many sites.
    """
    covariance = np.atleast_2d(np.cov(yearly / np.abs(yearly.mean(axis=1, keepdims=True))))
    sites = len(covariance)
    alone = covariance.trace() / sites
    shared = (covariance.sum() - covariance.trace()) / max(sites * (sites - 1), 1)
    return np.sqrt(shared + (alone - shared) / np.arange(1, sites + 1))


def forward_curve(study: "Study", outlook: int, scenario: Scenario) -> dict[int, float]:
    """Mean baseload prices, brought from the fitted years' money to the scenario's."""
    factor = money_factor(fitted_year(study), scenario)
    prices = study.future.price_eur_mwh[:, outlook].mean(axis=0) * factor
    return {paper.FIRST_YEAR + n: round(float(price), 1) for n, price in enumerate(prices)}


def fitted_year(study: "Study") -> int:
    return round(np.mean(study.model.market.years))
