"""Bringing a sourced amount from the money of its year to that of the default valuation date."""

import math
from typing import NamedTuple

VALUATION_YEAR = 2027
LONG_RUN_INFLATION = 0.02
# Euro-area consumer prices, percent: Eurostat to 2025, then the Eurosystem's June 2026 projection.
_INFLATION_PERCENT = dict(
    enumerate((0.2, 0.2, 1.5, 1.8, 1.2, 0.3, 2.6, 8.4, 5.4, 2.4, 2.1, 3.0, 2.3), start=2015)
)


def in_valuation_money(amount: float, money_year: int) -> float:
    first, last = sorted((money_year, VALUATION_YEAR))
    growth = math.prod(
        1 + _INFLATION_PERCENT.get(year, 100 * LONG_RUN_INFLATION) / 100
        for year in range(first + 1, last + 1)
    )
    return amount * growth if money_year < VALUATION_YEAR else amount / growth


class Sourced(NamedTuple):
    """A default and where it comes from. An amount of money also has its year."""

    stated: float | str | bool
    origin: str
    money_year: int | None = None

    @property
    def value(self) -> float | str | bool:
        if self.money_year is None or self.money_year == VALUATION_YEAR:
            return self.stated
        amount = in_valuation_money(float(self.stated), self.money_year)
        return round(amount, 0 if amount >= 20 else 2)

    @property
    def source(self) -> str:
        if self.money_year is None:
            return self.origin
        if self.money_year == VALUATION_YEAR:
            return f"{self.origin}; in {VALUATION_YEAR} money"
        return (
            f"{self.origin}; {self.stated:,g} in {self.money_year} money, brought to "
            f"{VALUATION_YEAR} by euro-area inflation"
        )
