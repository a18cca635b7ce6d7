"""How the plant runs: duration curves and a week of dispatch."""

from typing import Any

import numpy as np

from .. import formatting as text
from ..valuation.operation import PriceDuration, Week, WindDuration
from .style import (
    BATTERY,
    GRID,
    HYDROGEN,
    INK,
    SOLAR,
    SPILLED,
    STORE,
    WIND,
    Figure,
    area,
    axis,
    figure,
    line,
    tint,
)


def wind_duration_figure(curve: WindDuration) -> Figure:
    hours, total = 100 * curve.share_of_hours, max(curve.output_mw.sum(), 1e-12)
    has_solar = bool(curve.solar_mw.any())
    uses = (
        ("Electrolyser", curve.electrolyser_mw, HYDROGEN),
        ("Battery", curve.battery_mw, BATTERY),
        ("Grid", curve.grid_mw, GRID),
        ("Spilled", curve.spilled_mw, SPILLED),
    )
    is_battery_alone = curve.battery_mw.any() and curve.electrolyser_mw.max() < 1e-9
    fate, used_mw = (
        ("is stored", curve.battery_mw)
        if is_battery_alone
        else ("becomes hydrogen", curve.electrolyser_mw)
    )
    used, spilled = (text.percent(use.sum() / total) for use in (used_mw, curve.spilled_mw))
    return figure(
        f"{used} of the {'output' if has_solar else 'wind'} {fate} and {spilled} is spilled",
        [
            *(
                area(name, hours, power, colour)
                for name, power, colour in uses
                if power.max() > 1e-9
            ),
            line("Wind output", hours, curve.wind_mw, WIND, 1.8),
            *[line("Wind plus solar", hours, curve.output_mw, SOLAR, 1.8)] * has_solar,
        ],
        xaxis=axis(
            f"Share of hours, {'most output' if has_solar else 'windiest'} first, %", range=[0, 100]
        ),
        yaxis=axis("Mean power, MW", rangemode="tozero", hoverformat=".1f"),
        hovermode="x unified",
    )


def price_duration_figure(curve: PriceDuration, has_electrolyser: bool) -> Figure:
    hours = 100 * curve.share_of_hours
    traces = [line("Spot price", hours, curve.spot_eur_mwh, INK)]
    if not np.array_equal(curve.spot_eur_mwh, curve.received_eur_mwh):
        traces.append(line("Price received", hours, curve.received_eur_mwh, GRID))
    subject, thresholds = (
        "Hydrogen",
        [("Electrolyser's threshold", curve.threshold_eur_mwh, "dash")],
    )
    if curve.surplus_threshold_eur_mwh is not None:
        subject = "The contract's price"
        thresholds = [
            ("Hydrogen contract", curve.threshold_eur_mwh, "dash"),
            ("Surplus", curve.surplus_threshold_eur_mwh, "dot"),
        ]
    for name, eur_mwh, dash in thresholds:
        label = f"{name}, {text.number(eur_mwh)} EUR/MWh"
        traces.append(line(label, hours, np.full_like(hours, eur_mwh), HYDROGEN, dash=dash))
    verb = "beats" if has_electrolyser else "would beat"
    return figure(
        f"{subject} {verb} selling the power in {text.percent(curve.share_below_threshold)} of "
        "hours",
        traces,
        xaxis=axis("Share of hours, dearest first, %", range=[0, 100]),
        yaxis=axis("Power price, EUR/MWh", hoverformat=".1f"),
        hovermode="x unified",
    )


def week_figure(week: Week) -> Figure:
    hours, flows = week.hours.astype("datetime64[m]").astype(str).tolist(), week.flows
    uses = (
        ("Electrolyser", flows.electrolyser_mw, HYDROGEN),
        ("Charging", np.maximum(-flows.battery_mw, 0) + week.grid_charge_mw, BATTERY),
        ("Grid", flows.export_mw, GRID),
        ("Spilled", flows.spilled_mw, SPILLED),
    )
    traces = [
        *(
            area(name, hours, power, colour, "hv")
            for name, power, colour in uses
            if power.max() > 1e-9
        ),
        line("Wind output", hours, flows.wind_mw, WIND, 1.5, shape="hv"),
    ]
    if week.solar_mw.any():
        output_mw = flows.wind_mw + week.solar_mw
        traces.append(line("Wind plus solar", hours, output_mw, SOLAR, 1.5, shape="hv"))
    for name, power, colour in (
        ("Imported for hydrogen", flows.import_mw, HYDROGEN),
        ("Grid charging", week.grid_charge_mw, BATTERY),
    ):
        if power.any():  # below zero, as the uses above would hide them
            traces.append(
                area(name, hours, -power, tint(colour, 0.45), "hv") | {"stackgroup": "in"}
            )
    traces.append(
        line("Price received", hours, week.price_eur_mwh, INK, 1.5, shape="hv", yaxis="y2")
    )
    if week.threshold_eur_mwh is not None:
        threshold = np.full(len(hours), week.threshold_eur_mwh)
        traces.append(
            line("Electrolyser's threshold", hours, threshold, HYDROGEN, 1.5, "dash", yaxis="y2")
        )
    rows = [("Power, MW", 3.4), ("EUR/MWh", 1.6)]  # each with its height
    for name, unit, stock, colour in (
        ("Stored", "MWh", week.stored_mwh, BATTERY),
        ("Hydrogen stock", "Stock, t", week.stock_t, STORE),
    ):
        if stock is not None:
            rows.append((unit, 1))
            fill = {"fill": "tozeroy", "fillcolor": tint(colour, 0.5), "yaxis": f"y{len(rows)}"}
            traces.append(line(name, hours, stock, colour, 1.5, "solid", "linear", **fill))
    made = f"makes {flows.hydrogen_kg.sum() / 1000:,.1f} t of hydrogen and "
    first_day = week.hours[0].astype(object)
    return figure(
        f"In the week from {first_day.day} {first_day:%B %Y} the plant "
        f"{made * bool(flows.hydrogen_kg.any())}exports {flows.export_mw.sum():,.0f} MWh",
        traces,
        xaxis=axis(
            "Standard time",
            type="date",
            tickformat="%a %-d %b",
            hoverformat="%a %-d %b, %H:%M",
            showgrid=True,
            anchor=f"y{len(rows)}",
        ),
        hovermode="x unified",
        hoversubplots="axis",
        **_stacked_axes(rows),
    )


def _stacked_axes(rows: list[tuple[str, float]]) -> dict[str, Any]:
    """From the top down, for titles and relative heights."""
    gap, axes, top = 0.05, {}, 1.0
    unit = (1 - gap * (len(rows) - 1)) / sum(height for _, height in rows)
    for number, (title, height) in enumerate(rows, 1):
        domain = [max(top - unit * height, 0), top]
        of_stock = {"rangemode": "tozero", "nticks": 3} if number > 2 else {}
        name = f"yaxis{number}" if number > 1 else "yaxis"
        axes[name] = axis(title, domain=domain, hoverformat=".1f", **of_stock)
        top = domain[0] - gap
    return axes
