"""The discount curve: small under its slider, and in full for a report."""

from ..arrays import Array
from .style import INK, Figure, Trace, axis, figure, line, note, tint


def _curve(years: Array, factors: Array, applies_to_all_cash: bool) -> Trace:
    return line(
        "Today's value of EUR 1" if applies_to_all_cash else "Factor on the power price",
        years,
        factors,
        INK,
        1.8,
        fill="tozeroy",
        fillcolor=tint(INK, 0.07),
        hovertemplate="Year %{x:.0f}: %{y:.2f}<extra></extra>",
    )


def small_discount_figure(years: Array, factors: Array, applies_to_all_cash: bool) -> Figure:
    curve = _curve(years, factors, applies_to_all_cash)
    label = note(
        curve["name"], x=1, y=1, xref="paper", yref="paper", xanchor="right", yanchor="bottom"
    )
    return figure(
        "",
        [curve],
        margin={"l": 26, "r": 6, "t": 20, "b": 34},
        xaxis=axis("Years", rangemode="tozero"),
        yaxis={"range": [0, 1.05 * max(factors.max(), 1)], "nticks": 3},
        annotations=[label],
    )


def discount_figure(years: Array, factors: Array, applies_to_all_cash: bool) -> Figure:
    curve = _curve(years, factors, applies_to_all_cash)
    title = f"By the end, the curve scales the power price by {factors[-1]:.2f}"
    if applies_to_all_cash:
        title = f"EUR 1 of the last year is worth EUR {factors[-1]:.2f} today"
    return figure(
        title,
        [curve],
        xaxis=axis("Years", rangemode="tozero"),
        yaxis=axis(curve["name"], rangemode="tozero"),
    )
