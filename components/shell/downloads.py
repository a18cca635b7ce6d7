"""The export menus of charts and tables. assets/js/downloads.js answers their buttons."""

from dash import html
from dash.development.base_component import Component

# The button's value names the format and the size; without a size it is the slide's.
_IMAGE_ROWS = {
    "Slide, 16:9": {"png": "PNG", "svg": "SVG", "copy": "Copy"},
    "Page, A4 width": {"png-page": "PNG", "svg-page": "SVG", "copy-page": "Copy"},
}
_DATA_ROW = {"Data": {"csv": "CSV"}}


def chart_menu(name: str) -> Component:
    return _menu(name, _IMAGE_ROWS | _DATA_ROW)


def table_menu(name: str) -> Component:
    return _menu(name, _DATA_ROW)


def _menu(name: str, rows: dict[str, dict[str, str]]) -> Component:
    groups = [_group(name, heading, buttons) for heading, buttons in rows.items()]
    message = html.Span(role="status", className="download-message")
    return html.Details(
        [html.Summary(title="Download"), html.Div([*groups, message])], className="downloads"
    )


def _group(name: str, heading: str, buttons: dict[str, str]) -> Component:
    choices = [
        html.Button(
            label, name=name, value=value, title=f"{label}: {heading}", className="download"
        )
        for value, label in buttons.items()
    ]
    return html.Span([html.Span(heading), *choices], className="download-row")
