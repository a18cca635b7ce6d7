"""The battery study's charts."""

import calendar
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ... import formatting as text
from ...figures.risk import bin_edges, shares_percent
from ...figures.style import (
    BATTERY,
    INK,
    LOSS,
    MUTED,
    SPILLED,
    WIND,
    Figure,
    axis,
    bars,
    figure,
    line,
    marker,
    message_figure,
    millions,
    tint,
    upright,
)
from ...finance.risk import Distribution
from . import paper
from .findings import HEADLINE_CONFIDENCE, METHOD_NAMES, Findings
from .tables import price_in_words, size_name, years_in_words
from .typical_days import TypicalRevenues

_LIGHTEST, _DARKEST = (240, 190, 80), (110, 65, 0)  # either side of the battery's colour
_WACC_SPAN = 0.02  # around 5%, the range of the paper's Figure 12


def _shades(count: int) -> list[str]:
    colours = np.linspace(_LIGHTEST, _DARKEST, count).astype(int)
    return [BATTERY] if count == 1 else ["#{:02x}{:02x}{:02x}".format(*rgb) for rgb in colours]


def _labelled(labels: list[str]) -> dict[str, object]:
    return {"text": labels, "textposition": "outside", "cliponaxis": False, "hoverinfo": "skip"}


def _in_millions(amounts_eur: list[float]) -> list[str]:
    return [text.number(amount, 2) for amount in millions(amounts_eur)]


def histogram_figure(findings: Findings) -> Figure:
    years: list[Distribution] = [revenues.yearly_eur for revenues in findings.revenues.values()]
    edges = bin_edges(years)
    width = edges[1] - edges[0]
    padded = np.concatenate([[edges[0] - width], edges, [edges[-1] + width]])
    colours, main_mwh = [WIND, *_shades(len(years) - 1)], findings.case.main_size_mwh
    outlines = [
        line(
            size_name(size),
            padded[:-1] + width / 2,
            shares_percent(outcomes, padded),
            colour,
            1.8,
            shape="hvh",
            fill="tozeroy",
            fillcolor=tint(colour, 0.14 if size in (0, main_mwh) else 0),
        )
        for size, outcomes, colour in zip(findings.revenues, years, colours, strict=True)
    ]
    var_eur = findings.revenues[main_mwh].yearly_eur.value_at_risk(HEADLINE_CONFIDENCE)
    return figure(
        f"With {size_name(main_mwh)}, 19 of 20 years earn over {text.money(var_eur)}",
        outlines,
        xaxis=axis("Yearly revenue, EUR m (dashed: VaR 95%)"),
        yaxis=axis("Share of years, %", hoverformat=".1f"),
        hovermode="x unified",
        margin={"t": 62 if len(years) <= 4 else 82},  # the legend holds four names a row
        shapes=[
            upright(outcomes.value_at_risk(HEADLINE_CONFIDENCE) / 1e6, colour, "dash")
            for outcomes, colour in zip(years, colours, strict=True)
        ],
    )


def shortfall_figure(by_method: Mapping[str, Findings]) -> Figure:
    """Relative VaR by both methods, beside the paper's."""
    case = by_method["typical"].case
    sizes_mwh = [0, *case.sizes_mwh]
    shares = {
        METHOD_NAMES[method]: [
            findings.revenues[size].relative_var(HEADLINE_CONFIDENCE) for size in sizes_mwh
        ]
        for method, findings in by_method.items()
    }
    typical, hourly = (series[sizes_mwh.index(case.main_size_mwh)] for series in shares.values())
    if typical is None or hourly is None:
        return message_figure("No relative VaR", "The mean revenue is not above zero.")
    colours = [tint(LOSS, 0.45), LOSS]
    if case.is_papers:
        printed = [paper.RELATIVE_VAR.get((size, HEADLINE_CONFIDENCE)) for size in sizes_mwh]
        shares, colours = {"Paper": printed} | shares, [SPILLED, *colours]
    traces = [
        bars(
            name,
            [size_name(size) for size in sizes_mwh],
            -100 * np.array(series, float),
            colour,
            **_labelled(
                ["" if share is None else text.number(-100 * share, 1) for share in series]
            ),
        )
        for (name, series), colour in zip(shares.items(), colours, strict=True)
    ]
    return figure(
        f"One year in 20 is {text.percent(-hourly)} short; typical days say "
        f"{text.percent(-typical)}",
        traces,
        xaxis=axis("Battery size", type="category"),
        yaxis=axis("VaR 95%, % below the mean"),
    )


