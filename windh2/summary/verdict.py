"""The answer in words, and what it hangs on."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .. import formatting as text
from ..finance.discounting import cash_times_years, money_index
from ..finance.returns import first_zero, irr
from ..finance.risk import Distribution
from ..scenario import PRESETS, Scenario
from ..scenario.assets import Asset
from ..scenario.catalogue import SECTION_TITLES
from ..scenario.examples import EXAMPLES
from ..scenario.presets import PUBLISHED_PRESETS
from ..valuation.shifts import INVESTMENT_FACTOR, POWER_PRICE_FACTORS, Shifts
from ..valuation.surface import Surface
from .assumptions import curve_label, shape_label
from .headline import Headline, best_size_text
from .plant import delivery_sentence

_TOO_CLOSE = "too close to call"
_PAYS, _LOSES, _UNCLEAR = "pays", "does not pay", f"is {_TOO_CLOSE}"
_PLURAL = {_PAYS: "pay", _LOSES: "do not pay", _UNCLEAR: f"are {_TOO_CLOSE}"}


class Verdict(NamedTuple):
    ruling: str
    detail: str


class _Flip(NamedTuple):
    distance: float  # in swings of the tornado
    condition: str


def verdict(scenario: Scenario, headline: Headline, surface: Surface) -> Verdict:
    effects = []
    by_outcome: dict[str, list[str]] = {}
    for asset in scenario.additions:
        if not (asset is scenario.store and headline.hydrogen_adds_eur):
            name, outcome, effect = _judged(asset, scenario, headline, surface)
            by_outcome.setdefault(outcome, []).append(name)
            effects.append(effect)
    rulings = [
        f"{text.listed(names)} {_PLURAL[outcome] if len(names) > 1 else outcome}"
        for outcome, names in by_outcome.items()
    ]
    if len(scenario.additions) > 1 and not headline.hydrogen_adds_eur:
        effects.append(
            f"their overlap, {overlap_meaning(headline)}, is {text.money(headline.overlap_eur)}"
        )
    if not scenario.electrolyser.is_built:
        ruling, effect = _without_electrolyser(scenario, surface)
        rulings.append(ruling)
        effects.append(effect)
    if not headline.npv_eur.is_clear:
        rulings.append(f"the project as a whole is {_TOO_CLOSE}")
    elif headline.npv_eur.mean < 0:
        rulings.append("the project as a whole loses value")
    ruling = "; ".join(rulings)
    farm = "The existing farm" if scenario.wind.existing else "Wind alone"
    sentences = [f"{farm} is worth {text.money(headline.wind_alone_eur)}; {'; '.join(effects)}."]
    if headline.hydrogen_adds_eur and len(scenario.additions) > 2:
        sentences.append("Each gain assumes the other parts, so they do not add up.")
    if headline.performance:
        sentences.append(delivery_sentence(scenario, headline.performance))
    return Verdict(f"{ruling[0].upper()}{ruling[1:]}.", " ".join(filter(None, sentences)))


def _judged(
    asset: Asset, scenario: Scenario, headline: Headline, surface: Surface
) -> tuple[str, str, str]:
    """Its name, whether it pays, and by how much. An electrolyser answers for its store too."""
    farm_mw, added = scenario.wind.capacity_mw, headline.adds_eur[asset.key]
    name, sized = f"the {SECTION_TITLES[asset.key].lower()}", asset.sized_name(farm_mw)
    of_store, store_eur = "", 0.0
    if asset is scenario.electrolyser and (together := headline.hydrogen_adds_eur):
        name += " with its store"
        sized += f" with its {text.short(scenario.store.capacity_t)} t store"
        of_store = f" (the store itself {_effect(headline.adds_eur[scenario.store.key])})"
        added, store_eur = together, added.mean - together.mean
    outcome, effect = _outcome(added), f"{sized} {_effect(added)}{of_store}"
    if (
        asset is scenario.electrolyser
        and added.mean < 0
        and (better := _best_size(scenario, surface, store_eur=store_eur))
    ):
        outcome, effect = outcome + " at this size" * added.is_clear, f"{effect}, but {better}"
    return name, outcome, effect


def _outcome(added: Distribution) -> str:
    return _UNCLEAR if not added.is_clear else _PAYS if added.mean > 0 else _LOSES


def overlap_meaning(headline: Headline) -> str:
    is_pair = len(headline.adds_eur) == 2
    if headline.overlap_eur > 0:
        return f"which {'either' if is_pair else 'more than one'} would earn"
    return f"counted in {'both' if is_pair else 'more than one'}"


def _effect(added: Distribution) -> str:
    error = "" if added.is_clear else f" ± {text.money(added.stderr)}"
    return f"{'adds' if added.mean >= 0 else 'takes away'} {text.money(abs(added.mean))}{error}"


def _without_electrolyser(scenario: Scenario, surface: Surface) -> tuple[str, str]:
    row = surface.cell(scenario)[0]
    if not (best := _best_size(scenario, surface, " of electrolyser")):
        return (
            "no electrolyser pays",
            "any electrolyser would lower the NPV at this hydrogen price",
        )
    is_clear = surface.added_per_mw(row, surface.optimal_index[row]).is_clear
    return "an electrolyser would pay" if is_clear else f"an electrolyser is {_TOO_CLOSE}", best


def _best_size(
    scenario: Scenario, surface: Surface, of_what: str = "", store_eur: float = 0
) -> str:
    """Empty if no size pays, after the cost of a store."""
    row = surface.cell(scenario)[0]
    gain_eur = (
        surface.best_sizes.npv_per_mw[row] - surface.npv_per_mw[row, 0]
    ) * scenario.wind.capacity_mw - store_eur
    if surface.best_sizes.capacity_ratio[row] == 0 or gain_eur < 0:
        return ""
    return f"{best_size_text(scenario, surface)}{of_what} would add {text.money(gain_eur)}"


def basis(scenario: Scenario) -> str:
    """Whose project it is, and in which market."""
    is_preset = {
        name
        for name, preset in PRESETS.items()
        if scenario.model_copy(update={"simulation": preset.simulation}) == preset
    }
    whose = "This is an example until you enter your own project. " if is_preset else ""
    for name in is_preset & set(EXAMPLES):
        whose = f"This is an example: {EXAMPLES[name].summary}. "
    if is_preset & set(PUBLISHED_PRESETS):
        whose = "This is the published study's example, not today's market. "
    site = f" Site: {scenario.wind.site.name}." * scenario.wind.has_site
    market = f"{scenario.market.name}, on {curve_label(scenario)}, with {shape_label(scenario)}"
    return f"{whose}Market: {market}.{site}"


def hangs_on(scenario: Scenario, headline: Headline, surface: Surface, shifts: Shifts) -> list[str]:
    """Sentences. Without an electrolyser they are about the best size, or else the smallest."""
    row, column = surface.cell(scenario)
    farm_mw = scenario.wind.capacity_mw
    if together := headline.hydrogen_adds_eur:
        subject, added_eur = "The electrolyser with its store", together.mean
        breakeven_eur_kg = headline.breakeven_with_store_eur_kg
    elif column:
        subject, breakeven_eur_kg = "The electrolyser", headline.breakeven_eur_kg
        added_eur = headline.adds_eur[scenario.electrolyser.key].mean
    else:
        column = max(int(surface.optimal_index[row]), 1)
        subject = "An electrolyser" if surface.optimal_index[row] else "A small electrolyser"
        breakeven_eur_kg = surface.breakeven_price_eur_kg(column)
        added_eur = farm_mw * surface.added_per_mw(row, column).mean
    moves_eur = Shifts(*(farm_mw * (each[row, column] - each[row, 0]) for each in shifts))

    conditions = []
    if breakeven_eur_kg:
        side = "below" if added_eur > 0 else "above"
        conditions.append(f"hydrogen {side} {breakeven_eur_kg:.2f} EUR/kg")
    cash_eur = surface.cash_flow_per_mw_at(row, column) - surface.cash_flow_per_mw_at(row, 0)
    # The surface's flows leave out the store's cost, so they give no return with it.
    flips = sorted(_flips(scenario, added_eur, moves_eur, None if together else cash_eur))
    conditions += [flip.condition for flip in flips[: 2 - len(conditions)]]

    outcome = "would stop paying" if added_eur > 0 else "would pay"
    sentences = [f"{subject} {outcome} with {', or with '.join(conditions)}."] if conditions else []
    if added_eur * (fixed_eur := added_eur + float(moves_eur.fixed_shape)) < 0:
        effect = "add" if fixed_eur > 0 else "take away"
        sentences.append(
            f"That rests on the outlook: if today's hourly pattern stayed, it would {effect} "
            f"about {text.money(max(abs(round(fixed_eur, -5)), 1e5))}."
        )
    if scenario.electrolyser.is_built or added_eur > 0:
        sentences.append(
            _curtailed_part(scenario, added_eur, -float(moves_eur.without_curtailment))
        )
    if scenario.battery.is_built and scenario.battery.grid_charging:
        sentences.append("The battery's gain leaves out intraday trading.")
    own = surface.cell(scenario)
    project_eur = (farm_mw * each[own] for each in (shifts.cheaper_power, shifts.dearer_power))
    if not scenario.wind.existing and (power := _power_flip(headline.npv_eur.mean, *project_eur)):
        sentences.append(f"The whole project breaks even with {power.condition}.")
    return sentences


def _curtailed_part(scenario: Scenario, added_eur: float, curtailed_eur: float) -> str:
    if scenario.wind.curtailment == 0:
        return "It has no curtailed power to use."
    if scenario.wind.curtailment_paid:
        return "Curtailed power brings it nothing, as that is compensated."
    if added_eur > 0:
        share = "all" if curtailed_eur >= added_eur else text.percent(curtailed_eur / added_eur)
        return f"Curtailed power brings it {text.money(curtailed_eur)}, {share} of its gain."
    return f"Curtailed power already brings it {text.money(curtailed_eur)}."


def _flips(
    scenario: Scenario, added_eur: float, moves_eur: Shifts, cash_eur: np.ndarray | None
) -> Iterator[_Flip]:
    """The values at which one input alone would bring the electrolyser's gain to zero."""
    worse, better = ("above", "below") if added_eur > 0 else ("below", "above")
    if moves_eur.cheaper_electrolyser > 0:
        change = float(added_eur / moves_eur.cheaper_electrolyser) * (1 - INVESTMENT_FACTOR)
        if change > -1:
            eur_kw = round(scenario.electrolyser.investment_eur_kw * (1 + change), -1)
            yield _Flip(abs(change) / 0.25, f"an investment {worse} about {eur_kw:,.0f} EUR/kW")
    if power := _power_flip(added_eur, moves_eur.cheaper_power, moves_eur.dearer_power):
        yield power
    if 0 < added_eur < -moves_eur.without_curtailment:
        change = float(added_eur / moves_eur.without_curtailment)
        share = text.percent(scenario.wind.curtailment * (1 + change), 1)
        yield _Flip(-change / 0.5, f"curtailment {better} about {share}")
    discount = scenario.discount
    if cash_eur is not None and discount.applies_to == "all_cash" and discount.method == "flat":
        own_return = irr(cash_eur * money_index(scenario), cash_times_years(scenario))
        if own_return is not None and (rate := discount.quoted(1 + own_return)) > 0:
            condition = f"a discount rate {worse} {text.percent(rate, 1)}"
            yield _Flip(abs(rate - discount.rate) / 0.01, condition)


def _power_flip(eur: float, if_cheaper_eur: object, if_dearer_eur: object) -> _Flip | None:
    """Through the three known levels, and not far beyond them.

    A farm's value is linear in the price, and an electrolyser's bends like its logarithm.
    """

    def terms(factors: np.ndarray) -> np.ndarray:
        return np.column_stack([factors - 1, np.log(factors)])

    moves_eur = np.array([if_cheaper_eur, if_dearer_eur], float)
    weights = np.linalg.solve(terms(np.array(POWER_PRICE_FACTORS)), moves_eur)
    steps = np.linspace(0, 0.8, 33)
    for direction, word in ((1, "higher"), (-1, "lower")):
        values = eur + terms(1 + direction * steps) @ weights
        if change := first_zero(steps, -np.sign(eur) * values):
            return _Flip(
                change / 0.2, f"power prices about {text.percent(max(change, 0.01))} {word}"
            )
    return None
