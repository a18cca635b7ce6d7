"""The battery study's controls, and the case that they describe."""

from dash import Dash, Input, Output, html
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from windh2.scenario import Scenario
from windh2.studies.battery import checks
from windh2.studies.battery.case import PAPERS_CASE, Case, own_case
from windh2.studies.battery.findings import METHOD_NAMES
from windh2.studies.common.ranges import Range

from ...shell.forms import text_field, typed_text
from ...shell.panels import View
from ...shell.state import TabState, scenario_of
from ...shell.widgets import switch

FIELDS = {
    "bs-sizes": ("Battery sizes", "MWh"),
    "bs-price": ("Battery price", "EUR/kWh"),
    "bs-wacc": ("WACC", "%"),
    "bs-years": ("Lifetime", "years"),
}


def _starting_case(choice: str, scenario: Scenario) -> Case:
    return PAPERS_CASE if choice == "paper" else own_case(scenario)


def chosen_case(view: View) -> Case:
    def number(field: str, allowed: Range, scale: float = 1) -> float | None:
        typed = typed_text(view, field)
        return scale * allowed.read(FIELDS[field][0], typed) if typed else None

    sizes = typed_text(view, "bs-sizes")
    return _starting_case(view.options["bs-case"], view.scenario).changed(
        checks.read_sizes_mwh(FIELDS["bs-sizes"][0], sizes) if sizes else None,
        number("bs-price", checks.PRICE_EUR_KWH),
        number("bs-wacc", checks.WACC_PERCENT, 0.01),
        number("bs-years", checks.YEARS),
    )


def toolbar() -> Component:
    fields = [text_field(name, f"{label}, {unit}") for name, (label, unit) in FIELDS.items()]
    switches = [
        switch("bs-case", {"paper": "The paper's case", "own": "Your scenario"}),
        switch("bs-method", METHOD_NAMES),
    ]
    return html.Div([*switches, *fields], className="card toolbar bs-controls")


def register(app: Dash) -> None:
    @app.callback(
        *(Output(name, "placeholder") for name in FIELDS),
        Input("bs-case", "value"),
        Input("scenario", "data"),
    )
    def show_defaults(choice: str, state: TabState | None) -> list[str]:
        if state is None:
            raise PreventUpdate
        case = _starting_case(choice, scenario_of(state))
        terms = case.terms
        numbers = (terms.price_eur_kwh, 100 * terms.wacc, terms.years)
        sizes = ", ".join(f"{size:g}" for size in case.sizes_mwh)
        return [sizes, *(f"{round(number, 2):g}" for number in numbers)]
