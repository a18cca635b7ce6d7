"""The study's tables, for the page and the command alike."""

from itertools import pairwise

from ... import formatting as text
from ...validation.comparison import Comparison, measured, side_by_side, spanned, stated
from ..common.equations import PAPERS_MEAN_EUR_MWH
from ..common.table import Table
from . import costs
from .findings import Findings, Points, size_errors_gw, value_errors_eur_mwh
from .inputs import CASES
from .results import ELECTROLYSER, HYDROGEN_STORE, Equilibrium
from .year import RENEWABLES

LEFT_OUT = (
    "One zone stands for the paper's five: France, Belgium, the Netherlands, Poland and all trade "
    "are left out, as are must-run cogeneration and the flexibility of reservoirs."
)
_SHORT = {"wind_onshore": "Onshore", "wind_offshore": "Offshore", "solar": "Solar"}


def values_table(findings: Findings, case: str) -> Table:
    return Table(
        ["Supply", "Share", "Baseload", *_SHORT.values(), "GW", "TWh", "Use"],
        [
            [
                text.percent(each.supply),
                text.percent(each.share),
                text.number(each.price_eur_mwh.mean(), 1),
                *(text.number(each.values_eur_mwh[name], 1) for name in RENEWABLES),
                text.number(each.electrolyser_gw, 1),
                text.number(each.electrolyser_twh),
                text.percent(each.utilisation),
            ]
            for each in findings.curve(case)
        ],
    )


def accounts_table(findings: Findings, market: Equilibrium) -> Table:
    names = [*costs.plants(findings.inputs), *costs.stores(findings.inputs)]
    rows = []
    for name in [*names, ELECTROLYSER, HYDROGEN_STORE]:
        if (account := market.accounts.get(name)) is None:
            rows.append([name, "none", *[""] * 5])
            continue
        sizes = (account.capacity_gw, account.storage_gwh, account.energy_twh)
        sums_eur = (account.margin_eur, account.fixed_cost_eur, account.profit_eur)
        rows.append(
            [
                name,
                *("" if size is None else text.number(size, 1) for size in sizes),
                *(text.number(eur / 1e6, 1) for eur in sums_eur),
            ]
        )
    money = [f"{name}, EUR m" for name in ("Margin", "Fixed cost", "Profit")]
    return Table(["Technology", "GW", "GWh", "TWh", *money], rows)


def compare(findings: Findings) -> list[Comparison]:
    """The paper's figures are from section 4.2; its figures 10 and 11 print no numbers."""
    flexible, storage, inflexible = (
        list(findings.above_minimum_eur_mwh(case).values())
        for case in ("flexible", "storage", "inflexible")
    )
    stored = dict(zip(RENEWABLES, storage, strict=True))
    without = [each.values_eur_mwh["wind_onshore"] for each in findings.curve("none")[-4:]]
    first = next((each.share for each in findings.curve("flexible") if each.electrolyser_gw), None)

    def use_percent(case: str) -> list[float]:
        return [100 * each.utilisation for each in findings.curve(case) if each.utilisation]

    return [
        *(
            measured(f"Analytical minimum, {_SHORT[name].lower()}", x, PAPERS_MEAN_EUR_MWH[name], 1)
            for name, x in findings.minimum_eur_mwh.items()
        ),
        measured("Flexible, less the minimum", flexible, (7, 9), 1),
        stated(
            "With storage, less the minimum",
            _signed(storage),
            "wind above, solar a little below",
            stored["solar"] < 0 < min(stored["wind_onshore"], stored["wind_offshore"]),
        ),
        stated(
            "Inflexible, less the minimum", _signed(inflexible), "well below", max(inflexible) < 0
        ),
        stated(
            "No hydrogen, onshore, last steps",
            ", ".join(map(text.number, without)),
            "keeps falling",
            all(later < earlier for earlier, later in pairwise(without)),
        ),
        stated(
            "First share with electrolysers",
            "none built" if first is None else text.percent(first),
            "none below 40%",
            first is None or first >= 0.4,
        ),
        spanned("Use, flexible, %", use_percent("flexible"), (20, 45)),
        spanned("Use, with storage, %", use_percent("storage"), (40, 55)),
    ]


def _signed(values: list[float]) -> str:
    return " / ".join(text.number(value, 1, signed=True) for value in values)


def comparison_table(findings: Findings) -> Table:
    return Table(["", "Ours", "Ruhnau (2021)"], side_by_side(compare(findings)))


def error_table(quick: Points, full: Points) -> Table:
    """The largest error of each kind, with its sign."""
    rows = []
    for case, label in CASES.items():
        kinds = [
            *value_errors_eur_mwh(quick, full, case).values(),
            size_errors_gw(quick, full, case),
        ]
        rows.append([label, *(text.number(max(each, key=abs), 1, signed=True) for each in kinds)])
    return Table(["Case", *_SHORT.values(), "Electrolysers, GW"], rows)
