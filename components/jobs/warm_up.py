"""Loads every kernel and solver once in the server, so that forked jobs start at once."""

import threading
from typing import Any

import numpy as np

from windh2.finance.returns import first_zero
from windh2.scenario import DEFAULT_PRESET, change, preset
from windh2.valuation import operation
from windh2.valuation.design import value_design
from windh2.valuation.parallel import Progress, ignore_progress
from windh2.valuation.surface import npv_surface

from .computation import Task
from .running import Executor, compute_and_store
from .store import ResultStore
from .tasks import SURFACE


def warm_up() -> None:
    scenario = change(
        preset("investor"),
        {
            "simulation.paths": 2,
            "project.lifetime_years": 2,
            "battery.energy_mwh": 1,
            "contract.kind": "cfd",
        },
    )
    operation.wind_duration(scenario)
    npv_surface(scenario, [4, 5], [0, 0.1])
    first_zero(np.arange(2.0), np.array([-1.0, 1.0]))
    value_design(change(scenario, {"market.preset": "published"}))


def _prepare_first_page(store: ResultStore) -> None:
    """Its preview is made while the first browser still loads Plotly."""
    scenario = preset(DEFAULT_PRESET)
    preview = SURFACE.of(scenario).preview
    if preview and store.get(preview.key) is None:
        compute_and_store(preview, ignore_progress, store)
    operation.wind_duration(scenario)
    warm_up()


def after_warm_up(executor: Executor, store: ResultStore) -> Executor:
    """Warms up in the background, and holds tasks back until then, lest each compile for itself."""
    thread = threading.Thread(target=_prepare_first_page, args=(store,), daemon=True)
    thread.start()

    def run(task: Task[Any], progress: Progress) -> None:
        while thread.is_alive():
            progress(0)
            thread.join(0.1)
        executor(task, progress)

    return run
