"""Finding the best point of a grid that is too large to try in full.

A wide spread of points comes first. Then a quadratic through the points near the best one says
which to try next. Its cross terms find sizes that pay only together, and it can follow the edge of
a least share, where a step in any one size is a loss.
"""

import itertools
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import scipy

from ...arrays import Array
from .estimate import Estimate

Point = tuple[int, ...]  # a rung of each ladder
_SPREAD_PER_LADDER, _REACH, _PATIENCE = 6, 3, 8
_NEGLIGIBLE_SHARE = 1e-4


def firmness(delivered_share: float) -> float:
    """Smoother in the sizes than the share itself, which flattens out towards one."""
    return -float(np.log(1 - delivered_share + _NEGLIGIBLE_SHARE))


def share_at(firmness: float) -> float:
    return float(np.clip(1 + _NEGLIGIBLE_SHARE - np.exp(-firmness), 0, 1))


class Aim(NamedTuple):
    score: Callable[[Estimate], float]  # higher is better
    least_firmness: float = -np.inf

    def rank(self, estimate: Estimate) -> tuple[float, float]:
        missing = min(firmness(estimate.delivered_share) - self.least_firmness, 0)
        return missing, self.score(estimate)


class Climber:
    """All aims share the points that were tried."""

    def __init__(
        self, lengths: Sequence[int], estimates: Callable[[list[Point]], list[Estimate]]
    ) -> None:
        self.tried: dict[Point, Estimate] = {}
        self._lengths, self._estimates = np.array(lengths), estimates
        self._misses: dict[tuple[Aim, Point], int] = {}
        reaches = [range(-_REACH, _REACH + 1) if length > 1 else [0] for length in lengths]
        self._steps = np.array(list(itertools.product(*reaches)))
        count = _SPREAD_PER_LADDER * int((self._lengths > 1).sum())
        spread = scipy.stats.qmc.Halton(len(lengths), scramble=False).random(count + 1)
        self._try([*map(tuple, (spread * lengths).astype(int).tolist())])

    def best(self, aim: Aim) -> Point:
        return max(self.tried, key=lambda point: aim.rank(self.tried[point]))

    def climb(self, aims: Sequence[Aim], most_points: int) -> None:
        while len(self.tried) < most_points:
            if not (points := [point for aim in aims for point in self._next(aim)]):
                return
            self._try(points)

    def _try(self, points: list[Point]) -> None:
        points = list(dict.fromkeys(points))
        self.tried.update(zip(points, self._estimates(points), strict=True))

    def _next(self, aim: Aim) -> list[Point]:
        """What the quadratic expects to beat the best point, or else an untried neighbour."""
        best = self.best(aim)
        offsets = np.array(list(self.tried)) - best
        found = np.array([(firmness(e.delivered_share), aim.score(e)) for e in self.tried.values()])
        here = found[list(self.tried).index(best)]
        weights = (1.0 + (offsets**2).sum(axis=1, keepdims=True)) ** -2
        fit = np.linalg.lstsq(weights * _quadratic(offsets), weights * (found - here), 1e-6)[0]

        reached = self._steps + best
        steps = self._steps[((reached >= 0) & (reached < self._lengths)).all(axis=1)]
        firm, score = (here + np.einsum("st,tk->sk", _quadratic(steps), fit)).T
        missing, to_beat = np.minimum(firm - aim.least_firmness, 0), aim.rank(self.tried[best])
        is_better = (missing > to_beat[0]) | ((missing == to_beat[0]) & (score > to_beat[1]))
        misses = self._misses[aim, best] = self._misses.get((aim, best), 0) + 1
        order = np.lexsort((-score, -missing))
        hopeful = steps[order[is_better[order]]] if misses <= _PATIENCE else []
        neighbours = steps[order[np.abs(steps[order]).sum(axis=1) == 1]]
        points = (tuple((step + best).tolist()) for step in itertools.chain(hopeful, neighbours))
        return list(itertools.islice((each for each in points if each not in self.tried), 1))


def _quadratic(offsets: Array) -> Array:
    first, second = np.triu_indices(offsets.shape[1])
    return np.hstack([offsets, offsets[:, first] * offsets[:, second]]).astype(float)
