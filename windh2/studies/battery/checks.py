"""The ranges of the battery study's inputs."""

from ...errors import InputError
from ..common.ranges import Range, split_numbers

MOST_SIZES = 6

SIZE_MWH = Range(0.001, 40_000, "MWh")
PRICE_EUR_KWH = Range(0, 10_000, "EUR/kWh")
WACC = Range(-0.05, 0.5, "(a fraction: 0.05 is 5%)")
WACC_PERCENT = Range(100 * WACC.low, 100 * WACC.high, "%")
YEARS = Range(1, 50, "years", whole=True)
REVENUE_EUR = Range(0, 1e11, "EUR a year")


def read_sizes_mwh(field: str, typed: str, warnings: list[str] | None = None) -> tuple[float, ...]:
    """Such as "15, 25, 35". A zero is skipped, since the farm alone is always studied."""
    parts = [part for part in split_numbers(field, typed, warnings) if part not in ("0", "0.0")]
    sizes_mwh = sorted({round(SIZE_MWH.read(field, part), 3) for part in parts})
    if not 1 <= len(sizes_mwh) <= MOST_SIZES:
        raise InputError(
            f"{field} must list 1 to {MOST_SIZES} sizes above zero, in MWh, such as 15, 25, 35; "
            f"got {len(sizes_mwh)}."
        )
    return tuple(sizes_mwh)
