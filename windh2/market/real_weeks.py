"""Years put together from real weeks, price and wind together. It assumes no model."""

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..timeline import WEEK_HOURS, Timeline
from . import randomness
from .history import History

_MONDAY = 1
_SEASON_YEARS = 21 / 365  # a week is drawn from within three weeks of its time of year


class RealWeeks:
    def __init__(self, history: History, hours: Timeline) -> None:
        days = history.whole_days
        mondays = np.flatnonzero(days.hours.weekday[: 1 - WEEK_HOURS : 24] == _MONDAY) * 24
        weeks = mondays[:, None] + np.arange(WEEK_HOURS)
        weeks = weeks[np.isfinite(days.price_eur_mwh[weeks]).all(axis=1)]
        self._price = (days.price_eur_mwh / days.price_levels_eur_mwh)[weeks].astype(np.float32)
        self._wind = days.capacity_factor[weeks].astype(np.float32)

        self._lead_hours = 24 * int((hours.weekday[0] - _MONDAY) % 7)
        self._hours = hours.hours
        starts = np.arange(-self._lead_hours, hours.hours, WEEK_HOURS).clip(0)
        apart = np.subtract.outer(
            hours.elapsed_years[starts], days.hours.elapsed_years[weeks[:, 0]]
        )
        in_season = np.abs((apart + 0.5) % 1 - 0.5) <= _SEASON_YEARS
        self._choices = in_season.sum(axis=1).astype(np.uint64)
        if not self._choices.all():
            raise InputError(
                "Some season has no whole week of price and wind to draw from; "
                "fill the gaps, or use the two-factor model."
            )
        self._candidates = np.argsort(~in_season, axis=1, kind="stable")

    def draw(self, seed: int, path: int) -> tuple[Array, Array]:
        picks = (
            randomness.random_bits(seed, path, randomness.HOURLY, len(self._choices))
            % self._choices
        )
        weeks = self._candidates[np.arange(len(picks)), picks]
        hours = slice(self._lead_hours, self._lead_hours + self._hours)
        return self._price[weeks].ravel()[hours], self._wind[weeks].ravel()[hours]
