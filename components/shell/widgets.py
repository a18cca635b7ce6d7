"""The building blocks of pages."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html, set_props
from dash.development.base_component import Component

from windh2.figures.style import message_figure
from windh2.files.series import MOST_BYTES
from windh2.formatting import NOT_AVAILABLE

from .downloads import chart_menu, table_menu

MOVES_SLIDERS = "moves-sliders"  # the class of a graph where a click sets the price and the size
# Plotly's "Share chart" button would send the chart to its cloud service.
_CONFIG: Any = {"displayModeBar": False, "showSendToCloud": False, "showTips": False}
# In the charts' own margins: coming from Plotly's, the first legend would be set too low.
_BLANK = message_figure("", "")


def notice(message: str) -> dict[str, Any]:
    """Properties that show a message above the page."""
    return {"children": message, "hide": False}


def confirm(message: str) -> None:
    """From a callback: say briefly that something worked."""
    set_props("confirmations", {"sendNotifications": [{"action": "show", "message": message}]})


def panel(name: str, children: list[Component], class_name: str = "") -> Component:
    """Around the element of this name; assets/js/drawing.js marks it as stale, preview or final."""
    of: dict[str, Any] = {"data-of": name}
    return html.Div(children, className=f"panel {class_name}", **of)


def block(name: str, class_name: str = "") -> Component:
    return panel(name, [html.Div(id=name, className=class_name)])


def graph(name: str, moves_sliders: bool = False) -> Component:
    class_name = f"graph {MOVES_SLIDERS}" if moves_sliders else "graph"
    return dcc.Graph(id=name, figure=_BLANK, config=_CONFIG, responsive=True, className=class_name)


def chart(
    name: str, *controls: Component, class_name: str = "", moves_sliders: bool = False
) -> Component:
    tools = html.Div([*controls, chart_menu(name)], className="tools")
    # assets/js/charts.js fills these where Plotly's own lines, which cannot wrap, do not fit.
    title, footer = html.Div(className="chart-title"), html.Div(className="chart-footer")
    parts = [title, graph(name, moves_sliders), footer, tools]
    return panel(name, parts, f"card chart {class_name}")


def table_card(name: str, class_name: str = "") -> Component:
    tools = html.Div(table_menu(name), className="tools")
    return panel(name, [html.Div(id=name), tools], f"card table-card {class_name}")


def drop_box(
    name: Any,
    invitation: str | list[Component],
    class_name: str = "",
    small: bool = True,
    multiple: bool = True,
) -> Component:
    """An upload box. assets/js/uploads.js tells the user of a file that is too large."""
    box = dcc.Upload(
        html.Button(invitation),  # for the keyboard, which Dash's box ignores
        id=name,
        className="drop small" if small else "drop",
        className_active="active",
        multiple=multiple,
        max_size=MOST_BYTES,
    )
    limit: dict[str, Any] = {"data-most-bytes": MOST_BYTES}
    return html.Div(box, className=class_name, **limit)


def switch(name: str, options: dict[str, str]) -> Component:
    data = [{"value": value, "label": label} for value, label in options.items()]
    return dmc.SegmentedControl(
        id=name,
        data=data,
        value=data[0]["value"],
        size="xs",
        persistence=True,
        persistence_type="memory",
    )


def grid(*cards: Component) -> Component:
    return html.Div(cards, className="grid")


def tabbed(name: str, tabs: Mapping[str, tuple[str, Component]], class_name: str) -> Component:
    """By key, each tab's label and content. All are drawn, open or not; a tab's id is `KEY-tab`."""
    labels = [dmc.TabsTab(label, value=key, id=f"{key}-tab") for key, (label, _) in tabs.items()]
    panels = [dmc.TabsPanel(content, value=key) for key, (_, content) in tabs.items()]
    return dmc.Tabs(
        [dmc.TabsList(labels), *panels], id=name, value=next(iter(tabs)), className=class_name
    )


def lead(headline: str, detail: str) -> list[Component]:
    return [html.Strong(headline), html.Span(f" {detail}")]


def key_figure(
    label: str, value: str, note: str, name: str | None = None, bad: bool = False, unit: str = ""
) -> Component:
    suffix = [html.Small(f" {unit}")] if unit and value != NOT_AVAILABLE else []
    identity: dict[str, Any] = {"id": name} if name else {}
    return html.Div(
        [
            html.Div(label, className="figure-label"),
            html.Div(
                [value, *suffix],
                className="figure-value loss" if bad else "figure-value",
                **identity,
            ),
            html.Div(note, className="figure-note"),
        ],
        className="card figure",
    )


def table(
    title: str, note: str, header: Sequence[str], rows: Iterable[Sequence[str]]
) -> list[Component]:
    data: Any = {"head": list(header), "body": [list(row) for row in rows]}
    return [
        html.H2(title),
        html.P(note),
        html.Div(
            dmc.Table(data=data, highlightOnHover=True, stickyHeader=True),
            className="scroll",
            tabIndex=0,
        ),
    ]
