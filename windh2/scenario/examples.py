"""Ready projects, as changes to a country's preset. Their sizes are round, and not optimised."""

from typing import NamedTuple

from .money_years import VALUATION_YEAR, Sourced


class Example(NamedTuple):
    country: str
    summary: str
    inputs: dict[str, Sourced]


def _chosen(values: dict[str, float | str]) -> dict[str, Sourced]:
    return {key: Sourced(value, "Chosen for this example") for key, value in values.items()}


_FOSSIL = Sourced(
    3,
    "Our assumption, near the cost of steam reforming (European Hydrogen Observatory: 3.33)",
    VALUATION_YEAR,
)
EXAMPLES = {
    "refinery": Example(
        "spain",
        "firm hydrogen for a refinery, from Spanish wind and solar",
        _chosen(
            {
                "electrolyser.capacity_ratio": 0.2,
                "electrolyser.grid_import": True,
                "solar.capacity_mw": 50,
                "store.capacity_t": 20,
                "hydrogen.offtake_t_year": 2000,
                "hydrogen.delivery": "hour",
                "hydrogen.rfnbo": True,
                "hydrogen.contracted_share": 1,
                "hydrogen.contract_years": 30,
            }
        )
        | {
            "hydrogen.price_eur_kg": Sourced(
                7,
                "Our assumption, between the costs given by MIBGAS (6.12) and ACER (about 8)",
                VALUATION_YEAR,
            ),
            "hydrogen.surplus_price_eur_kg": _FOSSIL,
            "hydrogen.shortfall_eur_kg": _FOSSIL,
        },
    ),
    "retrofit": Example(
        "germany",
        "a battery added to an existing German farm",
        _chosen(
            {
                "wind.existing": True,
                "wind.age_years": 13,
                "electrolyser.capacity_ratio": 0,
                "battery.energy_mwh": 40,
                "battery.grid_charging": True,
                "battery.reserve_share": 0.3,
                "debt.tenor_years": 10,
                "tax.depreciation_years": 12,
            }
        )
        | {"project.lifetime_years": Sourced(12, "What is left of 25 years, and one set of cells")},
    ),
}
