"""Serves Plotly's script, which assets/js/plots.js calls by itself.

Through dcc.Graph, Dash would visit all of a page's components for each figure and each hover.
"""

from importlib.metadata import version
from importlib.resources import files

import flask
from dash import Dash

_KEPT_SECONDS = 365 * 24 * 3600


def register(app: Dash) -> None:
    name = f"_plotly/{version('plotly')}/plotly.min.js"
    app.config.external_scripts.append({"src": app.get_relative_path(f"/{name}"), "async": "async"})

    @app.server.get(app.config.routes_pathname_prefix + name)
    def plotly_script() -> flask.Response:
        script = files("plotly") / "package_data" / "plotly.min.js"
        return flask.send_file(str(script), "text/javascript", max_age=_KEPT_SECONDS)
