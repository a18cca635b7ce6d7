"""The surface and the full dispatch, each against a baseline that runs in turns with it."""

import subprocess
import sys
from collections.abc import Callable, Iterator
from unittest.mock import patch

import numba
import numpy as np

from tests.references import plain_valuation
from tests.references.every_hour import EVERYTHING
from windh2.arrays import Array
from windh2.scenario import Scenario, change, preset
from windh2.valuation.design import value_design
from windh2.valuation.memory import forget
from windh2.valuation.simulator import Simulator
from windh2.valuation.surface import npv_surface

from .timing import against_baseline, draw_normals, in_turns, median_seconds, seconds, verdict

PRICES, CAPACITIES = np.linspace(3, 4, 11), np.linspace(0, 1, 21)
PUBLISHED, INVESTOR = preset("published"), preset("investor")
_PEAK_MEMORY = """
from benchmarks.engine import *
from components.jobs.tasks import SURFACE
{}
print(next(line for line in open("/proc/self/status") if line.startswith("VmHWM")).split()[1])
"""
Work = Callable[[], object]


def surface(scenario: Scenario, prices: Array = PRICES, sizes: Array = CAPACITIES) -> Work:
    return lambda: npv_surface(scenario, prices, sizes)


def with_paths(scenario: Scenario, paths: int) -> Scenario:
    return change(scenario, {"simulation.paths": paths})


def _one_path_in_numpy() -> None:
    path = Simulator(with_paths(PUBLISHED, 2)).path(0)
    plain_valuation.surface_of_path(
        PUBLISHED, path.price_eur_mwh, path.capacity_factor, PRICES, CAPACITIES
    )


def _on_threads(count: int) -> Work:
    def work() -> None:
        with patch.object(numba.config, "NUMBA_NUM_THREADS", count):
            surface(PUBLISHED)()

    return work


def _uncached(work: Work) -> Work:
    def run() -> None:
        forget()
        work()

    return run


def _timed(label: str, work: Work, divisor: int | None = None) -> tuple[str, ...]:
    """Each round of the baseline is followed by three of the work."""
    run = _uncached(work)
    run()
    baseline, ours = np.median(
        [(seconds(draw_normals), median_seconds(run, 3)) for _ in range(3)], 0
    )
    time, share, target = against_baseline(ours, baseline, divisor or 1)
    return label, time, share, target if divisor else ""


def _ratio(
    label: str, work: Work, name: str, baseline: Work, most: float | None = None
) -> tuple[str, ...]:
    ours, _, ratio = in_turns(_uncached(work), _uncached(baseline), 11)
    return (
        label,
        f"{ours:.2f} s",
        f"{ratio:.2f} times {name}",
        verdict(f"{most:g} times", ratio <= most) if most else "",
    )


def _memory(label: str, code: str) -> tuple[str, ...]:
    peak_mb = int(subprocess.check_output([sys.executable, "-c", _PEAK_MEMORY.format(code)])) / 977
    return label, f"{peak_mb:.0f} MB", "", verdict("1,500 MB", peak_mb < 1500)


def design(scenario: Scenario) -> Work:
    return lambda: value_design(scenario)


def rows() -> Iterator[tuple[str, ...]]:
    yield "Work, with nothing cached", "Median", "Ratio", "Target"
    with_battery = change(INVESTOR, {"battery.energy_mwh": 50})
    yield _timed("Default valuation", design(INVESTOR), 10)
    yield _timed("The same with a 50 MWh battery", design(with_battery), 4)
    yield _timed("The same with everything on", design(change(INVESTOR, EVERYTHING)), 2)
    fast = change(PUBLISHED, {"simulation.method": "fast"})
    yield _timed("Published surface, 11 x 21 cells, fast", surface(fast), 25)
    errors = [npv_surface(each, PRICES, CAPACITIES).stderr_per_mw for each in (fast, PUBLISHED)]
    worst = (errors[0] / errors[1]).max()
    yield (
        "Its error in the worst cell",
        "",
        f"{worst:.2f} times that of 1,600 plain paths",
        verdict("1 time", worst <= 1),
    )
    yield _timed("Published surface, every hour", surface(PUBLISHED))
    _, one_path, ratio = in_turns(surface(PUBLISHED), _one_path_in_numpy, 3)
    yield (
        "The same in plain NumPy: one path times 1,600",
        f"{1600 * one_path:,.0f} s",
        f"{1600 / ratio:,.0f} times as long",
        "",
    )
    yield _ratio("The same on one thread", _on_threads(1), "two threads", _on_threads(2))
    slow = change(INVESTOR, {"simulation.method": "every_hour", "simulation.paths": 1600})
    yield _timed("Default valuation, every hour of 1,600 paths", design(slow))
    fewer, more = (design(with_paths(INVESTOR, paths)) for paths in (2000, 20_000))
    yield _ratio("Default valuation, 20,000 paths", more, "2,000 paths", fewer, 10)
    if sys.platform == "linux":
        yield _memory(
            "Peak memory: the dashboard's surface", "SURFACE.compute(INVESTOR, lambda _: None)"
        )
        yield _memory(
            "The same and a design with a battery, at 20,000 paths",
            "most = change(with_paths(INVESTOR, 20_000), {'battery.energy_mwh': 50})\n"
            "SURFACE.compute(most, lambda _: None), design(most)()",
        )
