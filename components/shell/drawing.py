"""Each page's layout, and the one route that draws its panels. See assets/js/drawing.js."""

import hashlib
import pickle
from collections.abc import Sequence
from functools import partial
from typing import Any

import dash
from dash import ClientsideFunction, Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from ..jobs.store import result_store
from . import exchange
from .navigation import NOT_FOUND, STUDIES_MENU, Entry, entry_id, tabs
from .panels import Page, draw_page
from .widgets import MOVES_SLIDERS


def add_pages(app: Dash, entries: Sequence[Entry], studies: Sequence[Page]) -> None:
    for entry in entries:
        for page in entry:
            _add_page(app, page, entry_id(entry), tabs(entry, page))
    for page in studies:
        _add_page(app, page, STUDIES_MENU, [])
    _add_page(app, NOT_FOUND, "", [])


def _add_page(app: Dash, page: Page, entry: str, its_tabs: list[Component]) -> None:
    channel = f"page-{page.slug}"
    controls = page.options + page.stores
    about = {
        "name": page.name,
        "channel": channel,
        "controls": controls,
        "entry": entry,
        "is_study": page.is_study,
    }
    named: dict[str, Any] = {"data-name": page.name}
    layout = html.Div(
        [dcc.Store(id=channel, data=about), *its_tabs, *page.layout()],
        className=f"page page-{page.slug}",
        key=page.name,
        **named,
    )
    module = "not_found_404" if page is NOT_FOUND else page.name  # Dash knows it by this name
    dash.register_page(module, path=page.path, title=f"{page.name} · windh2", layout=layout)
    app.clientside_callback(
        ClientsideFunction("drawing", "onPage"),
        Output(channel, "clear_data"),  # never set; it makes Dash call this when the page opens
        Input(channel, "data"),
        *(Input(name, "value") for name in page.options),
        *(Input(name, "data") for name in page.stores),
    )
    exchange.register(app, channel, partial(_draw, page))
    for name in page.charts:
        if MOVES_SLIDERS in layout[name].className:
            app.clientside_callback(
                ClientsideFunction("scenario", "onSurfaceClick"),
                Input(name, "clickData"),
                prevent_initial_call=True,
            )
    if page.register:
        page.register(app)


def _draw(page: Page, request: exchange.Message) -> exchange.Message:
    """A figure carries its digest as `layout.meta`.

    By that the browser knows when Plotly has drawn it, and one that it shows is not sent again.
    """
    contents, needs = draw_page(page, request["state"], request["options"], result_store())
    digests, figures = {}, {}
    for name in page.charts.keys() & contents.keys():
        figure = contents.pop(name)
        digests[name] = hashlib.sha256(pickle.dumps(figure)).hexdigest()[:16]
        if digests[name] != request["shown"].get(name):
            figures[name] = figure | {"layout": figure["layout"] | {"meta": digests[name]}}
    return {"needs": needs, "digests": digests, "figures": figures, "children": contents}
