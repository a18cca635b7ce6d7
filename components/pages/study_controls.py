"""The controls that the study pages have in common."""

from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from windh2.files.series import MOST_BYTES

from ..panels import View
from ..widgets import drop_box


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


def upload_box(name: str, invitation: str | list[Component], class_name: str = "") -> Component:
    """For several files. assets/uploads.js tells the user of one that is too large."""
    limit: dict[str, Any] = {"data-most-bytes": MOST_BYTES}
    box = drop_box(name, invitation, multiple=True, max_size=MOST_BYTES)
    return html.Div(box, className=class_name, **limit)
