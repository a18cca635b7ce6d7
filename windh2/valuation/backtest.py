"""Fits a market to some years, and sets its prices of another year beside the real ones."""

import tomllib
from pathlib import Path
from typing import NamedTuple

from ..market.price_shape import PriceShape

STORED = Path(__file__).with_name("backtests.toml")


class Trial(NamedTuple):
    zone: str
    fit_years: str
    test_year: int
    real: PriceShape
    evolving: PriceShape
    fixed: PriceShape
    is_held_out: bool = False  # its zone had no part in any choice about the model


def stored_trials() -> list[Trial]:
    """As `make benchmark ARGS="--only backtests"` last wrote them."""
    return [
        Trial(**each | {name: PriceShape(*each[name]) for name in ("real", "evolving", "fixed")})
        for each in tomllib.loads(STORED.read_text("utf-8"))["trials"]
    ]
