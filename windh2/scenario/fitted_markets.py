"""The markets that ship with windh2: fits by `windh2 calibrate --out`, on real futures."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .catalogue import dotted, flatten
from .countries import COUNTRIES
from .markets import Market, ResidualLoad
from .outlooks import OutlookRow, outlook_rows, read_outlook_table

_PLACEHOLDER_PACE = 0.03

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


def outlook_source(market: Market) -> str:
    if not market.outlook_table:
        return ""
    if any(
        market.outlook_table == read_outlook_table(each["market.outlook_table"])
        for each in MARKETS.values()
    ):
        return (
            "Central is halfway between the targets of TYNDP 2024 (ENTSO-E and ENTSOG, CC BY 4.0) "
            "and the build rate of 2021-2023 (IRENA). Low, high, demand, batteries and flexible "
            "demand are our assumptions"
        )
    if market.outlook_table == placeholder_outlooks(market.residual_load):
        return (
            f"A placeholder: wind and solar add {_PLACEHOLDER_PACE:.0%} of today's demand a year, "
            "in today's mix. Enter your own"
        )
    return "Entered for this scenario"


def placeholder_outlooks(fit: ResidualLoad) -> tuple[OutlookRow, ...]:
    """For a user's own market, of whose plans nothing is known."""
    growth = _PLACEHOLDER_PACE * fit.demand_twh / max(fit.wind_twh + fit.solar_twh, 1e-9)
    added_twh = {
        round(fit.year) + years: (growth * years * fit.wind_twh, growth * years * fit.solar_twh)
        for years in (5, 15, 25)
    }
    return outlook_rows(fit.as_row, added_twh)
