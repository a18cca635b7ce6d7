"""The fast method's figures beside those from simulating every hour of the same paths."""

from unittest.mock import patch

from windh2.scenario.contracts import CONTRACT_NAMES
from windh2.valuation import method
from windh2.valuation.design import value_design
from windh2.valuation.surface import best_electrolyser_mw

_BUSY = {"electrolyser.capacity_ratio": 0.3, "hydrogen.price_eur_kg": 6}
_TERMS = {"contract.premium_eur_mwh": 15}
_OWED = {
    "hydrogen.price_eur_kg": 7.5,
    "electrolyser.capacity_ratio": 0.15,
    "hydrogen.offtake_t_year": 1000,
    "hydrogen.delivery": "hour",
    "hydrogen.shortfall_eur_kg": 3,
    "hydrogen.surplus_price_eur_kg": 2,
    "store.capacity_t": 10,
    "solar.capacity_mw": 40,
}
EVERYTHING = _OWED | {
    "battery.energy_mwh": 30,
    "battery.grid_charging": True,
    "battery.reserve_share": 0.3,
    "electrolyser.grid_import": True,
    "hydrogen.rfnbo": True,
    "contract.kind": "baseload",
}
CASES = {
    "Default": {},
    "Germany": {"market.preset": "germany", "wind.curtailment_paid": True} | _BUSY,
    "Published process": {"market.preset": "published"} | _BUSY,
    **{
        name: {"contract.kind": kind} | _TERMS | _BUSY
        for kind, name in CONTRACT_NAMES.items()
        if kind != "merchant"
    },
    "PPA on exports, near the hydrogen value": {
        "contract.kind": "ppa",
        "contract.basis": "exports",
        "contract.share": 1,
        "contract.ppa_eur_mwh": 75,
        "electrolyser.capacity_ratio": 0.3,
    },
    "Import": {"electrolyser.grid_import": True} | _BUSY,
    "Connection of 0.4": {"wind.grid_limit_ratio": 0.4} | _BUSY,
    "Minimum load of 30%": {"electrolyser.minimum_load": 0.3} | _BUSY,
    "Battery": {"battery.energy_mwh": 100},
    "Offtake, store and solar": _OWED,
    "Lack-of-wind cover": {"support.cover_share": 1},
}


def figures(scenario):
    """Each with its stated error, where it has one."""
    design = value_design(scenario)
    npv, added = design.project_npv_eur, design.adds_eur["electrolyser"]
    return {
        "mean": (npv.mean, npv.stderr),
        "sd": (npv.sd, None),
        "var": (npv.value_at_risk(0.95), npv.value_at_risk_stderr(0.95)),
        "cvar": (npv.conditional_value_at_risk(0.95), None),
        "adds": (added.mean, added.stderr),
        "dscr": (design.appraisal.lending.dscr.min(), None),
        "dscr_p90": (design.appraisal.lending.dscr_p90.min(), None),
        "best_mw": (best_electrolyser_mw(scenario), None),
    }


def every_hour_figures(scenario):
    with patch.object(method, "why_not_fitted", lambda _: "this is the reference"):
        return figures(scenario)
