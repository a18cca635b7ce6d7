"""What is studied: a farm, some battery sizes, and the terms on which they are bought."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...finance.discounting import money_index
from ...scenario import Scenario
from ...valuation.simulator import discount_curve
from . import paper
from .farm import battery_years, merchant_farm
from .thresholds import Terms


@dataclass(frozen=True)
class Case:
    scenario: Scenario
    sizes_mwh: tuple[float, ...]  # rising, and above zero
    terms: Terms
    is_papers: bool = False
    own_size_mwh: float = 0  # the scenario's battery, while it is among the sizes

    @property
    def main_size_mwh(self) -> float:
        """The size that the headlines are about: the scenario's own, or else the middle one."""
        return self.own_size_mwh or self.sizes_mwh[len(self.sizes_mwh) // 2]

    def farms(self) -> dict[float, Scenario]:
        """By battery size, starting with none."""
        return {size: merchant_farm(self.scenario, size) for size in (0.0, *self.sizes_mwh)}

    def changed(self, sizes_mwh: tuple[float, ...] | None = None, **given: Any) -> "Case":
        """With these fields of its terms, and these sizes if any."""
        terms = replace(self.terms, **given)
        terms = replace(terms, wacc=round(terms.wacc, 12))
        if sizes_mwh is None:
            return replace(self, terms=terms)
        return replace(self, terms=terms, sizes_mwh=sizes_mwh, own_size_mwh=0)


PAPERS_CASE = Case(paper.SCENARIO, paper.SIZES_MWH, paper.TERMS, is_papers=True)


def own_case(scenario: Scenario) -> Case:
    """The paper's sizes scaled to this farm, and the scenario's own battery."""
    battery, years = scenario.battery, battery_years(scenario)
    scaled_mwh = {
        round(size * scenario.wind.capacity_mw / paper.FARM_MW, 3) for size in paper.SIZES_MWH
    }
    price_eur_kwh = battery.investment_eur_kwh + battery.investment_eur_kw / battery.duration_hours
    return Case(
        scenario,
        tuple(sorted((scaled_mwh | {battery.energy_mwh}) - {0})),
        Terms(price_eur_kwh, _real_yearly_rate(scenario, years), years),
        own_size_mwh=battery.energy_mwh,
    )


def _real_yearly_rate(scenario: Scenario, years: int) -> float:
    """The flat rate that discounts power sales after `years` as the scenario's curve does."""
    times, factors = discount_curve(scenario)
    discount, end = scenario.discount, min(years, times[-1])
    if discount.applies_to == "all_cash":
        factors = factors * np.append(1, money_index(scenario))
    else:
        factors = factors * discount.growth(discount.risk_free_rate) ** -times
    return round(float(np.expm1(-np.interp(end, times, np.log(factors)) / end)), 12)
