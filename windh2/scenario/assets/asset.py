"""What every asset declares. Cash flows, figures and reports loop over a scenario's assets."""

import math
from typing import ClassVar, NamedTuple, Self

from ...formatting import short
from ..fields import Section

KW_PER_MW = 1000


class Costs(NamedTuple):
    """As planned, per MW of wind."""

    investment_eur: float
    fixed_eur_year: float
    replacement_eur: float = 0.0  # of the part that wears out


class Ageing(NamedTuple):
    """Of the part that is replaced. It wears with time, or with full-load hours."""

    life_years: float = math.inf
    fade_per_year: float = 0.0
    life_hours: float = math.inf
    loss_per_life: float = 0.0  # of the yield, over `life_hours`


class Swing(NamedTuple):
    """A bar of the tornado: inputs that move together, by a share of their value or by a step."""

    label: str
    inputs: tuple[str, ...]
    share: float = 0.0
    step: float = 0.0


class Asset(Section):
    key: ClassVar[str]  # its section of the scenario; its grant is `support.KEY_grant`
    name: ClassVar[str]  # within a sentence
    colour: ClassVar[str]  # from Okabe and Ito's colour-blind-safe palette
    size_input: ClassVar[str]  # zero if the asset is not built
    size_unit: ClassVar[str] = "MW"
    swings: ClassVar[tuple[Swing, ...]] = ()

    def costs(self, farm_mw: float) -> Costs:
        raise NotImplementedError

    def size(self, farm_mw: float) -> float:
        """In `size_unit`."""
        return getattr(self, self.size_input)

    def sized_name(self, farm_mw: float) -> str:
        return f"{short(self.size(farm_mw))} {self.size_unit} of {self.name}"

    @property
    def ageing(self) -> Ageing:
        return Ageing()

    @property
    def caveat(self) -> str:
        """What a report's reader must know of how it is modelled."""
        return ""

    @property
    def is_built(self) -> bool:
        return getattr(self, self.size_input) > 0

    def resized(self, size: float) -> Self:
        return self.model_copy(update={self.size_input: float(size)})
