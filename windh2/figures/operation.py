"""How the plant runs: duration curves and a week of dispatch."""

import numpy as np

from .. import formatting as text
from ..valuation.operation import PriceDuration, Week, WindDuration
from .style import (
    BATTERY,
    GRID,
    HYDROGEN,
    INK,
    MUTED,
    SPILLED,
    WIND,
    Figure,
    area,
    axis,
    figure,
    line,
)


def wind_duration_figure(curve: WindDuration) -> Figure:
    hours, total = 100 * curve.share_of_hours, max(curve.wind_mw.sum(), 1e-12)
    uses = (
        ("Electrolyser", curve.electrolyser_mw, HYDROGEN),
        ("Battery", curve.battery_mw, BATTERY),
        ("Grid", curve.grid_mw, GRID),
        ("Spilled", curve.spilled_mw, SPILLED),
    )
    to_hydrogen, spilled = (
        text.percent(use.sum() / total) for use in (curve.electrolyser_mw, curve.spilled_mw)
    )
    return figure(
        f"{to_hydrogen} of the wind becomes hydrogen and {spilled} is spilled",
        [
            *(
                area(name, hours, power, colour)
                for name, power, colour in uses
                if power.max() > 1e-9
            ),
            line("Wind output", hours, curve.wind_mw, WIND, 1.8),
        ],
        xaxis=axis("Share of hours, windiest first, %", range=[0, 100]),
        yaxis=axis("Mean power, MW", rangemode="tozero", hoverformat=".1f"),
        hovermode="x unified",
    )


def price_duration_figure(curve: PriceDuration, has_electrolyser: bool) -> Figure:
    hours = 100 * curve.share_of_hours
    traces = [line("Spot price", hours, curve.spot_eur_mwh, INK)]
    if not np.array_equal(curve.spot_eur_mwh, curve.received_eur_mwh):
        traces.append(line("Price received", hours, curve.received_eur_mwh, GRID))
    threshold = np.full_like(hours, curve.threshold_eur_mwh)
    name = f"Electrolyser's threshold, {text.number(curve.threshold_eur_mwh)} EUR/MWh"
    verb = "beats" if has_electrolyser else "would beat"
    return figure(
        f"Hydrogen {verb} selling the power in {text.percent(curve.share_below_threshold)} of "
        "hours",
        [*traces, line(name, hours, threshold, HYDROGEN, dash="dash")],
        xaxis=axis("Share of hours, dearest first, %", range=[0, 100]),
        yaxis=axis("Power price, EUR/MWh", hoverformat=".1f"),
        hovermode="x unified",
    )


def week_figure(week: Week, has_battery: bool) -> Figure:
    hours, flows = week.hours.astype("datetime64[m]").astype(str).tolist(), week.flows
    uses = (
        ("Electrolyser", flows.electrolyser_mw, HYDROGEN),
        ("Charging", np.maximum(-flows.battery_mw, 0), BATTERY),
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
        line("Price received", hours, week.price_eur_mwh, INK, 1.5, shape="hv", yaxis="y2"),
        line(
            "Electrolyser's threshold",
            hours,
            np.full(len(hours), week.threshold_eur_mwh),
            HYDROGEN,
            1.5,
            "dash",
            yaxis="y2",
        ),
    ]
    if flows.import_mw.any():
        traces.append(line("Imported", hours, flows.import_mw, MUTED, 1.5, "dot", shape="hv"))
    axes = {
        "yaxis2": axis(
            "EUR/MWh",
            domain=[0.2 if has_battery else 0, 0.42 if has_battery else 0.34],
            hoverformat=".1f",
        )
    }
    if has_battery:
        traces.append(
            line("Stored", hours, week.stored_mwh, BATTERY, 1.5, yaxis="y3", fill="tozeroy")
        )
        axes["yaxis3"] = axis(
            "MWh", domain=[0, 0.15], rangemode="tozero", nticks=3, hoverformat=".1f"
        )
    first_day = week.hours[0].astype(object)
    return figure(
        f"In the week from {first_day.day} {first_day:%B %Y} the plant makes "
        f"{flows.hydrogen_kg.sum() / 1000:,.1f} t "
        f"of hydrogen and exports {flows.export_mw.sum():,.0f} MWh",
        traces,
        xaxis=axis(
            "Standard time",
            type="date",
            tickformat="%a %-d %b",
            hoverformat="%a %-d %b, %H:%M",
            showgrid=True,
            anchor="y3" if has_battery else "y2",
        ),
        yaxis=axis("Power, MW", domain=[0.47 if has_battery else 0.4, 1], hoverformat=".1f"),
        hovermode="x unified",
        hoversubplots="axis",
        **axes,
    )
