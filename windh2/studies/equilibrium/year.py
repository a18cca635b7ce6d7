"""A year of hourly load and renewable output, and its reduction to fewer steps."""

import heapq
from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ..common import equations

HOURS = equations.HOURS
RENEWABLES = {"wind_onshore": "Onshore wind", "wind_offshore": "Offshore wind", "solar": "Solar"}
SERIES = {"load": "Load", **RENEWABLES}


@dataclass(frozen=True)
class Year:
    name: str
    first_hour: int  # since 1970, in UTC
    mean_load_gw: float
    shapes: dict[str, Array]  # of SERIES, each with a mean of one
    remarks: tuple[str, ...] = ()

    @property
    def load_gw(self) -> Array:
        return self.mean_load_gw * self.shapes["load"]

    def renewable_gw(self, supply: float) -> Array:
        """Before curtailment: `supply` times the load's energy, a third from each source."""
        return supply * self.mean_load_gw * np.mean([self.shapes[n] for n in RENEWABLES], axis=0)


def step_starts(hourly: Array, steps: int) -> Array:
    """The first hours of `steps` runs of similar hours, by Ward's merging of neighbours.

    Unlike a sample of days, this keeps the year's energy and the order that storage needs.
    """
    count = len(hourly)
    sums, ends = hourly.tolist(), list(range(1, count + 1))
    before = list(range(-1, count))

    def merger(left: int) -> tuple[float, int, int, int]:
        right = ends[left]
        first, second = right - left, ends[right] - right
        gap = sums[left] / first - sums[right] / second
        return gap * gap * first * second / (first + second), left, right, ends[right]

    queue = [merger(hour) for hour in range(count - 1)]
    heapq.heapify(queue)
    while count > steps:
        _, left, right, end = heapq.heappop(queue)
        if ends[left] != right or ends[right] != end:
            continue  # one of the two has been merged since
        sums[left] += sums[right]
        ends[left], ends[right], before[end] = end, 0, left
        count -= 1
        if left > 0:
            heapq.heappush(queue, merger(before[left]))
        if end < len(hourly):
            heapq.heappush(queue, merger(left))
    return np.flatnonzero(ends)
