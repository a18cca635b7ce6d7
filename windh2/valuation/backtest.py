"""Fits a market to some years, and sets its prices of another year beside the real ones."""

import tomllib
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..market.evolving import SETTINGS, Settings
from ..market.fit_residual_load import fit_residual_load, what_zone_lacks, why_no_residual_load
from ..market.fit_two_factor import fit_two_factor
from ..market.history import History
from ..market.price_shape import PriceShape, price_shape
from ..scenario.markets import Market
from ..scenario.outlooks import TWH_PER_MW, OutlookRow
from .market_years import one_year

Shape = Literal["evolving", "fixed"]
SHAPES: tuple[Shape, ...] = ("evolving", "fixed")
STORED = Path(__file__).with_name("backtests.toml")
TARGETS = (0.035, 0.07, 0.17, 0.2)  # the mean absolute `errors` that the model is held to


class YearMeans(NamedTuple):
    """All that the models are told of the test year."""

    price_eur_mwh: float
    wind_mw: float
    solar_mw: float
    load_mw: float


class Trial(NamedTuple):
    zone: str
    fit_years: str
    test_year: int
    real: PriceShape
    evolving: PriceShape
    fixed: PriceShape
    is_held_out: bool = False  # its zone had no part in any choice about the model


def backtest(fitted: History, test: History, day_starts: Array, zone: str = "") -> Trial:
    """`day_starts` are the test year's local days."""
    if fitted.first_year <= test.first_year < fitted.first_year + fitted.hours.years:
        raise InputError(
            f"The test year {test.first_year} is among the fitted years, {fitted.period}; "
            "choose one outside them."
        )
    means, real = real_year(test, day_starts)
    market = fit_market(fitted)
    evolving, fixed = (predict(market, shape, means) for shape in SHAPES)
    return Trial(zone, fitted.period, test.first_year, real, evolving, fixed)


def real_year(test: History, day_starts: Array) -> tuple[YearMeans, PriceShape]:
    lack = test.lacking_season(test.price_eur_mwh, "prices")
    if lack := f"it needs {lack}" if lack else what_zone_lacks(test):
        raise InputError(f"{test.first_year} cannot be tested: {lack}. Choose another year.")
    assert test.zone is not None
    means = YearMeans(*(float(np.nanmean(each)) for each in (test.price_eur_mwh, *test.zone)))
    if not 1 <= means.price_eur_mwh <= 1000:
        raise InputError(
            f"The mean price of {test.first_year} is outside 1 to 1,000 EUR/MWh; check its unit."
        )
    real = price_shape(test.price_eur_mwh, test.capacity_factor, test.zone.solar_mw, day_starts)
    return means, real


def fit_market(history: History) -> Market:
    # Over its own peak, as that of the whole file may lie in the test year.
    wind = history.capacity_factor / max(np.nanmax(history.capacity_factor), 1e-9)
    history = History(history.first_year, history.price_eur_mwh, wind, history.zone)
    history.check_fittable()
    if lack := why_no_residual_load(history):
        raise InputError(f"{history.period} cannot be fitted: {lack}. Choose other years.")
    two_factor = fit_two_factor(history)
    return Market(
        model="two_factor",
        price_level="forward",
        swings="scale",
        two_factor=two_factor,
        residual_load=fit_residual_load(history, two_factor),
        fitted_capacity_factor=round(float(np.nanmean(wind)), 4),
    )


def predict(
    market: Market, shape: Shape, means: YearMeans, settings: Settings = SETTINGS
) -> PriceShape:
    """The valuation's own simulation, with the means as its forward curve and its outlook."""
    year = int(market.residual_load.year) + 1  # an outlook starts after the fit
    wind_twh, solar_twh, demand_twh = (TWH_PER_MW * mw for mw in means[1:])
    told = {
        "shape": shape,
        "forward_curve": ((year, means.price_eur_mwh),),
        "outlook_table": (OutlookRow("central", year, wind_twh, solar_twh, demand_twh, 0, 0),),
    }
    return one_year(market.model_copy(update=told), year, settings)


def errors(model: PriceShape, real: PriceShape) -> Array:
    """The two capture rates less the real ones; then spread and margin over theirs, less one."""
    gaps = np.subtract(model, real)[:4]
    return gaps / np.maximum(
        [1, 1, real.daily_spread_eur_mwh, real.electrolyser_margin_eur_mw], 1e-9
    )


def mean_errors(trials: Sequence[Trial], shape: Shape) -> Array:
    return np.abs([errors(getattr(trial, shape), trial.real) for trial in trials]).mean(axis=0)


@cache
def stored_trials() -> list[Trial]:
    """Each with the settings that the other zones chose; see `benchmarks/backtests.py`."""
    return [
        Trial(**each | {name: PriceShape(*each[name]) for name in ("real", *SHAPES)})
        for each in tomllib.loads(STORED.read_text("utf-8"))["trials"]
    ]
