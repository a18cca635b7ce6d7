"""Valuation of wind farms with electrolysers and batteries.

The supported interfaces are the dashboard, the `windh2` command and the names in `__all__`
(see docs/python.md). The modules are internal.
"""

from typing import TYPE_CHECKING

from .errors import InputError

if TYPE_CHECKING:
    from .api import Scenario, Valuation, load_scenario, read_series, surface, value, write_report

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "Scenario",
    "Valuation",
    "load_scenario",
    "read_series",
    "surface",
    "value",
    "write_report",
]


def __getattr__(name: str) -> object:
    """Numba and pandas load on first use, which keeps `import windh2` instant."""
    if name not in __all__:
        raise AttributeError(f"module 'windh2' has no attribute {name!r}")
    from . import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
