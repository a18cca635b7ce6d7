"""The markets that ship with windh2: fits by `windh2 calibrate --out`, on real futures."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .catalogue import dotted, flatten
from .countries import COUNTRIES
from .markets import Market

# Conventions belong to the valuation, and stay when its market is replaced.
_CONVENTIONS = tuple(
    f"market.{name}" for name in ("price_level", "swings", "wind_year_means", "shape", "outlook")
)


def whole_market(values: Mapping[str, Any]) -> dict[str, Any]:
    """The values, and the defaults for all else that an earlier fit may have set."""
    defaults = flatten(Market(), "market.")
    return {key: value for key, value in defaults.items() if key not in _CONVENTIONS} | dict(values)


def read_values(path: Path) -> dict[str, Any]:
    values = dotted(tomllib.loads(path.read_text("utf-8")))
    return {key: value for key, value in values.items() if key != "format"}


def read_market(path: Path) -> dict[str, Any]:
    """A fleet's mean capacity factor says nothing of the user's farm, so it is left out."""
    values = read_values(path)
    return whole_market({key: value for key, value in values.items() if key.startswith("market.")})


MARKETS = {
    name: read_market(Path(__file__).parent / "fitted" / f"{name}.toml")
    | {"market.forward_curve": country.curve.real_eur_mwh}
    for name, country in COUNTRIES.items()
} | {"published": whole_market({})}
