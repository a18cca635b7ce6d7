"""The answer on one screen."""

from dataclasses import dataclass

import numpy as np
from dash.development.base_component import Component

from windh2 import formatting as text
from windh2.figures.risk import npv_histogram_figure
from windh2.figures.sizing import staircase_figure
from windh2.finance.discounting import cash_times_years, money_index
from windh2.finance.returns import irr
from windh2.finance.risk import Distribution
from windh2.valuation.design import WIND_ALONE, WITH_ELECTROLYSER

from ..jobs.tasks import DESIGN, SURFACE
from ..panels import Page, View
from ..widgets import block, chart, grid, key_figure, lead
from . import shared


@dataclass(frozen=True)
class _Headline:
    npv_eur: Distribution
    wind_alone_eur: float
    electrolyser_adds_eur: float
    irr: float | None

    @property
    def battery_adds_eur(self) -> float:
        return self.npv_eur.mean - self.wind_alone_eur - self.electrolyser_adds_eur


def _headline(view: View) -> _Headline:
    """The surface is exact without a battery; with one, the design is dispatched in full."""
    scenario = view.scenario
    if scenario.battery.energy_mwh > 0:
        view.will_need(DESIGN)
        view.will_need(SURFACE)
        design = view.result(DESIGN)
        wind_alone = design.npv_eur[WIND_ALONE]
        added_eur = design.npv_eur.get(WITH_ELECTROLYSER, wind_alone).mean - wind_alone.mean
        return _Headline(design.project_npv_eur, wind_alone.mean, added_eur, design.appraisal.irr)
    surface, farm_mw = view.result(SURFACE), scenario.wind.capacity_mw
    row, column = surface.cell(scenario)
    wind_alone_eur, with_electrolyser_eur = surface.npv_per_mw[row, [0, column]] * farm_mw
    return _Headline(
        Distribution(surface.path_npv_per_mw[:, row, column].astype(np.float64) * farm_mw),
        wind_alone_eur,
        with_electrolyser_eur - wind_alone_eur,
        irr(
            surface.cash_flow_per_mw[:, row, column] * money_index(scenario),
            cash_times_years(scenario),
        ),
    )


def _verdict(view: View) -> list[Component]:
    scenario, headline, surface = view.scenario, _headline(view), view.result(SURFACE)
    farm_mw, row = scenario.wind.capacity_mw, surface.cell(scenario)[0]
    size_mw, battery_mwh = (
        scenario.electrolyser.capacity_ratio * farm_mw,
        scenario.battery.energy_mwh,
    )
    best_mw = surface.optimal_capacity[row] * farm_mw

    def effect(eur: float) -> str:
        return f"{'adds' if eur >= 0 else 'takes away'} {text.money(abs(eur))}"

    if size_mw > 0:
        ruling = "The electrolyser " + (
            "pays" if headline.electrolyser_adds_eur > 0 else "does not pay"
        )
        detail = (
            f"{text.short(size_mw)} MW of electrolyser {effect(headline.electrolyser_adds_eur)}"
        )
    elif best_mw > 0:
        ruling = "An electrolyser would pay"
        gain_eur = (surface.npv_per_mw[row].max() - surface.npv_per_mw[row, 0]) * farm_mw
        detail = f"{text.short(best_mw)} MW of electrolyser would add {text.money(gain_eur)}"
    else:
        ruling, detail = (
            "No electrolyser pays",
            "any electrolyser would lower that at this hydrogen price",
        )
    if battery_mwh > 0:
        ruling += "; the battery " + ("pays" if headline.battery_adds_eur > 0 else "does not pay")
        detail += (
            f", and {text.short(battery_mwh)} MWh of battery then "
            f"{effect(headline.battery_adds_eur)}"
        )
    if headline.npv_eur.mean < 0:
        ruling += "; the project as a whole loses value"
    return lead(
        f"{ruling}.", f"Wind alone is worth {text.money(headline.wind_alone_eur)}; {detail}."
    )


def _key_figures(view: View) -> list[Component]:
    scenario, headline, surface = view.scenario, _headline(view), view.result(SURFACE)
    npv, (row, column) = headline.npv_eur, surface.cell(scenario)
    var_eur, best, breakeven = (
        npv.value_at_risk(0.95),
        surface.optimal_capacity[row],
        surface.breakeven_price_eur_kg(column),
    )
    breakeven_note = "price that your size needs"
    if breakeven is None:
        breakeven_note = (
            f"above {text.short(surface.h2_prices[-1])} EUR/kg"
            if column
            else "no electrolyser chosen"
        )
    return [
        key_figure(
            "Mean NPV",
            text.money(npv.mean),
            f"± {text.money(npv.stderr)} Monte Carlo error",
            "kpi-npv",
            npv.mean < 0,
        ),
        key_figure(
            "VaR 95%", text.money(var_eur), "NPV beaten in 19 of 20 paths", "kpi-var", var_eur < 0
        ),
        key_figure("Chance of loss", text.percent(npv.chance_of_loss), "paths with NPV below zero"),
        key_figure(
            "Project IRR",
            text.percent(headline.irr, 1),
            shared.irr_note(scenario),
        ),
        key_figure(
            "Best electrolyser",
            f"{text.short(best * scenario.wind.capacity_mw)} MW",
            f"{text.short(best)} MW per MW of wind",
        ),
        key_figure("Break-even hydrogen", text.number(breakeven, 2), breakeven_note, unit="EUR/kg"),
    ]


PAGE = Page(
    name="Overview",
    path="/",
    layout=lambda: [
        block("verdict", "lead"),
        block("key-figures", "figures"),
        grid(
            shared.surface_chart("npv-surface"),
            chart("optimal-k"),
            chart("npv-histogram"),
            chart("duration-curve"),
        ),
    ],
    blocks={"verdict": _verdict, "key-figures": _key_figures},
    charts={
        "npv-surface": shared.draw_surface("npv-surface"),
        "optimal-k": lambda view: staircase_figure(view.result(SURFACE), view.scenario),
        "npv-histogram": lambda view: npv_histogram_figure(_headline(view).npv_eur),
        "duration-curve": shared.draw_wind_duration,
    },
    options=("npv-surface-view",),
    register=lambda app: shared.move_sliders_on_click(app, "npv-surface"),
)
