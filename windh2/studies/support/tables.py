"""The study's tables, for the page and the command alike."""

from typing import TYPE_CHECKING

import numpy as np

from ... import formatting as text
from ...finance.risk import Distribution
from ..common.table import Table
from . import paper
from .parameters import Country, preset
from .value import CONFIDENCE, RATES_PERCENT, Valuation

if TYPE_CHECKING:
    from .study import Study


def thousands(eur: float, signed: bool = False) -> str:
    """EUR per MW as EUR/kW."""
    return text.number(eur / 1000, signed=signed)


def rolling_table(value: Valuation) -> Table:
    rows = []
    for kind in value.kinds:
        for scheme, name in paper.SCHEMES.items():
            npv = value.fleet_npv(scheme, kind)
            paying = value.rolling_npv_eur(scheme).mean(axis=1) >= 0
            rows.append(
                [
                    f"{kind.capitalize()}, {name.lower()}",
                    *map(
                        thousands, (npv.mean, npv.value_at_risk(CONFIDENCE), np.ptp(npv.outcomes))
                    ),
                    text.percent(float(value.fleet_mean(paying, kind))),
                ]
            )
    return Table(["EUR/kW", "Mean NPV", "VaR 95%", "Best less worst", "Share that pays"], rows)


def lookback_table(value: Valuation) -> Table:
    errors = {scheme: value.lookback_errors_eur(scheme) for scheme in paper.SCHEMES}
    rows = [
        [f"{kind.capitalize()}, {name.lower()}"]
        + [
            f"{thousands(value.fleet_mean(error.mean(axis=1), kind).item(), signed=True)} ± "
            f"{thousands(value.fleet_mean(error.std(axis=1, ddof=1), kind).item())}"
            for error in errors[scheme].values()
        ]
        for kind in value.kinds
        for scheme, name in paper.SCHEMES.items()
    ]
    return Table(["EUR/kW", *(f"Last {span} years" for span in errors["merchant"])], rows)


def discount_table(value: Valuation) -> Table:
    rows = [
        [
            f"{kind.capitalize()}, {name.lower()}",
            *map(thousands, value.npv_by_rate_eur(scheme, kind)[::2]),
        ]
        for kind in value.kinds
        for scheme, name in paper.SCHEMES.items()
    ]
    return Table(["EUR/kW", *(f"{rate}%" for rate in RATES_PERCENT[::2])], rows)


def outlook_table(value: Valuation) -> Table:
    rows = []
    for index, outlook in enumerate(paper.OUTLOOKS):
        printed = paper.SUPPORT[value.study.assumptions.country].get(index + 1)
        support = {kind: value.fleet_support(index, kind) for kind in value.kinds}
        cost_bn = value.national_cost_eur(index) / 1e9
        spread = f" ± {text.number(2 * cost_bn.std(ddof=1))}" if len(cost_bn) > 1 else ""
        rows.append(
            [
                f"{index + 1}: {outlook.name}",
                text.number(value.study.future.price_eur_mwh[:, index, -1].mean(), 1),
                *(
                    text.number(each.premium_eur_mwh, 1)
                    + (f" ({printed.premium_eur_mwh(kind):g})" if printed else "")
                    for kind, each in support.items()
                ),
                text.number(cost_bn.mean())
                + spread
                + (f" ({printed.cost_bn:g})" if printed and len(support) == 2 else ""),
                text.money(sum(each.own_cost_eur for each in support.values())),
                text.money(sum(each.tailored_cost_eur for each in support.values())),
            ]
        )
    premiums = [f"{kind.capitalize()} premium" for kind in value.kinds]
    costs = ["National cost, EUR bn", "These sites", "Site by site"]
    return Table(["Scenario", "Price in 2050", *premiums, *costs], rows)


def site_table(value: Valuation, outlook: int) -> Table:
    today = [Distribution(row) for row in value.rolling_npv_eur("merchant")]
    future = [value.future_npv_eur(outlook, scheme).mean(axis=1) for scheme in paper.SCHEMES]
    needed = value.break_even_eur_mwh(outlook)
    rows = [
        [
            site.name,
            paper.KINDS[site.offshore],
            text.short(site.capacity_mw),
            f"{site.mean_wind_m_s:.1f} at {site.height_m:g} m",
            text.percent(value.study.past.energy_mwh[n].mean() / 8766, 1),
            thousands(today[n].mean),
            thousands(today[n].value_at_risk(CONFIDENCE)),
            *(thousands(npv[n]) for npv in future),
            text.number(needed[n], 1),
        ]
        for n, site in enumerate(value.study.sites)
    ]
    header = ["Site", "Kind", "MW", "Wind, m/s", "Capacity factor", "NPV today", "VaR 95%"]
    return Table([*header, *paper.SCHEMES.values(), "Break-even premium"], rows)


def check_table(study: "Study") -> Table:
    markets: list[tuple[str, Country, float | None]] = [
        (name, preset(country), paper.MONTHLY_CORRELATION[country])
        for country, name in paper.COUNTRIES.items()
    ]
    if "market" in study.own:
        markets.append(("Yours", study.model, None))
    rows = []
    for name, model, theirs in markets:
        check = model.check
        rows.append(
            [
                name,
                text.number(theirs, 2),
                "{:.2f} ({:.2f} to {:.2f})".format(check.correlation, *check.correlation_range),
                text.number(check.correlation_without_noise, 2),
                text.number(check.correlation_from_weather, 2),
                *("{:.1f} ± {:.1f}".format(*x) for x in (check.real_mean_sd, check.model_mean_sd)),
                text.percent(model.demand.explained),
                text.percent(model.prices.shape_explained),
            ]
        )
    header = ["Market", "Paper", "Ours", "Without noise", "From wind speed"]
    return Table(
        [*header, "Real hours", "Model's hours", "Demand explained", "Shape explained"], rows
    )


def bridge_table(model: Country) -> Table:
    rows = []
    for each in model.climate.bridge_check:
        kept = (each.ours, each.papers_in_logs, each.papers_in_speeds, each.straight)
        miss = text.number(each.largest_miss_m_s, 3)
        rows.append([f"Every {each.step_hours:g} hours", miss, *(text.percent(x, 1) for x in kept)])
    methods = ["Our bridge", "Paper's, in logarithms", "Paper's, in m/s", "Straight lines"]
    return Table(["Readings", "Largest miss of a reading, m/s", *methods], rows)
