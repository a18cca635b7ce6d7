"""The small curve under the discount slider."""

from ..arrays import Array
from .style import INK, Figure, axis, figure, line, note, tint


def discount_figure(years: Array, factors: Array, applies_to_all_cash: bool) -> Figure:
    subject = "Today's value of EUR 1" if applies_to_all_cash else "Factor on the power price"
    curve = line(
        subject,
        years,
        factors,
        INK,
        1.8,
        fill="tozeroy",
        fillcolor=tint(INK, 0.07),
        hovertemplate="Year %{x:.0f}: %{y:.2f}<extra></extra>",
    )
    return figure(
        "",
        [curve],
        margin={"l": 26, "r": 6, "t": 20, "b": 34},
        xaxis=axis("Years", rangemode="tozero"),
        yaxis={"range": [0, 1.05 * max(factors.max(), 1)], "nticks": 3},
        annotations=[
            note(subject, x=1, y=1, xref="paper", yref="paper", xanchor="right", yanchor="bottom")
        ],
    )
