"""Dispatch as a linear programme, solved by HiGHS."""

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp


def best_margin_eur(
    price,
    wind_mw,
    grid_mw,
    electrolyser_mw,
    value,
    battery_mwh,
    battery_mw,
    efficiency,
    plan_hours=None,
    cycle_cost=0.0,
):
    """Variables per hour: export, electrolyser, charge, discharge, stored, spilled."""
    hours = len(price)
    one, nothing = sparse.eye(hours), sparse.csr_matrix((hours, hours))
    balance = sparse.hstack([one, one, one, -one, nothing, one])
    storage = sparse.hstack(
        [nothing, nothing, -efficiency * one, one, one - sparse.eye(hours, k=-1), nothing]
    )
    most_stored = np.full(hours, float(battery_mwh))
    if plan_hours:
        most_stored[plan_hours - 1 :: plan_hours] = 0
    limits = (grid_mw, electrolyser_mw, battery_mw, battery_mw, most_stored, wind_mw)
    worth = (price, value, 0, -cycle_cost, 0, 0)
    totals = np.concatenate([wind_mw, np.zeros(hours)])
    result = milp(
        -_stack(worth, hours),
        constraints=LinearConstraint(sparse.vstack([balance, storage]), totals, totals),
        bounds=Bounds(0, _stack(limits, hours)),
    )
    assert result.success
    return -result.fun


def best_margin_with_features_eur(plant, conditions):
    """The true optimum of a day with curtailment, a contract, imports, minimum load and part load.

    Binaries forbid charging while discharging, and running below the minimum load. Where every
    hour is curtailed, discharge may be exported on top of the saleable power in any hour.
    """
    wind, spot, owed_share = (
        conditions.capacity_factor,
        conditions.spot_eur_mwh,
        conditions.owed_share,
    )
    hours, value = len(wind), conditions.hydrogen_value_eur_mwh
    size, power, grid = plant.electrolyser_mw, plant.battery_mw, plant.grid_mw
    supply = (plant.saleable_mw + plant.curtailed_mw) * wind
    is_capped = conditions.curtailment == 1 if plant.spell_share else np.zeros(hours, bool)
    is_curtailed = is_capped if plant.spell_share else np.ones(hours, bool)
    paid_for = (
        supply
        if plant.curtailment_paid
        else np.where(is_curtailed, plant.saleable_mw * wind, supply)
    )
    owed = np.minimum(owed_share * supply, np.minimum(paid_for, grid))
    most_sold = np.where(is_capped, np.minimum(paid_for, grid), grid) - owed
    bonus = plant.part_load_gain * (value + plant.wear_eur_mwh)
    variables = {
        "sold": (spot if owed_share else conditions.price_eur_mwh, most_sold),
        "low_load": (value + bonus, size / 2 * (value + bonus > 0)),
        "high_load": (value - bonus, size / 2 * (value - bonus > 0)),
        "import": (-spot - plant.import_fee_eur_mwh, grid * plant.imports),
        "charge": (0, power),
        "discharge": (-plant.cycle_cost_eur_mwh, power),
        "stored": (0, np.append(np.full(hours - 1, conditions.battery_mwh), 0)),
        "running": (0, 1),
        "charging": (0, 1),
    }
    x = {
        name: sparse.eye(hours, hours * len(variables), k=hours * column).tocsr()
        for column, name in enumerate(variables)
    }
    load = x["low_load"] + x["high_load"]
    stored_before = sparse.eye(hours, k=-1) @ x["stored"]
    rows = [
        (x["sold"] + load + x["charge"] - x["discharge"] - x["import"], -np.inf, supply - owed),
        (x["sold"] - x["discharge"], -np.inf, paid_for - owed),
        (
            x["stored"] - stored_before - plant.battery_efficiency * x["charge"] + x["discharge"],
            0,
            0,
        ),
        (x["import"] - load, -np.inf, 0),
        (load - size * x["running"], -np.inf, 0),
        (load - plant.minimum_load * size * x["running"], 0, np.inf),
        (x["charge"] - power * x["charging"], -np.inf, 0),
        (x["discharge"] + power * x["charging"], -np.inf, power),
    ]
    worth, limits = zip(*variables.values(), strict=True)
    result = milp(
        -_stack(worth, hours),
        constraints=[LinearConstraint(*row) for row in rows],
        bounds=Bounds(0, _stack(limits, hours)),
        integrality=np.repeat([0] * 7 + [1] * 2, hours),
        options={"mip_rel_gap": 1e-8},
    )
    assert result.success
    return -result.fun + owed @ np.maximum(conditions.price_eur_mwh, 0)


def best_margin_with_store_eur(plant, conditions, period_hours=1):
    """With solar, imports, a battery on the grid, and hydrogen owed at the end of each period."""
    price, value = conditions.spot_eur_mwh, conditions.hydrogen_value_eur_mwh
    hours, grid = len(price), plant.grid_mw
    supply = plant.saleable_mw * conditions.capacity_factor
    if plant.solar_mw:
        supply = supply + plant.solar_mw * conditions.solar_factor
    is_end = np.arange(1, hours + 1) % period_hours == 0
    has_volume = np.isfinite(plant.offtake_mwh_year)
    owed = is_end * period_hours * plant.offtake_mwh_year / hours if has_volume else np.inf
    most_charge = np.full(hours, float(conditions.battery_mwh))
    most_charge[conditions.plan_hours - 1 :: conditions.plan_hours] = 0
    variables = {
        "export": (price, grid),
        "load": (0, plant.electrolyser_mw),
        "import": (-price - plant.import_fee_eur_mwh, grid * plant.imports),
        "grid_charge": (-price - plant.charging_fee_eur_mwh, grid * plant.grid_charging),
        "charge": (0, plant.battery_mw),
        "discharge": (0, plant.battery_mw),
        "charged": (0, most_charge),
        "spilled": (0, supply),
        "delivered": (value + plant.shortfall_eur_mwh, owed),
        "surplus": (plant.surplus_eur_mwh, np.inf if plant.surplus_eur_mwh > 0 else 0),
        "stock": (0, np.where(is_end, plant.store_mwh, np.inf)),
    }
    x = {
        name: sparse.eye(hours, hours * len(variables), k=hours * column).tocsr()
        for column, name in enumerate(variables)
    }
    rise = sparse.eye(hours) - sparse.eye(hours, k=-1)
    bought = x["import"] + x["grid_charge"]
    used = x["export"] + x["load"] + x["charge"] + x["spilled"]
    rows = [
        (used - x["discharge"] - bought, supply, supply),
        (rise @ x["charged"] - plant.battery_efficiency * x["charge"] + x["discharge"], 0, 0),
        (rise @ x["stock"] - x["load"] + x["delivered"] + x["surplus"], 0, 0),
        (rise @ x["stock"], -plant.hourly_out_mw, plant.hourly_in_mw),
        (bought, 0, grid),
        (x["import"] - x["load"], -np.inf, 0),
        (x["grid_charge"] - x["charge"], -np.inf, 0),
    ]
    worth, limits = zip(*variables.values(), strict=True)
    result = milp(
        -_stack(worth, hours),
        constraints=[LinearConstraint(*row) for row in rows],
        bounds=Bounds(0, _stack(limits, hours)),
    )
    assert result.success
    return -result.fun - (plant.shortfall_eur_mwh * owed.sum() if has_volume else 0)


def _stack(parts, hours):
    return np.concatenate([np.broadcast_to(part, hours) for part in parts]).astype(float)
