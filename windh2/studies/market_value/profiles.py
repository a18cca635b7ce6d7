"""Output duration curves, and the file of those that come with the product."""

import json
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

import numpy as np

from ...arrays import Array
from .equations import HOURS

TECHNOLOGIES = {"solar": "Solar", "wind_onshore": "Onshore wind", "wind_offshore": "Offshore wind"}
BANDS = 730  # of 12 hours
SUMMARY_BANDS = 73  # of 120 hours, for charts and the built-in file
BUILT_IN = Path(__file__).with_name("duration_curves.toml")
_UNITS = 1000  # the file holds thousandths of the year's mean


@dataclass(frozen=True, eq=False)
class Profile:
    """One place's year. `curve` is output over its mean, in equal bands from the best hour on."""

    technology: str
    place: str
    year: int
    curve: Array


def duration_curve(output: Array) -> Array:
    """From a year's hours in any unit and order. Their number need not be 8,760."""
    totals = np.append(0, np.cumsum(np.sort(output)[::-1]))
    edges = np.interp(np.linspace(0, len(output), BANDS + 1), np.arange(len(totals)), totals)
    return np.diff(edges) * BANDS / totals[-1]


class Pool:
    """The profiles of one technology that a draw picks from."""

    def __init__(self, profiles: Sequence[Profile]) -> None:
        self.profiles = profiles
        self.curves = np.array([profile.curve for profile in profiles])
        self.bands = self.curves.shape[1]
        # An empty band at the end serves a whole year of zero prices.
        shares = np.pad(self.curves / self.curves.sum(axis=1, keepdims=True), ((0, 0), (0, 1)))
        self._within = shares.astype(np.float32).ravel()
        self._from_here = np.cumsum(shares[:, ::-1], axis=1)[:, ::-1].astype(np.float32).ravel()

    def paid_share(self, profile: Array, zero_price_hours: Array) -> Array:
        """The share of each numbered profile's output that lies outside its best hours."""
        position = zero_price_hours / HOURS * self.bands
        band = np.floor(position)
        cell = (profile * (self.bands + 1) + band).astype(np.intp)
        return self._from_here.take(cell) - (position - band) * self._within.take(cell)

    def mean_paid_share(self, zero_price_hours: float) -> float:
        everyone = np.arange(len(self.profiles))
        return float(self.paid_share(everyone, np.asarray(zero_price_hours)).mean())

    def peak_over_mean(self, hours: float) -> float:
        """Output in the best hours over the year's mean: the ratio in equation 5."""
        hours = max(hours, 1)
        return (1 - self.mean_paid_share(hours)) * HOURS / hours

    @cached_property
    def by_place(self) -> dict[str, "Pool"]:
        places = sorted({profile.place for profile in self.profiles})
        return {place: Pool([p for p in self.profiles if p.place == place]) for place in places}

    @cached_property
    def summary_curves(self) -> Array:
        return self.curves.reshape(len(self.curves), SUMMARY_BANDS, -1).mean(axis=2)


@dataclass(frozen=True, eq=False)
class ProfileSet:
    source: str
    profiles: Sequence[Profile]
    remarks: Sequence[str] = ()

    @cached_property
    def pools(self) -> dict[str, Pool]:
        """Only of the technologies that are there."""
        found = {name: [p for p in self.profiles if p.technology == name] for name in TECHNOLOGIES}
        return {name: Pool(profiles) for name, profiles in found.items() if profiles}

    @property
    def extent(self) -> str:
        years = [profile.year for profile in self.profiles]
        period = "-".join(dict.fromkeys(map(str, (min(years), max(years)))))
        places = sorted({profile.place for profile in self.profiles})
        where = ", ".join(places) if len(places) <= 8 else f"{len(places)} places"
        return f"{len(years)} profile{'s' * (len(years) > 1)} of {where}, {period}"

    def as_toml(self) -> str:
        lines = [
            "# Written by `windh2 study market-value --save-curves`.",
            f"# Mean output in each {HOURS // SUMMARY_BANDS} hours of a year, best hours first, "
            "in thousandths of the year's mean.",
            f"source = {_quoted(self.source)}",
            "curves = [",
        ]
        for technology, pool in self.pools.items():
            for profile, curve in zip(pool.profiles, pool.summary_curves, strict=True):
                bands = ",".join(f"{_UNITS * band:z.0f}" for band in curve)
                lines.append(
                    f'["{technology}", {_quoted(profile.place)}, {profile.year}, [{bands}]],'
                )
        return "\n".join([*lines, "]", ""])


def _quoted(words: str) -> str:
    return json.dumps(words, ensure_ascii=False)


@cache
def built_in_profiles() -> ProfileSet:
    stored = tomllib.loads(BUILT_IN.read_text(encoding="utf-8"))
    profiles = [
        Profile(technology, place, year, np.array(bands) / _UNITS)
        for technology, place, year, bands in stored["curves"]
    ]
    return ProfileSet(stored["source"], profiles)
