"""The real hours of each zone in ../shared, through the product's own reader."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from windh2.files.market_hours import to_history
from windh2.files.series import load_file
from windh2.files.zone_series import read_market
from windh2.market.history import History

SHARED = Path(__file__).parents[2] / "shared"
# The time zone, and the files' names.
ZONES = {
    "Germany": ("Europe/Berlin", "germany_2015_2024", "germany_2025"),
    "Spain": ("Europe/Madrid", "spain_2015_2024", "spain_2025"),
    "France": ("Europe/Paris", "france_2015_2024"),
    "Western Denmark": ("Europe/Copenhagen", "denmark_dk1_2015_2024"),
    "Poland": ("Europe/Warsaw", "poland_2020_2024"),
    "Portugal": ("Europe/Lisbon", "portugal_2015_2026"),
    "Italy North": ("Europe/Rome", "italy_north_2018_2024"),
    "Netherlands": ("Europe/Amsterdam", "netherlands_2018_2024"),
}


@cache
def _hours(zone: str) -> pd.DataFrame:
    timezone, *names = ZONES[zone]
    files = (load_file(SHARED / "data" / f"market_{name}.csv.gz") for name in names)
    table = pd.concat([read_market([file], timezone) for file in files])
    return table[~table.index.duplicated(keep="last")]


def zone_history(zone: str, first_year: int, last_year: int) -> History:
    """Onshore wind is over its peak in these years."""
    hours = _hours(zone).assign(capacity_factor=lambda table: table.wind_onshore_mw)
    history = to_history(hours, ZONES[zone][0], first_year, last_year)
    wind_mw = history.capacity_factor
    return replace(history, capacity_factor=wind_mw / np.nanmax(wind_mw))
