"""The fitted presets against real hours, in and out of their fitting period. Needs ../shared."""

import gzip
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from itertools import cycle
from pathlib import Path

import numpy as np
import pandas as pd

from tests.references.real_markets import FILES, real_history
from windh2.arrays import Array
from windh2.plant.dispatch import Conditions, dispatch_totals
from windh2.plant.layout import Plant
from windh2.scenario import change, preset
from windh2.scenario.fitted_markets import MARKETS
from windh2.valuation.market_check import measure, modelled_hours, real_hours
from windh2.valuation.simulator import Simulator

from .timing import median_seconds
from .zones import SHARED


def farm_rows() -> Iterator[tuple[str, ...]]:
    yield (
        "Farm",
        "Mean capacity factor",
        *(f"k_h {size}: real, `farm`, `fleet`" for size in (0.1, 0.3)),
    )
    if not SHARED.is_dir():
        return
    data = SHARED / "data"
    contest = pd.read_csv(data / "farms_gefcom_2009_2010.csv.gz", index_col=0)
    farms = {
        "Kelmarsh, 2018": pd.read_csv(data / "farm_kelmarsh_2018.csv.gz").wind_cf,
        "WindFloat Atlantic, May to November 2021": pd.read_csv(
            data / "farm_windfloat_atlantic_2021.csv.gz"
        ).wind_cf,
    } | {f"GEFCom 2012, farm {number}": contest[name] for number, name in enumerate(contest, 1)}
    for name, real in farms.items():
        steady = {
            "wind.mean_capacity_factor": real.mean(),
            "risks.wind_year": False,
            "risks.wind_yield": False,
            "wind.degradation_per_year": 0,
        }
        series = [real.dropna().to_numpy()] + [
            Simulator(change(preset("spain"), steady | {"wind.profile": profile}))
            .path(0)
            .capacity_factor
            for profile in ("farm", "fleet")
        ]
        running = (
            ", ".join(f"{each.clip(max=size).mean() / size:.1%}" for each in series)
            for size in (0.1, 0.3)
        )
        yield name, f"{real.mean():.0%}", *running


def rows() -> Iterator[tuple[str, ...]]:
    yield "Preset", "Hours", "Capture rate, real and model", "Electrolyser margin", "Battery margin"
    for market, (_, last) in FILES.items() if SHARED.is_dir() else ():
        for label, years in (
            (f"{last - 1}-{last}, fitted", (last - 1, last)),
            ("2022, left out", (2022, 2022)),
        ):
            history = real_history(SHARED, market, *years)
            real, model = (
                measure(hours, history)
                for hours in (real_hours(history), modelled_hours(MARKETS[market], history))
            )
            yield (
                f"`{market}`",
                label,
                f"{real.capture_rate:.1%} and {model.capture_rate:.1%}",
                *(
                    f"{getattr(model, margin) / getattr(real, margin) - 1:+z.0%}"
                    for margin in ("electrolyser_margin_eur_kw_year", "battery_margin_eur_kw_year")
                ),
            )


def speed_rows() -> Iterator[tuple[str, ...]]:
    yield "`windh2 calibrate`, start to end", "Time", "Against ten years"
    if not SHARED.is_dir():
        return
    lines = (
        gzip.decompress((SHARED / "data" / "market_denmark_dk1_2015_2024.csv.gz").read_bytes())
        .decode()
        .splitlines()
    )
    values = [line.partition(",")[2] for line in lines[1:]]
    seconds = {}
    with tempfile.TemporaryDirectory() as folder:
        for years in (10, 20, 40):
            stamps = (
                np.datetime64("1980-01-01T00:00") + 60 * np.arange(len(values) * years // 10)
            ).astype(str)
            file = Path(folder) / "hours.csv"
            file.write_text(
                "\n".join(
                    [lines[0], *(f"{stamp}Z,{row}" for stamp, row in zip(stamps, cycle(values)))]
                )
            )
            command = [sys.executable, "-m", "windh2", "calibrate", str(file), "--json"]
            seconds[years] = median_seconds(
                partial(subprocess.run, command, check=True, capture_output=True), 3
            )
            yield (
                f"{years} years of hours, read, fitted and checked",
                f"{seconds[years]:.1f} s",
                f"{seconds[years] / seconds[10]:.1f} times as long",
            )


def quarter_hour_rows() -> Iterator[tuple[str, ...]]:
    """A battery beside steady wind, which knows each day's prices, and ends it empty."""
    yield "Zone", *(f"{hours}-hour battery" for hours in (1, 2, 4)), "2-hour, one cycle a day"
    if not SHARED.is_dir():
        return
    table = pd.read_csv(SHARED / "data" / "prices_quarter_hour_2025_2026.csv.gz", index_col=0)
    for column, prices in table.items():
        days = prices.to_numpy()[: len(prices) // 96 * 96].reshape(-1, 96)
        quarters = days[np.isfinite(days).all(axis=1)].ravel()
        hourly = quarters.reshape(-1, 4).mean(axis=1).repeat(4)
        margins = [*(partial(_battery_margin, hours=hours) for hours in (1, 2, 4)), _one_cycle]
        missed = (1 - margin(hourly) / margin(quarters) for margin in margins)
        yield str(column).split("_")[1].upper(), *(f"{share:.1%}" for share in missed)


def _one_cycle(quarters_eur_mwh: Array) -> float:
    """Each day's eight dearest quarters less its eight cheapest, in whatever order they come."""
    ranked = np.sort(quarters_eur_mwh.reshape(-1, 96))
    return ranked[:, -8:].sum() - ranked[:, :8].sum() / 0.9


def _battery_margin(quarters_eur_mwh: Array, hours: int) -> float:
    """The dispatch takes each quarter for an hour, so the battery holds four times as much."""
    farm, wind = (
        Plant(1.0, 2.0, 0.0, battery_efficiency=0.9, cycle_cost_eur_mwh=2.0),
        np.ones(len(quarters_eur_mwh)),
    )
    conditions = Conditions(wind, quarters_eur_mwh, quarters_eur_mwh, 0.0, 4.0 * hours, 96)
    alone, with_battery = (
        (totals.power_revenue_eur - totals.operating_cost_eur).sum()
        for totals in (
            dispatch_totals(plant, conditions) for plant in (farm, farm._replace(battery_mw=1.0))
        )
    )
    return with_battery - alone
