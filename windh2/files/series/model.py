"""What goes into the reader and what comes out."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import pandas as pd

from ...errors import InputError

Kind = Literal["price", "wind"]

MOST_BYTES = 100_000_000
MOST_ROWS = 3_000_000
MOST_CELLS = 40_000_000
MOST_YEARS = 50

UNITS: dict[str, list[str]] = {
    "price": ["EUR/MWh", "EUR/kWh", "ct/kWh"],
    "wind": ["MW", "kW", "W", "GW", "MWh", "kWh", "Wh", "GWh", "fraction", "percent", "m/s"]
    + ["km/h", "knots"],
}


@dataclass(frozen=True)
class SourceFile:
    name: str
    content: bytes = field(repr=False)


@dataclass(frozen=True)
class ReadOptions:
    """Answers to what a file leaves open."""

    column: str | None = None
    timezone: str | None = None
    area: str | None = None
    unit: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    stamps: str | None = None
    capacity_mw: float | None = None
    eur_per_unit: float | None = None
    measurement_height_m: float | None = None
    hub_height_m: float | None = None
    power_curve: SourceFile | None = None


@dataclass(frozen=True)
class HourlySeries:
    """Hourly means on a complete UTC index, NaN in gaps, and how they were arrived at."""

    kind: Kind
    values: pd.Series
    unit: str
    column: str | None
    file_unit: str
    timezone: str
    step_minutes: int
    capacity_mw: float | None
    gaps: list[tuple[pd.Timestamp, int]]
    warnings: list[str]
    columns: list[str]
    areas: list[str]
    listed_utc: tuple[pd.Timestamp, ...] = ()  # first and last hour with a row, even an empty one
    is_typical_year: bool = False  # then the year of its index is a stand-in


class Ambiguous(InputError):
    """The file leaves something open that one field of `ReadOptions` settles."""

    def __init__(self, question: str, option: str, choices: Sequence[str] = ()) -> None:
        self.question, self.option, self.choices = question, option, list(choices)
        remedy = f"Give --{option.replace('_', '-')}"
        super().__init__(f"{question} {remedy}{f': {listing(choices, 20)}' if choices else ''}.")

    def __reduce__(self) -> tuple[Any, ...]:
        # Background jobs pickle their errors.
        return type(self), (self.question, self.option, self.choices)


class NothingToRead(InputError):
    """A file or sheet lacks what is wanted, which another may well have."""


def listing(names: Sequence[str], most: int = 6) -> str:
    shown = ", ".join(map(quoted, names[:most]))
    return shown if len(names) <= most else f"{shown} and {len(names) - most} more"


def quoted(text: str) -> str:
    text = " ".join(text.splitlines())
    return f"'{text}'" if len(text) <= 100 else f"'{text[:97]}...'"
