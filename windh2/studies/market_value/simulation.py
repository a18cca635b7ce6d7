"""The Monte Carlo. Every run reuses one set of draws, so differences hold little noise."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ..common import equations
from ..common.duration import Pool
from ..common.equations import Numbers, minimum_value_eur_mwh
from .inputs import INPUTS, Ranges
from .profiles import ProfileSet

DRAWS = 1_000_000
SENSITIVITY_DRAWS = 100_000  # for each country, and each value of an input
SEED = 1
_LEVELS = 5
_PERCENTS = np.arange(101)
_BINS = 60
_FINE_BINS = 4096
_BLOCK = 20_000


class Electrolyser(NamedTuple):
    dispatch_eur_mwh: Numbers
    fixed_cost_eur_kw: Numbers
    zero_price_hours: Numbers


def electrolyser(inputs: Mapping[str, Numbers]) -> Electrolyser:
    dispatch = equations.dispatch_price_eur_mwh(
        inputs["hydrogen_price_eur_kg"],
        inputs["variable_cost_eur_kg"],
        inputs["yield_kg_mwh"],
        inputs["supplement_eur_mwh"],
    )
    fixed_cost = equations.annual_fixed_cost_eur_kw(
        inputs["investment_eur_kw"],
        inputs["interest_percent"] / 100,
        inputs["lifetime_years"],
        inputs["fixed_cost_percent"] / 100,
    )
    return Electrolyser(dispatch, fixed_cost, equations.zero_price_hours(fixed_cost, dispatch))


_Draws = list[tuple[Electrolyser, Array]]  # by block; the array picks the profiles


@dataclass(frozen=True)
class Spread:
    """Of the minimum market value, in EUR/MWh."""

    mean: float
    sd: float
    percentiles: Array  # 0 to 100


class Histogram(NamedTuple):
    edges_eur_mwh: Array
    shares: dict[str, Array]


class Sweep(NamedTuple):
    levels: Array
    spreads: dict[str, list[Spread]]  # by technology

    def slope(self, technology: str) -> float:
        """EUR/MWh for each unit of the input, from end to end."""
        first, *_, last = self.spreads[technology]
        return float((last.mean - first.mean) / (self.levels[-1] - self.levels[0]))


@lru_cache(maxsize=1)
def _uniforms(seed: int) -> Array:
    """A row for each input and a last for the profile, in blocks that fit the processor's cache."""
    shape = (DRAWS // _BLOCK, len(INPUTS) + 1, _BLOCK)
    return np.random.default_rng(seed).random(shape, np.float32)


def _counts(blocks: list[Array], top_eur_mwh: float, bins: int) -> Array:
    scale = np.float32(bins / top_eur_mwh)
    return np.sum([np.bincount((each * scale).astype(np.intp), None, bins) for each in blocks], 0)


def _top_eur_mwh(blocks: list[Array]) -> float:
    return 1.001 * max(1, *(float(each.max()) for each in blocks))


def _spread(blocks: list[Array]) -> Spread:
    """Percentiles are counted in fine bins, since sorting would take longer than all the rest."""
    means = np.array([each.mean() for each in blocks], np.float64)
    variance = np.mean([each.var() for each in blocks]) + means.var()
    top_eur_mwh = _top_eur_mwh(blocks)
    below = _counts(blocks, top_eur_mwh, _FINE_BINS).cumsum()
    bins = below.searchsorted(_PERCENTS * (below[-1] - 1) // 100, "right")
    return Spread(float(means.mean()), float(np.sqrt(variance)), bins * top_eur_mwh / _FINE_BINS)


def _values_eur_mwh(pool: Pool, draws: _Draws) -> list[Array]:
    return [
        minimum_value_eur_mwh(
            plants.dispatch_eur_mwh,
            pool.paid_share(np.floor(pick * len(pool.profiles)), plants.zero_price_hours),
        )
        for plants, pick in draws
    ]


class Study:
    """Each part is worked out when it is first asked for."""

    def __init__(self, profiles: ProfileSet, ranges: Ranges, seed: int = SEED) -> None:
        self.profiles, self.ranges, self.seed = profiles, ranges, seed
        self.pools = profiles.pools
        self.base = Electrolyser(*map(float, electrolyser(ranges.centres)))
        self._fixed: dict[tuple[str, float], dict[str, Spread]] = {}

    def base_value_eur_mwh(self, technology: str) -> float:
        """With each input at the centre of its range, as a mean over the profiles."""
        paid_share = self.pools[technology].mean_paid_share(self.base.zero_price_hours)
        return float(minimum_value_eur_mwh(self.base.dispatch_eur_mwh, paid_share))

    def _inputs(self, block: Array) -> dict[str, Numbers]:
        return {
            name: np.float32(low) + np.float32(high - low) * (uniform if high > low else 0)
            for (name, (low, high)), uniform in zip(
                self.ranges.by_name.items(), block[:-1], strict=True
            )
        }

    def _draw(self, count: int, held: dict[str, Numbers]) -> _Draws:
        blocks = _uniforms(self.seed)[: count // _BLOCK]
        return [(electrolyser(self._inputs(block) | held), block[-1]) for block in blocks]

    @cached_property
    def _overall(self) -> tuple[dict[str, Spread], Histogram]:
        draws = self._draw(DRAWS, {})
        drawn = {name: _values_eur_mwh(pool, draws) for name, pool in self.pools.items()}
        top_eur_mwh = max(map(_top_eur_mwh, drawn.values()))
        shares = {name: _counts(each, top_eur_mwh, _BINS) / DRAWS for name, each in drawn.items()}
        spreads = {name: _spread(each) for name, each in drawn.items()}
        return spreads, Histogram(np.linspace(0, top_eur_mwh, _BINS + 1), shares)

    @property
    def by_technology(self) -> dict[str, Spread]:
        return self._overall[0]

    @property
    def histogram(self) -> Histogram:
        return self._overall[1]

    @cached_property
    def by_country(self) -> dict[str, dict[str, Spread]]:
        draws = self._draw(SENSITIVITY_DRAWS, {})
        return {
            name: {
                region: _spread(_values_eur_mwh(local, draws))
                for region, local in pool.by_region.items()
            }
            for name, pool in self.pools.items()
        }

    def country_gap_eur_mwh(self, technology: str) -> float:
        return float(np.ptp([spread.mean for spread in self.by_country[technology].values()]))

    def with_fixed(self, name: str, level: float) -> dict[str, Spread]:
        """One input is held at a level while the others vary."""
        if (name, level) not in self._fixed:
            draws = self._draw(SENSITIVITY_DRAWS, {name: np.float32(level)})
            self._fixed[name, level] = {
                technology: _spread(_values_eur_mwh(pool, draws))
                for technology, pool in self.pools.items()
            }
        return self._fixed[name, level]

    def by_input(self, name: str, levels: int = _LEVELS) -> Sweep:
        held = np.linspace(*self.ranges.sweep(name), levels)
        runs = [self.with_fixed(name, float(level)) for level in held]
        return Sweep(held, {each: [run[each] for run in runs] for each in self.pools})
