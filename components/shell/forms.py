"""The controls that the study pages have in common."""

from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from .panels import View


def text_field(name: str, label: str, class_name: str = "", **options: Any) -> Component:
    """Plain text even for a number, since a number field would silently read 1,200 as 1.2."""
    return dmc.TextInput(
        id=name,
        label=label,
        value="",
        size="xs",
        debounce=True,
        persistence=True,
        persistence_type="memory",
        className=f"study-field {class_name}",
        **options,
    )


def typed_text(view: View, field: str) -> str:
    return (view.options[field] or "").strip()


def labelled_slider(
    name: str,
    label: str,
    low: float,
    high: float,
    step: float,
    value: float | list[float],
    readout: str = "value",
) -> Component:
    """With two thumbs for two values. The page fills in the element `{name}-{readout}`."""
    common: dict[str, Any] = {
        "id": name,
        "min": low,
        "max": high,
        "step": step,
        "value": value,
        "size": "sm",
        "thumbSize": 16,
        "showLabelOnHover": False,
        "persistence": True,
        "persistence_type": "memory",
    }
    slider: Component
    if isinstance(value, list):
        slider = dmc.RangeSlider(
            minRange=0,
            precision=2,
            thumbFromLabel=f"{label}, lowest",
            thumbToLabel=f"{label}, highest",
            **common,
        )
    else:
        slider = dmc.Slider(thumbLabel=label, **common)
    title = [html.Span(label), html.Output(id=f"{name}-{readout}")]
    return html.Div([html.Div(title, className="control-title"), slider], className="study-slider")
