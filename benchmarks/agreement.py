"""Whether the fast method is free of bias, and whether the errors that it states are true."""

import os
import tempfile
from collections.abc import Iterator
from unittest.mock import patch

import numpy as np

from tests.references.every_hour import CASES, every_hour_figures, figures
from tests.references.real_markets import real_history
from windh2.files.data_sets import data_set_id, save_data_set
from windh2.scenario import Scenario, change, preset
from windh2.valuation.design import value_design
from windh2.valuation.surface import breakeven, npv_surface

from .markets import SHARED

INVESTOR, _SEEDS = preset("investor"), 100


def bias_rows() -> Iterator[tuple[str, ...]]:
    """The fast figure less the reference; in brackets, the error that the fast method states."""
    yield "Case", "Mean", "Deviation", "VaR", "CVaR", "Electrolyser adds", "P90 DSCR", "Best MW"
    with tempfile.TemporaryDirectory() as home, patch.dict(os.environ, WINDH2_HOME=home):
        for name, changes in (CASES | _real_weeks()).items():
            scenario = change(INVESTOR, changes)
            yield name, *_gaps(figures(scenario), every_hour_figures(scenario))
    plain = change(INVESTOR, {"simulation.method": "every_hour", "simulation.paths": 20_000})
    reference = figures(plain)
    yield "Default, against 20,000 plain paths", *_gaps(figures(INVESTOR), reference)
    errors = (
        f"{reference[key][1] / 1e6:.2f}" if reference[key][1] else "" for key in list(reference)[:5]
    )
    yield "The errors of those paths", *errors, "", ""


def _real_weeks() -> dict[str, dict[str, str]]:
    if not SHARED.is_dir():
        return {}
    save_data_set(history := real_history(SHARED, "spain", 2023, 2024), "Spain")
    return {"Real weeks": {"market.model": "weeks", "market.data_set": data_set_id(history)}}


def _gaps(ours: dict, theirs: dict) -> Iterator[str]:
    for key in ("mean", "sd", "var", "cvar", "adds"):
        value, error = ours[key]
        yield f"{(value - theirs[key][0]) / 1e6:+z.2f}" + (f" ({error / 1e6:.2f})" if error else "")
    yield f"{ours['dscr_p90'][0] - theirs['dscr_p90'][0]:+z.3f}"
    yield f"{ours['best_mw'][0]:.1f} and {theirs['best_mw'][0]:.1f}"


def error_rows() -> Iterator[tuple[str, ...]]:
    yield "Figure", "Stated error, mean", "Largest stated", f"Deviation over {_SEEDS} seeds"
    battery = change(INVESTOR, {"battery.energy_mwh": 50})
    runs = [
        _with_errors(*(change(each, {"simulation.seed": seed}) for each in (INVESTOR, battery)))
        for seed in range(1, _SEEDS + 1)
    ]
    for label in runs[0]:
        values, errors = np.transpose([run[label] for run in runs])
        yield label, *(f"{each:.3f}" for each in (errors.mean(), errors.max(), values.std(ddof=1)))


def _with_errors(scenario: Scenario, with_battery: Scenario) -> dict[str, tuple[float, float]]:
    design, battery = value_design(scenario), value_design(with_battery)
    npv, tail = design.project_npv_eur, battery.project_npv_eur
    surface = npv_surface(scenario, np.linspace(0, 10, 101), np.linspace(0, 1, 21))
    eur = {
        "Mean NPV": (npv.mean, npv.stderr),
        "VaR 95%": (npv.value_at_risk(0.95), npv.value_at_risk_stderr(0.95)),
        "The electrolyser adds": (
            design.adds_eur["electrolyser"].mean,
            design.adds_eur["electrolyser"].stderr,
        ),
        "A cell of the surface, 8 EUR/kg and 50 MW": (
            100 * surface.npv_per_mw[80, 10],
            100 * surface.stderr_per_mw[80, 10],
        ),
        "With 50 MWh: mean NPV": (tail.mean, tail.stderr),
        "With 50 MWh: VaR 95%": (tail.value_at_risk(0.95), tail.value_at_risk_stderr(0.95)),
        "With 50 MWh: the battery adds": (
            battery.adds_eur["battery"].mean,
            battery.adds_eur["battery"].stderr,
        ),
    }
    return {
        f"{label}, EUR m": (value / 1e6, error / 1e6) for label, (value, error) in eur.items()
    } | {
        "Break-even, EUR/kg": breakeven(scenario),
        "With 50 MWh: break-even, EUR/kg": breakeven(with_battery),
    }


def foresight_rows() -> Iterator[tuple[str, ...]]:
    yield (
        "Owed by the",
        "Store",
        "Gain a year as run, EUR m",
        "With foresight",
        "Share",
        "Delivered",
    )
    owed = change(INVESTOR, CASES["Offtake, store and solar"] | {"solar.capacity_mw": 0})
    for period, kind, size_t in (
        ("hour", "tank", 2),
        ("hour", "tank", 10),
        ("hour", "cavern", 200),
        ("day", "tank", 10),
        ("month", "tank", 20),
    ):
        store = {"hydrogen.delivery": period, "store.kind": kind, "store.capacity_t": size_t}
        design = value_design(change(owed, store | {"simulation.paths": 1024}))
        as_run, best = design.foresight
        gains = f"{as_run / 1e6:.2f}", f"{best / 1e6:.2f}", f"{as_run / best:.0%}"
        yield period, f"{size_t} t, {kind}", *gains, f"{design.performance.delivered_share:.1%}"
