"""One start year as rows of text, for the page and the command."""

from ... import formatting as text
from .appraisal import Appraisal, appraise
from .site import Site
from .sizing import GJ_PER_KG, STORE_DAYS
from .store import size_store

Rows = list[tuple[str, str]]


def plant_rows(site: Site, result: Appraisal, index: int) -> Rows:
    plant, store = result.plant, size_store(result.operation)
    firm = appraise(site, result.inputs, store_days=store.worst_days)
    return [
        ("Wind farm, MW", text.number(result.wind_mw, 1)),
        ("Community's consumption, GWh a year", text.number(result.consumption_mwh_year / 1e3, 1)),
        ("Electrolyser, kW", text.number(plant.electrolyser_kw)),
        ("Efficiency, before compression", text.percent(result.technology.efficiency[index], 1)),
        ("Most hydrogen, Nm³/h", text.number(plant.maximum_nm3_h[index])),
        ("Least hydrogen, Nm³/h", text.number(plant.minimum_nm3_h[index])),
        ("Hydrogen, t a year", text.number(plant.hydrogen_gj_year[index] / GJ_PER_KG / 1e3, 1)),
        ("Water, m³ a year", text.number(plant.water_m3_year[index])),
        ("Avoided CO₂, t a year", text.number(result.avoided_co2_t_year[index])),
        ("Compressors with spare, kW", text.number(plant.compressors_kw[index])),
        ("One compressor, kW", text.number(plant.compressor_unit_kw[index], 1)),
        (f"Store for {STORE_DAYS} days, Nm³", text.number(plant.store_nm3[index])),
        ("Storage units rented", text.number(plant.store_units[index], 1)),
        ("Deliveries that it meets", text.percent(store.rule_delivered_share, 1)),
        ("Store that misses none: median year, days", text.number(store.median_days, 1)),
        ("Store that misses none: worst year, days", text.number(store.worst_days, 1)),
        ("Store that misses none: worst year, Nm³", text.number(firm.plant.store_nm3[index])),
        (
            f"Hydrogen cost, {STORE_DAYS}-day store, EUR/GJ",
            text.number(result.h2_cost_eur_gj[index], 1),
        ),
        ("Hydrogen cost, worst year's store, EUR/GJ", text.number(firm.h2_cost_eur_gj[index], 1)),
    ]


def balance_rows(result: Appraisal, index: int) -> Rows:
    """Benefits are positive and costs negative, in EUR a year."""
    costs, benefits = result.costs, result.benefits
    lines = (
        ("Hydrogen sales", benefits.hydrogen_sales_eur),
        ("Avoided balancing", benefits.balancing_eur),
        ("Avoided carbon tax", benefits.carbon_eur),
        ("Wind power, at its cost", -costs.wind_power_eur),
        ("Lost margin on power sales", -costs.lost_sales_eur),
        ("Investment", -costs.investment_eur),
        ("Stack replacement", -costs.stack_eur),
        ("Operation and maintenance", -costs.upkeep_eur),
        ("Storage rent", -costs.storage_eur),
        ("Pipeline", -costs.pipeline_eur),
        ("Water", -costs.water_eur),
        ("Net benefit", result.cost_benefit_eur),
    )
    return [(label, text.number(eur[index])) for label, eur in lines]
