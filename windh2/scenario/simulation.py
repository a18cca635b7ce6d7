"""Inputs that describe how a valuation is computed."""

from typing import Literal

from .fields import PAPER, Section, choice, number

# What the dashboard offers in place of a number of paths.
ACCURACIES = {1024: "rough", 4096: "standard", 16384: "high"}
STANDARD_PATHS = 4096


class Simulation(Section):
    """Simulation"""

    method: Literal["every_hour", "fast"] = choice(
        "every_hour",
        {"fast": "Fast", "every_hour": "Every hour of every path"},
        "Method",
        "Fast simulates the hours of some paths, and learns from them how a year answers to the "
        "lasting risks. Every hour is the slow reference.",
    )
    paths: int = number(
        1600, 2, 20_000, "", "Paths", "Four times the paths halve the Monte Carlo error.", PAPER
    )
    seed: int = number(
        1, 0, 2**32 - 1, "", "Seed", "The same seed gives the same weather and prices."
    )


def accuracy_name(run: Simulation) -> str:
    name = ACCURACIES.get(run.paths) if run.method == "fast" else None
    return f"{name} accuracy" if name else f"{run.paths:,} paths"
