"""Wear and replacement of the electrolyser's stack and the battery's cells."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, kernel
from ..scenario.assets import Battery, Electrolyser


def mid_life_yield_share(electrolyser: Electrolyser) -> float:
    """The stack's mean yield over its life, as a share of the new yield. Dispatch bids with it."""
    lifetime_loss = electrolyser.stack_loss_per_1000_hours * electrolyser.stack_life_hours / 1000
    return 1 - lifetime_loss / 2 if electrolyser.stack_ageing else 1.0


class StackWear(NamedTuple):
    lives_per_hour: float
    lifetime_loss: float  # of the yield


def stack_wear(electrolyser: Electrolyser) -> StackWear:
    return StackWear(
        electrolyser.stack_ageing / electrolyser.stack_life_hours,
        2 * (1 - mid_life_yield_share(electrolyser)),
    )


def age_stack(
    electrolyser: Electrolyser, new_kg: Array, running_hours: Array
) -> tuple[Array, Array]:
    """Hydrogen after ageing, and stacks bought, from arrays of shape [year, case]."""
    return _age_stack(
        np.ascontiguousarray(new_kg), np.ascontiguousarray(running_hours), stack_wear(electrolyser)
    )


@kernel
def age_in_year(
    new_kg: float, running_hours: float, age: float, years_left: int, wear: StackWear
) -> tuple[float, float, float]:
    """Hydrogen after ageing, stacks bought, and the new age, as a share of the stack's life."""
    # A stack lasts longer than a year, so a year holds at most one replacement.
    used = running_hours * wear.lives_per_hour
    replaced = 1.0 if age + used >= 1 else 0.0
    after = age + used - replaced
    mean_age = (replaced + after * after - age * age) / (2 * max(used, 1e-9))
    # The last stack is paid for only as far as the project will use it.
    stacks = replaced * min(after + used * years_left, 1.0)
    return new_kg * (1 - wear.lifetime_loss * mean_age), stacks, after


@kernel
def _age_stack(new_kg: Array, running_hours: Array, wear: StackWear) -> tuple[Array, Array]:
    years, cases = new_kg.shape
    kg, stacks, age = np.empty((years, cases)), np.empty((years, cases)), np.zeros(cases)
    for year in range(years):
        for case in range(cases):
            kg[year, case], stacks[year, case], age[case] = age_in_year(
                new_kg[year, case], running_hours[year, case], age[case], years - 1 - year, wear
            )
    return kg, stacks


def battery_capacity_share(battery: Battery, years: int) -> Array:
    """Usable share of the new capacity in the middle of each year."""
    return (1 - battery.fade_per_year) ** (np.arange(years) % battery.life_years + 0.5)


def battery_replacements(battery: Battery, years: int) -> Array:
    """Sets of cells bought in each year; the last is paid for only as far as it will be used."""
    years_done = np.arange(1, years + 1)
    share_used = np.minimum((years - years_done) / battery.life_years, 1)
    return np.where(years_done % battery.life_years == 0, share_used, 0.0)
