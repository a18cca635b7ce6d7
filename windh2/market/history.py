"""Real hours of price and wind, laid on whole calendar years of the market's standard time."""

import calendar
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..timeline import MEAN_YEAR_HOURS, Timeline, timeline

_LONGEST_BRIDGED_HOURS = 3
_FEWEST_DAYS_A_MONTH = 10
# Real farms are this idle for 13 to 25% of hours, and fleets for at most 6% (western Denmark).
_IDLE_BELOW, _LEAST_IDLE_SHARE_OF_A_SITE = 0.02, 0.08


class ZoneHours(NamedTuple):
    """Of the whole market. Wind is onshore and offshore."""

    wind_mw: Array
    solar_mw: Array
    load_mw: Array


@dataclass(frozen=True, eq=False)
class History:
    """NaN where there is no value."""

    first_year: int
    price_eur_mwh: Array
    capacity_factor: Array
    zone: ZoneHours | None = None

    @property
    def hours(self) -> Timeline:
        return timeline(self.first_year, round(len(self.price_eur_mwh) / MEAN_YEAR_HOURS))

    @property
    def period(self) -> str:
        last_year = self.first_year + self.hours.years - 1
        return f"{self.first_year}-{last_year}" if last_year > self.first_year else str(last_year)

    @cached_property
    def whole_days(self) -> "History":
        """Gaps of up to three hours bridged; a day that still lacks a value is left out whole."""
        price, wind = _bridged(self.price_eur_mwh), _bridged(self.capacity_factor)
        broken = np.isnan(price + wind).reshape(-1, 24).any(axis=1).repeat(24)
        return History(
            self.first_year, np.where(broken, np.nan, price), np.where(broken, np.nan, wind)
        )

    @cached_property
    def price_levels_eur_mwh(self) -> Array:
        return yearly_levels(self.price_eur_mwh)

    @cached_property
    def last_year(self) -> "History":
        """The last twelve months with price and wind, or all if those lack a season."""
        end = np.flatnonzero(np.isfinite(self.whole_days.price_eur_mwh))[-1] + 1
        last_february = self.year_of(max(end - 24 * 60, 0))
        start = max(end - 24 * (365 + calendar.isleap(last_february)), 0)
        recent = self.between(start, end)
        return self if recent.lacking_season(recent.whole_days.price_eur_mwh, "") else recent

    def year_of(self, hour: int) -> int:
        return self.first_year + int(self.hours.year_starts.searchsorted(hour, "right")) - 1

    def between(self, start: int, end: int) -> "History":
        """These hours, on the calendar years that they touch."""
        first, last = (self.year_of(hour) - self.first_year for hour in (start, end - 1))
        kept = np.arange(*self.hours.year_starts[[first, last + 1]])

        def cut(series: Array) -> Array:
            return np.where((kept >= start) & (kept < end), series[kept], np.nan)

        zone = self.zone and ZoneHours(*map(cut, self.zone))
        price, wind = cut(self.price_eur_mwh), cut(self.capacity_factor)
        return History(self.first_year + first, price, wind, zone)

    @property
    def is_of_one_site(self) -> bool:
        wind = self.capacity_factor[np.isfinite(self.capacity_factor)]
        return bool((wind < _IDLE_BELOW).mean() > _LEAST_IDLE_SHARE_OF_A_SITE)

    def lacking_season(self, series: Array, name: str) -> str:
        """Empty if each calendar month has enough days of this series."""
        days = np.add.reduceat(np.isfinite(series), self.hours.month_starts[:-1]) // 24
        days_by_month = days.reshape(-1, 12).sum(axis=0)
        month = int(days_by_month.argmin())
        return (days_by_month[month] < _FEWEST_DAYS_A_MONTH).item() * (
            f"at least {_FEWEST_DAYS_A_MONTH} whole days of {name} in each calendar month, and "
            f"{calendar.month_name[month + 1]} has {days_by_month[month]}"
        )

    def check_fittable(self) -> None:
        if lack := self.lacking_season(self.whole_days.price_eur_mwh, "price and wind"):
            raise InputError(f"A fit needs every season: {lack}. Add a full year of data.")
        levels = self.price_levels_eur_mwh
        if np.nanmin(levels) < 1 or np.nanmax(levels) > 1000:
            raise InputError(
                "A year's mean price is outside 1 to 1,000 EUR/MWh; check the price's unit."
            )
        if np.nanmean(self.capacity_factor) < 0.01:
            raise InputError(
                "The mean capacity factor is below 1%; check the wind's unit and the farm's "
                "capacity."
            )
        for name, series in (("price", self.price_eur_mwh), ("wind", self.capacity_factor)):
            if np.nanstd(series) < 1e-6:
                raise InputError(
                    f"The {name} never changes, so there is nothing to fit; check its column."
                )


def yearly_levels(series: Array) -> Array:
    """For each hour, the mean of its twelve months or so, so that seasons stay in."""
    known, levels = np.flatnonzero(np.isfinite(series)), np.full(len(series), np.nan)
    for block in np.array_split(known, max(round(len(known) / MEAN_YEAR_HOURS), 1)):
        levels[block] = series[block].mean()
    return levels


def _bridged(series: Array) -> Array:
    known = np.flatnonzero(np.isfinite(series))
    if len(known) == 0:
        return series
    every = np.arange(len(series))
    gap_hours = np.concatenate([[np.inf], np.diff(known) - 1, [np.inf]])[
        np.searchsorted(known, every)
    ]
    return np.where(
        gap_hours <= _LONGEST_BRIDGED_HOURS, np.interp(every, known, series[known]), series
    )


def autocorrelation(series: Array, lags: Array) -> Array:
    """Along the last axis, over the pairs of hours that both have a value."""
    centred = series - np.nanmean(series)
    known, filled = np.isfinite(centred), np.nan_to_num(centred)
    covariances = [
        (filled[..., lag:] * filled[..., :-lag]).sum()
        / max((known[..., lag:] & known[..., :-lag]).sum(), 1)
        for lag in lags
    ]
    return np.array(covariances) / max(float(np.nanvar(series)), 1e-12)
