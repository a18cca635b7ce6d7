"""A term loan on the project: its size, its cover and what is left for equity."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ..arrays import Array
from ..scenario import Scenario
from .cash_flows import CashFlows
from .discounting import annuity_factor, cash_times_years, price_index
from .tax import tax_eur

_MOST_SIZING_ROUNDS = 100


@dataclass(frozen=True)
class Financing:
    """Real money per MW of wind; the loan itself is fixed in nominal money."""

    debt_eur: float
    service_eur: Array  # [year]
    interest_eur: Array  # [year]
    reserve_eur: Array  # taken out of the reserve account less paid in, [year, path]
    available_eur: Array  # cash available for debt service, [year, path]
    equity_eur: Array  # [1 + year, path]

    @property
    def repaying(self) -> Array:
        return self.service_eur > 0


def finance(scenario: Scenario, flows: CashFlows, planned_investment_eur: float) -> Financing:
    """The loan is sized on the plan, so equity pays for an overrun."""
    debt, times, index = scenario.debt, cash_times_years(scenario), price_index(scenario)
    in_tenor = np.arange(len(times) - 1) < debt.tenor_years
    # Real service in each year, times this, is the real amount that it repays.
    loan_factors = (1 + debt.interest_rate) ** (times[0] - times[1:]) * index[1:] / index[0]
    ceiling_eur = debt.gearing * planned_investment_eur

    # The annuity factor assumes a first payment a year after drawing; allow for the true gap.
    gap_interest = (1 + debt.interest_rate) ** (times[1] - times[0] - 1)
    payment_eur = (
        ceiling_eur
        * index[0]
        * gap_interest
        * annuity_factor(debt.interest_rate, int(in_tenor.sum()))
    )
    with_service = partial(_with_service, scenario, flows, planned_investment_eur, loan_factors)
    financing = with_service(in_tenor * payment_eur / index[1:])
    if debt.sizing == "dscr":
        # Interest lowers the tax, which raises the cash that the loan is sized on.
        for _ in range(_MOST_SIZING_ROUNDS):
            p90_eur = np.quantile(financing.available_eur, 0.1, axis=1)
            service_eur = in_tenor * np.maximum(p90_eur, 0) / debt.target_dscr
            service_eur *= min(1, ceiling_eur / max(service_eur @ loan_factors, 1e-9))
            if np.allclose(service_eur, financing.service_eur, rtol=1e-10, atol=0):
                break
            financing = with_service(service_eur)
    return financing


def _with_service(
    scenario: Scenario,
    flows: CashFlows,
    planned_eur: float,
    loan_factors: Array,
    service_eur: Array,
) -> Financing:
    times = cash_times_years(scenario)
    owed_before_payment_eur = np.cumsum((service_eur * loan_factors)[::-1])[::-1] / loan_factors
    interest_eur = owed_before_payment_eur * (
        1 - (1 + scenario.debt.interest_rate) ** -np.diff(times)
    )
    profit_eur = flows.net_eur[1:] + flows.tax_eur
    tax = tax_eur(scenario, profit_eur - interest_eur[:, None], flows.investment_eur)

    # The cover counts the payments into the reserve, and no tax saved by what it leaves out:
    # replacements, closing and an overrun. Otherwise a dearer one would raise it.
    operating_eur = profit_eur + flows.replacement_eur + flows.decommissioning_eur
    available_eur = operating_eur - flows.saved_for_replacement_eur
    if scenario.debt.dscr_after_tax:
        planned = np.full_like(flows.investment_eur, planned_eur)
        available_eur -= tax_eur(scenario, operating_eur - interest_eur[:, None], planned)
    debt_eur, reserve_eur = float(service_eur @ loan_factors), _reserve_eur(flows, service_eur)
    equity_eur = np.vstack(
        [debt_eur - flows.investment_eur, profit_eur - tax - service_eur[:, None] + reserve_eur]
    )
    return Financing(debt_eur, service_eur, interest_eur, reserve_eur, available_eur, equity_eur)


def _reserve_eur(flows: CashFlows, service_eur: Array) -> Array:
    """The account earns inflation, pays for replacements, and is freed when the loan ends."""
    balance_eur = np.cumsum(flows.saved_for_replacement_eur - flows.replacement_eur, axis=0)
    is_owing_later = np.append(np.cumsum(service_eur[:0:-1])[::-1] > 0, False)
    return -np.diff(balance_eur * is_owing_later[:, None], axis=0, prepend=0)
