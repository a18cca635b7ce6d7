"""The yearly totals of a few plants on every path, from full dispatch, by either method."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..plant.dispatch import Totals, dispatch_totals
from ..plant.layout import plant_per_mw
from ..plant.sweep import CashTotals
from ..scenario import Scenario
from .bidding import leaning_bid
from .margins import fold_margin, unfold_paths
from .memory import operating_inputs
from .method import is_fitted
from .parallel import Progress, map_chunks
from .response import fitted_response
from .simulator import Path, Simulator


class Operation(NamedTuple):
    """Of one plant, per MW of wind."""

    totals: Totals  # [year, path]
    wind_cover_eur: Array
    margin_errors_eur: Array | None = None  # of a fit, [span of years, group]
    dispatched: Totals | None = None  # the library's own paths, which keep each year's luck


def operate(
    simulator: Simulator, variants: list[tuple[Scenario, int]], progress: Progress
) -> list[Operation]:
    """A variant is the scenario without some of its assets, and the lean of its bid."""
    scenario = simulator.scenario
    plants = tuple((plant_per_mw(each), lean) for each, lean in variants)
    whole, price = plant_per_mw(scenario), np.array([scenario.hydrogen.price_eur_kg])

    def dispatch(path: Path) -> Totals:
        """Each [year, variant]."""
        conditions = simulator.conditions(path, price[0]).curtailed_as(whole)
        totals = [
            dispatch_totals(plant, leaning_bid(scenario, conditions, lean), simulator.weights)
            for plant, lean in plants
        ]
        joined = Totals(*np.stack(totals, axis=2))
        traded_eur = joined.power_revenue_eur - joined.reserve_eur
        joined.contract_mwh[:], joined.contract_eur[:] = simulator.contract.sales(
            joined.contract_mwh, joined.contract_eur, joined.sold_mwh, traded_eur
        )
        joined.power_revenue_eur[:] += simulator.contract.baseload_gain_eur(path.spot_eur_mwh)[
            :, None
        ]
        return joined

    def dispatch_chunk(numbers: range) -> tuple[Array, Array]:
        found = [
            (dispatch(path), simulator.wind_cover_eur(path))
            for path in map(simulator.path, numbers)
        ]
        totals, cover_eur = zip(*found, strict=True)
        return np.stack(totals, axis=-1), np.stack(cover_eur, axis=-1)

    def folded(path: Path) -> Totals:
        totals, paths = dispatch(path), slice(path.number, path.number + 1)
        cash = CashTotals(*(getattr(totals, name)[:, None] for name in CashTotals._fields))
        fold_margin(scenario, cash, simulator.hydrogen_prices_eur_kg(paths, price))
        return totals

    if not is_fitted(scenario):
        chunks = map_chunks(dispatch_chunk, scenario.simulation.paths, progress)
        by_path, cover_eur = (np.concatenate(parts, axis=-1) for parts in zip(*chunks, strict=True))
        return [Operation(Totals(*by_path[:, :, each]), cover_eur) for each in range(len(plants))]

    response = fitted_response(
        simulator, (operating_inputs(scenario), plants), folded, progress, keeps_library=True
    )
    cover_eur, operations = simulator.expected_wind_cover_eur(slice(None)), []
    for each in range(len(plants)):
        totals = Totals(*response.totals_of_case(simulator, each))
        unfold_paths(simulator, totals, price[0])
        dispatched = Totals(*response.library[..., each])
        operations.append(Operation(totals, cover_eur, response.errors_eur[:, :, each], dispatched))
    return operations
