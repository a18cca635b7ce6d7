"""Duration curves of wind and solar output."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Array
from .equations import HOURS

BANDS = 730  # of 12 hours
SUMMARY_BANDS = 73  # of 120 hours, for charts and stored curves


@dataclass(frozen=True, eq=False)
class Profile:
    """One region's year. `curve` is output over its mean, in equal bands from the best hour on."""

    technology: str
    region: str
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
    def by_region(self) -> dict[str, "Pool"]:
        regions = sorted({profile.region for profile in self.profiles})
        return {
            region: Pool([p for p in self.profiles if p.region == region]) for region in regions
        }

    @cached_property
    def summary_curves(self) -> Array:
        return self.curves.reshape(len(self.curves), SUMMARY_BANDS, -1).mean(axis=2)
