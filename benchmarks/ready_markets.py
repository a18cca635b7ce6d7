"""Writes windh2/scenario/fitted from ../shared: `python -m benchmarks.ready_markets`."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from windh2.files.scenario_file import toml_text
from windh2.scenario import fitted_markets
from windh2.scenario.markets import ResidualLoad
from windh2.scenario.outlooks import outlook_rows
from windh2.valuation.calibration import calibrate, past_years

from .zones import SHARED, zone_history


class Ready(NamedTuple):
    zone: str
    last_year: int
    country: str
    node: str
    credit: str = "ENTSO-E Transparency Platform"
    share_of_country: float = 1


READY = {
    "spain": Ready("Spain", 2025, "ES", "ES00", "ENTSO-E Transparency Platform; Red Eléctrica"),
    "germany": Ready(
        "Germany",
        2025,
        "DE",
        "DE00",
        "ENTSO-E Transparency Platform; Bundesnetzagentur, SMARD.de (CC BY 4.0)",
    ),
    "france": Ready("France", 2024, "FR", "FR00"),
    "denmark": Ready("Western Denmark", 2024, "DK", "DKW1", share_of_country=0.75),
    "portugal": Ready(
        "Portugal", 2025, "PT", "PT00", "OMIE and REN, compiled by Tiago Felícia (CC BY 4.0)"
    ),
    "poland": Ready("Poland", 2024, "PL", "PL00"),
}
_YEARS = (2030, 2040, 2050)
_NEW_WIND_HOURS = 2900
_LATER_PACE = 0.5  # after 2030, when more of what is built replaces old plants


def added_twh(ready: Ready, fit: ResidualLoad) -> dict[int, tuple[float, float]]:
    """Wind and solar, halfway between the targets and the pace at which they were really built."""
    data = SHARED / "data"
    built = pd.read_csv(data / "capacity_wind_solar_yearly.csv", index_col=[0, 1])
    built_mw = built.loc[ready.country] * ready.share_of_country
    pace_mw = (built_mw.loc[2023] - built_mw.loc[2020]).to_numpy() / 3
    now_mw = built_mw.loc[2023].to_numpy() + pace_mw * (fit.year - 2023.5)

    plans = pd.read_csv(data / "outlook_tyndp2024_fleets.csv", index_col=[0, 1, 2]).loc[ready.node]
    plans["wind_mw"] = plans.wind_onshore_mw + plans.wind_offshore_mw
    # There is no best estimate for 2050.
    rows = [("best_estimate", 2030), ("best_estimate", 2040), ("low", 2050)]
    targets_mw = np.maximum.accumulate(plans.loc[rows, ["wind_mw", "solar_mw"]].to_numpy())

    twh_per_mw = np.array([_NEW_WIND_HOURS / 1e6, fit.solar_twh / now_mw[1]])
    added = {}
    for year, target_mw in zip(_YEARS, targets_mw, strict=True):
        at_pace_mw = pace_mw * (2030 - fit.year + _LATER_PACE * (year - 2030))
        added[year] = tuple(twh_per_mw * (at_pace_mw + np.maximum(target_mw - now_mw, 0)) / 2)
    return added


if __name__ == "__main__":
    for name, ready in READY.items():
        calibration = calibrate(zone_history(ready.zone, ready.last_year - 1, ready.last_year))
        fit = calibration.residual_load
        values = calibration.market_values("two_factor", ready.zone, ready.credit) | {
            "market.outlook_table": outlook_rows(fit.as_row, added_twh(ready, fit)),
            "market.past_years": past_years(zone_history(ready.zone, 2015, ready.last_year)),
        }
        del values["market.forward_curve"]  # countries.py has the futures
        path = Path(fitted_markets.__file__).parent / "fitted" / f"{name}.toml"
        path.write_text(toml_text(values), "utf-8")
