"""A year of battery and electrolyser dispatch, against solvers on the same problem."""

import logging
import warnings
from collections.abc import Callable, Iterator
from importlib.util import find_spec

import numpy as np

from tests.references.dispatch_lp import best_margin_eur
from windh2.plant.conditions import Conditions
from windh2.plant.dispatch import dispatch_flows
from windh2.plant.layout import Plant
from windh2.scenario import preset
from windh2.valuation.simulator import Simulator

from .timing import in_turns, verdict

PLANT = Plant(100.0, 80.0, 20.0, battery_mw=25.0, battery_efficiency=0.9)
VALUE_EUR_MWH, BATTERY_MWH = 50.0, 50.0


def _ours(year: Conditions) -> float:
    flows = dispatch_flows(PLANT, year)
    return flows.export_mw @ year.price_eur_mwh + VALUE_EUR_MWH * flows.electrolyser_mw.sum()


def _highs(year: Conditions) -> float:
    return best_margin_eur(
        year.price_eur_mwh.astype(float),
        PLANT.saleable_mw * year.capacity_factor.astype(float),
        PLANT.grid_mw,
        PLANT.electrolyser_mw,
        VALUE_EUR_MWH,
        BATTERY_MWH,
        PLANT.battery_mw,
        PLANT.battery_efficiency,
        24,
    )


def _pypsa(year: Conditions) -> float:
    import pypsa

    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore", FutureWarning)
    network, hours = pypsa.Network(), np.arange(len(year.price_eur_mwh))
    network.set_snapshots(hours)
    network.add("Bus", "farm")
    wind = year.capacity_factor.astype(float)
    network.add("Generator", "wind", bus="farm", p_nom=PLANT.saleable_mw, p_max_pu=wind)
    for name, size_mw, value in (
        ("grid", PLANT.grid_mw, year.price_eur_mwh.astype(float)),
        ("electrolyser", PLANT.electrolyser_mw, VALUE_EUR_MWH),
    ):
        network.add(
            "Generator",
            name,
            bus="farm",
            p_nom=size_mw,
            p_min_pu=-1,
            p_max_pu=0,
            marginal_cost=value,
        )
    network.add(
        "StorageUnit",
        "battery",
        bus="farm",
        p_nom=PLANT.battery_mw,
        max_hours=BATTERY_MWH / PLANT.battery_mw,
        efficiency_store=PLANT.battery_efficiency,
        state_of_charge_set=np.where(hours % 24 == 23, 0, np.nan),
    )
    network.optimize(solver_options={"output_flag": False}, progress=False)
    return -network.objective


def rows() -> Iterator[tuple[str, ...]]:
    yield "Work", "Median", "Baseline", "Ratio", "Target"
    # Thirty different years, so that the processor cannot learn one year's branches.
    simulator = Simulator(preset("investor"))
    hours = simulator.conditions(simulator.path(0), 0)
    years = [Conditions(*hours.year(year)[:3], VALUE_EUR_MWH, BATTERY_MWH) for year in range(30)]

    def dispatch_all() -> None:
        for year in years * 10:
            dispatch_flows(PLANT, year)

    def row(name: str, solve: Callable[[Conditions], float], least: int | None) -> tuple[str, ...]:
        assert np.isclose(solve(years[1]), _ours(years[1]), rtol=1e-7), f"{name} disagrees"
        ours, theirs, ratio = in_turns(dispatch_all, lambda: solve(years[1]), 5)
        faster = 300 / ratio
        return (
            "A year's schedule of battery and electrolyser",
            f"{1000 * ours / 300:.2f} ms",
            f"{name}: {1000 * theirs:,.0f} ms",
            f"{faster:,.0f} times faster",
            verdict(f"{least:,} or more", faster >= least) if least else "",
        )

    yield row("HiGHS on the same problem", _highs, 2000)
    if find_spec("pypsa"):
        yield row("PyPSA, building and solving it", _pypsa, None)
