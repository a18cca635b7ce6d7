"""Changing a scenario by dotted keys, with messages that say how to mend a bad value."""

import difflib
from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from ..errors import InputError
from .catalogue import INPUTS, flatten
from .fitted_markets import MARKETS
from .model import Scenario
from .money import DEFAULT_RATE

GRID_WIND_SHARE, MARKET_PRESET = "wind.grid_wind_share", "market.preset"
CURTAILMENT_PER_WIND_SHARE = 0.154797  # Abadie and Chamorro
_KEYS = list(flatten(Scenario()))


def with_values(scenario: Scenario, values: Mapping[str, Any]) -> Scenario:
    """A copy with exactly these values replaced."""
    nested = scenario.model_dump()
    for key, value in values.items():
        if key not in _KEYS:
            raise InputError(_unknown_key_message(key))
        if isinstance(value, bool) and key in INPUTS and INPUTS[key].value_type is not bool:
            value = str(value).lower()  # or pydantic would take true for 1
        *parents, name = key.split(".")
        section = nested
        for parent in parents:
            section = section[parent]
        section[name] = value
    try:
        return Scenario.model_validate(nested)
    except ValidationError as error:
        raise InputError(_message(error.errors()[0])) from None


def change(scenario: Scenario, changes: Mapping[str, Any]) -> Scenario:
    """A copy with these changes, and with the rates that depend on them kept meaningful.

    Unless a rate is among the changes, a switch to or from the futures-implied curve resets it
    (there it is a spread), and a switch between real and nominal money converts it.
    `wind.grid_wind_share` sets the curtailment, and `market.preset` a whole market.
    """
    values = dict(changes)
    if GRID_WIND_SHARE in values:
        values["wind.curtailment"] = _curtailment_at(values.pop(GRID_WIND_SHARE))
    if MARKET_PRESET in values:
        name = values.pop(MARKET_PRESET)
        if not isinstance(name, str) or name not in MARKETS:
            raise InputError(f"{MARKET_PRESET} must be one of {', '.join(MARKETS)}; got {name!r}.")
        values = MARKETS[name] | values
    changed = with_values(scenario, values)
    uses_futures = changed.discount.method == "futures"
    is_reset = uses_futures != (scenario.discount.method == "futures")
    rates = {"discount.rate": 0.0 if uses_futures else DEFAULT_RATE} if is_reset else {}
    if changed.project.money != scenario.project.money:
        # The default rate is real, so it is converted too. A spread of zero is not.
        converted = _converted_rates(with_values(changed, rates))
        rates = converted | rates if uses_futures else converted
    return with_values(changed, rates | values) if rates else changed


def _converted_rates(scenario: Scenario) -> dict[str, float]:
    """Fisher's equation, towards the scenario's kind of money."""
    growth = (1 + scenario.project.inflation) ** (1 if scenario.project.money == "nominal" else -1)
    return {
        f"discount.{name}": scenario.discount.quoted(
            scenario.discount.growth(getattr(scenario.discount, name)) * growth
        )
        for name in ("rate", "long_rate")
    }


def _curtailment_at(wind_share: Any) -> float:
    try:
        if 0 <= float(wind_share) <= 1:
            return round(CURTAILMENT_PER_WIND_SHARE * float(wind_share), 7)
    except (TypeError, ValueError):
        pass
    raise InputError(f"{GRID_WIND_SHARE} must be a number between 0 and 1; got {wind_share!r}.")


def _unknown_key_message(key: str) -> str:
    close = difflib.get_close_matches(key, _KEYS, n=1)
    hint = f"Did you mean {close[0]}? " if close else ""
    return f"There is no input called {key!r}. {hint}`windh2 inputs` lists them all."


def _message(error: ErrorDetails) -> str:
    key = ".".join(str(part) for part in error["loc"])
    if error["type"] == "value_error":
        joint = " " if key in INPUTS else "." if key else ""
        return f"{key}{joint}{error['ctx']['error']}."
    if key in INPUTS:
        return f"{key} must be {allowed_values(key)}; got {error['input']!r}."
    return f"{key}: {error['msg']}; got {error['input']!r}."


def allowed_values(key: str) -> str:
    entry = INPUTS[key]
    about = entry.description
    if about.options:
        return "one of " + ", ".join(about.options)
    if about.low is None:
        return "true or false" if entry.value_type is bool else about.unit
    kind = "a whole number" if entry.value_type is int else "a number"
    return f"{kind} {about.allowed_range}"
