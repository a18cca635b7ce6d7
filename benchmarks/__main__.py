"""Prints the tables that the docs quote."""

import argparse
import platform
from pathlib import Path

import numba

from . import (
    accuracy,
    agreement,
    backtests,
    best_plant,
    dispatch,
    engine,
    equilibrium,
    kernels,
    latency,
    load,
    markets,
    outside,
    pysam,
    release,
)

PARTS = {
    "engine": engine.rows,
    "dispatch": dispatch.rows,
    "kernels": kernels.rows,
    "latency": latency.rows,
    "release": release.rows,
    "load": load.rows,
    "load-sites": load.site_rows,
    "load-celery": load.celery_rows,
    "pysam": pysam.rows,
    "isea": outside.battery_rows,
    "acer": outside.hydrogen_rows,
    "bias": agreement.bias_rows,
    "foresight": agreement.foresight_rows,
    "errors": agreement.error_rows,
    "accuracy": accuracy.rows,
    "best-plant": best_plant.rows,
    "best-plant-time": best_plant.time_rows,
    "markets": markets.rows,
    "backtests": backtests.rows,
    "quarters": markets.quarter_hour_rows,
    "farms": markets.farm_rows,
    "fitting": markets.speed_rows,
    "equilibrium": equilibrium.time_rows,
    "equilibrium-steps": equilibrium.step_rows,
}


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.processor())


parser = argparse.ArgumentParser("python -m benchmarks")
parser.add_argument("--only", choices=PARTS)
only = parser.parse_args().only
print(
    f"{processor()}, {numba.config.NUMBA_NUM_THREADS} threads, "
    f"Python {platform.python_version()}, Numba {numba.__version__}"
)
for name in [only] if only else PARTS:
    print()
    for number, row in enumerate(PARTS[name]()):
        print(f"| {' | '.join(row)} |", flush=True)
        if number == 0:
            print("|---" * len(row) + "|")
