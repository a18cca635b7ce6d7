"""A market by year: its real years running into the outlook, and the backtest of that step."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .. import formatting as text
from ..arrays import Array
from ..scenario import Scenario
from ..valuation.backtest import Trial, mean_errors
from ..valuation.market_outlook import MarketOutlook
from ..valuation.real_money import money_factor, money_year
from .style import (
    INK,
    MUTED,
    SOLAR,
    SPILLED,
    WIND,
    Figure,
    Trace,
    axis,
    band,
    bars,
    figure,
    line,
    message_figure,
)

_DAY_YEARS = (2028, 2035, 2050)


def _history(scenario: Scenario, name: str, years: Array, then: Array, scale: float) -> list[Trace]:
    """Amounts are brought to the scenario's money, and a dotted line leads to the first year."""
    past = [each for each in scenario.market.past_years if getattr(each, name) or "hours" in name]
    if not past:
        return []
    when = [each.year for each in past]
    real = [
        scale * getattr(each, name) * (money_factor(each.year, scenario) if "eur" in name else 1)
        for each in past
    ]
    traces = [line("Real years", when, real, MUTED, 1.6, mode="lines+markers")]
    if when[-1] < years[0]:
        ends = [when[-1], int(years[0])], [real[-1], then[0]]
        traces.append(line("Link", *ends, MUTED, 1.2, "dot", showlegend=False, hoverinfo="skip"))
    return traces


def _by_year(title: str, traces: list[Trace], y_title: str, **y_axis: Any) -> Figure:
    return figure(
        title,
        traces,
        xaxis=axis("Year", tickformat="d"),
        yaxis=axis(y_title, hoverformat=",.1f", **y_axis),
        hovermode="x unified",
        showlegend=True,
    )


def _course(figures: Array, unit: str, years: Array) -> str:
    first, last = (text.number(each) for each in figures[[0, -1]])
    if first == last:
        return f"{first}{unit} in {years[0]}" + f" and in {years[-1]}" * (len(years) > 1)
    return f"{first}{unit} in {years[0]}, {last}{'%' * (unit == '%')} in {years[-1]}"


def forward_figure(outlook: MarketOutlook, scenario: Scenario) -> Figure:
    years, expected = outlook.by_outlook["central"].years, outlook.expected_eur_mwh
    name = "Forward curve" if scenario.market.price_level == "forward" else "Fitted trend"
    low, high = outlook.band_eur_mwh
    return _by_year(
        f"Power costs {_course(expected, ' EUR/MWh', years)}",
        [
            *(band("P90 to P10", years, low, high, INK) if scenario.risks.power_price else []),
            line(name, years, expected, INK),
            *_history(scenario, "price_eur_mwh", years, expected, 1),
        ],
        f"Mean price, EUR/MWh of {money_year(scenario)}",
        rangemode="tozero",
    )


def _yearly(
    name: str, subject: str, unit: str, y_title: str, colour: str, **y_axis: Any
) -> Callable[[MarketOutlook, Scenario], Figure]:
    scale = 100 if unit == "%" else 1

    def draw(outlook: MarketOutlook, scenario: Scenario) -> Figure:
        market, years = scenario.market, outlook.by_outlook["central"].years
        series = {key: scale * getattr(each, name) for key, each in outlook.by_outlook.items()}
        own, every = series[market.outlook], np.array(list(series.values()))
        if np.isnan(own).any():
            return message_figure(
                "Solar's capture rate is not modelled", "This market was fitted without solar."
            )
        spread = band("Low to high", years, every.min(0), every.max(0), colour)
        level = f"{text.number(own.mean())}{unit} on average"
        label = f"{market.outlook.capitalize()} outlook" if market.evolves else "Fixed shape"
        return _by_year(
            f"{subject} {_course(own, unit, years) if market.evolves else level}",
            [
                *(spread if np.ptp(every, axis=0).any() else []),
                line(label, years, own, colour),
                *_history(scenario, name, years, own, scale),
            ],
            y_title.format(money_year(scenario)),
            **y_axis,
        )

    return draw


_CAPTURE = "Capture rate, % of the mean price"
# A narrow axis would blow up the simulation's noise, which is about half a point.
_WIDE: dict[str, Any] = {"autorangeoptions": {"include": [60, 100]}}
wind_capture_figure = _yearly(
    "wind_capture", "The zone's wind captures", "%", _CAPTURE, WIND, **_WIDE
)
solar_capture_figure = _yearly("solar_capture", "Solar captures", "%", _CAPTURE, SOLAR, **_WIDE)
negative_hours_figure = _yearly(
    "negative_hours", "Negative prices:", " hours", "Hours a year", INK, rangemode="tozero"
)
spread_figure = _yearly(
    "daily_spread_eur_mwh",
    "Daily spread:",
    " EUR/MWh",
    "Highest less lowest, EUR/MWh of {}",
    INK,
    rangemode="tozero",
)


def mean_day_figure(outlook: MarketOutlook, scenario: Scenario) -> Figure:
    own = outlook.by_outlook[scenario.market.outlook]
    places = np.flatnonzero(np.isin(own.years, _DAY_YEARS))
    if len(places) < len(_DAY_YEARS):  # the project's life does not hold them all
        places = np.unique([0, len(own.years) // 4, len(own.years) - 1])
    last, day = own.years[places[-1]], own.mean_day_eur_mwh[places[-1]]
    styles = ((INK, 2.4, "solid"), (MUTED, 2, "dash"), (MUTED, 1.6, "dot"))
    traces = [
        line(str(own.years[place]), np.arange(24), own.mean_day_eur_mwh[place], *style)
        for place, style in zip(places[::-1], styles, strict=False)
    ]
    return figure(
        f"In {last}, {day.argmin():02}:00 is cheapest: "
        f"{text.percent(day.min() / day.mean())} of the mean",
        traces[::-1],
        xaxis=axis("Hour of the day, standard time", dtick=3),
        yaxis=axis(
            f"Mean price, EUR/MWh of {money_year(scenario)}", hoverformat=".1f", rangemode="tozero"
        ),
        hovermode="x unified",
        showlegend=True,
    )


def backtest_errors_figure(trials: Sequence[Trial]) -> Figure:
    labels = ["Wind capture,<br>points", "Solar capture,<br>points", "Daily<br>spread, %"]
    labels += ["Electrolyser's<br>margin, %"]
    fixed, evolving = (100 * np.array(mean_errors(trials, each)) for each in ("fixed", "evolving"))
    return figure(
        f"Solar capture is missed by {evolving[1]:.0f} points; if fixed, by {fixed[1]:.0f}",
        [
            bars(name, labels, errors, colour, texttemplate="%{y:.1f}", textposition="auto")
            for name, errors, colour in (
                ("Changing shape", evolving, INK),
                ("Fixed shape", fixed, SPILLED),
            )
        ],
        xaxis=axis("", type="category"),
        yaxis=axis("Backtests' mean absolute error", hoverformat=".1f"),
        hovermode="x unified",
    )
