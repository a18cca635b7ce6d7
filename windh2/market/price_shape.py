"""The figures that describe the pattern of a year's prices."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array

YEAR_HOURS = 8760
_ELECTROLYSER_BID = 0.8  # times the year's mean price


class PriceShape(NamedTuple):
    """A capture rate is the output-weighted price over the mean price."""

    wind_capture: float
    solar_capture: float
    daily_spread_eur_mwh: float
    electrolyser_margin_eur_mw: float
    negative_hours: float


def price_shape(
    price_eur_mwh: Array, wind: Array, solar: Array | None, day_starts: Array | None = None
) -> PriceShape:
    """Of hours with NaN in gaps, scaled to one year. Days have 24 hours unless their starts say."""
    known = np.isfinite(price_eur_mwh)
    mean_eur_mwh = price_eur_mwh[known].mean(dtype=float)

    def capture(output: Array | None) -> float:
        if output is None or not (output[known] > 0).any():
            return np.nan
        both = known & np.isfinite(output)
        value = (price_eur_mwh[both] * output[both]).sum(dtype=float)
        return float(value / output[both].sum(dtype=float) / mean_eur_mwh)

    starts = np.arange(0, len(known), 24) if day_starts is None else day_starts
    spreads = np.fmax.reduceat(price_eur_mwh, starts) - np.fmin.reduceat(price_eur_mwh, starts)
    margins = np.maximum(_ELECTROLYSER_BID * mean_eur_mwh - price_eur_mwh[known], 0)
    return PriceShape(
        capture(wind),
        capture(solar),
        float(np.nanmean(spreads, dtype=float)),
        float(YEAR_HOURS * margins.mean()),
        float(YEAR_HOURS * (price_eur_mwh[known] < 0).mean()),
    )
