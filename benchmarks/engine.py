"""The surface and the full dispatch, each against a baseline that runs in turns with it."""

import subprocess
import sys
from collections.abc import Callable, Iterator
from unittest.mock import patch

import numba
import numpy as np

from tests.references import plain_valuation
from windh2.arrays import Array
from windh2.scenario import Scenario, change, preset
from windh2.valuation.design import value_design
from windh2.valuation.parallel import ignore_progress, map_chunks
from windh2.valuation.simulator import Simulator
from windh2.valuation.surface import npv_surface

from . import dispatch
from .timing import in_turns, verdict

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


def _draw_normals() -> None:
    generator, normals = np.random.default_rng(0), np.empty((2, 262_992))
    for _ in range(1600):
        generator.standard_normal(out=normals)


def _one_path_in_numpy() -> None:
    path = Simulator(with_paths(PUBLISHED, 2)).path(0)
    plain_valuation.surface_of_path(
        PUBLISHED, path.price_eur_mwh, path.capacity_factor, PRICES, CAPACITIES
    )


def _paths_alone() -> None:
    simulator = Simulator(PUBLISHED)

    def draw(numbers: range) -> None:
        for number in numbers:
            simulator.path(number)

    list(map_chunks(draw, PUBLISHED.simulation.paths, ignore_progress, ()))


def _on_threads(count: int) -> Work:
    def work() -> None:
        with patch.object(numba.config, "NUMBA_NUM_THREADS", count):
            surface(PUBLISHED)()

    return work


def _faster(
    label: str, work: Work, name: str, baseline: Work, least: float, rounds: int
) -> tuple[str, ...]:
    ours, theirs, ratio = in_turns(work, baseline, rounds)
    target = verdict(f"{least:g} or more", 1 / ratio >= least)
    return (
        label,
        f"{ours:.2f} s",
        f"{name}: {theirs:.2f} s",
        f"{1 / ratio:.2f} times faster",
        target,
    )


def _longer(
    label: str,
    work: Work,
    most: float | None = None,
    baseline: Scenario = PUBLISHED,
    rounds: int = 5,
) -> tuple[str, ...]:
    ours, theirs, ratio = in_turns(work, surface(baseline), rounds)
    name = "The published surface" if baseline is PUBLISHED else "The `investor` surface"
    target = verdict(f"{most:g} or less", ratio <= most) if most else ""
    return label, f"{ours:.2f} s", f"{name}: {theirs:.2f} s", f"{ratio:.1f} times as long", target


def _memory(label: str, code: str) -> tuple[str, ...]:
    peak_mb = int(subprocess.check_output([sys.executable, "-c", _PEAK_MEMORY.format(code)])) / 977
    return label, f"{peak_mb:.0f} MB", "", "", verdict("under 1,500 MB", peak_mb < 1500)


def rows() -> Iterator[tuple[str, ...]]:
    yield "Work", "Median", "Baseline", "Ratio", "Target"
    drawing = "One-core NumPy drawing two normals an hour"
    yield _faster(
        "Published surface, 11 x 21 cells", surface(PUBLISHED), drawing, _draw_normals, 15, 7
    )
    ours, one_path, ratio = in_turns(surface(PUBLISHED), _one_path_in_numpy, 3)
    plain = f"Plain NumPy valuation, one path times 1,600: {1600 * one_path:,.0f} s"
    yield "The same", f"{ours:.2f} s", plain, f"{1600 / ratio:,.0f} times faster", ""
    yield _longer("Its paths alone, not binned or valued", _paths_alone)
    yield _longer("`investor` surface", surface(INVESTOR), 3)
    yield _longer("Published, 110 x 21 cells", surface(PUBLISHED, np.linspace(3, 4, 110)), 2)
    yield _longer(
        "Published, 35 x 66 cells",
        surface(PUBLISHED, np.linspace(3, 4, 35), np.linspace(0, 1, 66)),
        2,
    )
    yield _longer("Published, 11 x 210 cells", surface(PUBLISHED, sizes=np.linspace(0, 1, 210)), 2)
    wide = surface(INVESTOR, np.linspace(0, 10.9, 110))
    yield _longer("`investor`, 110 x 21 cells", wide, 2, INVESTOR)
    yield _longer("Published, 16,000 paths", surface(with_paths(PUBLISHED, 16_000)), 11)
    if sys.platform == "linux":
        yield _memory("Its peak memory", "surface(with_paths(PUBLISHED, 16_000))()")
        yield _memory(
            "Peak memory of the dashboard's 101 x 21 cells at 16,000 paths",
            "SURFACE.compute(with_paths(INVESTOR, 16_000), lambda fraction: None)",
        )
    yield _faster(
        "Published surface on two threads", _on_threads(2), "One thread", _on_threads(1), 1.7, 9
    )
    with_battery = change(INVESTOR, {"battery.energy_mwh": 50})
    yield _longer("Full dispatch of one design", lambda: value_design(INVESTOR), rounds=3)
    yield _longer("The same with a 50 MWh battery", lambda: value_design(with_battery), rounds=3)
    yield from dispatch.rows()
