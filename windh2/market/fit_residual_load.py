"""Fits what the evolving market needs beyond the two-factor model: the sun, the load, a slope."""

import numpy as np

from ..arrays import Array
from ..scenario.markets import (
    PRICE_HARMONICS,
    SUN_HARMONICS,
    WIND_HARMONICS,
    ResidualLoad,
    TwoFactor,
    Weather,
)
from ..scenario.outlooks import TWH_PER_MW
from ..timeline import Timeline
from .evolving import nearness_to_january
from .fit_two_factor import fit_two_factor, normal_scores, regress, rounded
from .history import History, ZoneHours, autocorrelation, yearly_levels
from .two_factor import seasonal_terms

_DARK_BELOW = 0.05  # of the mean output
_PEAK_OVER_RATING = 0.8  # assumed of a solar fleet, whose capacity the hours do not state
_LEAST_CORRELATION, _MOST_SUPPLY, _FEWEST_HOURS = 0.1, 3, 6000


def what_zone_lacks(history: History) -> str:
    """Empty if the whole market's wind, solar and load can be used."""
    if history.zone is None:
        return "it needs the whole market's wind, solar and load in MW"
    for name, series in zip(("wind", "solar"), history.zone, strict=False):
        if lack := history.lacking_season(series, name):
            return f"it needs {lack}"
    # Load changes little with the season, so a month's gap in it does no harm.
    if (known := np.isfinite(sum(history.zone) + history.price_eur_mwh).sum()) < _FEWEST_HOURS:
        return (
            f"it needs {_FEWEST_HOURS:,} hours with price, wind, solar and load, and has {known:,}"
        )
    for name, series in zip(("wind", "solar", "load"), history.zone, strict=True):
        if not np.nanmean(series) > 0 or np.nanstd(series) == 0:
            return f"the {name} never changes"
    wind_mw, solar_mw, load_mw = map(np.nanmean, history.zone)
    if not 0.002 < load_mw * TWH_PER_MW < 5000 or wind_mw + solar_mw > _MOST_SUPPLY * load_mw:
        return (
            f"a mean load of {load_mw:,.4g} MW does not go with {wind_mw:,.4g} MW of wind and "
            f"{solar_mw:,.4g} MW of solar; check their units"
        )
    return ""


def why_no_residual_load(history: History) -> str:
    """What keeps the last twelve months from being fitted; empty if nothing."""
    recent = history.last_year
    if lack := what_zone_lacks(recent):
        return lack
    assert recent.zone is not None
    if np.corrcoef(*_residual_load_and_scores(recent, recent.zone))[0, 1] < _LEAST_CORRELATION:
        return "the price does not rise with load less wind and solar; check that they share a zone"
    return ""


def fit_residual_load(fitted: History, two_factor: TwoFactor) -> ResidualLoad:
    """For hours that pass `why_no_residual_load`, and the two-factor fit to all of them.

    The pattern drifts, so an outlook starts from the latest one, and not from the mean of years.
    """
    history = fitted.last_year
    if len(history.price_eur_mwh) < len(fitted.price_eur_mwh) or history.hours.years > 1:
        two_factor = fit_two_factor(history, two_factor.wind)
    hours, zone = history.hours, history.zone
    assert zone is not None
    solar, load = (each / yearly_levels(each) for each in (zone.solar_mw, zone.load_mw))
    sun_terms, load_terms = (
        seasonal_terms(hours, each) for each in (SUN_HARMONICS, PRICE_HARMONICS)
    )
    sun = _fit_sun(sun_terms, solar)
    wind = regress(seasonal_terms(hours, WIND_HARMONICS), normal_scores(history.capacity_factor))[1]
    wind_twh, solar_twh, demand_twh = (float(f"{np.nanmean(mw) * TWH_PER_MW:.4g}") for mw in zone)
    slope = np.polyfit(*_residual_load_and_scores(history, zone), 1)[0]
    mean_solar = _PEAK_OVER_RATING / np.nanquantile(solar, 0.999)
    return ResidualLoad(
        year=round(history.first_year - 0.5 + hours.elapsed_years[np.isfinite(solar)].mean(), 1),
        price_eur_mwh=round(float(np.nanmean(history.price_eur_mwh)), 2),
        wind_twh=wind_twh,
        solar_twh=solar_twh,
        demand_twh=demand_twh,
        slope=round(min(slope, 50), 2),
        sun=rounded(sun, 2),
        solar_capacity_factor=round(np.clip(mean_solar, 0.01, 0.5), 3),
        cloud=_fit_weather(hours, solar, np.maximum(sun_terms @ sun, 0), wind),
        load=_fit_weather(hours, load, load_terms @ regress(load_terms, load)[0], wind),
        price=two_factor.price,
        wind_effect=two_factor.wind_effect,
    )


def _residual_load_and_scores(history: History, zone: ZoneHours) -> tuple[Array, Array]:
    """Of the hours that have both. Each year's level is taken out of both."""
    residual = (zone.load_mw - zone.wind_mw - zone.solar_mw) / yearly_levels(zone.load_mw)
    residual -= yearly_levels(residual)
    scores = normal_scores(history.price_eur_mwh / history.price_levels_eur_mwh)
    known = np.isfinite(residual + scores)
    return residual[known], scores[known]


def _fit_sun(terms: Array, solar: Array) -> Array:
    """A few waves draw a sharp sunrise if they may run below zero at night."""
    coefficients = regress(terms, solar)[0]
    for _ in range(6):
        usual = terms @ coefficients
        is_dark = (usual < 0) & (solar < _DARK_BELOW)
        coefficients = regress(terms, np.where(is_dark, usual, solar))[0]
    return coefficients


def _fit_weather(hours: Timeline, observed: Array, usual: Array, wind: Array) -> Weather:
    observed, usual = (each.reshape(-1, 24).mean(axis=1) for each in (observed, usual))
    days, wind = observed / np.maximum(usual, 0.05) - 1, wind[12::24]
    winter = nearness_to_january(hours)
    seasons = np.column_stack([winter, 1 - winter])
    sizes = (regress(seasons, np.abs(days))[0] * np.sqrt(np.pi / 2)).clip(1e-3, 0.5)
    scores = days / (seasons @ sizes)
    known = np.isfinite(scores + wind)
    if known.sum() < 30 or min(scores[known].std(), wind[known].std()) < 1e-6:
        return Weather()
    return Weather(
        january_sd=round(sizes[0], 3),
        july_sd=round(sizes[1], 3),
        persistence=round(autocorrelation(scores, np.array([1]))[0].clip(0, 0.99), 2),
        wind_correlation=round(np.corrcoef(scores[known], wind[known])[0, 1].clip(-0.9, 0.9), 2),
    )
