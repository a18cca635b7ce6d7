"""Lists of numbers that a user typed."""

import re

from ...errors import InputError

# 12,5 or 1,200, then 1,200.5, 1.200,5, and a group of digits such as that of 500,1,050.
_COMMA_IN_NUMBER = re.compile(r"\d*,\d+|[1-9]\d{0,2},\d{3}\.\d+|[1-9]\d{0,2}\.\d{3},\d+|.*,0\d.*")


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
