"""Timing on a machine whose speed drifts."""

import time
from collections.abc import Callable

import numpy as np


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def median_seconds(work: Callable[[], object], rounds: int) -> float:
    return float(np.median([seconds(work) for _ in range(rounds)]))


def in_turns(
    work: Callable[[], object], baseline: Callable[[], object], rounds: int
) -> tuple[float, float, float]:
    """Median seconds of both, and the median of each round's work over its baseline."""
    work()
    pairs = np.array([(seconds(work), seconds(baseline)) for _ in range(rounds)])
    return *np.median(pairs, axis=0), float(np.median(pairs[:, 0] / pairs[:, 1]))


def draw_normals() -> None:
    """The baseline B: one core of NumPy draws the published run's two normals an hour."""
    generator, normals = np.random.default_rng(0), np.empty((2, 262_992))
    for _ in range(1600):
        generator.standard_normal(out=normals)


def against_baseline(ours: float, baseline: float, divisor: int) -> tuple[str, str, str]:
    """The time, the same as a share of B, and whether that is within B over the divisor."""
    return (
        f"{ours:.2f} s",
        f"B/{baseline / ours:.1f} of {baseline:.1f} s",
        verdict(f"B/{divisor}", ours <= baseline / divisor),
    )


def verdict(target: str, is_met: bool) -> str:
    return f"{target}: {'met' if is_met else '**missed**'}"
