"""Spreading paths over the cores."""

import itertools
import os
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import TypeVar

import numba
import numpy as np

Progress = Callable[[float], None]
_Result = TypeVar("_Result")
_FEWEST_CHUNK_PATHS, _MOST_CHUNKS = 8, 64
_threads_started = itertools.count()


def ignore_progress(fraction: float) -> None:
    pass


def part_of(progress: Progress, start: float, end: float) -> Progress:
    return lambda fraction: progress(start + fraction * (end - start))


def _start_on_next_core() -> None:
    """Linux can leave a new thread on its parent's core for longer than a short run takes."""
    if sys.platform == "linux":
        with suppress(OSError):
            cores = sorted(os.sched_getaffinity(0))
            os.sched_setaffinity(0, {cores[next(_threads_started) % len(cores)]})
            os.sched_setaffinity(0, cores)


def map_chunks(
    work: Callable[[range], _Result], paths: int, progress: Progress, size: int | None = None
) -> Iterator[_Result]:
    """Results of fixed chunks of paths, in order, so that sums never depend on the threads."""
    size = size or max(_FEWEST_CHUNK_PATHS, -(-paths // _MOST_CHUNKS))
    chunks = [range(start, min(start + size, paths)) for start in range(0, paths, size)]
    # Freeing one large block teaches glibc's allocator to keep the arrays of a path for the next,
    # instead of returning them to the system and faulting them in again.
    np.empty(30_000_000, np.uint8)
    threads = numba.config.NUMBA_NUM_THREADS  # type: ignore[attr-defined]
    pool = ThreadPoolExecutor(threads, initializer=_start_on_next_core)
    try:
        for chunk, result in zip(chunks, pool.map(work, chunks), strict=True):
            yield result
            progress(chunk.stop / paths)
    finally:
        pool.shutdown(cancel_futures=True)
