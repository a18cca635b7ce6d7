"""The valuations that pages can ask for."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar

from windh2.scenario import Scenario, with_values
from windh2.valuation import comparisons, sensitivity
from windh2.valuation.axes import CAPACITY_STEP, surface_axes
from windh2.valuation.design import value_design
from windh2.valuation.joint_sizing import joint_sizing
from windh2.valuation.parallel import Progress
from windh2.valuation.surface import Surface, npv_surface

from .computation import Computation

_Result = TypeVar("_Result")


def _slider_surface(scenario: Scenario, progress: Progress) -> Surface:
    return npv_surface(scenario, *surface_axes(scenario), progress)


def _without(
    *sections: str, values: dict[str, Any] | None = None
) -> Callable[[Scenario], Scenario]:
    defaults = {section: getattr(Scenario(), section) for section in sections}
    return lambda scenario: with_values(scenario.model_copy(update=defaults), values or {})


_unlevered = _without("debt", "capm")


@lru_cache(maxsize=32)  # each panel of a page asks
def _surface_essentials(scenario: Scenario) -> Scenario:
    size = scenario.electrolyser.capacity_ratio
    on_a_step = size == round(round(size / CAPACITY_STEP) * CAPACITY_STEP, 9)
    same_axes = {
        "hydrogen.price_eur_kg": float(surface_axes(scenario)[0][-1]),
        "electrolyser.capacity_ratio": 0 if on_a_step else size,
    }
    return _unlevered(with_values(scenario, same_axes))


def first_paths(count: int) -> Callable[[Scenario], Scenario]:
    """Makes a scenario's preview."""
    return lambda scenario: with_values(
        scenario, {"simulation.paths": min(count, scenario.simulation.paths)}
    )


def _valuation(
    label: str,
    compute: Callable[[Scenario, Progress], _Result],
    preview_paths: int,
    essentials: Callable[[Scenario], Scenario],
) -> Computation[_Result]:
    return Computation(label, Scenario, compute, essentials, first_paths(preview_paths))


SURFACE = _valuation("NPV surface", _slider_surface, 64, _surface_essentials)
DESIGN = _valuation("Full dispatch", value_design, 64, _without("capm"))
VARIANCE = _valuation("Sources of risk", sensitivity.variance_shares, 64, _unlevered)
TORNADO = _valuation("Tornado", sensitivity.tornado, 16, _unlevered)
WATERFALL = _valuation("Waterfall", comparisons.waterfall, 32, _unlevered)
CONTRACTS = _valuation(
    "Contracts",
    comparisons.compare_contracts,
    64,
    _without("debt", "capm", values={"contract.kind": "merchant"}),
)
JOINT_SIZING = _valuation(
    "Joint sizing",
    joint_sizing,
    64,
    _without("debt", "capm", values={"electrolyser.capacity_ratio": 0, "battery.energy_mwh": 0}),
)
VALUATIONS: tuple[Computation[Any], ...] = (
    SURFACE,
    DESIGN,
    VARIANCE,
    TORNADO,
    WATERFALL,
    CONTRACTS,
    JOINT_SIZING,
)