def monthly_figure(findings: Findings) -> Figure:
    main_mwh, months = findings.case.main_size_mwh, list(calendar.month_abbr)[1:]
    alone, with_battery = (findings.revenues[size].monthly_mean_eur for size in (0, main_mwh))
    gain_eur = with_battery - alone
    best = int(gain_eur.argmax())
    title = f"adds most in {calendar.month_name[best + 1]}: {text.money(gain_eur[best])}"
    return figure(
        f"{size_name(main_mwh)} {title if gain_eur[best] > 0 else 'adds nothing in any month'}",
        [
            bars(size_name(0), months, alone / 1000, WIND),
            bars(size_name(main_mwh), months, with_battery / 1000, BATTERY),
        ],
        xaxis=axis("Month"),
        yaxis=axis("Mean revenue, EUR k", hoverformat=",.1f"),
        hovermode="x unified",
    )


def day_figure(alone: TypicalRevenues, with_battery: TypicalRevenues, size_mwh: float) -> Figure:
    hours = np.arange(25)
    price, before, after = (
        np.append(series, series[-1])
        for series in (
            alone.example_price_eur_mwh,
            alone.example_export_mw,
            with_battery.example_export_mw,
        )
    )
    moved_mwh = np.maximum(after - before, 0)[:-1].sum()
    return figure(
        f"On a January working day it moves {text.number(moved_mwh, 1)} MWh to dear hours",
        [
            line(size_name(0), hours, before, WIND, shape="hv"),
            line(
                size_name(size_mwh),
                hours,
                after,
                BATTERY,
                shape="hv",
                fill="tonexty",
                fillcolor=tint(BATTERY, 0.2),
            ),
            line("Price", hours, price, INK, 1.5, "dot", "hv", yaxis="y2"),
        ],
        xaxis=axis("Hour of the typical day", dtick=3),
        yaxis=axis("Export, MW", rangemode="tozero", hoverformat=".1f"),
        yaxis2=axis(
            "Price, EUR/MWh",
            overlaying="y",
            side="right",
            showgrid=False,
            rangemode="tozero",
            tickmode="auto",
            hoverformat=".1f",
        ),
        hovermode="x unified",
        margin={"r": 52},
    )


def critical_price_figure(findings: Findings) -> Figure:
    case, main = findings.case, findings.main
    terms, lives = case.terms, case.terms.shorter_lives()
    rates = terms.wacc + np.linspace(-_WACC_SPAN, _WACC_SPAN, 17).round(12)
    traces = [
        line(
            years_in_words(life.years),
            100 * rates,
            [main.critical_price_eur_kwh(replace(life, wacc=rate)) for rate in rates],
            colour,
        )
        for life, colour in zip(lives, _shades(len(lives)), strict=True)
    ]
    traces.append(marker("Assumed price", 100 * terms.wacc, terms.price_eur_kwh))
    printed = {
        (wacc, years): price
        for (size, wacc, years), price in paper.CRITICAL_PRICE_EUR_KWH.items()
        if case.is_papers and size == main.battery_mwh and rates[0] <= wacc <= rates[-1]
    }
    if printed:
        points = {
            "x": [100 * wacc for wacc, _ in printed],
            "y": list(printed.values()),
            "text": [f"{years} y" for _, years in printed],
            "mode": "markers+text",
            "textposition": "bottom right",
        }
        traces.append(marker("Paper", 0, 0, MUTED, "diamond") | points)
    return figure(
        f"{size_name(main.battery_mwh)} {pays_below(findings)} over {years_in_words(terms.years)}",
        traces,
        xaxis=axis("WACC, %"),
        yaxis=axis("Critical battery price, EUR/kWh", rangemode="tozero", hoverformat=".0f"),
        hovermode="x unified",
    )


def pays_below(findings: Findings) -> str:
    price_eur_kwh = findings.main.critical_price_eur_kwh(findings.case.terms)
    if price_eur_kwh <= 0:
        return "pays at no price"
    return f"pays below {text.number(price_eur_kwh, 0, 'EUR/kWh')}"


def size_figure(findings: Findings) -> Figure:
    case, added_eur = findings.case, findings.added_npv_eur
    best_mwh = findings.best_size_mwh
    names, ours = [size_name(size) for size in case.sizes_mwh], list(added_eur.values())[1:]
    traces = [bars("Ours", names, millions(ours), BATTERY, **_labelled(_in_millions(ours)))]
    printed = [size for size in case.sizes_mwh if case.is_papers and size in paper.SIZES_MWH]
    if printed:
        theirs = [paper.investment(size).added_npv_eur(case.terms) for size in printed]
        traces.append(
            bars(
                "From the paper's revenues",
                [size_name(size) for size in printed],
                millions(theirs),
                SPILLED,
                **_labelled(_in_millions(theirs)),
            )
        )
    verdict = f"{size_name(best_mwh)} adds the most NPV" if best_mwh else "None of these sizes pays"
    return figure(
        f"{verdict} at {price_in_words(case.terms.price_eur_kwh)}",
        traces,
        xaxis=axis("Battery size", type="category"),
        yaxis=axis("NPV added by the battery, EUR m"),
    )
