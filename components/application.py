"""Builds the Dash app."""

import logging
import os
from pathlib import Path

from dash import Dash, set_props

from . import assumptions, shell, sliders, state
from .jobs import routes
from .jobs.store import result_store
from .pages import COMPUTATIONS, PAGES
from .panels import register_page
from .widgets import notice

_HERE = Path(__file__).resolve().parent
# The wheel puts the assets inside this package; a checkout has them beside it.
_ASSETS = _HERE / "assets" if (_HERE / "assets").is_dir() else _HERE.parent / "assets"


def create_app() -> Dash:
    if os.environ.get("WINDH2_PASSWORD"):
        raise SystemExit(
            "WINDH2_PASSWORD is set, but this release has no sign-in and would serve everyone. "
            "Unset it, and put the dashboard behind a proxy that signs users in."
        )
    store = result_store()
    app = Dash(
        __name__,
        title="windh2",
        update_title="",
        use_pages=True,
        pages_folder="",
        assets_folder=str(_ASSETS),
        on_error=_report_fault,
    )
    app.index_string = app.index_string.replace("<html>", '<html lang="en">').replace(
        "{%favicon%}", f'<link rel="icon" href="{app.get_asset_url("icon.svg")}">'
    )
    app.server.add_url_rule("/healthz", "healthz", lambda: "ok")
    for page in PAGES:
        register_page(app, page, store)
    app.layout = shell.layout(PAGES)
    for part in (shell, state, sliders, assumptions):
        part.register(app)
    routes.register(app, store, COMPUTATIONS)
    return app


def _report_fault(error: Exception) -> None:
    logging.getLogger(__name__).error("A callback failed", exc_info=error)
    set_props(
        "notice",
        notice(
            "Something went wrong on the server, and its log has the details. Reload the page to "
            "try again."
        ),
    )
