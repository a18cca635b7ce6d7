"""From real hours to a market that every valuation can use."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from ..errors import InputError
from ..files.data_sets import data_set_id
from ..market.fit_published import PublishedFit, fit_published
from ..market.fit_residual_load import fit_residual_load, why_no_residual_load
from ..market.fit_two_factor import fit_two_factor
from ..market.history import History
from ..market.price_shape import price_shape
from ..scenario import Scenario, with_values
from ..scenario.catalogue import INPUTS, flatten
from ..scenario.fitted_markets import placeholder_outlooks, whole_market
from ..scenario.markets import PastYear, ResidualLoad, TwoFactor
from ..scenario.money_years import in_valuation_money
from .parallel import Progress, ignore_progress

_MOST_PAST_YEARS = 12  # they travel in links


@dataclass(frozen=True)
class Calibration:
    history: History
    published: PublishedFit
    two_factor: TwoFactor
    residual_load: ResidualLoad | None = None

    @property
    def shape_note(self) -> str:
        """What the two-factor model will do with these hours."""
        if self.residual_load is None:
            return f"The shape stays fixed: {why_no_residual_load(self.history)}."
        return (
            "Solar and load were fitted too, so the two-factor market changes with its outlook. "
            "That table is a placeholder; enter your own."
        )

    def market_values(self, model: str, name: str, credit: str = "") -> dict[str, Any]:
        """What a market file holds. The forward curve is the last year's mean, in today's money."""
        history = self.history
        levels = history.price_levels_eur_mwh
        last_year = history.first_year + history.hours.years - 1
        last_eur_mwh = in_valuation_money(float(levels[np.isfinite(levels)][-1]), last_year)
        mean_wind = round(float(np.nanmean(history.capacity_factor)), 4)
        wind_range = INPUTS["wind.mean_capacity_factor"].description
        values = {
            "wind.mean_capacity_factor": float(np.clip(mean_wind, wind_range.low, wind_range.high)),
            "market.name": f"{name[:150]} {history.period}",
            "market.credit": credit,
            "market.model": model,
            "market.forward_curve": [[last_year, round(min(max(last_eur_mwh, 1), 1000), 1)]],
            "market.fitted_price_eur_mwh": round(float(np.nanmean(history.price_eur_mwh)), 2),
            "market.fitted_capacity_factor": mean_wind,
            "market.wind_is_one_site": history.is_of_one_site,
            "market.past_years": past_years(history),
        }
        if model == "two_factor":
            values |= flatten(self.two_factor, "market.two_factor.")
            if self.residual_load:
                values |= flatten(self.residual_load, "market.residual_load.")
                values["market.outlook_table"] = placeholder_outlooks(self.residual_load)
        elif model == "weeks":
            values["market.data_set"] = data_set_id(history)
        else:
            values["market.origin_year"] = history.first_year
            values["market.correlation"] = round(
                float(np.clip(self.published.correlation, -0.99, 0.99)), 4
            )
            for series, fit in (("price", self.published.price), ("wind", self.published.wind)):
                values |= {
                    f"market.{series}.{key}": np.round(value, 5).tolist()
                    for key, value in fit.process_values().items()
                }
        try:
            with_values(Scenario(), whole_market(values))
        except InputError as error:
            raise InputError(
                f"These hours give a market outside the model's range: {error} Try other years or "
                "another model."
            ) from None
        return values


def calibrate(history: History, progress: Progress = ignore_progress) -> Calibration:
    history.check_fittable()
    published = fit_published(history)
    progress(0.7)
    two_factor = fit_two_factor(history)
    if why_no_residual_load(history):
        return Calibration(history, published, two_factor)
    return Calibration(history, published, two_factor, fit_residual_load(history, two_factor))


def past_years(history: History) -> tuple[PastYear, ...]:
    """Those that have every season, and a mean price that a capture rate can be taken of."""
    found = []
    for start, end in pairwise(history.hours.year_starts):
        year = history.between(start, end)
        price_eur_mwh, wind = year.price_eur_mwh, year.capacity_factor
        if year.lacking_season(price_eur_mwh + wind, "") or np.nanmean(price_eur_mwh) < 1:
            continue
        solar = year.zone.solar_mw if year.zone else np.full(end - start, np.nan)
        shape = price_shape(price_eur_mwh, wind, None if year.lacking_season(solar, "") else solar)
        found.append(
            PastYear(
                year.first_year,
                round(float(np.nanmean(price_eur_mwh)), 1),
                round(float(np.nan_to_num(shape.wind_capture)), 3),
                round(float(np.nan_to_num(shape.solar_capture)), 3),
                round(shape.negative_hours),
                round(shape.daily_spread_eur_mwh, 1),
            )
        )
    return tuple(found[-_MOST_PAST_YEARS:])
