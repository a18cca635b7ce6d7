"""Loads or compiles every kernel and solver, so that no task has to."""

import numpy as np

from windh2.finance.returns import first_zero
from windh2.scenario import change, preset
from windh2.valuation import operation
from windh2.valuation.design import value_design
from windh2.valuation.surface import npv_surface


def warm_up() -> None:
    """What the first page needs comes first."""
    scenario = change(preset("investor"), {"simulation.paths": 128, "project.lifetime_years": 2})
    npv_surface(scenario, [4, 5], [0, 0.1])
    operation.wind_duration(scenario)
    first_zero(np.arange(2.0), np.array([-1.0, 1.0]))
    fitted = change(scenario, {"battery.energy_mwh": 1, "contract.kind": "cfd"})
    npv_surface(fitted, [4, 5], [0, 0.1]).npv_per_mw_at(0, 1)
    value_design(change(fitted, {"market.preset": "published"}))
    scenario = change(fitted, {"simulation.paths": 2})
    npv_surface(scenario, [4, 5], [0, 0.1])
    value_design(
        change(scenario, {"market.preset": "published", "wind.curtailment_pattern": "every_hour"})
    )
    owing = {"hydrogen.offtake_t_year": 500, "store.capacity_t": 1, "solar.capacity_mw": 10}
    value_design(change(scenario, owing))
    operation.wind_duration(change(scenario, owing))
