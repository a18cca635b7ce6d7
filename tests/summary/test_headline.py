"""The key figures in words."""

import pytest

from tests.conftest import case
from windh2.summary.headline import headline_of, key_figures
from windh2.valuation.axes import surface_axes
from windh2.valuation.surface import npv_surface


@pytest.mark.parametrize(
    ("changes", "note"),
    [
        ({}, "what your size needs"),
        ({"support__hydrogen_eur_kg": 15}, "below 0.05 EUR/kg"),
        ({"hydrogen__variable_cost_eur_kg": 9}, "above 9.95 EUR/kg"),
        ({"electrolyser__capacity_ratio": 0}, "no electrolyser chosen"),
    ],
)
def test_a_breakeven_price_off_the_surface_says_on_which_side(changes, note):
    scenario = case(hydrogen__price_eur_kg=5.05, **changes)
    surface = npv_surface(scenario, *surface_axes(scenario))
    figures = key_figures(scenario, headline_of(scenario, surface), surface)
    assert {figure.key: figure.note for figure in figures}["breakeven"].endswith(note)
