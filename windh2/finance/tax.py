"""Corporate tax, worked out on each path."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, inner_kernel, kernel
from ..lanes import Vector, maximum
from ..scenario import Scenario
from .discounting import price_index


class TaxRules(NamedTuple):
    written_off: Array  # each year, in nominal money, per real euro invested
    price_index: Array
    rate: float
    share_carried: float  # of a loss, to the next year


def tax_rules(scenario: Scenario) -> TaxRules:
    years, depreciation_years = scenario.project.lifetime_years, scenario.tax.depreciation_years
    depreciation = np.where(np.arange(years) < depreciation_years, 1 / depreciation_years, 0.0)
    depreciation[-1] += 1 - depreciation.sum()
    index = price_index(scenario)
    return TaxRules(
        depreciation * index[0],
        index[1:],
        float(scenario.tax.rate),
        float(scenario.tax.carry_losses_forward),
    )


def tax_eur(scenario: Scenario, profit_eur: Array, investment_eur: Array) -> Array:
    """Tax on profit before depreciation, [year, case], with the investment per case. Real money."""
    return _tax(np.ascontiguousarray(profit_eur), investment_eur, tax_rules(scenario))


@inner_kernel
def tax_in_year(
    profit_eur: Vector,
    investment_eur: Vector,
    losses_eur: Vector,
    written_off: float,
    index: float,
    rate: float,
    share_carried: float,
) -> tuple[Vector, Vector]:
    """The tax, and the losses to carry on.

    Tax law counts in nominal money, so inflation erodes depreciation and carried losses.
    """
    taxable = profit_eur * index - (investment_eur * written_off + losses_eur)
    return rate / index * maximum(taxable, 0), share_carried * maximum(0 - taxable, 0)


@kernel
def _tax(profit_eur: Array, investment_eur: Array, rules: TaxRules) -> Array:
    tax = np.empty_like(profit_eur)
    losses_eur = np.zeros(profit_eur.shape[1])
    for year in range(len(profit_eur)):
        terms = rules.written_off[year], rules.price_index[year], rules.rate, rules.share_carried
        for case in range(len(losses_eur)):
            tax[year, case], losses_eur[case] = tax_in_year(
                profit_eur[year, case], investment_eur[case], losses_eur[case], *terms
            )
    return tax
