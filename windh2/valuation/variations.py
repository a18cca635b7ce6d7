"""Valuing several variations of a scenario on the same paths."""

from collections.abc import Hashable, Mapping
from typing import TypeVar

from ..finance.risk import Distribution
from ..scenario import Scenario
from .parallel import Progress, part_of
from .surface import project_npv_eur

_Name = TypeVar("_Name", bound=Hashable)


def value_variations(
    variations: Mapping[_Name, Scenario], progress: Progress
) -> dict[_Name, Distribution]:
    """The NPV of each; equal scenarios are valued once."""
    distinct = list(dict.fromkeys(variations.values()))
    npv_eur = {
        scenario: project_npv_eur(
            scenario, part_of(progress, done / len(distinct), (done + 1) / len(distinct))
        )
        for done, scenario in enumerate(distinct)
    }
    return {name: npv_eur[scenario] for name, scenario in variations.items()}
