"""Numbers that a user typed, checked with a message that names the field and its range."""

import re
from typing import NamedTuple

from ...errors import InputError

# 12,5 or 1,200, then 1,200.5, 1.200,5, and a group of digits such as that of 500,1,050.
_COMMA_IN_NUMBER = re.compile(r"\d*,\d+|[1-9]\d{0,2},\d{3}\.\d+|[1-9]\d{0,2}\.\d{3},\d+|.*,0\d.*")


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

    Scripts pass commands lists such as 35,15, so a caller that shows `warnings` gets one instead.
    """
    runs = [run.rstrip(",") for run in re.split(r"[;\s]+,*", typed)]
    for run in filter(_COMMA_IN_NUMBER.fullmatch, runs):
        doubt = f"{field}: {run[:40]!r} may be one number or several"
        remedy = (
            "Write decimals with a point and no thousands mark, as in 1200.5, and put a space "
            "after a comma between numbers, as in '1, 2'."
        )
        if warnings is None:
            raise InputError(f"{doubt}. {remedy}")
        warnings.append(f"{doubt}, and was read as several. {remedy}")
    return [entry for run in runs for entry in run.split(",") if entry]
