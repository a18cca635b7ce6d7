"""`windh2 study community`"""

from dataclasses import asdict, astuple
from typing import Annotated, Any

import typer

from ... import formatting as text
from ...cli import options
from ...cli.output import print_json, print_table
from ...validation.comparison import HEADER
from . import paper
from .appraisal import Appraisal, appraise, sensitivities
from .inputs import DESCRIPTIONS, SCENARIO_NAMES, scenario_inputs
from .learning import FIRST_YEAR, LAST_YEAR, YEARS, year_index
from .site import Site, paper_site, scenario_site
from .store import size_store
from .tables import balance_rows, plant_rows


def _option(name: str) -> Any:
    about = DESCRIPTIONS[name]
    return typer.Option(help=f"{about.help} {about.low:g} to {about.high:g} ({about.unit}).")


def community(
    file: options.ScenarioFile = None,
    scenario: Annotated[int, typer.Option(help="The paper's scenario, 1 to 4.")] = 1,
    reference_level: Annotated[float | None, _option("reference_level")] = None,
    band: Annotated[float | None, _option("band")] = None,
    hydrogen_price_eur_gj: Annotated[float | None, _option("hydrogen_price_eur_gj")] = None,
    carbon_tax_eur_t: Annotated[float | None, _option("carbon_tax_eur_t")] = None,
    certificate_eur_mwh: Annotated[float | None, _option("certificate_eur_mwh")] = None,
    wind_market_effect: Annotated[float | None, _option("wind_market_effect")] = None,
    year: Annotated[
        int, typer.Option(help=f"Start year of the detailed tables, {FIRST_YEAR} to {LAST_YEAR}.")
    ] = FIRST_YEAR,
    compare: Annotated[
        bool, typer.Option("--compare", help="Add our figures for the paper's case beside its own.")
    ] = False,
    preset: options.Preset = None,
    settings: options.Settings = None,
    seed: options.Seed = None,
    as_json: options.AsJson = False,
) -> None:
    """What hydrogen from wind peaks costs a community.

    Runs the case of Shaw and Peteves. With a scenario file, --preset, --set or --seed it takes
    that scenario's farm, hourly wind, spot prices and discount rate instead.
    """
    given = {
        "reference_level": reference_level,
        "band": band,
        "hydrogen_price_eur_gj": hydrogen_price_eur_gj,
        "carbon_tax_eur_t": carbon_tax_eur_t,
        "certificate_eur_mwh": certificate_eur_mwh,
        "wind_market_effect": wind_market_effect,
    }
    inputs = scenario_inputs(scenario, **{key: x for key, x in given.items() if x is not None})
    index = year_index(year)
    is_own = any(option is not None for option in (file, preset, seed)) or bool(settings)
    if is_own:
        site = scenario_site(options.scenario_from_options(file, preset, settings, None, seed))
    else:
        site = paper_site()
    result = appraise(site, inputs)
    compared = [each.words for each in paper.compare()] if compare else []
    if as_json:
        print_json(
            {"case": "scenario" if is_own else "paper", "scenario": scenario}
            | _as_json(site, result)
            | ({"comparison": [asdict(row) for row in compared]} if compared else {})
        )
        return
    print(
        f"{'Your farm' if is_own else 'The published farm'} in scenario {scenario} "
        f"({SCENARIO_NAMES[scenario]}), at the paper's costs in 2005 money.\n"
        f"Diverted power sells for {result.operation.power_price_eur_mwh:.1f} EUR/MWh before "
        f"the certificate; the real discount rate is {text.percent(site.discount_rate, 1)}.\n"
    )
    _print_years(result)
    for header, rows in (
        ((f"Plant of {year}", ""), plant_rows(site, result, index)),
        ((f"Balance of {year}", "EUR a year"), balance_rows(result, index)),
    ):
        print()
        print_table(header, rows)
    if compared:
        print("\nThe paper's case:")
        print_table(HEADER, map(astuple, compared))


def _print_years(result: Appraisal) -> None:
    print_table(
        (
            "Start",
            "Hydrogen\nEUR/GJ",
            "Net benefit\na year",
            "Cost to users\ncent/kWh",
            "Cost on wind\ncent/kWh",
        ),
        [
            (
                str(YEARS[index]),
                text.number(result.h2_cost_eur_gj[index], 1),
                text.money(result.cost_benefit_eur[index]),
                text.number(100 * result.user_cost_eur_kwh[index], 3),
                text.number(100 * result.wind_cost_eur_kwh[index], 2),
            )
            for index in range(0, len(YEARS), 5)
        ],
    )


def _as_json(site: Site, result: Appraisal) -> dict[str, Any]:
    operation, store = result.operation, size_store(result.operation)
    return {
        "years": YEARS,
        "h2_cost_eur_gj": result.h2_cost_eur_gj,
        "cost_benefit_eur": result.cost_benefit_eur,
        "user_cost_eur_kwh": result.user_cost_eur_kwh,
        "wind_cost_eur_kwh": result.wind_cost_eur_kwh,
        "avoided_co2_t_year": result.avoided_co2_t_year,
        "inputs": result.inputs.model_dump(),
        "wind_mw": result.wind_mw,
        "discount_rate": site.discount_rate,
        "power_price_eur_mwh": operation.power_price_eur_mwh,
        "capacity_factor": operation.capacity_factor,
        "utilisation": operation.utilisation,
        "plant": asdict(result.plant),
        "technology": asdict(result.technology),
        "costs": result.costs._asdict(),
        "benefits": result.benefits._asdict(),
        "hourly_store": asdict(store),
        "sensitivities": {
            name: asdict(swing) for name, swing in sensitivities(site, result.inputs).items()
        },
    }
