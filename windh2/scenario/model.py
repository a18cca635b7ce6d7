"""The scenario: every input of a valuation, typed and frozen.

The defaults of these classes are the published model with every extension off. Stored links
record their difference from them, so they must never change; presets may.
"""

from typing import Self

from pydantic import model_validator

from .assets import Asset, Battery, Electrolyser, Wind
from .contracts import Contract, Support
from .fields import Section
from .markets import Hydrogen, Market, Risks
from .money import Capm, Debt, Discount, Project, Tax
from .simulation import Simulation


class Scenario(Section):
    """All inputs of one valuation."""

    project: Project = Project()
    wind: Wind = Wind()
    electrolyser: Electrolyser = Electrolyser()
    hydrogen: Hydrogen = Hydrogen()
    battery: Battery = Battery()
    market: Market = Market()
    contract: Contract = Contract()
    support: Support = Support()
    risks: Risks = Risks()
    discount: Discount = Discount()
    tax: Tax = Tax()
    debt: Debt = Debt()
    capm: Capm = Capm()
    simulation: Simulation = Simulation()

    @property
    def assets(self) -> tuple[Asset, ...]:
        """Those that are built, the wind farm first."""
        return tuple(each for _, each in self if isinstance(each, Asset) and each.is_built)

    @property
    def additions(self) -> tuple[Asset, ...]:
        return self.assets[1:]

    def without(self, *assets: Asset) -> Self:
        return self.model_copy(update={each.key: each.resized(0) for each in assets})

    @model_validator(mode="after")
    def _one_kind_of_money(self) -> Self:
        if self.project.money == "nominal" and (
            self.discount.applies_to == "power_price" or self.discount.method == "futures"
        ):
            raise ValueError(
                "project.money = nominal needs a flat or sloped curve that applies to all cash, "
                "since the other curves are real; change the discount curve or use real money"
            )
        return self
