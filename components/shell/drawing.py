"""The route that draws the open page. Its side in the browser is assets/js/drawing.js.

A Dash callback would add two turns of Dash's renderer to every slider move, and would send a
request for each step of a drag.
"""

import logging
from collections.abc import Sequence
from typing import Any

import dash
import flask
from dash import ClientsideFunction, Dash, Input, Output, dcc, html
from plotly.io.json import to_json_plotly

from windh2.errors import InputError

from ..jobs.running import SEE_THE_LOG
from ..jobs.store import ResultStore
from .panels import Page, draw_page


def register(app: Dash, pages: Sequence[Page], store: ResultStore) -> None:
    by_name = {page.name: page for page in pages}
    for page in pages:
        _add_page(app, page)

    @app.server.post(f"{app.config.routes_pathname_prefix}_draw")
    def draw() -> flask.Response:
        request = flask.request.get_json()
        try:
            answer = _drawn(by_name[request["page"]], request, store)
        except InputError as error:
            answer = {"error": str(error)}
        except Exception:
            logging.getLogger(__name__).exception("A page could not be drawn")
            answer = {"error": SEE_THE_LOG}
        return flask.Response(to_json_plotly(answer), mimetype="application/json")


def _drawn(page: Page, request: dict[str, Any], store: ResultStore) -> dict[str, Any]:
    contents, needs = draw_page(page, request["state"], request["options"], store)
    charts = {name: contents.pop(name) for name in page.charts if name in contents}
    return {"blocks": contents, "charts": charts, "needs": needs}


def _add_page(app: Dash, page: Page) -> None:
    marker = f"page-{page.name}"
    about = {"name": page.name, "controls": page.options + page.stores}
    named: dict[str, Any] = {"data-name": page.name}
    layout = html.Div(
        [dcc.Store(id=marker, data=about), *page.layout()],
        className=f"page page-{page.path.rpartition('/')[2] or 'overview'}",
        key=page.name,
        **named,
    )
    dash.register_page(page.name, path=page.path, title=f"{page.name} · windh2", layout=layout)
    app.clientside_callback(
        ClientsideFunction("drawing", "onPage"),
        Output(marker, "clear_data"),  # never set; it makes Dash call this when the page opens
        Input(marker, "data"),
        *(Input(name, "value") for name in page.options),
        *(Input(name, "data") for name in page.stores),
    )
    if page.register:
        page.register(app)
