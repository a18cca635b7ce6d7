"""Investment and dispatch at least cost in one zone; prices are the duals of its balance.

Power is in GW and energy in GWh, so costs per MW and MWh make thousands of euros.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from ...arrays import Array
from ...valuation.parallel import Progress, ignore_progress, part_of
from . import costs
from .inputs import CASES, Inputs
from .programme import Optimum, Programme, Term
from .results import ELECTROLYSER, HYDROGEN_STORE, Account, Equilibrium
from .year import HOURS, RENEWABLES, Year, step_starts

QUICK_STEPS = 1095
_BUILT_TWH = 1e-6


@dataclass
class _Asset:
    """A technology's columns in the programme."""

    output: Array
    power: Term | None  # its capacity, with the yearly cost of a unit
    energy: Term | None = None
    sales: list[Term] = field(default_factory=list)  # its part in the balance of power
    hydrogen: list[Term] = field(default_factory=list)  # and of hydrogen
    variable_eur_mwh: float = 0.0


def _release(level: Array, hours: Array) -> list[Term]:
    """The fall of a store's level per hour. The year ends where it began."""
    return [(np.roll(level, 1), 1 / hours), (level, -1 / hours)]


def _would_pay(store: costs.Store, duals: Array, hours: Array) -> bool:
    """Whether one MWh of this store, with the best power for it, profits at these prices."""
    trade = Programme(len(hours))
    charge, output = (
        trade.variables(duals),
        trade.variables(costs.DISCHARGE_EUR_MWH * hours - duals),
    )
    level, power = trade.variables(np.zeros(len(hours))), trade.variables(store.fixed_eur_mw_year)
    trade.equal.add([*_release(level, hours), (charge, store.round_trip), (output, -1)])
    trade.at_most.add([(level, 1)], 1)
    for use in (charge, output):
        trade.limit(use, power)
    return -trade.solve().cost > store.fixed_eur_mwh_year


class _Market:
    def __init__(
        self,
        inputs: Inputs,
        case: str,
        residual_gw: Array,
        hours: Array,
        stores: dict[str, costs.Store],
    ) -> None:
        self.inputs, self.hours = inputs, hours
        self.programme = Programme(len(hours))
        self.assets = {name: self._plant(each) for name, each in costs.contenders(inputs).items()}
        self.assets |= {name: self._store(each) for name, each in stores.items()}
        self.hydrogen_rows: Array | None = None
        if case != "none":
            self._add_hydrogen(case)
        self.curtailment = self._free()
        sales = [term for asset in self.assets.values() for term in asset.sales]
        self.balance = self.programme.equal.add([*sales, (self.curtailment, -1)], residual_gw)

    def _free(self) -> Array:
        return self.programme.variables(np.zeros(len(self.hours)))

    def _capacity(self, yearly_cost: float, *uses: Array) -> Term:
        capacity = self.programme.variables(yearly_cost)
        for use in uses:
            self.programme.limit(use, capacity)
        return capacity, yearly_cost

    def _plant(self, plant: costs.Plant) -> _Asset:
        output = self.programme.variables(plant.variable_eur_mwh * self.hours)
        power = self._capacity(plant.fixed_eur_mw_year, output) if plant.fixed_eur_mw_year else None
        return _Asset(output, power, sales=[(output, 1)], variable_eur_mwh=plant.variable_eur_mwh)

    def _store(self, store: costs.Store) -> _Asset:
        charge, level = self._free(), self._free()
        output = self.programme.variables(costs.DISCHARGE_EUR_MWH * self.hours)
        self.programme.equal.add(
            [*_release(level, self.hours), (charge, store.round_trip), (output, -1)]
        )
        return _Asset(
            output,
            self._capacity(store.fixed_eur_mw_year, charge, output),
            self._capacity(store.fixed_eur_mwh_year, level),
            [(output, 1), (charge, -1)],
            variable_eur_mwh=costs.DISCHARGE_EUR_MWH,
        )

    def _add_hydrogen(self, case: str) -> None:
        """Hydrogen is counted as the power that makes it, and is worth the dispatch price."""
        worth_eur_mwh = costs.dispatch_price_eur_mwh(self.inputs)
        fixed = costs.electrolyser_eur_mw_year(self.inputs)
        if case == "inflexible":
            size = self.programme.variables(fixed - worth_eur_mwh * self.hours.sum())
            use = np.repeat(size, len(self.hours))
            power: Term = (size, fixed)
        else:
            use = self.programme.variables(-worth_eur_mwh * self.hours * (case == "flexible"))
            power = self._capacity(fixed, use)
        electrolyser = self.assets[ELECTROLYSER] = _Asset(use, power, sales=[(use, -1)])
        if case != "storage":
            electrolyser.variable_eur_mwh = -worth_eur_mwh
            return
        level, delivery = self._free(), self.programme.variables(-worth_eur_mwh * self.hours.sum())
        electrolyser.hydrogen = [(use, 1)]
        cavern = self._capacity(costs.hydrogen_store_eur_mwh_year(self.inputs), level)
        self.assets[HYDROGEN_STORE] = _Asset(
            level, None, cavern, hydrogen=_release(level, self.hours)
        )
        self.hydrogen_rows = self.programme.equal.add(
            [(use, 1), *_release(level, self.hours), (delivery, -1)]
        )

    def account(self, name: str, optimum: Optimum) -> Account:
        asset, levels = self.assets[name], optimum.levels

        def flow_gw(terms: list[Term]) -> Array:
            return sum((levels[at] * sign for at, sign in terms), np.zeros(len(self.hours)))

        def size(term: Term | None) -> float | None:
            return max(float(levels[term[0]][0]), 0.0) if term else None

        energy_gwh, storage_gwh = levels[asset.output] @ self.hours, size(asset.energy)
        margin = flow_gw(asset.sales) @ optimum.duals[self.balance]
        margin -= asset.variable_eur_mwh * energy_gwh
        if self.hydrogen_rows is not None:
            margin += flow_gw(asset.hydrogen) @ optimum.duals[self.hydrogen_rows]
        if name == HYDROGEN_STORE and storage_gwh is not None:
            content = costs.YIELD_KG_MWH * costs.HYDROGEN_MWH_KG
            energy_gwh = content * np.maximum(flow_gw(asset.hydrogen), 0) @ self.hours
            storage_gwh *= content
        fixed = flow_gw([term for term in (asset.power, asset.energy) if term])[0]
        return Account(
            size(asset.power),
            storage_gwh,
            float(energy_gwh / 1000),
            float(1000 * margin),
            float(1000 * fixed),
        )


