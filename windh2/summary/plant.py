"""What solar, a hydrogen contract, a store and a battery on the grid add to the results.

Each figure, line and sentence is there only if the plant has what it is about.
"""

from typing import NamedTuple

from .. import formatting as text
from ..arrays import Array
from ..scenario import Scenario
from ..scenario.hydrogen import DELIVERIES
from ..valuation.appraisal import Appraisal
from ..valuation.design import Design, Performance
from ..valuation.hydrogen_terms import NO_CERTIFICATION, additionality_warning, why_impossible
from .headline import KeyFigure

RFNBO_NOTE = f"{NO_CERTIFICATION} The wind and solar plants are assumed to be additional."
SHORT_BY_CHOICE = (
    "The plant may fall short by choice, when power is worth more than the hydrogen price plus "
    "the shortfall cost."
)
_NET_HYDROGEN_NOTE = (
    "Hydrogen revenue counts surplus at its own price, and is net of the cost of any shortfall, "
    "which the LCOH leaves out."
)


class OutputLine(NamedTuple):
    key: str
    label: str
    values: Array  # the construction period first
    decimals: int


# By the key in `Appraisal.output`: the label, the factor to its unit, and the decimals.
_OUTPUT = {
    "wind_mwh": ("Wind, MWh", 1, 0),
    "solar_mwh": ("Solar, MWh", 1, 0),
    "grid_charge_mwh": ("Grid charging, MWh", 1, 0),
    "reserve_revenue_eur": ("Reserve revenue, EUR", 1, 0),
    "hydrogen_t": ("Hydrogen made, t", 1, 1),
    "delivered_t": ("Delivered, t", 1, 1),
    "surplus_t": ("Surplus, t", 1, 1),
    "shortfall_t": ("Short, t", 1, 1),
    "rfnbo_share": ("RFNBO, %", 100, 1),
    "emissions_kg_kg": ("Emissions, kg CO2e/kg", 1, 2),
}


def output_lines(appraisal: Appraisal) -> list[OutputLine]:
    """Empty for a plant with no more than wind and hydrogen to show."""
    output = appraisal.output
    lines = [
        OutputLine(key, label, factor * output[key], decimals)
        for key, (label, factor, decimals) in _OUTPUT.items()
        if key in output and (key != "hydrogen_t" or output[key].any())
    ]
    return lines if any(line.key not in ("wind_mwh", "hydrogen_t") for line in lines) else []


def output_note(appraisal: Appraisal) -> str:
    notes = {
        "wind_mwh": "Means over the paths. Generation is before curtailment.",
        "reserve_revenue_eur": "Reserve revenue is part of the power revenue.",
        "delivered_t": _NET_HYDROGEN_NOTE,
        "rfnbo_share": RFNBO_NOTE,
    }
    return " ".join(note for key, note in notes.items() if key in appraisal.output)


def term_warnings(scenario: Scenario) -> list[str]:
    idle_store = (
        "The hydrogen store costs money and is never used: it needs an electrolyser and an "
        "offtake volume."
    )
    is_idle = scenario.store.is_built and not has_offtake(scenario)
    found = why_impossible(scenario), additionality_warning(scenario), idle_store * is_idle
    return list(filter(None, found))


def has_offtake(scenario: Scenario) -> bool:
    return scenario.electrolyser.is_built and scenario.hydrogen.offtake_t_year > 0


def offtake_text(scenario: Scenario) -> str:
    hydrogen = scenario.hydrogen
    when = f"owed {DELIVERIES[hydrogen.delivery].lower()}" if hydrogen.is_owed else "on offer"
    return f"{text.short(hydrogen.offtake_t_year)} t a year {when}"


def delivery_sentence(scenario: Scenario, plant: Performance) -> str:
    sentences = []
    if plant.delivered_share is not None:
        sentences.append(
            f"Of {offtake_text(scenario)}, {text.percent(plant.delivered_share, 1)} is delivered, "
            f"and at least {text.percent(plant.delivered_share_p90, 1)} in nine years of ten (P90)."
        )
    if plant.rfnbo_share is not None:
        share = text.percent(plant.rfnbo_share, 1)
        sentences.append(f"{share} of the hydrogen counts as renewable (RFNBO), by our estimate.")
    return " ".join(sentences)


def plant_figures(scenario: Scenario, design: Design) -> list[KeyFigure]:
    plant, output, figures = design.performance, design.appraisal.output, []
    if (hours := plant.solar_full_load_hours) is not None:
        shown = text.number(hours)
        figures.append(KeyFigure("solar", "Solar", hours, shown, "at full load", "hours a year"))
    if (share := plant.delivered_share) is not None:
        note = f"of the volume; P90 {text.percent(plant.delivered_share_p90, 1)}"
        figures.append(KeyFigure("delivered", "Delivered", share, text.percent(share, 1), note))
    if (share := plant.rfnbo_share) is not None:
        note = "of the hydrogen; no certification"
        figures.append(KeyFigure("rfnbo", "Renewable (RFNBO)", share, text.percent(share, 1), note))
    if design.foresight and has_offtake(scenario):
        as_run_eur, best_eur = design.foresight
        share = as_run_eur / best_eur if best_eur > 1 else None
        note = f"gains {text.money(as_run_eur)} a year of a possible {text.money(best_eur)}"
        note = "it can gain nothing on these terms" if share is None else note
        figures.append(
            KeyFigure("foresight", "Store against foresight", share, text.percent(share), note)
        )
    if "grid_charge_mwh" in output:
        mwh = float(output["grid_charge_mwh"][1:].mean())
        note = "bought for the battery"
        figures.append(
            KeyFigure("grid-charge", "Grid charging", mwh, text.number(mwh), note, "MWh a year")
        )
    if "reserve_revenue_eur" in output:
        first_eur, last_eur = output["reserve_revenue_eur"][[1, -1]].tolist()
        note = f"at first; {text.money(last_eur)} in the end"
        figures.append(
            KeyFigure("reserve", "Reserve revenue", first_eur, text.money(first_eur), note)
        )
    return figures
