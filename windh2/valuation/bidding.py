"""What the electrolyser bids for power."""

import numpy as np

from ..arrays import Array
from ..plant.dispatch import Conditions
from ..scenario import Scenario


def hydrogen_worth_eur_kg(scenario: Scenario, received_eur_kg: Array) -> Array:
    """What a kg from a new stack earns after ageing and variable cost."""
    net_eur_kg = received_eur_kg - scenario.hydrogen.variable_cost_eur_kg
    return scenario.electrolyser.mid_life_yield_share * net_eur_kg


def hydrogen_value_eur_mwh(scenario: Scenario, received_eur_kg: Array) -> Array:
    """The power price below which making hydrogen pays."""
    electrolyser, worth_eur_kg = (
        scenario.electrolyser,
        hydrogen_worth_eur_kg(scenario, received_eur_kg),
    )
    return electrolyser.net_yield_kg_mwh * worth_eur_kg - electrolyser.wear_eur_mwh


def bid_leans(scenario: Scenario) -> tuple[int, ...]:
    """The bids that a design tries, to keep the one with the best NPV.

    The bid takes the stack at mid-life, so it is a few percent off for a young or an old one. That
    costs next to nothing while prices vary. But at a contract's one price all hours switch at once,
    and only trying both sides finds the price at which they should.
    """
    electrolyser = scenario.electrolyser
    is_at_stake = electrolyser.is_built and electrolyser.stack_ageing
    return (0, -1, 1) if is_at_stake and scenario.contract.is_on_exports else (0,)


def leaning_bid(scenario: Scenario, conditions: Conditions, lean: int) -> Conditions:
    """Halfway to the bid of a stack that is always new and costs nothing, or as far below."""
    if not lean:
        return conditions
    electrolyser, value = scenario.electrolyser, conditions.hydrogen_value_eur_mwh
    new_value = (value + electrolyser.wear_eur_mwh) / electrolyser.mid_life_yield_share
    in_term = np.arange(scenario.project.lifetime_years) < scenario.contract.term_years
    return conditions._replace(
        hydrogen_value_eur_mwh=value + lean * in_term * (new_value - value) / 2
    )
