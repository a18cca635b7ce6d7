"""The verdict and the key figures as plain text, the same on the screen and in the reports."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .. import formatting as text
from ..finance.discounting import cash_times_years, money_index
from ..finance.returns import irr
from ..finance.risk import Distribution
from ..scenario import Scenario
from ..valuation.appraisal import Appraisal
from ..valuation.design import WIND_ALONE, WITH_ELECTROLYSER, Design
from ..valuation.surface import Surface


@dataclass(frozen=True)
class Headline:
    """For the whole farm."""

    npv_eur: Distribution
    wind_alone_eur: float
    electrolyser_adds_eur: float
    irr: float | None

    @property
    def battery_adds_eur(self) -> float:
        return self.npv_eur.mean - self.wind_alone_eur - self.electrolyser_adds_eur


class Verdict(NamedTuple):
    ruling: str
    detail: str


@dataclass(frozen=True)
class KeyFigure:
    key: str
    label: str
    value: float | None
    shown: str  # the value as people read it, without `unit`
    note: str
    unit: str = ""
    bad: bool = False


def needs_design(scenario: Scenario) -> bool:
    """The surface is exact without a battery; with one, the design is dispatched in full."""
    return scenario.battery.energy_mwh > 0


def headline_of_design(design: Design) -> Headline:
    wind_alone = design.npv_eur[WIND_ALONE]
    added_eur = design.npv_eur.get(WITH_ELECTROLYSER, wind_alone).mean - wind_alone.mean
    return Headline(design.project_npv_eur, wind_alone.mean, added_eur, design.appraisal.irr)


def headline_of_surface(scenario: Scenario, surface: Surface) -> Headline:
    """Only for a scenario that does not need its design."""
    farm_mw, (row, column) = scenario.wind.capacity_mw, surface.cell(scenario)
    wind_alone_eur, with_electrolyser_eur = surface.npv_per_mw[row, [0, column]] * farm_mw
    return Headline(
        Distribution(surface.path_npv_per_mw[:, row, column].astype(np.float64) * farm_mw),
        wind_alone_eur,
        with_electrolyser_eur - wind_alone_eur,
        irr(
            surface.cash_flow_per_mw[:, row, column] * money_index(scenario),
            cash_times_years(scenario),
        ),
    )


def verdict(scenario: Scenario, headline: Headline, surface: Surface) -> Verdict:
    farm_mw, row = scenario.wind.capacity_mw, surface.cell(scenario)[0]
    size_mw = scenario.electrolyser.capacity_ratio * farm_mw
    battery_mwh = scenario.battery.energy_mwh
    best_mw = surface.optimal_capacity[row] * farm_mw

    def pays(eur: float) -> str:
        return "pays" if eur > 0 else "does not pay"

    def effect(eur: float) -> str:
        return f"{'adds' if eur >= 0 else 'takes away'} {text.money(abs(eur))}"

    if size_mw > 0:
        ruling = f"The electrolyser {pays(headline.electrolyser_adds_eur)}"
        detail = (
            f"{text.short(size_mw)} MW of electrolyser {effect(headline.electrolyser_adds_eur)}"
        )
    elif best_mw > 0:
        ruling = "An electrolyser would pay"
        gain_eur = (surface.npv_per_mw[row].max() - surface.npv_per_mw[row, 0]) * farm_mw
        detail = f"{text.short(best_mw)} MW of electrolyser would add {text.money(gain_eur)}"
    else:
        ruling = "No electrolyser pays"
        detail = "any electrolyser would lower that at this hydrogen price"
    if battery_mwh > 0:
        ruling += f"; the battery {pays(headline.battery_adds_eur)}"
        detail += (
            f", and {text.short(battery_mwh)} MWh of battery then "
            f"{effect(headline.battery_adds_eur)}"
        )
    if headline.npv_eur.mean < 0:
        ruling += "; the project as a whole loses value"
    return Verdict(
        f"{ruling}.", f"Wind alone is worth {text.money(headline.wind_alone_eur)}; {detail}."
    )


def irr_note(scenario: Scenario) -> str:
    if scenario.discount.applies_to == "power_price":
        return "on risk-adjusted power prices"
    return f"{scenario.project.money}, after tax, before debt"


def _breakeven_note(surface: Surface, column: int) -> str:
    if column == 0:
        return "no electrolyser chosen"
    if surface.breakeven_price_eur_kg(column) is not None:
        return "price that your size needs"
    if surface.npv_per_mw[0, column] > surface.npv_per_mw[0, 0]:
        return f"below {text.short(surface.h2_prices[0])} EUR/kg"
    return f"above {text.short(surface.h2_prices[-1])} EUR/kg"


def key_figures(scenario: Scenario, headline: Headline, surface: Surface) -> list[KeyFigure]:
    npv, (row, column) = headline.npv_eur, surface.cell(scenario)
    var_eur, loss_chance = npv.value_at_risk(0.95), npv.chance_of_loss
    best_ratio = float(surface.optimal_capacity[row])
    best_mw = best_ratio * scenario.wind.capacity_mw
    breakeven_eur_kg = surface.breakeven_price_eur_kg(column)
    return [
        KeyFigure(
            "npv",
            "Mean NPV",
            npv.mean,
            text.money(npv.mean),
            f"± {text.money(npv.stderr)} Monte Carlo error",
            bad=npv.mean < 0,
        ),
        KeyFigure(
            "var",
            "VaR 95%",
            var_eur,
            text.money(var_eur),
            "NPV beaten in 19 of 20 paths",
            bad=var_eur < 0,
        ),
        KeyFigure(
            "loss",
            "Chance of loss",
            loss_chance,
            text.percent(loss_chance),
            "paths with NPV below zero",
        ),
        KeyFigure(
            "irr", "Project IRR", headline.irr, text.percent(headline.irr, 1), irr_note(scenario)
        ),
        KeyFigure(
            "best-size",
            "Best electrolyser",
            best_mw,
            f"{text.short(best_mw)} MW",
            f"{text.short(best_ratio)} MW per MW of wind",
        ),
        KeyFigure(
            "breakeven",
            "Break-even hydrogen",
            breakeven_eur_kg,
            text.number(breakeven_eur_kg, 2),
            _breakeven_note(surface, column),
            "EUR/kg",
        ),
    ]


def finance_figures(appraisal: Appraisal) -> list[KeyFigure]:
    lending, payback_years = appraisal.lending, appraisal.payback_years
    least_dscr = float(lending.dscr.min()) if lending else None
    return [
        KeyFigure(
            "equity-irr",
            "Equity IRR",
            appraisal.equity_irr,
            text.percent(appraisal.equity_irr, 1),
            f"{text.money(lending.debt_eur)} of debt, {text.percent(lending.gearing)}"
            if lending
            else "no debt",
        ),
        KeyFigure(
            "payback",
            "Payback",
            payback_years,
            text.number(payback_years, 1),
            "not within the lifetime" if payback_years is None else "of operation, undiscounted",
            "years",
        ),
        KeyFigure(
            "lcoe",
            "LCOE",
            appraisal.lcoe_eur_mwh,
            text.number(appraisal.lcoe_eur_mwh, 1),
            "wind alone, real, before tax",
            "EUR/MWh",
        ),
        KeyFigure(
            "lcoh",
            "LCOH",
            appraisal.lcoh_eur_kg,
            text.number(appraisal.lcoh_eur_kg, 2),
            "with power sales given up",
            "EUR/kg",
        ),
        KeyFigure(
            "dscr",
            "Minimum DSCR",
            least_dscr,
            text.number(least_dscr, 2),
            f"{lending.dscr_p90.min():.2f} on P90 cash flow" if lending else "no debt",
        ),
    ]
