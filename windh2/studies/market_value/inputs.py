"""The uncertain inputs, each uniform over a range."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ... import formatting as text
from ...errors import InputError
from ...scenario.editing import unknown_input
from ...scenario.fields import Description, bounded

Span = tuple[float, float]


class Input(NamedTuple):
    about: Description
    step: float
    papers: Span  # Table 1 of Ruhnau (2021)
    sweep_if_fixed: Span  # what the sensitivity covers when the range is a single value

    def in_words(self, span: Span) -> str:
        ends = " to ".join(dict.fromkeys(map(text.short, span)))
        return f"{ends} {self.about.unit}".replace(" %", "%")


INPUTS = {
    "hydrogen_price_eur_kg": Input(
        bounded(0, 8, "EUR/kg", "Hydrogen price"), 0.1, (1.5, 2.5), (1.5, 2.5)
    ),
    "investment_eur_kw": Input(
        bounded(0, 2500, "EUR/kW", "Investment"), 50, (100, 800), (100, 800)
    ),
    "supplement_eur_mwh": Input(bounded(0, 60, "EUR/MWh", "Price supplement"), 1, (0, 0), (0, 20)),
    "interest_percent": Input(bounded(0.5, 20, "%", "Interest rate"), 0.5, (4, 10), (4, 10)),
    "lifetime_years": Input(bounded(5, 40, "years", "Lifetime"), 1, (20, 30), (20, 30)),
    "yield_kg_mwh": Input(bounded(14, 28, "kg/MWh", "Efficiency"), 0.5, (20, 22), (20, 22)),
    "fixed_cost_percent": Input(bounded(0, 10, "% a year", "Fixed cost"), 0.5, (2, 2), (1, 4)),
    "variable_cost_eur_kg": Input(
        bounded(0, 1, "EUR/kg", "Variable cost"), 0.05, (0.1, 0.1), (0, 0.2)
    ),
}


@dataclass(frozen=True)
class Ranges:
    spans: tuple[Span, ...] = tuple(each.papers for each in INPUTS.values())

    @property
    def by_name(self) -> dict[str, Span]:
        return dict(zip(INPUTS, self.spans, strict=True))

    @property
    def centres(self) -> dict[str, float]:
        return {name: (low + high) / 2 for name, (low, high) in self.by_name.items()}

    def changed(self, given: Mapping[str, Sequence[str | float]]) -> "Ranges":
        """Each input is given one value, or a low and a high one."""
        spans = self.by_name
        for name, ends in given.items():
            if name not in INPUTS:
                raise unknown_input(name, list(INPUTS))
            numbers = [INPUTS[name].about.checked(name, end) for end in ends]
            if len(numbers) not in (1, 2) or numbers[0] > numbers[-1]:
                raise InputError(f"{name} takes one value, or LOW:HIGH with the lower one first.")
            spans[name] = (numbers[0], numbers[-1])
        return Ranges(tuple(spans.values()))

    def sweep(self, name: str) -> Span:
        low, high = self.by_name[name]
        if low < high:
            return low, high
        usual_low, usual_high = INPUTS[name].sweep_if_fixed
        return min(low, usual_low), max(high, usual_high)
