"""Fits the two-factor model to real hours."""

import numpy as np
import scipy
from scipy.special import ndtr, ndtri

from ..arrays import Array
from ..scenario.markets import PRICE_HARMONICS, SPREAD_HARMONICS, WIND_HARMONICS, Factors, TwoFactor
from ..timeline import Timeline, timeline
from .history import History, autocorrelation
from .two_factor import (
    KNOT_SCORES,
    draw_hours,
    factor_autocorrelation,
    is_within_day,
    prepare,
    seasonal_spread,
    seasonal_terms,
    seasonal_value,
)

_TUNING_YEARS = 30
_LAGS_HOURS = np.array([1, 2, 3, 4, 6, 8, 12, 16, 20, 24, 36, 48, 72, 120, 168, 240, 336])


def fit_two_factor(history: History, usual_wind: Factors | None = None) -> TwoFactor:
    """Given the wind of more years, a calm winter's prices are not taken for every winter's."""
    hours = history.hours
    known = np.isfinite(history.price_eur_mwh + history.capacity_factor)
    wind = np.where(known, history.capacity_factor, np.nan)
    # Each year's level is taken out: the forward curve and the lasting risks supply it.
    price = np.where(known, history.price_eur_mwh / history.price_levels_eur_mwh, np.nan)

    wind_mean, wind_noise = regress(seasonal_terms(hours, WIND_HARMONICS), normal_scores(wind))
    if usual_wind:
        wind_noise = normal_scores(wind) - seasonal_value(hours, WIND_HARMONICS, usual_wind.mean)
    price_terms = np.column_stack([seasonal_terms(hours, PRICE_HARMONICS), wind_noise])
    price_mean, price_noise = regress(price_terms, normal_scores(price))
    on_scores = TwoFactor(
        price=_factors(hours, price, price_mean[:-1], price_noise),
        wind=usual_wind or _factors(hours, wind, wind_mean, wind_noise),
        wind_effect=round(float(price_mean[-1]), 4),
    )
    return _match_swings(on_scores, history)


def _match_swings(model: TwoFactor, history: History) -> TwoFactor:
    """Tunes the price's fast factor, daily shape and wind effect by simulated moments.

    Where prices bunch, as they do at zero, tiny moves are large on the scale of scores. So the
    fit on scores overstates the swings within a day, and with them a battery's worth by a quarter.
    """
    days = history.whole_days
    known = np.isfinite(days.price_eur_mwh)
    observed = _moments(days.price_eur_mwh[known], days.capacity_factor[known])
    hours = timeline(history.first_year, _TUNING_YEARS)

    within_day = is_within_day(hours)

    def tuned(guess: Array) -> TwoFactor:
        share, half_life_hours, shape_size, wind_effect = guess.tolist()
        shape = np.where(within_day, shape_size, 1) * model.price.mean
        changes = {
            "mean": rounded(shape, 3),
            "fast_share": share,
            "fast_half_life_hours": half_life_hours,
            "shock_correlation": 0.0,
        }
        return model.model_copy(
            update={"price": model.price.model_copy(update=changes), "wind_effect": wind_effect}
        )

    def errors(guess: Array) -> Array:
        price, wind, _ = draw_hours(prepare(tuned(guess), hours.start_year, hours.years), 0, 0)
        return (
            _moments(price / hours.hourly(np.maximum(hours.yearly_mean(price), 0.2)), wind)
            - observed
        )

    start = [0.3, 8, 0.9, np.clip(model.wind_effect, -1.9, 1.9) or 0.01]
    bounds = ([0.01, 0.1, 0.3, -2], [0.99, 48, 2, 2])
    best = scipy.optimize.least_squares(
        errors,
        start,
        bounds=bounds,
        x_scale=[0.3, 8, 0.3, 0.3],
        diff_step=0.03,
        xtol=3e-3,
        max_nfev=12,
    )
    return tuned(best.x.round(3))


def _moments(price: Array, wind: Array) -> Array:
    """Relative to the mean price, and weighted so that a like error counts about alike."""
    days = (price / price.mean()).reshape(-1, 24)
    return np.array(
        [
            2 * np.ptp(days, axis=1).mean(),
            5 * np.abs(np.diff(days)).mean(),
            2 * days.mean(axis=0).std(),
            0.3 * np.abs(np.diff(days.mean(axis=1))).mean(),
            3 * (days.ravel() * wind).mean() / max(wind.mean(dtype=float), 1e-9),  # capture rate
        ]
    )


def normal_scores(series: Array) -> Array:
    ranks = scipy.stats.rankdata(series, nan_policy="omit")
    return ndtri((ranks - 0.5) / np.isfinite(series).sum())


def regress(terms: Array, series: Array) -> tuple[Array, Array]:
    """Coefficients and residuals of least squares on the hours that have a value."""
    known = np.isfinite(series)
    coefficients = np.linalg.lstsq(terms[known].T @ terms[known], terms[known].T @ series[known])[0]
    return coefficients, series - terms @ coefficients


def _factors(hours: Timeline, observed: Array, mean: Array, noise: Array) -> Factors:
    variance = rounded(regress(seasonal_terms(hours, SPREAD_HARMONICS), noise**2)[0], 3)
    return _fit_dynamics(noise / seasonal_spread(hours, variance)).model_copy(
        update={
            "mean": rounded(mean, 3),
            "variance": variance,
            "quantiles": rounded(np.nanquantile(observed, ndtr(KNOT_SCORES)), 4),
        }
    )


def _fit_dynamics(noise: Array) -> Factors:
    """From the autocorrelation, with errors relative to one minus it, so that short lags count."""
    observed = autocorrelation(noise, _LAGS_HOURS)
    names = ("fast_share", "fast_half_life_hours", "slow_half_life_hours", "shock_correlation")

    def factors(guess: Array | tuple[float, ...]) -> Factors:
        return Factors.model_validate(dict(zip(names, guess, strict=True)))

    def errors(guess: Array) -> Array:
        return (factor_autocorrelation(factors(guess), _LAGS_HOURS) - observed) / np.maximum(
            1 - observed, 0.05
        )

    # Anything slower than ten days is left to the lasting risks.
    bounds = ([0, 0.1, 12, -0.999], [1, 11, 240, 0])
    best = scipy.optimize.least_squares(
        errors, [0.3, 3, 40, -0.3], bounds=bounds, x_scale=[1, 10, 200, 1]
    )
    return factors(rounded(best.x, 3))


def rounded(numbers: Array, decimals: int) -> tuple[float, ...]:
    """Parameters travel in links, so they keep no more digits than matter."""
    return tuple((numbers.round(decimals) + 0.0).tolist())
