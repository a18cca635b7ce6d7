"""A site's own hours as the few parameters that join it to any market.

Hours are capacity factors on whole calendar years of standard time, NaN in gaps.
"""

import calendar
import math

import numpy as np
import scipy
from numpy.polynomial.hermite_e import hermevander
from numpy.polynomial.polynomial import polyval
from scipy.special import factorial, ndtr, ndtri

from .. import formatting as text
from ..arrays import Array
from ..errors import InputError
from ..scenario.assets.wind import SITE_HARMONICS, SITE_KNOTS, Site
from ..timeline import Timeline
from .two_factor import seasonal_terms, seasonal_value

SITE_SCORES = np.linspace(-3, 3, SITE_KNOTS)
LAG_HOURS = 3  # at which persistence is matched: what a battery can bridge
_ORDERS = 8
_FEWEST_DAYS_A_MONTH = 10
FEWEST_SHARED_HOURS = 90 * 24  # some forty spells of weather, for an error near 0.1


def fit_site(name: str, hours: Timeline, output: Array) -> tuple[Site, float]:
    """The site and its mean capacity factor, in which each month counts by its length."""
    known = np.isfinite(output)
    weights = _month_weights(hours, known)[known]
    mean = float(np.average(output[known], weights=weights))
    if np.ptp(output[known]) < 1e-6:
        raise InputError("The site's wind never changes; check its column.")
    left = weather_correlation(hours, output, np.roll(output, LAG_HOURS))
    quantiles = np.quantile(
        output[known], ndtr(SITE_SCORES), weights=weights, method="inverted_cdf"
    )
    if mean < 0.01 or quantiles.max() < 0.01:
        raise InputError(
            "The site's mean capacity factor is below 1%; check the wind's unit and the capacity."
        )
    site = Site(
        name=name,
        quantiles=tuple(quantiles.round(4).tolist()),
        shape=tuple((np.round(fit_shape(hours, _scores(output)), 3) + 0.0).tolist()),
        half_life_hours=round(-LAG_HOURS / math.log2(min(max(left, 0.02), 0.98)), 1),
    )
    return site, mean


def weather_correlation(hours: Timeline, one: Array, other: Array) -> float:
    """Of two normal scores around their seasons, such that the outputs correlate as they did.

    The scores' own correlation would be too low: hours at zero or at full power have no rank.
    """
    both = np.isfinite(one + other)
    if not both.any() or min(np.ptp(one[both]), np.ptp(other[both])) == 0:
        return 0
    # Mehler's formula: the outputs' correlation is a power series in that of the scores.
    scores = ndtri((np.arange(both.sum()) + 0.5) / both.sum())
    hermite = hermevander(scores, _ORDERS) / np.sqrt(factorial(np.arange(_ORDERS + 1)))
    terms = [
        np.sort(scipy.stats.zscore(each[both])) @ hermite / both.sum() for each in (one, other)
    ]
    trials = np.linspace(-0.5, 1, 301)
    observed = np.corrcoef(one[both], other[both])[0, 1]
    total = np.interp(observed, polyval(trials, terms[0] * terms[1]), trials)
    seasons = np.cov(
        [
            seasonal_value(hours, SITE_HARMONICS, fit_shape(hours, _scores(each)))[both]
            for each in (np.where(both, one, np.nan), np.where(both, other, np.nan))
        ]
    )
    weather_sd = np.sqrt(np.maximum(1 - seasons.diagonal(), 0.05))
    return float(np.clip((total - seasons[0, 1]) / weather_sd.prod(), -1, 1))


def fit_shape(hours: Timeline, scores: Array) -> tuple[float, ...]:
    known = np.isfinite(scores)
    terms = seasonal_terms(hours, SITE_HARMONICS)[known]
    return tuple(np.linalg.lstsq(terms.T @ terms, terms.T @ scores[known])[0].tolist())


def _scores(output: Array) -> Array:
    ranks = scipy.stats.rankdata(output, nan_policy="omit")
    return ndtri((ranks - 0.5) / np.isfinite(output).sum())


def _month_weights(hours: Timeline, known: Array) -> Array:
    """For each hour. Eighteen months hold one season twice, which must not count double."""
    lengths = np.diff(hours.month_starts)
    months = np.repeat(np.arange(len(lengths)) % 12, lengths)
    counts = np.bincount(months, known)
    named = zip(calendar.month_name[1:], counts, strict=True)
    if short := [name for name, count in named if count < 24 * _FEWEST_DAYS_A_MONTH]:
        raise InputError(
            f"A site needs every season: at least {_FEWEST_DAYS_A_MONTH} days of wind in each "
            f"calendar month. It lacks {text.listed(short)}. Add a full year, or give only its P50."
        )
    return (np.bincount(months) / counts)[months]
