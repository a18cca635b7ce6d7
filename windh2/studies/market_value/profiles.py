"""Sets of profiles, and the file of those that come with the product."""

import json
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

import numpy as np

from ..common.duration import SUMMARY_BANDS, Pool, Profile
from ..common.equations import HOURS

TECHNOLOGIES = {"solar": "Solar", "wind_onshore": "Onshore wind", "wind_offshore": "Offshore wind"}
BUILT_IN = Path(__file__).with_name("duration_curves.toml")
_UNITS = 1000  # the file holds thousandths of the year's mean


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
        regions = sorted({profile.region for profile in self.profiles})
        where = ", ".join(regions) if len(regions) <= 8 else f"{len(regions)} regions"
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
                    f'["{technology}", {_quoted(profile.region)}, {profile.year}, [{bands}]],'
                )
        return "\n".join([*lines, "]", ""])


def _quoted(words: str) -> str:
    return json.dumps(words, ensure_ascii=False)


@cache
def built_in_profiles() -> ProfileSet:
    stored = tomllib.loads(BUILT_IN.read_text(encoding="utf-8"))
    profiles = [
        Profile(technology, region, year, np.array(bands) / _UNITS)
        for technology, region, year, bands in stored["curves"]
    ]
    return ProfileSet(stored["source"], profiles)
