"""Numbers as people read them."""

NOT_AVAILABLE = "n/a"


def number(value: float | None, decimals: int = 0, unit: str = "", signed: bool = False) -> str:
    if value is None:
        return NOT_AVAILABLE
    return f"{value:{'+' if signed else ''}z,.{decimals}f} {unit}".rstrip()


def percent(fraction: float | None, decimals: int = 0) -> str:
    return NOT_AVAILABLE if fraction is None else number(100 * fraction, decimals) + "%"


def money(eur: float, signed: bool = False) -> str:
    """Such as "EUR 12.4m": at least three digits, so that one step of a slider shows."""
    for unit_eur, suffix in ((1e9, "bn"), (1e6, "m"), (1e3, "k")):
        if abs(eur) >= 0.9995 * unit_eur:
            scaled = eur / unit_eur
            decimals = (
                2 if abs(scaled) < 9.995 else 0 if suffix == "k" and abs(scaled) >= 99.95 else 1
            )
            return f"EUR {number(scaled, decimals, signed=signed)}{suffix}"
    return f"EUR {number(eur, signed=signed)}"


def rounded(value: float) -> str:
    """An estimate, to two digits or a whole number."""
    return f"{value:,.0f}" if abs(value) >= 10 else short(float(f"{value:.2g}"))


def listed(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def short(value: float) -> str:
    """Without trailing zeros."""
    return f"{value:z,.3f}".rstrip("0").rstrip(".")
