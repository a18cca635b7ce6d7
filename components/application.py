"""Builds the Dash app."""

import logging
from pathlib import Path

from dash import Dash, set_props

from windh2.errors import InputError

from .hosting.guard import guard
from .hosting.settings import read_settings
from .hosting.sign_in import add_sign_out
from .pages import COMPUTATIONS, ENTRIES, STUDIES
from .shell import assumptions, drawing, job_status, layout, sliders, state
from .shell.widgets import notice
from .worker import open_jobs

_HERE = Path(__file__).resolve().parent
# The wheel puts the assets inside this package; a checkout has them beside it.
_ASSETS = _HERE / "assets" if (_HERE / "assets").is_dir() else _HERE.parent / "assets"


def create_app() -> Dash:
    settings = read_settings()
    app = Dash(
        __name__,
        title="windh2",
        update_title="",
        url_base_pathname=settings.prefix,
        use_pages=True,
        pages_folder="",
        assets_folder=str(_ASSETS),
        suppress_callback_exceptions=True,  # else every page's layout is sent with each one
        on_error=_report_fault,
    )
    app.index_string = app.index_string.replace("<html>", '<html lang="en">').replace(
        "{%favicon%}", f'<link rel="icon" href="{app.get_asset_url("icon.svg")}">'
    )
    guard(app, settings)
    drawing.add_pages(app, ENTRIES, STUDIES)
    app.layout = layout.layout(ENTRIES, STUDIES)
    add_sign_out(app, settings)
    for part in (layout, state, sliders, assumptions):
        part.register(app)
    job_status.register(app, open_jobs(), COMPUTATIONS)
    return app


def _report_fault(error: Exception) -> None:
    if isinstance(error, InputError):
        set_props("notice", notice(str(error)))
        return
    logging.getLogger(__name__).error("A callback failed", exc_info=error)
    set_props(
        "notice",
        notice(
            "Something went wrong on the server, and its log has the details. Reload the page to "
            "try again."
        ),
    )
