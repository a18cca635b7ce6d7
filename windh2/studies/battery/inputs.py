"""The ranges of the battery study's inputs."""

from ...errors import InputError
from ...scenario.fields import FRACTION, Description, bounded
from ..common.lists import split_numbers
from .findings import METHOD_NAMES

MOST_SIZES = 6
METHOD = Description("Method", "", options=METHOD_NAMES)
SIZE = bounded(0.001, 40_000, "MWh", "Battery sizes")
REVENUE = bounded(0, 1e11, "EUR a year")
TERMS = {
    "price_eur_kwh": bounded(0, 10_000, "EUR/kWh", "Battery price"),
    "wacc": bounded(-0.05, 0.5, FRACTION, "WACC"),
    "years": bounded(1, 50, "years", "Lifetime", whole=True),
}


def read_sizes_mwh(field: str, typed: str, warnings: list[str] | None = None) -> tuple[float, ...]:
    """Such as "15, 25, 35". A zero is skipped, since the farm alone is always studied."""
    parts = [part for part in split_numbers(field, typed, warnings) if part not in ("0", "0.0")]
    sizes_mwh = sorted({round(SIZE.checked(field, part), 3) for part in parts})
    if not 1 <= len(sizes_mwh) <= MOST_SIZES:
        raise InputError(
            f"{field} must list 1 to {MOST_SIZES} sizes above zero, in MWh, such as 15, 25, 35; "
            f"got {len(sizes_mwh)}."
        )
    return tuple(sizes_mwh)
