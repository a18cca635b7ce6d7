"""Hydrogen by year: what is delivered, and what counts as renewable."""

from .. import formatting as text
from ..valuation.design import Design
from .style import HYDROGEN, INK, LOSS, Figure, axis, bars, figure, line, message_figure, tint


def deliveries_figure(design: Design) -> Figure:
    output, years = design.appraisal.output, design.appraisal.years[1:].tolist()
    if (share := design.performance.delivered_share) is None:
        return message_figure("No volume is agreed", "Set one under Assumptions, Hydrogen market.")
    parts = (
        ("Delivered", "delivered_t", HYDROGEN),
        ("Short", "shortfall_t", LOSS),
        ("Surplus", "surplus_t", tint(HYDROGEN, 0.35)),
    )
    return figure(
        f"{text.percent(share, 1)} of the volume is delivered, and "
        f"{text.rounded(output['surplus_t'][1:].mean())} t a year are surplus",
        [
            bars(name, years, output[key][1:], colour)
            for name, key, colour in parts
            if key in output
        ],
        xaxis=axis("Year", tickformat="d"),
        yaxis=axis("Mean hydrogen, t a year", hoverformat=",.1f"),
        barmode="stack",
        bargap=0.35,
        hovermode="x unified",
    )


def rfnbo_figure(design: Design) -> Figure:
    output, years = design.appraisal.output, design.appraisal.years[1:].tolist()
    if (share := design.performance.rfnbo_share) is None:
        return message_figure(
            "No hydrogen is made under the RFNBO rules",
            "Turn them on under Assumptions, Hydrogen market.",
        )
    emissions = output["emissions_kg_kg"][1:]
    return figure(
        f"{text.percent(share, 1)} counts as renewable; the worst year emits "
        f"{emissions.max():.2f} kg CO2e/kg",
        [
            bars("Qualifying share", years, 100 * output["rfnbo_share"][1:], HYDROGEN),
            line("Emissions, over all hydrogen made", years, emissions, INK, yaxis="y2"),
        ],
        xaxis=axis("Year", tickformat="d", anchor="y2"),
        yaxis=axis("RFNBO, %", domain=[0.48, 1], range=[0, 100], hoverformat=".1f"),
        yaxis2=axis(
            "kg CO2e/kg",
            domain=[0, 0.38],
            range=[-0.03, max(1.1 * float(emissions.max()), 1)],
            nticks=4,
            hoverformat=".2f",
        ),
        bargap=0.35,
        hovermode="x unified",
        hoversubplots="axis",
    )
