"""Charts of the floor under the market value."""

from typing import Any

import numpy as np

from ... import formatting as text
from ...figures.style import (
    HYDROGEN,
    INK,
    LOSS,
    SOLAR,
    WIND,
    Figure,
    Trace,
    axis,
    band,
    figure,
    line,
    plain,
    tint,
    upright,
    values,
)
from ..common.duration import SUMMARY_BANDS
from ..common.equations import HOURS
from .inputs import INPUTS
from .profiles import TECHNOLOGIES
from .simulation import Study
from .tables import one_decimal

COLOURS = {"solar": SOLAR, "wind_onshore": WIND, "wind_offshore": "#cc79a7"}
_FLOOR = "Minimum market value, EUR/MWh"
_HOURS_AXIS = axis("Hours of the year, from the least output to the most", range=[0, HOURS])


def _filled(name: str, x: Any, y: Any, colour: str, **options: Any) -> Trace:
    return line(name, x, y, colour, 0, fill="tozeroy", fillcolor=tint(colour, 0.25), **options)


def price_duration_figure(study: Study) -> Figure:
    dispatch, fixed_cost, hours = study.base
    price, last_paid = max(dispatch, 0), HOURS - hours
    title = f"{hours:,.0f} hours at zero price repay an electrolyser"
    margin = f"Margin, {one_decimal(fixed_cost)} EUR/kW"
    if hours == HOURS:
        title = "Even a year of free power would not repay an electrolyser"
        margin = "Margin"
    traces = [
        _filled(margin, [last_paid, HOURS], [price, price], HYDROGEN),
        line(
            f"Dispatch price, {one_decimal(dispatch)}",
            [0, HOURS],
            [dispatch, dispatch],
            HYDROGEN,
            1.5,
            "dash",
        ),
        line("Power price", [0, last_paid, last_paid, HOURS], [price, price, 0, 0], INK),
    ]
    top = 1.2 * max(price, 1)
    return figure(
        title,
        traces,
        xaxis=axis("Hours of the year, from the highest price to the lowest", range=[0, HOURS]),
        yaxis=axis("Price, EUR/MWh", range=[min(1.1 * dispatch, 0) - top / 100, top]),
    )


def output_duration_figure(study: Study, technology: str) -> Figure:
    pool, colour = study.pools[technology], COLOURS[technology]
    middles = (np.arange(SUMMARY_BANDS) + 0.5) * HOURS / SUMMARY_BANDS
    curves = pool.summary_curves[:, ::-1]
    mean = curves.mean(axis=0)
    last_paid = HOURS - study.base.zero_price_hours
    unpaid = np.array([last_paid, *middles[middles > last_paid], HOURS])
    low, high = np.quantile(curves, [0.05, 0.95], axis=0)
    traces = [
        _filled("Sold at zero", unpaid, np.interp(unpaid, middles, mean), LOSS),
        *band("5% to 95% of profiles", middles, low, high, colour),
        line("Mean profile", middles, mean, colour),
    ]
    lost = text.percent(1 - pool.mean_paid_share(study.base.zero_price_hours))
    return figure(
        f"{TECHNOLOGIES[technology]} sells {lost} at zero, which leaves "
        f"{one_decimal(study.base_value_eur_mwh(technology))} EUR/MWh",
        traces,
        xaxis=_HOURS_AXIS,
        yaxis=axis("Output, times the year's mean", rangemode="tozero"),
        shapes=[upright(last_paid)],
    )


def histogram_figure(study: Study, technology: str) -> Figure:
    edges, shares = study.histogram
    middles = (edges[1:] + edges[:-1]) / 2
    traces = []
    for name, share in shares.items():
        fill: dict[str, Any] = {"fill": "tozeroy", "fillcolor": tint(COLOURS[name], 0.15)}
        density = 100 * share / np.diff(edges)
        shown = fill if name == technology else {}
        traces.append(line(TECHNOLOGIES[name], middles, density, COLOURS[name], **shown))
    p90 = study.by_technology[technology].percentiles[10]
    return figure(
        f"{TECHNOLOGIES[technology]} keeps {one_decimal(p90)} EUR/MWh in nine draws of ten",
        traces,
        xaxis=axis(f"{_FLOOR} (dotted: the means)", rangemode="tozero"),
        yaxis=axis("Draws, % for each EUR/MWh", rangemode="tozero"),
        shapes=[upright(each.mean, COLOURS[name]) for name, each in study.by_technology.items()],
    )


