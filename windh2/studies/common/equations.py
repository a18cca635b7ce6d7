"""Equations 1 to 5 of Ruhnau (2021). Each takes numbers, or arrays of draws."""

from typing import Any

import numpy as np

HOURS = 8760
PAPERS_MEAN_EUR_MWH = {"solar": 19, "wind_onshore": 27, "wind_offshore": 28}  # its section 4.1
Numbers = Any  # a float or an array


def dispatch_price_eur_mwh(
    hydrogen_price_eur_kg: Numbers,
    variable_cost_eur_kg: Numbers,
    yield_kg_mwh: Numbers,
    supplement_eur_mwh: Numbers,
) -> Numbers:
    """Equation 1: the most that an electrolyser pays for power."""
    return (hydrogen_price_eur_kg - variable_cost_eur_kg) * yield_kg_mwh - supplement_eur_mwh


def annual_fixed_cost_eur_kw(
    investment_eur_kw: Numbers, rate: Numbers, lifetime_years: Numbers, fixed_cost_share: Numbers
) -> Numbers:
    """Equation 2, for a rate above zero and lifetimes that need not be whole."""
    annuity = rate / -np.expm1(-lifetime_years * np.log1p(rate))
    return investment_eur_kw * (annuity + fixed_cost_share)


def zero_price_hours(fixed_cost_eur_kw: Numbers, dispatch_eur_mwh: Numbers) -> Numbers:
    """Equation 3. The whole year where even free power would not repay an electrolyser."""
    needed = 1000 * fixed_cost_eur_kw / np.maximum(dispatch_eur_mwh, 1e-9)
    return np.where(dispatch_eur_mwh > 0, np.minimum(needed, HOURS), HOURS)


def minimum_value_eur_mwh(dispatch_eur_mwh: Numbers, paid_share: Numbers) -> Numbers:
    """Equation 4, from the share of output outside the best hours, whose price is zero."""
    return np.maximum(dispatch_eur_mwh, 0) * paid_share


def cannibalisation_eur_mwh(peak_over_mean: Numbers, fixed_cost_eur_kw: Numbers) -> Numbers:
    """What equation 5 takes off the dispatch price, from the output in zero-price hours."""
    return peak_over_mean * 1000 * fixed_cost_eur_kw / HOURS
