"""The evolving market against years that it has not seen. Needs ../shared.

Each choosing zone is predicted with the shared settings that did best in the other four. The model
ships with those that most of them got, and the held-out zones use these. The trials are written
to the file that the dashboard shows.
"""

import json
from collections.abc import Iterator
from functools import cache
from itertools import product

from windh2.files.market_hours import local_day_starts
from windh2.market.evolving import SETTINGS, Settings
from windh2.market.price_shape import PriceShape
from windh2.scenario.markets import Market
from windh2.valuation.backtest import (
    STORED,
    TARGETS,
    Trial,
    YearMeans,
    fit_market,
    mean_errors,
    predict,
    real_year,
)

from .zones import SHARED, ZONES, zone_history

_LONG = [(2019, 2020, 2023), (2019, 2020, 2024), (2022, 2023, 2024), (2023, 2023, 2024)]
_TO_2025 = [(2023, 2023, 2025), (2023, 2024, 2025)]
# The first and last fitted year, and the test year.
CHOOSING = {
    "Germany": _LONG + _TO_2025,
    "Spain": _LONG + _TO_2025,
    "France": _LONG,
    "Western Denmark": _LONG,
    "Poland": _LONG[2:],
}
HELD_OUT = {"Portugal": _LONG + _TO_2025, "Italy North": _LONG, "Netherlands": _LONG}
_GRID = [Settings(*each) for each in product((0, 0.03, 0.06, 0.09, 0.12), (0, 0.3, 0.6, 0.9))]


@cache
def _market(zone: str, first: int, last: int) -> Market:
    return fit_market(zone_history(zone, first, last))


@cache
def _fixed(market: Market, means: YearMeans) -> PriceShape:
    return predict(market, "fixed", means)


@cache
def _trials(zone: str, settings: Settings) -> list[Trial]:
    trials = []
    for first, last, year in (CHOOSING | HELD_OUT)[zone]:
        market, test = _market(zone, first, last), zone_history(zone, year, year)
        means, real = real_year(test, local_day_starts(year, ZONES[zone][0]))
        shapes = predict(market, "evolving", means, settings), _fixed(market, means)
        period = f"{first}-{last}" if last > first else str(last)
        trials.append(Trial(zone, period, year, real, *shapes, zone in HELD_OUT))
    return trials


def _chosen_without(zone: str) -> Settings:
    def miss(settings: Settings) -> float:
        others = [each for other in CHOOSING if other != zone for each in _trials(other, settings)]
        return (mean_errors(others, "evolving") / TARGETS).mean()

    return min(_GRID, key=miss)


def rows() -> Iterator[tuple[str, ...]]:
    yield "Zone", "Settings chosen without it", "Wind", "Solar", "Spread", "Margin"
    if not SHARED.is_dir():
        return
    stored = []
    for zone in CHOOSING | HELD_OUT:
        settings = _chosen_without(zone) if zone in CHOOSING else SETTINGS
        stored += (trials := _trials(zone, settings))
        pairs = zip(*(mean_errors(trials, shape) for shape in ("evolving", "fixed")), strict=True)
        yield zone, str(tuple(settings)), *(f"{new:.1%}, fixed {old:.1%}" for new, old in pairs)
    shipped = [trial for zone in CHOOSING for trial in _trials(zone, SETTINGS)]
    means = (f"{error:.1%}" for error in mean_errors(shipped, "evolving"))
    yield f"All {len(shipped)}, as shipped", str(tuple(SETTINGS)), *means
    STORED.write_text(
        '# Made by `make benchmark ARGS="--only backtests"`.\n' + "".join(map(_toml, stored))
    )


def _toml(trial: Trial) -> str:
    values = {
        key: [float(f"{each:.4g}") for each in value] if isinstance(value, tuple) else value
        for key, value in trial._asdict().items()
    }
    return "\n[[trials]]\n" + "".join(
        f"{key} = {json.dumps(each)}\n" for key, each in values.items()
    )
