"""Numbers that a user typed, checked with a message that names the field and its range."""

import re
from typing import NamedTuple

from ..errors import InputError

# 12,5 or 1,200, then 1,200.5, 1.200,5, and a group of digits such as that of 500,1,050.
_COMMA_IN_NUMBER = re.compile(r"\d*,\d+|[1-9]\d{0,2},\d{3}\.\d+|[1-9]\d{0,2}\.\d{3},\d+|.*,0\d.*")
_WHOLE_PAIR = re.compile(r"([1-9]\d{0,8}),([1-9]\d{0,8})")


class Range(NamedTuple):
    low: float
    high: float
    unit: str
    whole: bool = False

    def read(self, field: str, typed: str | float) -> float:
        try:
            number = float(typed)
            if self.low <= number <= self.high and (number.is_integer() or not self.whole):
                return number
        except ValueError:
            pass
        raise InputError(
            f"{field} must be a {'whole ' * self.whole}number between {self.low:.12g} and "
            f"{self.high:.12g} {self.unit}; got {str(typed)[:40]!r}."
        )


def split_numbers(field: str, typed: str, warnings: list[str] | None = None) -> list[str]:
    """The entries of a list. A comma that may be a decimal or a thousands mark is refused.

    Commands take lists without spaces, so for a caller that shows `warnings`, a rising pair such
    as 20,40 is a list of two.
    """
    runs = [run.rstrip(",") for run in re.split(r"[;\s]+,*", typed)]
    for run in filter(_COMMA_IN_NUMBER.fullmatch, runs):
        remedy = (
            "Write decimals with a point and no thousands mark, as in 1200.5, and put a space "
            "after a comma between numbers, as in '1, 2'."
        )
        pair = _WHOLE_PAIR.fullmatch(typed.strip())
        if warnings is None or not pair or int(pair[1]) >= int(pair[2]):
            raise InputError(f"{field}: {run[:40]!r} may be one number or several. {remedy}")
        warnings.append(f"{field} {run} was read as two numbers, {pair[1]} and {pair[2]}. {remedy}")
    return [entry for run in runs for entry in run.split(",") if entry]
