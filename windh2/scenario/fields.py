"""How an input declares its label, unit, range, help and source, and is checked against them."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from ..errors import InputError

FRACTION = "fraction"

PAPER = "Abadie and Chamorro"
INFERRED = "Inferred from the tables of Abadie and Chamorro"
JUDGEMENT = "Our assumption; replace it with your own"


class Section(BaseModel):
    """A frozen group of inputs that rejects unknown names."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


@dataclass(frozen=True)
class Description:
    """What forms, messages and docs say about one input."""

    label: str
    help: str
    source: str = ""
    unit: str = ""
    low: float | None = None
    high: float | None = None
    options: dict[str, str] = field(default_factory=dict)
    whole: bool = False

    @property
    def allowed(self) -> str:
        """In words. Empty for an input that has neither options nor a range."""
        if self.options:
            return "one of " + ", ".join(self.options)
        if self.low is None:
            return ""
        unit = "(a fraction)" if self.unit == FRACTION else self.unit
        ends = f"{self.low:.12g} and {self.high:.12g} {unit}".rstrip()
        return f"a {'whole ' * self.whole}number between {ends}"

    def checked(self, name: str, given: Any) -> Any:
        """The option or number that was given. `name` is what the user knows the input as."""
        if not self.allowed or (isinstance(given, str) and given in self.options):
            return given
        if self.low is not None and self.high is not None and not isinstance(given, bool):
            with suppress(TypeError, ValueError, OverflowError):
                value = float(given)
                if self.low <= value <= self.high and (value.is_integer() or not self.whole):
                    return int(value) if self.whole else value
        has_comma = isinstance(given, str) and "," in given and not self.options
        hint = " Write it with no comma, such as 1200 or 4.5." * has_comma
        raise InputError(f"{name} must be {self.allowed}; got {given!r:.60}.{hint}")


def bounded(
    low: float, high: float, unit: str, label: str = "", whole: bool = False
) -> Description:
    """For a number outside any section, such as a command's option or a table's cell."""
    return Description(label, "", unit=unit, low=low, high=high, whole=whole)


def descriptions(section: type[Section]) -> dict[str, Description]:
    return {
        name: replace(description, whole=info.annotation is int)
        for name, info in section.model_fields.items()
        for description in info.metadata
        if isinstance(description, Description)
    }


def _described(default: Any, description: Description) -> Any:
    info = Field(default, ge=description.low, le=description.high)
    info.metadata.append(description)
    return info


def number(
    default: float, low: float, high: float, unit: str, label: str, help: str, source: str = ""
) -> Any:
    return _described(default, Description(label, help, source, unit, low, high))


def choice(default: str, options: dict[str, str], label: str, help: str, source: str = "") -> Any:
    return _described(default, Description(label, help, source, options=options))


def setting(default: Any, label: str, help: str, source: str = "", unit: str = "") -> Any:
    return _described(default, Description(label, help, source, unit))
