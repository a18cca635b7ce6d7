"""What a process keeps between valuations, and the inputs by which it finds that again."""

import threading
from collections.abc import Callable, Hashable
from dataclasses import is_dataclass
from typing import Any, TypeVar

from cachetools import LRUCache

from ..scenario import Scenario
from ..scenario.catalogue import ASSETS, flatten
from .method import unswept

_Kept = TypeVar("_Kept")
# Keys name the inputs that they leave out, so a new input is safe until it is listed here.
_FINANCIAL = (
    "tax.",
    "debt.",
    "capm.",
    "support.cover_",
    "risks.cost_overrun",
    "project.decommissioning",
    "project.money",
    "battery.replacement",
    *(f"{key}.{cost}" for key in ASSETS for cost in ("investment", "fixed_cost")),
    *(f"support.{key}_grant" for key in ASSETS),
)
_DISCOUNTING = ("discount.method", "discount.rate", "discount.long_rate", "discount.compounding")
_OF_THE_PLANT = (
    *(
        "electrolyser.",
        "battery.",
        "solar.",
        "store.",
        "hydrogen.",
        "contract.",
        "support.",
        "risks.hydrogen_price",
    ),
    *("wind.capacity_mw", "wind.curtailment", "wind.grid_limit", "wind.negative_prices"),
    "simulation.paths",  # the first paths are the same, however many follow
)


class Memory:
    """Holds arrays, or tuples or dataclasses of them, which no one may change."""

    def __init__(self, most_bytes: int) -> None:
        self._kept: LRUCache[Hashable, Any] = LRUCache(most_bytes, _bytes)
        self._lock = threading.Lock()

    def get(self, key: Hashable, compute: Callable[[], _Kept]) -> _Kept:
        with self._lock:
            found = self._kept.get(key)
        if found is None:
            found = compute()
            with self._lock:
                if _bytes(found) <= self._kept.maxsize:
                    self._kept[key] = found
        return found

    def resize(self, most_bytes: int) -> None:
        """It starts empty again."""
        with self._lock:
            self._kept = LRUCache(most_bytes, _bytes)

    def clear(self) -> None:
        with self._lock:
            self._kept.clear()


def _bytes(kept: Any) -> int:
    parts = tuple(vars(kept).values()) if is_dataclass(kept) else kept
    return sum(part.nbytes for part in parts) if isinstance(parts, tuple) else kept.nbytes


FITS, LIBRARY = Memory(150_000_000), Memory(180_000_000)


def forget() -> None:
    FITS.clear()
    LIBRARY.clear()


def operating_inputs(scenario: Scenario) -> Hashable:
    """All that a path's yearly totals per MW of wind can depend on."""
    unbuilt = tuple(
        f"{key}." for key in ("battery", "solar", "store") if not getattr(scenario, key).is_built
    )
    is_per_mw = not (unswept(scenario) or scenario.plans_hydrogen)
    return _inputs_but(scenario, unbuilt + ("wind.capacity_mw",) * is_per_mw)


def market_inputs(scenario: Scenario) -> Hashable:
    """All that a path's hours of spot price and wind can depend on."""
    return _inputs_but(scenario, _OF_THE_PLANT), scenario.wind.expected_capacity_factor


def _inputs_but(scenario: Scenario, idle: tuple[str, ...]) -> Hashable:
    idle += _FINANCIAL + _DISCOUNTING * (scenario.discount.applies_to == "all_cash")
    return tuple(value for key, value in flatten(scenario).items() if not key.startswith(idle))