def country_figure(study: Study, technology: str) -> Figure:
    spreads, colour = study.by_country[technology], COLOURS[technology]
    regions = [plain(region, 24) for region in spreads]

    def bars(name: str, low: int, high: int, width: float, shade: str) -> Trace:
        x = [each for region in regions for each in (region, region, None)]
        y = [end for each in spreads.values() for end in (*each.percentiles[[low, high]], np.nan)]
        return line(name, x, y, shade, width)

    width = min(26, 200 / len(regions))
    median = {
        "type": "scatter",
        "mode": "markers",
        "name": "Median",
        "x": regions,
        "y": values([each.percentiles[50] for each in spreads.values()]),
        "marker": {"symbol": "line-ew", "size": 0.7 * width, "line": {"color": INK, "width": 2}},
    }
    gap = one_decimal(study.country_gap_eur_mwh(technology))
    finding = f"countries differ by up to {gap} EUR/MWh"
    return figure(
        f"{TECHNOLOGIES[technology]}: {finding if len(regions) > 1 else 'one region only'}",
        [
            bars("5% to 95%", 5, 95, 1.5, colour),
            bars("Middle half", 25, 75, width, tint(colour, 0.45)),
            median,
        ],
        xaxis=axis("Country of the profile", type="category", range=[-0.5, len(regions) - 0.5]),
        yaxis=axis(_FLOOR, rangemode="tozero"),
    )


def input_figure(study: Study, technology: str, name: str) -> Figure:
    sweep, held = study.by_input(name), INPUTS[name]
    chosen, colour = sweep.spreads[technology], COLOURS[technology]
    percentiles = np.array([each.percentiles for each in chosen]).T
    traces = [
        line(TECHNOLOGIES[each], sweep.levels, [s.mean for s in spreads], COLOURS[each])
        for each, spreads in sweep.spreads.items()
    ]
    outer = band("5% to 95%", sweep.levels, percentiles[5], percentiles[95], colour)
    return figure(
        f"{TECHNOLOGIES[technology]} goes from {chosen[0].mean:z.0f} to "
        f"{chosen[-1].mean:z.0f} EUR/MWh",
        outer + traces,
        xaxis=axis(f"{held.about.label}, {held.about.unit}"),
        yaxis=axis(_FLOOR, rangemode="tozero"),
    )


def tornado_figure(study: Study, technology: str) -> Figure:
    ends = {
        name: [each.mean for each in study.by_input(name, 2).spreads[technology]] for name in INPUTS
    }
    order = sorted(ends, key=lambda name: abs(ends[name][1] - ends[name][0]))
    labels = [
        f"{INPUTS[n].about.label}, {INPUTS[n].in_words(study.ranges.sweep(n))}" for n in order
    ]
    colour = COLOURS[technology]
    spans = {
        "type": "scatter",
        "mode": "lines",
        "name": "Range",
        "x": values([end for name in order for end in (*ends[name], np.nan)]),
        "y": [each for label in labels for each in (label, label, None)],
        "line": {"color": tint(colour, 0.35), "width": 8},
        "showlegend": False,
        "hoverinfo": "skip",
    }
    dots = [
        {
            "type": "scatter",
            "mode": "markers",
            "name": label,
            "x": values([ends[name][end] for name in order]),
            "y": labels,
            "marker": {"size": 10, "color": fill, "line": {"color": colour, "width": 2}},
        }
        for end, (label, fill) in enumerate({"Low end": "white", "High end": colour}.items())
    ]
    first = order[-1]
    moves = ends[first][0] != ends[first][1]
    return figure(
        f"{INPUTS[first].about.label if moves else 'No one input'} moves the floor of "
        f"{TECHNOLOGIES[technology].lower()}{' most' * moves}",
        [spans, *dots],
        xaxis=axis("Mean floor, EUR/MWh"),
        yaxis={"type": "category"},
        margin={"l": 205},
        shapes=[upright(study.by_technology[technology].mean)],
    )