def solve(inputs: Inputs, year: Year, supply: float, case: str, steps: int = HOURS) -> Equilibrium:
    costs.check_bounded(inputs)
    renewable_gw = year.renewable_gw(supply)
    residual_gw = year.load_gw - inputs.hydro_and_bio_share * year.mean_load_gw - renewable_gw
    starts = step_starts(residual_gw, steps)
    hours = np.diff(starts, append=HOURS)
    step_gw, stores = np.add.reduceat(residual_gw, starts) / hours, costs.stores(inputs)
    # Batteries are seldom built and double the solver's time. If none pays at the prices found
    # without them, those prices are the whole programme's too.
    others = {name: store for name, store in stores.items() if name != costs.BATTERY}
    market = _Market(inputs, case, step_gw, hours, others)
    optimum = market.programme.solve()
    if _would_pay(stores[costs.BATTERY], optimum.duals[market.balance], hours):
        market = _Market(inputs, case, step_gw, hours, stores)
        optimum = market.programme.solve()

    price_eur_mwh = np.repeat(optimum.duals[market.balance] / hours, hours)
    accounts = {name: market.account(name, optimum) for name in market.assets}
    # Wind and solar give way first; any further surplus is of hydro and biomass.
    curtailed_gwh = np.minimum(
        optimum.levels[market.curtailment] * hours, np.add.reduceat(renewable_gw, starts)
    ).sum()
    result = Equilibrium(
        supply,
        0.0,
        float(curtailed_gwh / renewable_gw.sum()),
        {name: float(year.shapes[name] @ price_eur_mwh / HOURS) for name in RENEWABLES},
        price_eur_mwh,
        1000 * optimum.cost,
        {name: each for name, each in accounts.items() if each.energy_twh > _BUILT_TWH},
    )
    consumed_gwh = year.load_gw.sum() + 1000 * result.electrolyser_twh
    return replace(result, share=float((renewable_gw.sum() - curtailed_gwh) / consumed_gwh))


def solve_cases(
    inputs: Inputs, year: Year, supply: float, steps: int, progress: Progress = ignore_progress
) -> dict[str, Equilibrium]:
    """Each case restricts the one before, so after one without electrolysers all are alike."""
    found: dict[str, Equilibrium] = {}
    last = None
    for case in CASES:
        if last is None or last.electrolyser_gw:
            last = solve(inputs, year, supply, case, steps)
        found[case] = last
        progress(len(found) / len(CASES))
    return found


def solve_supplies(
    inputs: Inputs, year: Year, supplies: tuple[float, ...], steps: int, progress: Progress
) -> dict[float, dict[str, Equilibrium]]:
    count = len(supplies)
    return {
        supply: solve_cases(
            inputs, year, supply, steps, part_of(progress, n / count, (n + 1) / count)
        )
        for n, supply in enumerate(supplies)
    }
