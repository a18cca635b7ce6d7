"""Wear and replacement, with time or with use."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, inner_kernel, kernel
from ..lanes import Vector, if_less, maximum, minimum
from ..scenario.assets import Asset, Electrolyser


class Replacements(NamedTuple):
    """In lives of the part, [year, case]."""

    used: Array
    bought: Array  # the last part is paid for only as far as it will be used


def capacity_share(asset: Asset, years: int) -> Array:
    """Usable share of the new capacity in the middle of each year."""
    ageing = asset.ageing
    return (1 - ageing.fade_per_year) ** (np.arange(years) % ageing.life_years + 0.5)


@kernel
def aged_wind_level(level: Array, share_left: Array) -> Array:
    aged = np.empty_like(level)
    for hour in range(len(level)):
        aged[hour] = np.int32(
            np.float32(level[hour]) * np.float32(share_left[hour]) + np.float32(0.5)
        )
    return aged


def calendar_replacements(asset: Asset, years: int) -> Replacements:
    life_years, years_done = asset.ageing.life_years, np.arange(1, years + 1)[:, None]
    share_used = np.minimum((years - years_done) / life_years, 1)
    return Replacements(
        np.full((years, 1), 1 / life_years), np.where(years_done % life_years == 0, share_used, 0.0)
    )


def stack_lives_per_mwh(electrolyser: Electrolyser, capacity_ratios: Array) -> Array:
    """Per MW of wind."""
    return 1 / (electrolyser.ageing.life_hours * np.maximum(capacity_ratios, 1e-12))


def age_stack(
    electrolyser: Electrolyser, new_kg: Array, electrolyser_mwh: Array
) -> tuple[Array, Replacements]:
    """Hydrogen after ageing, and the stacks, from arrays of shape [year, case] per MW of wind."""
    per_mwh = stack_lives_per_mwh(electrolyser, np.array(electrolyser.capacity_ratio))
    used = np.minimum(per_mwh * electrolyser_mwh, 1, order="C")
    kg, bought = _age_stack(np.ascontiguousarray(new_kg), used, electrolyser.ageing.loss_per_life)
    return kg, Replacements(used, bought)


@inner_kernel
def age_in_year(
    new_kg: Vector, used: Vector, age: Vector, used_later: Vector, loss_per_life: float
) -> tuple[Vector, Vector, Vector]:
    """Hydrogen after ageing, stacks bought, and the new age. `used` is at most one life."""
    replaced = if_less(age + used, 1, 0, 1)
    after = age + used - replaced
    mean_age = (replaced + after * after - age * age) / (2 * maximum(used, 1e-9))
    stacks = replaced * minimum(after + used_later, 1.0)
    return new_kg * (1 - loss_per_life * mean_age), stacks, after


@kernel
def _age_stack(new_kg: Array, used: Array, loss_per_life: float) -> tuple[Array, Array]:
    years, cases = new_kg.shape
    kg, stacks, age = np.empty((years, cases)), np.empty((years, cases)), np.zeros(cases)
    later = used.sum(axis=0)
    for year in range(years):
        for case in range(cases):
            later[case] -= used[year, case]
            kg[year, case], stacks[year, case], age[case] = age_in_year(
                new_kg[year, case], used[year, case], age[case], later[case], loss_per_life
            )
    return kg, stacks
